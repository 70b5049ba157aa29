#include "tools/debug/variables.h"

#include "program/c/frames.h"
#include "support/os/memory.h"
#include <stdio.h>
#include <stdlib.h>

/* The rows take over the expression. */
static void add_row(struct variable_rows *rows, const char *name, char *expression,
                    struct typed_value value)
{
    struct variable_row *row = array_add(rows);
    row->name = allocate_text("%s", name);
    row->expression = expression;
    row->value = value;
}

static void add_variables(struct variable_rows *rows, const struct scope *scope,
                          enum c_variable_set set)
{
    struct c_variables variables = c_variables(scope, set);
    for (size_t i = 0; i < variables.count; i++) {
        const char *name = variables.items[i].name;
        add_row(rows, name, allocate_text("%s", name), variables.items[i]);
    }
    free(variables.items);
}

static void add_labels(struct variable_rows *rows, const struct scope *scope)
{
    for (size_t i = 0; i < symbols_count(scope->symbols); i++) {
        const struct symbol *label = symbols_item(scope->symbols, i);
        if (label->size != 1 && label->size != 2 && label->size != 4)
            continue;
        char *expression = allocate_text(label->size == 1   ? "[%s]"
                                         : label->size == 2 ? "{%s}"
                                                            : "long(%s)",
                                         label->name);
        struct typed_value value;
        if (evaluate_value(expression, scope, &value, NULL))
            add_row(rows, label->name, expression, value);
        else
            free(expression);
    }
}

struct variable_rows view_locals(const struct scope *scope)
{
    struct variable_rows rows = {0};
    add_variables(&rows, scope, C_ARGUMENTS);
    add_variables(&rows, scope, C_LOCALS);
    return rows;
}

struct variable_rows view_globals(const struct scope *scope)
{
    struct variable_rows rows = {0};
    add_variables(&rows, scope, C_GLOBALS);
    if (scope->language != LANGUAGE_C)
        add_labels(&rows, scope);
    return rows;
}

struct variable_rows view_children(const struct scope *scope, const char *expression, size_t first,
                                   size_t count)
{
    struct variable_rows rows = {0};
    struct typed_value parent;
    size_t end = evaluate_value(expression, scope, &parent, NULL) ? value_child_count(&parent) : 0;
    for (size_t i = first; i < end && rows.count < count; i++) {
        struct typed_value child = value_child(&parent, i, scope);
        char *whole = value_child_expression(&parent, i, expression), index[24];
        snprintf(index, sizeof index, "[%zu]", i);
        const char *name = child.name ? child.name : whole;
        add_row(&rows, value_is_array(&parent) ? index : name, whole, child);
    }
    return rows;
}

void variable_rows_free(struct variable_rows *rows)
{
    for (size_t i = 0; i < rows->count; i++) {
        free(rows->items[i].name);
        free(rows->items[i].expression);
    }
    free(rows->items);
    *rows = (struct variable_rows){0};
}
