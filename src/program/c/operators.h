/* C's binary operators in 64 bits, for the debugger's expressions and the constants in C source. */
#ifndef DEBUG_C_OPERATORS_H
#define DEBUG_C_OPERATORS_H

#include <stdbool.h>
#include <stdint.h>

enum binary_operator {
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_LESS,
    OPERATOR_LESS_OR_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_OR_EQUAL,
    OPERATOR_EQUAL,
    OPERATOR_UNEQUAL,
    OPERATOR_AND,
    OPERATOR_XOR,
    OPERATOR_OR,
    OPERATOR_BOTH,
    OPERATOR_EITHER,
};

struct operator_sign {
    const char *text;
    enum binary_operator meaning;
    int precedence;
};

/* The longest sign that the text starts with, or NULL. */
const struct operator_sign *operator_at(const char *text);
/* Wraps where C would overflow. A divisor is not 0. */
int64_t operator_apply(enum binary_operator meaning, int64_t a, int64_t b);

static inline bool operator_divides(enum binary_operator meaning)
{
    return meaning == OPERATOR_DIVIDE || meaning == OPERATOR_REMAINDER;
}

#endif
