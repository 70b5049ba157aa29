/* An expression over a routine's parameters: what a sweep expects, or which inputs it takes. */
#ifndef SWEEP_FORMULA_H
#define SWEEP_FORMULA_H

#include "program/call/prototype.h"
#include "program/expression/expression.h"

enum formula_kind { FORMULA_INTEGER, FORMULA_REAL };

/* On failure, `fault_at` gets the offset in `text` of what is wrong. */
struct expression *formula_parse(const char *text, enum formula_kind kind,
                                 const struct prototype *prototype, size_t *fault_at,
                                 ml_error *error);

/* Each is for its own kind of formula. They set `fault` if there is no value. */

static inline int64_t formula_integer(const struct expression *formula, const int64_t *arguments,
                                      struct expression_fault *fault)
{
    return term_integer(formula->root, &(struct evaluation){arguments, .fault = fault});
}

static inline double formula_real(const struct expression *formula, const int64_t *arguments,
                                  struct expression_fault *fault)
{
    return term_real(formula->root, &(struct evaluation){arguments, .fault = fault});
}

#endif
