/* The inputs of a sweep, each with a number, so that any thread or shard can work out any of them.
 *
 * In a full sweep the last parameter changes fastest. A sample takes combinations of edge values
 * first, and then a seeded shuffle of the rest, so no input comes twice. */
#ifndef SWEEP_INPUTS_H
#define SWEEP_INPUTS_H

#include "tools/sweep/layout.h"

enum { MOST_EDGE_VALUES = 200, MOST_ARGUMENTS = 64, IN_MEMORY = -1 };

/* Counts stay below this, which JSON's readers can hold exactly. */
#define MOST_INPUTS (UINT64_C(1) << 53)

/* Values are kept as int64_t. Those of a u64 keep their bits, and so may look negative. */
static inline bool is_u64(const struct c_type *type)
{
    return type->size == sizeof(uint64_t) && !type->is_signed;
}

static inline bool is_below(int64_t one, int64_t other, bool are_u64)
{
    return are_u64 ? (uint64_t)one < (uint64_t)other : one < other;
}

struct value_words {
    char text[sizeof "-9223372036854775808"];
};
struct value_words value_words(int64_t value, bool is_unsigned);

struct input {
    uint64_t number;
    int64_t arguments[MOST_ARGUMENTS];
};

/* A parameter, or a part of a variable or of what a pointer points to. */
struct input_range {
    struct sweep_variable variable; /* a parameter's has no address */
    int parameter;                  /* its index in the prototype, or IN_MEMORY */
    int64_t first, last;
    bool given;
    unsigned edge_count, combined_edges;
    int64_t edges[MOST_EDGE_VALUES]; /* the most telling first */
};

struct inputs {
    unsigned parameter_count;
    struct input_range ranges[MOST_ARGUMENTS];
    uint64_t combinations; /* or MOST_INPUTS, if there are more */
    uint64_t count;        /* to be tried */
    bool sampled;
    uint64_t seed, edge_combinations;
};

/* Every value of every parameter that has no object. The prototype must outlive the inputs. */
void inputs_start(struct inputs *inputs, const struct prototype *prototype,
                  const struct sweep_layout *layout);
/* The range of a parameter, or NULL. */
const struct input_range *inputs_of_parameter(const struct inputs *inputs, int parameter);
/* Finds or adds every value of an integer or a pointer in memory. They follow the parameters, in
 * order of address. NULL if there are too many, or if it overlaps another. */
struct input_range *inputs_add(struct inputs *inputs, struct sweep_layout *layout,
                               const struct sweep_variable *part, ml_error *error);
/* Reads FIRST..LAST or VALUE, to the end of the text. */
bool inputs_narrow(struct inputs *inputs, const struct input_range *range, struct lexer *lexer);
/* Comes last. Does nothing unless there are more inputs than `count`. Afterwards the caller may
 * raise inputs->count, up to inputs->combinations, to draw further ones. */
void inputs_sample(struct inputs *inputs, uint64_t count, uint64_t seed);

void inputs_find(const struct inputs *inputs, uint64_t number, struct input *input);

/* The same as finding the next number, but faster. */
static inline void inputs_advance(const struct inputs *inputs, struct input *input)
{
    if (inputs->sampled) {
        inputs_find(inputs, input->number + 1, input);
        return;
    }
    input->number++;
    for (unsigned i = inputs->parameter_count; i-- > 0;) {
        if (input->arguments[i] != inputs->ranges[i].last) {
            input->arguments[i] = (int64_t)((uint64_t)input->arguments[i] + 1);
            break;
        }
        input->arguments[i] = inputs->ranges[i].first;
    }
}

/* Turns numbers that are alike into ones that are not. */
uint64_t scramble(uint64_t number);

#endif
