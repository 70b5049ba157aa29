/* Scopes, variables and expressions. */
#include "apps/dap/adapter.h"

#include "support/text/text.h"
#include "tools/debug/variables.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum contents { LOCALS, GLOBALS, CPU, SUZY_MATH, CHILDREN };
enum { CONTAINER_LIMIT = 1 << 18, ALL_ROWS = INT32_MAX };

/* What a variablesReference stands for: its index, plus 1. */
struct container {
    enum contents contents;
    unsigned level;
    char *expression; /* whose children it holds */
};

/* Rows being made for one response. */
struct listing {
    struct adapter *adapter;
    struct scope scope;
    struct value_format format;
    int64_t first, count; /* the part that is wanted */
    int64_t index;        /* of the next row */
    json_t *rows;
};

struct scope editor_scope(const struct adapter *adapter, unsigned level)
{
    struct scope scope = debugger_scope(adapter->debugger);
    scope.language = usual_language(scope.symbols);
    scope.frame = (unsigned)earlier(level, scope.depth);
    return scope;
}

void forget_variables(struct adapter *adapter)
{
    for (size_t i = 0; i < adapter->containers.count; i++)
        free(adapter->containers.items[i].expression);
    free(adapter->containers.items);
    memset(&adapter->containers, 0, sizeof adapter->containers);
}

void invalidate(struct adapter *adapter)
{
    if (adapter->takes_invalidation)
        send_event(adapter, "invalidated", json_pack("{s[s]}", "areas", "variables"));
}

/* 0, which means that there is nothing to open, once there are too many. */
static json_t *add_container(struct adapter *adapter, enum contents contents, unsigned level,
                             const char *expression)
{
    if (adapter->containers.count == CONTAINER_LIMIT)
        return json_integer(0);
    *array_add(&adapter->containers) =
        (struct container){contents, level, allocate_text("%s", expression)};
    return json_integer((json_int_t)adapter->containers.count);
}

static bool read_level(struct adapter *adapter, const json_t *arguments, unsigned *level)
{
    int64_t id = FIRST_FRAME_ID;
    if (!read_integer(adapter, arguments, "frameId", FIRST_FRAME_ID,
                      FIRST_FRAME_ID + editor_scope(adapter, 0).depth, &id))
        return false;
    *level = (unsigned)(id - FIRST_FRAME_ID);
    return true;
}

static struct listing begin_listing(struct adapter *adapter, unsigned level,
                                    const json_t *arguments)
{
    bool in_hex = json_is_true(json_object_get(json_object_get(arguments, "format"), "hex"));
    return (struct listing){
        adapter, editor_scope(adapter, level), {.letter = in_hex ? 'x' : '\0'}, .count = ALL_ROWS};
}

/* Values */

/* The members that variables and results have in common. `key` names the value's text. */
static json_t *value_json(const struct listing *listing, const char *key,
                          const struct typed_value *value, const char *expression)
{
    char *text = value_text(value, listing->format, &listing->scope),
         *type = value_type_text(value);
    size_t children = value_child_count(value);
    json_t *object = json_pack(
        "{so so}", key, json_safe_text(text), "variablesReference",
        children ? add_container(listing->adapter, CHILDREN, listing->scope.frame, expression)
                 : json_integer(0));
    if (*type)
        json_object_set_new(object, "type", json_safe_text(type));
    if (value_is_array(value))
        json_object_set_new(object, "indexedVariables", json_integer((json_int_t)children));
    /* A pointer's memory is what it leads to, and so is that of a number that is kept nowhere. */
    bool is_address = value_is_number(value) && (children || value->home != HOME_MEMORY) &&
                      value->number >= 0 && value->number < ML_RAM_SIZE;
    if (is_address || value->home == HOME_MEMORY)
        json_object_set_new(object, "memoryReference",
                            address_json(is_address ? (uint16_t)value->number : value->address));
    free(type);
    free(text);
    return object;
}

static bool takes_row(struct listing *listing)
{
    int64_t index = listing->index++;
    return index >= listing->first && index < listing->first + listing->count;
}

static void add_value(struct listing *listing, const char *name, const struct typed_value *value,
                      const char *expression)
{
    if (!takes_row(listing))
        return;
    json_t *row = value_json(listing, "value", value, expression);
    json_object_set_new(row, "name", json_safe_text(name));
    json_object_set_new(row, "evaluateName", json_safe_text(expression));
    json_array_append_new(listing->rows, row);
}

/* The program may have a variable `x`, and $CD is a number; so each is asked for in two ways. */
static void add_built_in(struct listing *listing, const char *name)
{
    char marked[32];
    snprintf(marked, sizeof marked, "$%s", name);
    for (char *at = marked; *at; at++)
        *at = (char)tolower((uint8_t)*at);
    const char *const spellings[] = {name, marked};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        struct typed_value value;
        if (evaluate_value(spellings[i], &listing->scope, &value, NULL) &&
            value.variable == variable_find(name)) {
            add_value(listing, name, &value, spellings[i]);
            return;
        }
    }
}

static void add_built_ins(struct listing *listing, const char *const *names)
{
    for (; *names; names++)
        add_built_in(listing, *names);
}

static void add_remark(struct listing *listing, const char *name, const char *text)
{
    if (takes_row(listing))
        json_array_append_new(listing->rows,
                              json_pack("{ss ss si s{s[s]}}", "name", name, "value", text,
                                        "variablesReference", 0, "presentationHint", "attributes",
                                        "readOnly"));
}

/* What each container holds */

/* Frees the rows. */
static void add_rows(struct listing *listing, struct variable_rows rows)
{
    for (size_t i = 0; i < rows.count; i++)
        add_value(listing, rows.items[i].name, &rows.items[i].value, rows.items[i].expression);
    variable_rows_free(&rows);
}

static void add_math(struct listing *listing)
{
    struct math_view view = view_math(listing->adapter->debugger);
    const struct math_snapshot *block = &view.block;
    char text[MATH_TEXT_SIZE];
    add_remark(listing, "operation",
               block->has_operation ? math_format_record(&block->operation, text) : "none yet");
    for (enum math_quirk quirk = 0; block->has_operation && quirk < QUIRK_COUNT; quirk++)
        if (block->operation.quirks >> quirk & 1)
            add_remark(listing, math_quirk_text(quirk)->name, math_quirk_text(quirk)->meaning);
    add_built_ins(listing, (const char *[]){"AB", "CD", "ABCD", "EFGH", "JKLM", "NP", "ab_negative",
                                            "cd_negative", "signed_mode", "accumulate", "busy",
                                            "overflow", "last_carry", "unsafe", NULL});
    snprintf(text, sizeof text, "%u", block->ticks_left);
    add_remark(listing, "ticks left", text);
    if (view.rests_on)
        add_remark(listing, "rests on", view_assumptions(listing->scope.lynx, view.rests_on, text));
}

/* The rows of the container that the arguments name; NULL on failure. */
static json_t *list_rows(struct adapter *adapter, const json_t *arguments, unsigned *level)
{
    int64_t reference = 0, first = 0, count = 0;
    if (!read_integer(adapter, arguments, "variablesReference", 0, INT32_MAX, &reference) ||
        !read_integer(adapter, arguments, "start", 0, INT32_MAX, &first) ||
        !read_integer(adapter, arguments, "count", 0, INT32_MAX, &count))
        return NULL;
    if (reference == 0 || (size_t)reference > adapter->containers.count)
        return refuse_request(adapter, "the 'variablesReference' is not one of this stop's");
    struct container container = adapter->containers.items[reference - 1];
    struct listing listing = begin_listing(adapter, container.level, arguments);
    listing.first = first;
    listing.count = count ? count : ALL_ROWS;
    listing.rows = json_array();
    *level = container.level;
    switch (container.contents) {
    case LOCALS:
        add_rows(&listing, view_locals(&listing.scope));
        break;
    case GLOBALS:
        add_rows(&listing, view_globals(&listing.scope));
        break;
    case CPU:
        add_built_ins(&listing, (const char *[]){"A", "X", "Y", "S", "P", "PC", "N", "V", "D", "I",
                                                 "Z", "C", "ticks", "frames", NULL});
        break;
    case SUZY_MATH:
        add_math(&listing);
        break;
    case CHILDREN:
        listing.index = first;
        add_rows(&listing, view_children(&listing.scope, container.expression, (size_t)first,
                                         (size_t)listing.count));
        break;
    }
    return listing.rows;
}

/* The expression for the row that the arguments name, for the caller to free; NULL on failure. */
static char *find_row(struct adapter *adapter, const json_t *arguments, unsigned *level)
{
    const char *name = read_text(adapter, arguments, "name");
    if (!name)
        return NULL;
    json_t *rows = list_rows(adapter, arguments, level);
    char *expression = NULL;
    for (size_t i = 0; !expression && i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const char *row_name = optional_text(row, "name");
        if (row_name && strcmp(row_name, name) == 0 && optional_text(row, "evaluateName"))
            expression = allocate_text("%s", optional_text(row, "evaluateName"));
    }
    if (rows && !expression)
        refuse_request(adapter, "'%.60s' is not a variable there", name);
    json_decref(rows);
    return expression;
}

/* The requests */

json_t *list_scopes(struct adapter *adapter, json_t *arguments)
{
    static const char *const names[] = {"Locals", "Globals", "CPU", "Suzy math"};
    static const char *const hints[] = {"locals", NULL, "registers", "registers"};
    unsigned level;
    if (!read_level(adapter, arguments, &level))
        return NULL;
    json_t *scopes = json_array();
    for (enum contents contents = LOCALS; contents < CHILDREN; contents++)
        json_array_append_new(
            scopes, json_pack("{ss ss* so sb}", "name", names[contents], "presentationHint",
                              hints[contents], "variablesReference",
                              add_container(adapter, contents, level, ""), "expensive", false));
    return json_pack("{so}", "scopes", scopes);
}

json_t *list_variables(struct adapter *adapter, json_t *arguments)
{
    unsigned level;
    const char *filter = optional_text(arguments, "filter");
    json_t *rows = list_rows(adapter, arguments, &level);
    if (!rows)
        return NULL;
    const char *first_name = optional_text(json_array_get(rows, 0), "name");
    bool is_array = first_name && *first_name == '[';
    if (filter && strcmp(filter, is_array ? "named" : "indexed") == 0)
        json_array_clear(rows);
    return json_pack("{so}", "variables", rows);
}

static json_t *assign(struct adapter *adapter, const json_t *arguments, unsigned level,
                      const char *expression)
{
    struct listing listing = begin_listing(adapter, level, arguments);
    const struct scope *scope = &listing.scope;
    const char *text = read_text(adapter, arguments, "value");
    struct typed_value target, value;
    struct assignment assignment;
    uint64_t moves = debugger_moves(adapter->debugger);
    ml_error *error = &adapter->error;
    if (!text || !evaluate_number(text, scope, &value, error) ||
        !evaluate_value(expression, scope, &target, error) ||
        !value_assignment(&target, value.number, scope, &assignment, error))
        return NULL;
    for (size_t i = 0; i < assignment.count; i++)
        if (!debugger_assign(adapter->debugger, &assignment.writes[i].target,
                             assignment.writes[i].number, error))
            return NULL;
    listing = begin_listing(adapter, level, arguments);
    if (!evaluate_value(expression, scope, &target, error))
        return NULL;
    send_response(adapter, value_json(&listing, "value", &target, expression));
    if (debugger_moves(adapter->debugger) != moves)
        report_jump(adapter); /* an editor moves its arrow only for a stop */
    else
        invalidate(adapter);
    return NULL;
}

json_t *set_variable(struct adapter *adapter, json_t *arguments)
{
    unsigned level = 0;
    char *expression = find_row(adapter, arguments, &level);
    json_t *body = expression ? assign(adapter, arguments, level, expression) : NULL;
    free(expression);
    return body;
}

json_t *set_expression(struct adapter *adapter, json_t *arguments)
{
    unsigned level;
    const char *expression = read_text(adapter, arguments, "expression");
    return expression && read_level(adapter, arguments, &level)
               ? assign(adapter, arguments, level, expression)
               : NULL;
}

/* A format may come first, as after `print`, or last, as editors have it: speed,8.8 */
static json_t *show_expression(struct adapter *adapter, struct listing *listing, char *text)
{
    const char *format = NULL;
    char *rest = text = text_trim(text);
    if (*text == '/') {
        format = text + 1;
        text += strcspn(text, " ");
        if (*text)
            *text++ = '\0';
    } else {
        text = cut_list_item(&rest);
        format = rest ? text_trim(rest) : NULL;
    }
    struct typed_value value;
    if ((format && !value_format_parse(format, &listing->format, &adapter->error)) ||
        !evaluate_value(text, &listing->scope, &value, &adapter->error))
        return NULL;
    return value_json(listing, "result", &value, text);
}

/* In the debug console, `n` and `x + 1` are about the program's variables if it has such. */
static bool is_command(struct adapter *adapter, const struct scope *scope, const char *line)
{
    if (!*line || !shell_takes(adapter->shell, line))
        return !*line;
    char *name = allocate_text("%.*s", (int)strcspn(line, " .[(+-*/%&|^<>=!,"), line);
    struct typed_value value;
    bool is_variable = !shell_is_in_list(adapter->shell) &&
                       evaluate_value(name, scope, &value, NULL) && value.type;
    struct expression *whole =
        is_variable ? expression_compile(line, IN_VALUE, scope, NULL, NULL) : NULL;
    bool is_expression = whole != NULL;
    expression_free(whole);
    free(name);
    return !is_expression;
}

json_t *evaluate(struct adapter *adapter, json_t *arguments)
{
    unsigned level;
    const char *given = read_text(adapter, arguments, "expression");
    const char *context = optional_text(arguments, "context");
    if (!given || !read_level(adapter, arguments, &level))
        return NULL;
    struct listing listing = begin_listing(adapter, level, arguments);
    char *copy = allocate_text("%s", given), *text = text_trim(copy);
    json_t *body = NULL;
    if (context && strcmp(context, "repl") == 0 && is_command(adapter, &listing.scope, text)) {
        if (json_object_get(arguments, "frameId") && level != adapter->console_level)
            debugger_select_frame(adapter->debugger, level);
        adapter->console_level = level;
        run_console_command(adapter, text);
    } else {
        body = show_expression(adapter, &listing, text);
    }
    free(copy);
    return body;
}

json_t *describe_data_breakpoint(struct adapter *adapter, json_t *arguments)
{
    unsigned level = 0;
    char *expression = NULL;
    const char *name = read_text(adapter, arguments, "name");
    if (name && json_integer_value(json_object_get(arguments, "variablesReference")) != 0)
        expression = find_row(adapter, arguments, &level);
    else if (name && read_level(adapter, arguments, &level))
        expression = allocate_text("%s", name);

    struct scope scope = editor_scope(adapter, level);
    struct typed_value value;
    json_t *body;
    if (!expression || !evaluate_value(expression, &scope, &value, &adapter->error))
        body =
            json_pack("{sn so}", "dataId", "description", json_safe_text(adapter->error.message));
    else
        body =
            json_pack("{so so so}", "dataId", json_sprintf("%u %s", level, expression),
                      "description", json_safe_text(expression), "accessTypes",
                      value.home == HOME_MEMORY ? json_pack("[sss]", "write", "read", "readWrite")
                                                : json_pack("[s]", "write"));
    free(expression);
    return body;
}

json_t *complete(struct adapter *adapter, json_t *arguments)
{
    const char *text = read_text(adapter, arguments, "text");
    int64_t column = SHELL_LINE_LIMIT;
    if (!text ||
        !read_integer(adapter, arguments, "column", adapter->first_column, INT32_MAX, &column))
        return NULL;
    char *line = allocate_text("%.*s", (int)(column - adapter->first_column), text);
    struct completions found = shell_complete(adapter->shell, line);
    json_t *targets = json_array();
    for (size_t i = 0; i < found.count; i++)
        json_array_append_new(targets, json_pack("{so si}", "label", json_safe_text(found.words[i]),
                                                 "length", (int)(strlen(line) - found.start)));
    completions_free(&found);
    free(line);
    return json_pack("{so}", "targets", targets);
}
