/* The types of a routine's parameters and result: cc65's, and u8 to s32. */
#ifndef CALL_INTEGER_TYPE_H
#define CALL_INTEGER_TYPE_H

#include "program/call/scanner.h"

enum { INTEGER_MOST_BYTES = 4 };

struct integer_type {
    uint8_t bytes; /* 0 for void */
    bool is_signed, is_bool, is_pointer;
};

/* Reads a type with its qualifiers and stars. */
bool integer_type_parse(struct scanner *scanner, struct integer_type *type);

int64_t integer_type_least(struct integer_type type);
int64_t integer_type_most(struct integer_type type);

/* What is left of a value in a variable of this type. */
static inline int64_t integer_type_cut(struct integer_type type, int64_t value)
{
    int64_t values = INT64_C(1) << 8 * type.bytes;
    int64_t sign = type.is_signed ? values / 2 : 0;
    return ((value & (values - 1)) ^ sign) - sign;
}

#endif
