/* What a cc65 program's sources declare, matched with where its debug file says that things are. */
#ifndef C_PROGRAM_H
#define C_PROGRAM_H

#include "program/c/flags.h"
#include "program/symbols/symbols.h"
#include "support/os/file.h"

struct c_program;

struct c_type;
struct compiled_file;

struct c_sources {
    const struct symbols *symbols; /* may be NULL, and must otherwise outlive the program */
    /* A file's text as it was compiled, for the caller to free; or NULL, with the end of a sentence
     * about the file. Either function may be NULL. */
    char *(*read)(void *context, const struct compiled_file *file, const char **why_not);
    struct c_flags (*flags)(void *context, struct pool *pool, const char *source);
    void *context;
};

/* Never fails: where a source cannot be read, its variables say so. sources.h reads from files. */
struct c_program *c_program_read(const struct c_sources *sources);
void c_program_free(struct c_program *program);

/* These take NULL for a program. */
const struct symbols *c_program_symbols(const struct c_program *program);
/* The type that the sources give the routine at a place, which the user has called `name`; or NULL.
 */
const struct c_type *c_routine_type(const struct c_program *program, const char *name,
                                    struct code_place place);
/* Whether its code takes all its arguments on the C stack, as after --all-cdecl. */
bool c_was_compiled_cdecl(const struct c_program *program, struct code_place place);

/* Whether the program's compiler returns all of a structure in registers. */
bool c_returns_whole(const struct c_program *program, const struct c_type *structure);

/* The first address of each C function, from index 0 until false. */
bool c_function_entry(const struct c_program *program, size_t index, uint16_t *address);

#endif
