#include "program/c/operators.h"

#include "core/base/compiler.h"
#include <string.h>

/* Longer signs come before their prefixes. */
static const struct operator_sign signs[] = {
    {"||", OPERATOR_EITHER, 1},
    {"&&", OPERATOR_BOTH, 2},
    {"|", OPERATOR_OR, 3},
    {"^", OPERATOR_XOR, 4},
    {"&", OPERATOR_AND, 5},
    {"==", OPERATOR_EQUAL, 6},
    {"!=", OPERATOR_UNEQUAL, 6},
    {"<<", OPERATOR_SHIFT_LEFT, 8},
    {">>", OPERATOR_SHIFT_RIGHT, 8},
    {"<=", OPERATOR_LESS_OR_EQUAL, 7},
    {">=", OPERATOR_GREATER_OR_EQUAL, 7},
    {"<", OPERATOR_LESS, 7},
    {">", OPERATOR_GREATER, 7},
    {"+", OPERATOR_ADD, 9},
    {"-", OPERATOR_SUBTRACT, 9},
    {"*", OPERATOR_MULTIPLY, 10},
    {"/", OPERATOR_DIVIDE, 10},
    {"%", OPERATOR_REMAINDER, 10},
};

const struct operator_sign *operator_at(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(text, signs[i].text, strlen(signs[i].text)) == 0)
            return &signs[i];
    return NULL;
}

int64_t operator_apply(enum binary_operator meaning, int64_t a, int64_t b)
{
    uint64_t left = (uint64_t)a, right = (uint64_t)b;
    switch (meaning) {
    case OPERATOR_MULTIPLY:
        return (int64_t)(left * right);
    case OPERATOR_DIVIDE:
        return b == -1 ? (int64_t)(0 - left) : a / b;
    case OPERATOR_REMAINDER:
        return b == -1 ? 0 : a % b;
    case OPERATOR_ADD:
        return (int64_t)(left + right);
    case OPERATOR_SUBTRACT:
        return (int64_t)(left - right);
    case OPERATOR_SHIFT_LEFT:
        return right < 64 ? (int64_t)(left << right) : 0;
    case OPERATOR_SHIFT_RIGHT:
        return a >> (right < 64 ? right : 63);
    case OPERATOR_LESS:
        return a < b;
    case OPERATOR_LESS_OR_EQUAL:
        return a <= b;
    case OPERATOR_GREATER:
        return a > b;
    case OPERATOR_GREATER_OR_EQUAL:
        return a >= b;
    case OPERATOR_EQUAL:
        return a == b;
    case OPERATOR_UNEQUAL:
        return a != b;
    case OPERATOR_AND:
        return a & b;
    case OPERATOR_XOR:
        return a ^ b;
    case OPERATOR_OR:
        return a | b;
    case OPERATOR_BOTH:
        return a && b;
    default:
        return a || b;
    }
}
