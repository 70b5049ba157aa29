/* The names that expressions know without a symbol file: registers, flags and math groups; and
 * the variables that the user has made. */
#ifndef EXPRESSION_BUILTIN_NAMES_H
#define EXPRESSION_BUILTIN_NAMES_H

#include <mathland/lynx.h>

struct c_program;
struct call;
struct symbols;

/* One byte read or written, or a watched expression's change. */
struct touch {
    uint16_t address;
    int64_t old, value;
};

/* Whether the name of a global C variable is its address or its value. */
enum language {
    LANGUAGE_ASM,
    LANGUAGE_C,
    LANGUAGE_LABELS, /* assembly, but only for want of C lines: the user may still mean values */
};

/* A call in an expression, such as fmul(384, 512). */
struct expression_call {
    const char *name;
    uint16_t address;
    const int64_t *arguments;
    size_t argument_count;
};

/* Made by `set $t = ticks`. It stays where it is, so that a parsed condition sees each new value.
 */
struct own_variable {
    struct own_variable *next;
    int64_t number;
    unsigned bytes;
    char name[]; /* with its $ */
};

/* What an expression is parsed and evaluated against. */
struct scope {
    const ml_lynx *lynx;
    uint64_t now;              /* the math block's time, which `tick` may put ahead of the CPU's */
    const struct touch *touch; /* in a watchpoint's condition; otherwise NULL */

    const struct symbols *symbols;
    struct c_program *program; /* read from those symbols */
    enum language language;
    const struct own_variable *own_variables;

    const struct call *calls; /* in progress, outermost first */
    unsigned depth;           /* their number */
    unsigned frame;           /* the selected one: 0 is at the PC, and N at calls[depth - N].from */

    /* Runs a routine and leaves the console as it was. If NULL, a call is refused. */
    bool (*call)(void *context, const struct expression_call *call, int64_t *result,
                 ml_error *error);
    void *call_context;
};

/* What an expression's value depends on. */
enum {
    USES_SYMBOL = 1 << 0,
    USES_MATH = 1 << 1,  /* state that only an access to Suzy, or drawing, changes */
    USES_STATE = 1 << 2, /* any other state of the console */
    USES_TOUCH = 1 << 3,
    USES_LOCAL = 1 << 4, /* a variable that lasts only as long as a call */
    USES_CALL = 1 << 5,
    USES_OWN = 1 << 6,
};

struct variable {
    const char *name;
    int source;     /* private */
    unsigned which; /* private */
    unsigned bytes; /* 0 for a flag or a count */
    unsigned uses;
};

/* In any letter case. */
const struct variable *variable_find(const char *name);
/* $pc or $x. As in gdb, $a is a register; so that 6502 habits hold too, $A and $AB are numbers. */
const struct variable *variable_find_dollar(const char *name);
/* From index 0 until NULL. */
const struct variable *variable_item(size_t index);
/* The address of a math group's lowest byte, or 0 for any other variable. */
uint16_t variable_address(const struct variable *variable);

int64_t variable_read(const struct variable *variable, const struct scope *scope);
bool variable_is_writable(const struct variable *variable);
/* A math group takes the value as it is, and starts nothing. */
void variable_write(const struct variable *variable, ml_lynx *lynx, uint32_t value);

const struct own_variable *own_variable_find(const struct own_variable *list, const char *name);
/* Makes it if need be. Fails for a name that would be read as something else. */
bool own_variable_set(struct own_variable **list, const char *name, int64_t number, unsigned bytes,
                      ml_error *error);
void own_variables_free(struct own_variable *list);

#endif
