/* The inputs of a sweep, each with a number, so that any thread or shard can work out any of them.
 *
 * In a full sweep the last parameter changes fastest. A sample takes combinations of edge values
 * first, and then a seeded shuffle of the rest, so no input comes twice. */
#ifndef SWEEP_INPUTS_H
#define SWEEP_INPUTS_H

#include "program/call/prototype.h"

enum { MOST_EDGE_VALUES = 200 };

/* Counts stay below this, which JSON's readers can hold exactly. */
#define MOST_INPUTS (UINT64_C(1) << 53)

struct input {
    uint64_t number;
    int64_t arguments[PROTOTYPE_MOST_PARAMETERS];
};

struct input_range {
    int64_t first, last;
    bool given;
    unsigned edge_count;
    int64_t edges[MOST_EDGE_VALUES]; /* the most telling first */
};

struct inputs {
    unsigned parameter_count;
    struct input_range ranges[PROTOTYPE_MOST_PARAMETERS];
    uint64_t combinations; /* or MOST_INPUTS, if there are more */
    uint64_t count;        /* to be tried */
    bool sampled;
    uint64_t seed, edge_combinations;
};

/* Every value of every parameter. */
void inputs_start(struct inputs *inputs, const struct prototype *prototype);
/* Takes NAME=FIRST..LAST or NAME=VALUE. On failure, `fault_at` gets the place in `text`. */
bool inputs_narrow(struct inputs *inputs, const struct prototype *prototype, const char *text,
                   size_t *fault_at, ml_error *error);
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
        if (input->arguments[i]++ < inputs->ranges[i].last)
            break;
        input->arguments[i] = inputs->ranges[i].first;
    }
}

/* Turns numbers that are alike into ones that are not. */
uint64_t scramble(uint64_t number);

#endif
