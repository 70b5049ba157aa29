/* What the names in the debugger's expressions mean. For names.c, evaluate.c and location.c. */
#ifndef DEBUG_NAMES_H
#define DEBUG_NAMES_H

#include "program/c/model.h"
#include "tools/debug/evaluate.h"

/* A term's `tag`. The `meaning` of a cast, a size or a call is its C type, or NULL. */
enum {
    NAMES_NOTHING,
    NAMES_BUILTIN,    /* a TERM_NAME for a struct variable */
    NAMES_C_VARIABLE, /* the same for a struct c_variable */
    NAMES_OWN,        /* the same for a struct own_variable */
    NAMES_REGISTER,   /* a TERM_NUMBER for the address of a hardware register or a math group */
    NAMES_C_LABEL,    /* the same for a label such as _count, its `meaning`, typed as count */
};

/* evaluate.c */

/* Finds the faults that need no console, such as a member that does not exist. */
bool expression_check(const struct expression *expression, const struct scope *scope,
                      ml_error *error);
/* As expression_value, but a value that is not known is no error. */
bool expression_look(const struct expression *expression, const struct scope *scope,
                     struct typed_value *value, ml_error *error);

#endif
