/* C's types, with the sizes that cc65 gives them. */
#ifndef C_TYPES_H
#define C_TYPES_H

#include "program/c/pool.h"
#include <stdbool.h>
#include <stdint.h>

enum { C_POINTER_SIZE = 2, C_LARGEST_SIZE = 0xFFFF, C_NESTING_LIMIT = 64 };

enum c_kind {
    C_VOID,
    C_INTEGER, /* or an enumeration, whose members are its constants */
    C_POINTER,
    C_ARRAY,
    C_STRUCT, /* or a union */
    C_FUNCTION,
    C_ALIAS,  /* a typedef */
    C_OPAQUE, /* a name that no source here defines, or a floating type */
};

/* Of a structure, an enumeration or a function's parameters. */
struct c_member {
    const char *name; /* NULL for a parameter without one */
    const struct c_type *type;
    unsigned offset;
    uint8_t first_bit, bit_count;
    int64_t value;
    struct c_member *next;
};

struct c_type {
    enum c_kind kind;
    const char *name; /* NULL for a pointer, array or function */
    unsigned size;    /* 0 while that is not known; use c_size */
    unsigned nesting; /* how many types deep it is */
    bool is_signed, is_character, is_bool;
    bool may_be_signed; /* a char of C_CHARS_UNKNOWN */
    bool may_be_longer; /* a structure whose initializer can take more room than its size */
    bool is_variadic, is_cdecl, has_prototype;
    const struct c_type *target; /* what it points to, holds, returns or stands for */
    unsigned count; /* of elements or members; a parameter such as v[3] keeps its own */
    struct c_member *members;
    const char *doubt; /* why the compiler may have seen another: see preprocessor.h */
};

/* Of arithmetic on C's values, which the debugger does in 64 bits. */
extern const struct c_type c_computed;

/* The words of an integer type, such as "unsigned long". Starts zeroed. */
struct c_type_words {
    unsigned count;
    unsigned is_void, is_char, is_short, is_int, is_long, is_signed, is_unsigned; /* how often */
};

/* The sign of a plain char. Where it is not known, it is taken as unsigned, as cc65 does unless it
 * is given --signed-chars. */
enum c_chars { C_CHARS_UNSIGNED, C_CHARS_SIGNED, C_CHARS_UNKNOWN };

/* False if the word is not one of them. */
bool c_add_type_word(struct c_type_words *words, const char *word);
const struct c_type *c_type_of_words(struct c_type_words words, enum c_chars chars);
/* False for such as "long long" or "signed unsigned". */
bool c_words_make_type(struct c_type_words words);
/* Of 1, 2, 3, 4 or 8 bytes. */
const struct c_type *c_integer(unsigned size, bool is_signed);
/* What u8, int16_t, size_t, bool and the like stand for; otherwise NULL. */
const struct c_type *c_standard_type(const char *name);

/* These three take an integer or pointer type that is no typedef. An unsigned one of 64 bits keeps
 * its bits in the int64_t, and its most is INT64_MAX. */
int64_t c_least(const struct c_type *type);
int64_t c_most(const struct c_type *type);
/* What is left of a value in a variable of the type. */
static inline int64_t c_cut(const struct c_type *type, int64_t value)
{
    unsigned spare = (64 - 8 * type->size) % 64;
    uint64_t high = (uint64_t)value << spare;
    return type->is_signed ? (int64_t)high >> spare : (int64_t)(high >> spare);
}

/* Beyond C_NESTING_LIMIT, the type is opaque. */
struct c_type *c_derive(struct pool *pool, enum c_kind kind, const struct c_type *target);
/* A `count` of 0 is not known. */
struct c_type *c_array(struct pool *pool, const struct c_type *element, int64_t count);

/* What a typedef stands for. Takes NULL. */
const struct c_type *c_plain(const struct c_type *type);
/* False for NULL. */
bool c_is(const struct c_type *type, enum c_kind kind);
unsigned c_size(const struct c_type *type);
/* That of the type, or of what it stands for or holds. Takes NULL. */
const char *c_doubt(const struct c_type *type);

/* Declares `name`, which may be "", as in "int (*name)[4]". The caller frees the result. */
char *c_declaration(const struct c_type *type, const char *name);

#endif
