/* Types as a user types them: in a cast, or as a part of a prototype. The parser is the one that
 * reads the sources, and the program's typedefs, tags and constants are known to it. So are u8 to
 * s64, bool, and the names of <stdint.h>. */
#ifndef C_DECLARED_H
#define C_DECLARED_H

#include "program/c/types.h"
#include <mathland/lynx.h>

struct c_program;
struct c_viewpoint;

enum c_reading {
    C_CAST,      /* "struct ball *", "int[4]" */
    C_PARAMETER, /* "const fix v[3]"; the name may be left out */
    C_RESULT,    /* "char *__cdecl__", up to the routine's name */
};

struct c_declared {
    const struct c_type *type; /* lasts as long as the program */
    size_t name_at, name_length;
    bool is_cdecl;
};

/* Reads from text[*at], and moves *at to what follows. A failure leaves it at the type's start.
 * `from` may be NULL. Without a program, only the integer types and void can be read. */
bool c_read_type(struct c_program *program, const struct c_viewpoint *from, const char *text,
                 size_t *at, enum c_reading reading, struct c_declared *declared, ml_error *error);

#endif
