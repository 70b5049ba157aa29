/* An expression over a routine's parameters and the program's variables: what a sweep expects,
 * which inputs it takes, or a place in memory. */
#ifndef SWEEP_FORMULA_H
#define SWEEP_FORMULA_H

#include "program/expression/expression.h"
#include "tools/sweep/inputs.h"

struct sweep_plan;

enum formula_kind {
    FORMULA_INTEGER,
    FORMULA_REAL,
    FORMULA_ASSERTION, /* in integers; it may also use `result` and after(PLACE) */
    FORMULA_OUTCOME,   /* one integer in memory after the call, or `result` */
};

/* These note in the plan's layout what they name. On failure, `fault_at` gets the offset in `text`
 * of what is wrong. */
struct expression *formula_parse(const char *text, enum formula_kind kind, struct sweep_plan *plan,
                                 size_t *fault_at, ml_error *error);
/* A variable of any type, or a part of one. A number is the address of one byte. */
bool formula_parse_variable(const char *text, struct sweep_plan *plan,
                            struct sweep_variable *variable, size_t *fault_at, ml_error *error);
/* False if it rests on an input or on memory, or has no value. */
bool formula_constant(const struct expression *formula, int64_t *value);
/* Of a FORMULA_OUTCOME. */
const struct c_type *formula_type(const struct expression *formula);

/* What formulas are worked out from. The last two are needed only for what follows the call. */
struct formula_values {
    const struct sweep_plan *plan;
    const ml_lynx *after;
    int64_t result;
};

int64_t formula_read(const struct evaluation *evaluation, const struct term *term);

/* For term_integer and term_real, which set `fault` if there is no value. */
static inline struct evaluation formula_evaluation(struct formula_values *values,
                                                   const struct input *input,
                                                   struct expression_fault *fault)
{
    return (struct evaluation){input->arguments, fault, formula_read, values};
}

#endif
