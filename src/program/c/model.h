/* The variables, functions and names of a C program. Only the debugger's expressions and this
 * folder include it.
 *
 * tokens.c and preprocessor.c turn a source into tokens; the parser (parser.h) reads those
 * into a unit; placing.c finds where each variable is; and frames.c reads it in a running program.
 */
#ifndef C_MODEL_H
#define C_MODEL_H

#include "program/c/flags.h"
#include "program/c/program.h"
#include "program/c/types.h"
#include "program/c/value.h"
#include "program/expression/expression.h"
#include "program/symbols/compiled.h"

enum c_storage { C_NOWHERE, C_AT_ADDRESS, C_ON_STACK, C_IN_REGISTERS };

struct c_variable {
    const char *name;
    const struct c_type *type;
    const struct c_unit *unit;
    const struct c_function *function; /* NULL at the level of a file */
    struct c_variable *next;

    /* As declared */
    bool is_argument, is_static, is_extern, is_nested, has_initializer;
    struct c_variable *previous; /* the local before it, in its own block or one around that */
    const char *file;
    unsigned first_line, ready_line; /* of its declaration */
    unsigned last_line;              /* of its block */
    bool code_follows_block;         /* on that line */
    const char *doubt;               /* why other locals may come before it */

    /* As compiled */
    const char *no_type, *no_place; /* why `type` cannot be used, or `storage` is C_NOWHERE */
    enum c_storage storage;
    struct code_place place;
    int offset;          /* from the last argument; a register variable's is where it is saved */
    int register_offset; /* in the bank */
    bool has_offset;
    const char *full_name; /* FILE::name, if the name alone is not enough; otherwise the name */
};

struct c_function {
    const char *name;
    const struct c_type *type; /* NULL if the source does not define it */
    const struct c_unit *unit;
    const struct compiled_function *code; /* NULL if it made none */
    struct c_variable *variables;         /* the arguments first */
    unsigned first_line, last_line;       /* of its braces */
    bool is_damaged;                      /* its body could not be read in full */
    bool has_goto;
    unsigned handed_size; /* the bytes that it gets in registers and should push first */
    bool skips_push;      /* the optimizer has taken that push away */
    struct c_function *next;
};

enum c_name_kind { C_TYPEDEF_NAME, C_TAG_NAME, C_CONSTANT_NAME, C_MACRO_NAME, C_FUNCTION_NAME };

/* Any name but a variable's. */
struct c_name {
    enum c_name_kind kind;
    const char *name;
    const struct c_function *function; /* that it is local to, or NULL */
    const struct c_type *type;
    int64_t value;
    const char *text;  /* of a macro, expanded in full */
    const char *doubt; /* why its value is not known */
    struct c_name *next;
};

/* A source file, with all that it includes. */
struct c_unit {
    struct pool pool;
    const struct compiled_module *module;
    bool is_recent; /* enumerations and bit-fields are laid out as after cc65 2.19 */
    struct c_flags flags;
    const char *trouble; /* why the source or one of its headers was not read, or NULL */
    unsigned conflicts;  /* variables whose declared size is not the one compiled */
    struct c_variable *globals;
    struct c_function *functions;
    struct c_name *names;
};

struct c_program {
    const struct symbols *symbols;
    struct pool pool; /* for what expressions derive */
    struct c_unit **units;
    size_t unit_count;
    const struct c_function **functions; /* those with code, by address */
    size_t function_count;
    bool has_stack;
    uint16_t stack_pointer;  /* its address */
    struct c_name *pointers; /* types that have been derived, so that each is made once */
};

/* cc65's zero page, from the stack's pointer. */
enum { C_SREG_OFFSET = 2, C_REGISTER_BANK_OFFSET = 20 };

/* Where names are seen from. Zeroed, it is outside all C. */
struct c_viewpoint {
    const struct c_function *function;
    struct source_line line; /* its number is 0 if there is none */
};

/* declarations.c */

/* Fills in a unit that has only `module`, `flags` and `is_recent`. */
void c_unit_read(struct c_unit *unit, const struct c_sources *sources);

/* placing.c */

/* Why a declaration may be missing. */
const char *c_unit_trouble(const struct c_unit *unit);
void c_unit_place(struct c_unit *unit, const struct symbols *symbols);

/* lookup.c. Each takes NULL for a program without C. */

const struct c_function *c_function_at(const struct c_program *program, struct code_place place);
struct c_viewpoint c_viewpoint_at(const struct c_program *program, struct code_place place);
bool c_is_in_scope(const struct c_variable *local, const struct c_viewpoint *from);
/* NAME, FUNCTION::NAME or FILE::NAME. Sets the error only if it is ambiguous, or is a local that is
 * out of scope. */
const struct c_variable *c_find_variable(const struct c_program *program, const char *name,
                                         const struct c_viewpoint *from, ml_error *error);
/* NULL also if the files outside `from` disagree on it. */
const struct c_name *c_find_name(const struct c_program *program, enum c_name_kind kind,
                                 const char *name, const struct c_viewpoint *from);
/* Why c_find_name withholds a constant or a macro that the sources have; or NULL. */
const char *c_constant_doubt(const struct c_program *program, const char *name,
                             const struct c_viewpoint *from);
const struct c_function *c_function_with_local(const struct c_program *program, const char *name);
/* A local's name that is near in spelling, or NULL. */
const char *c_suggest(const struct c_viewpoint *from, const char *typed);

/* program.c */

const struct c_type *c_pointer_to(struct c_program *program, const struct c_type *target);

/* frames.c */

/* `unknown` may be set; the value may have a home even so. */
struct typed_value c_variable_value(const struct c_variable *variable, const struct scope *scope);

/* Whether the code there may have locals that neither the source nor the debug file names. */
bool c_has_unknown_locals(const struct scope *scope, struct code_place place);

/* stack_depth.c */

/* How far the C stack has moved down since the function began, on arriving at `address`. */
bool c_stack_depth(const struct c_program *program, const struct c_function *function,
                   const uint8_t *ram, uint16_t address, int *depth);

/* value.c */

/* Gives a value with a home its type, and reads it. */
void value_take_type(struct typed_value *value, const struct c_type *type,
                     const struct scope *scope);
struct typed_value value_at(uint16_t address, const struct c_type *type, const struct scope *scope);
struct typed_value value_member(const struct typed_value *whole, const struct c_member *member,
                                const struct scope *scope);
struct typed_value value_element(const struct typed_value *array, int64_t index,
                                 const struct scope *scope);
uint8_t value_byte(const struct typed_value *value, unsigned offset, const struct scope *scope);

#endif
