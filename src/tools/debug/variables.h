/* Lists of variables, for a front end that shows them as a tree. */
#ifndef DEBUG_VARIABLES_H
#define DEBUG_VARIABLES_H

#include "support/os/array.h"
#include "tools/debug/evaluate.h"

struct variable_row {
    char *name;       /* within its parent: "x", "[1]" */
    char *expression; /* that gives it again, in usual_language: "balls[1].x" */
    struct typed_value value;
};

struct variable_rows {
    ARRAY_OF(struct variable_row);
};

/* The selected frame's arguments, and then its local variables. */
struct variable_rows view_locals(const struct scope *scope);
/* An assembly program's variables are its labels for one, two or four bytes of data. */
struct variable_rows view_globals(const struct scope *scope);
/* At most `count` of a value's members or elements, from `first`. None if it has no value. */
struct variable_rows view_children(const struct scope *scope, const char *expression, size_t first,
                                   size_t count);
void variable_rows_free(struct variable_rows *rows);

#endif
