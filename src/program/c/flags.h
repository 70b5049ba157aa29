/* What cc65's command line changes in a source. The debug file does not record it. */
#ifndef C_FLAGS_H
#define C_FLAGS_H

#include "program/c/pool.h"
#include <jansson.h>
#include <stdbool.h>

#define C_FLAGS_HELP "the flags that cc65 was given, such as '-O -DDEMO'"

/* Zeroed, they are not known. */
struct c_flags {
    const char *definitions; /* as lines of C; NULL if the flags are not known */
    const char *why_unknown; /* NULL if none were given */
    bool signed_chars, all_cdecl;
    bool is_tuned; /* by options whose macros differ between versions */
};

/* From flags as a shell would take them, such as "-O -DNAME='a b'". */
struct c_flags c_flags_from_text(struct pool *pool, const char *text);
/* From the entries of a compile_commands.json. `path` is where the source was found, or NULL, and
 * `name` is what the debug file calls it. */
struct c_flags c_flags_from_commands(struct pool *pool, const json_t *commands, const char *path,
                                     const char *name);

#endif
