/* What ld65's debug file says about the modules that cc65 compiled. It gives no types, and of the
 * locals only those at a function's top level; program/c works out the rest from the sources. */
#ifndef SYMBOLS_COMPILED_H
#define SYMBOLS_COMPILED_H

#include "program/symbols/symbols.h"
#include "support/os/array.h"

struct compiled_file {
    const char *path;
    size_t size;      /* when it was compiled */
    uint32_t written; /* likewise, in seconds since 1970 */
};

/* A label of data. */
struct compiled_label {
    const char *name; /* "_count"; within a function, one that cc65 made up */
    struct code_place place;
    unsigned size; /* up to the next label, or the end of the module's part of the segment */
    bool is_constant;
};

struct compiled_labels {
    ARRAY_OF(struct compiled_label);
};

/* An argument or a local. */
struct compiled_slot {
    const char *name;
    bool in_registers;
    int offset; /* in the register bank; or else on the C stack, from the last argument */
};

struct compiled_function {
    const char *name; /* as in C */
    struct code_place start;
    unsigned size;
    bool is_variadic;
    ARRAY(struct compiled_slot) slots;
    struct compiled_labels labels; /* in the order in which cc65 made them */
};

/* An instruction that names something outside its module. */
struct compiled_import {
    struct code_place instruction;
    const char *name;
};

struct compiled_module {
    const char *source;
    bool is_recent;                    /* it shows signs of a cc65 later than 2.19 */
    ARRAY(struct compiled_file) files; /* the source, and all that it included */
    struct compiled_function *functions;
    size_t function_count;
    struct compiled_labels labels;
    ARRAY(struct compiled_import) imports; /* by place */
};

/* From index 0 until NULL. Those of libraries are left out. */
const struct compiled_module *symbols_compiled_module(const struct symbols *symbols, size_t index);
/* What the instruction at a place imports, such as "pushax"; or NULL. */
const char *compiled_import_at(const struct compiled_module *module, struct code_place place);
/* Whether any of the file's lines from `first` to `last` made code. */
bool symbols_lines_made_code(const struct symbols *symbols, const char *file, unsigned first,
                             unsigned last);
/* Whether a user's FILE names that source: by any tail of its path, perhaps without ".c". */
bool source_is_named(const char *path, const char *name, size_t length);

#endif
