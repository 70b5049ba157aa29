/* An expression over a routine's parameters, in C's notation: what a sweep expects, or which inputs
 * it takes. It is worked out either in 64-bit integers or in real numbers. */
#ifndef SWEEP_FORMULA_H
#define SWEEP_FORMULA_H

#include "program/call/prototype.h"

enum formula_kind { FORMULA_INTEGER, FORMULA_REAL };

struct formula;

/* Why a formula has no value for some arguments. */
struct formula_fault {
    const char *reason; /* "divides by zero" */
    size_t at;          /* in its text */
};

/* On failure, `fault_at` gets the offset in `text` of what is wrong. */
struct formula *formula_parse(const char *text, enum formula_kind kind,
                              const struct prototype *prototype, size_t *fault_at, ml_error *error);
void formula_free(struct formula *formula);

/* Each is for its own kind of formula. They set `fault` if there is no value, and otherwise leave
 * it alone. Integers wrap round at 64 bits. */
int64_t formula_integer(const struct formula *formula, const int64_t *arguments,
                        struct formula_fault *fault);
double formula_real(const struct formula *formula, const int64_t *arguments,
                    struct formula_fault *fault);

#endif
