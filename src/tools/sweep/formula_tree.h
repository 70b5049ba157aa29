/* A parsed formula. For formula.c and formula_parse.c. */
#ifndef SWEEP_FORMULA_TREE_H
#define SWEEP_FORMULA_TREE_H

#include "tools/sweep/formula.h"

enum { FORMULA_MOST_TERMS = 256 };

enum term_kind {
    TERM_NUMBER,
    TERM_PARAMETER,
    TERM_CHOICE,
    TERM_LOGICAL_AND,
    TERM_LOGICAL_OR,
    /* One operand */
    TERM_NEGATE,
    TERM_NOT,
    TERM_COMPLEMENT,
    TERM_CAST,
    TERM_ABS,
    TERM_ISQRT,
    TERM_REAL_FUNCTION,
    /* Two operands */
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT,
    TERM_SHIFT_RIGHT,
    TERM_AND,
    TERM_OR,
    TERM_XOR,
    TERM_LESS,
    TERM_GREATER,
    TERM_AT_MOST,
    TERM_AT_LEAST,
    TERM_EQUAL,
    TERM_UNEQUAL,
    TERM_MIN,
    TERM_MAX,
    TERM_REAL_FUNCTION_OF_TWO,
};

struct term {
    enum term_kind kind;
    size_t at;
    const struct term *operands[3];
    int64_t integer; /* a number, or a parameter's index */
    double real;
    struct integer_type type;
    double (*of_one)(double);
    double (*of_two)(double, double);
};

struct formula {
    const struct term *root;
    size_t count;
    struct term terms[FORMULA_MOST_TERMS];
};

#endif
