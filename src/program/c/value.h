/* What an expression or a variable comes to: a number, with its C type and its place if it has
 * them. Plain data, which holds until the console moves and while the scope's program lasts. */
#ifndef C_VALUE_H
#define C_VALUE_H

#include "program/expression/builtin_names.h"

struct c_type;

enum value_home {
    HOME_NONE,     /* a result */
    HOME_MEMORY,   /* at `address` */
    HOME_REGISTER, /* in `variable` */
    HOME_ARGUMENT, /* a last argument, still in A, X and sreg */
    HOME_SAVED,    /* an outer frame's, which the routines that it has called keep for it */
};

struct typed_value {
    int64_t number; /* of an integer or pointer, with its sign; of an array, its address */
    unsigned bytes; /* its size; 0 for a flag or a sum */
    const struct c_type *type; /* NULL outside C */
    const char *name;          /* of a variable or member; otherwise NULL */
    bool lacks_only_type;      /* so that a cast can supply one */
    const char *unknown;       /* why its place or its type is not known; otherwise NULL */

    enum value_home home;
    uint16_t address;
    unsigned overlay;
    unsigned call_depth; /* if not 0, it is gone once fewer calls than this are in progress */
    const struct variable *variable;
    uint8_t first_bit, bit_count; /* of a bit-field */
    const uint8_t *copy;          /* see value_from_bytes */
};

/* gdb's /x, /d, /u, /t or /c, and fixed point: /8.8, or /u8.8 for no sign. Zeroed for none. */
struct value_format {
    char letter;
    uint8_t whole_bits, fraction_bits;
};

/* Reads what follows the slash. */
bool value_format_parse(const char *text, struct value_format *format, ml_error *error);

/* These return safe text, which the caller frees. */

/* "-300", "{x = 10, vx = -1}", "$0613 \"hi\"", "$FFF1 = 65521 (signed -15)" for a register, or
 * "<the reason>" if it is unknown. A long array is cut short. */
char *value_text(const struct typed_value *value, struct value_format format,
                 const struct scope *scope);
/* "struct ball[2]"; "" outside C. */
char *value_type_text(const struct typed_value *value);

/* The members of a structure, the elements of an array, or what a pointer leads to: a structure's
 * members, or else the one value. */
size_t value_child_count(const struct typed_value *value);
bool value_is_array(const struct typed_value *value);
struct typed_value value_child(const struct typed_value *value, size_t index,
                               const struct scope *scope);
/* An expression for that child, given the parent's: "balls[1]", "p->x", "*p". */
char *value_child_expression(const struct typed_value *value, size_t index, const char *parent);

/* Whether `number` is its whole value: it is known, and no array or structure. */
bool value_is_number(const struct typed_value *value);
/* Whether it is a plain char that --signed-chars, which leaves no trace, would make negative. */
bool value_may_be_negative(const struct typed_value *value);
/* Whether it is a u64, whose `number` has no sign. */
bool value_is_u64(const struct typed_value *value);
/* The number as two's complement of its own width. */
int64_t value_as_signed(const struct typed_value *value);
/* Reads a value in memory again. */
void value_refresh(struct typed_value *value, const struct scope *scope);
/* The same from a copy of its `bytes` bytes, such as an older one. Its text then shows that copy,
 * which must last as long as it and its children are in use. */
void value_from_bytes(struct typed_value *value, const uint8_t *bytes);

/* What the engine can change. */
struct target {
    const struct variable *variable; /* NULL for memory */
    uint16_t address;
    unsigned bytes;
};

struct assignment {
    struct {
        struct target target;
        int64_t number;
    } writes[3];
    size_t count;
};

/* The writes that give a value's home a new number. Fails if it has none, or the number does not
 * fit. */
bool value_assignment(const struct typed_value *value, int64_t number, const struct scope *scope,
                      struct assignment *assignment, ml_error *error);

#endif
