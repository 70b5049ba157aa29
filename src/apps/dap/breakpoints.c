/* The editor's breakpoints. It sends each kind as a whole list, which replaces the one before. */
#include "apps/dap/adapter.h"

#include "support/os/file.h"
#include "support/text/number.h"
#include <stdlib.h>
#include <string.h>

enum breakpoint_kind { AT_LINE, AT_FUNCTION, AT_INSTRUCTION, ON_DATA, ON_EXCEPTION };

struct editor_breakpoint {
    struct editor_breakpoint *next;
    enum breakpoint_kind kind;
    char *path;             /* of its source; "" for the other kinds */
    char *file;             /* the symbols' name for that, once it is known */
    unsigned line;          /* from 1 */
    json_t *request, *told; /* as the editor gave it, and as it was last described */
    unsigned id, engine_id; /* the second is 0 while the engine has none for it */
    ml_error fault;         /* why not */
};

static const struct {
    const char *name, *label;
    enum trigger trigger;
} filters[] = {
    {"hazards", "Hazards", ON_HAZARD},
    {"overflow", "Math overflow", ON_MATH_OVERFLOW},
    {"divzero", "Division by zero", ON_MATH_DIVZERO},
    {"brk", "BRK", ON_BRK},
};

json_t *exception_filters(void)
{
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(filters); i++)
        json_array_append_new(list, json_pack("{ss ss sb}", "filter", filters[i].name, "label",
                                              filters[i].label, "default",
                                              filters[i].trigger == ON_HAZARD));
    return list;
}

/* Places. Each is text for the engine, which the caller frees; or NULL, with adapter->error set. */

/* The symbols' name for the editor's file. One that they cannot find is matched by name alone. */
static const char *find_source(struct adapter *adapter, const char *path)
{
    const char *file, *namesake = NULL;
    for (size_t i = 0; (file = symbols_source_file(adapter->session->symbols, i)); i++) {
        char *found = debugger_source_path(adapter->debugger, file);
        bool is_same = found && file_is_same(found, path);
        if (!found && strcmp(path_base(file), path_base(path)) == 0)
            namesake = file;
        free(found);
        if (is_same)
            return file;
    }
    if (namesake && !adapter->in_command) {
        char *folder = allocate_text("%.*s.", (int)(path_base(path) - path), path);
        debugger_add_source_folder(adapter->debugger, folder, NULL);
        free(folder);
    }
    return namesake;
}

static char *place_of_line(struct adapter *adapter, struct editor_breakpoint *item)
{
    int64_t line = -1;
    if (!read_integer(adapter, item->request, "line", adapter->first_line, INT32_MAX - 1, &line))
        return NULL;
    const char *file = find_source(adapter, item->path);
    if (line < 0) {
        error_set(&adapter->error, "'line' must be given");
        return NULL;
    }
    if (!file) {
        error_set(&adapter->error, "the cart's debug file has no code from %.100s",
                  path_base(item->path));
        return NULL;
    }
    free(item->file);
    item->file = allocate_text("%s", file);
    item->line = (unsigned)line + 1 - adapter->first_line;
    return allocate_text("%s:%u", file, item->line);
}

static char *place_of_instruction(struct adapter *adapter, const json_t *request)
{
    int64_t address;
    if (!read_address(adapter, request, "instructionReference", &address))
        return NULL;
    if (address >= 0 && address < ML_RAM_SIZE)
        return allocate_text("$%04X", (unsigned)address);
    error_set(&adapter->error, "an address must be from $0000 to $FFFF");
    return NULL;
}

/* A dataId is a frame's level, a space and an expression: see describe_data_breakpoint. */
static char *place_of_data(struct adapter *adapter, const json_t *request, struct scope *scope,
                           struct breakpoint_request *wanted)
{
    const char *id = read_text(adapter, request, "dataId");
    const char *access = optional_text(request, "accessType");
    char *expression = NULL;
    unsigned long level = id ? strtoul(id, &expression, 10) : 0;
    if (!id || *expression != ' ' || level > scope->depth) {
        error_set(&adapter->error, "the 'dataId' is not that of a variable which is there now");
        return NULL;
    }
    scope->frame = (unsigned)level;
    wanted->causes = BY_CPU | BY_SUZY;
    wanted->trigger = !access || strcmp(access, "write") == 0 ? ON_CHANGE
                      : strcmp(access, "read") == 0           ? ON_READ
                                                              : ON_ACCESS;
    return allocate_text("%s", expression + 1);
}

static char *place_of_function(struct adapter *adapter, const json_t *request)
{
    const char *name = read_text(adapter, request, "name");
    return name ? allocate_text("%s", name) : NULL;
}

/* Installing */

static bool read_filter(struct adapter *adapter, const json_t *name, enum trigger *trigger)
{
    for (size_t i = 0; json_is_string(name) && i < COUNT_OF(filters); i++) {
        if (strcmp(filters[i].name, json_string_value(name)) == 0) {
            *trigger = filters[i].trigger;
            return true;
        }
    }
    return error_set(&adapter->error, "there is no such exception filter");
}

/* N or >= N stops from the Nth hit on, and > N from the one after. */
static bool read_hit_count(struct adapter *adapter, const json_t *request, uint64_t *ignored)
{
    const char *text = optional_text(request, "hitCondition");
    if (!text)
        return true;
    bool after = text[0] == '>' && text[1] != '=';
    text += text[0] == '>' ? 2 - after : 0;
    if (!parse_decimal(text + strspn(text, " "), INT32_MAX, ignored, NULL))
        return error_set(&adapter->error, "a hit count is a number, such as 5, >= 5 or > 4");
    *ignored -= !after && *ignored > 0;
    return true;
}

static struct breakpoint *add_to_engine(struct adapter *adapter, struct editor_breakpoint *item)
{
    const json_t *request = item->request;
    struct breakpoint_request wanted = {
        .trigger = ON_ARRIVAL,
        .condition = optional_text(request, "condition"),
        .log = optional_text(request, "logMessage"),
        .log_syntax = LOG_BRACES,
    };
    struct scope scope = editor_scope(adapter, 0);
    char *place = item->kind == AT_LINE          ? place_of_line(adapter, item)
                  : item->kind == AT_FUNCTION    ? place_of_function(adapter, request)
                  : item->kind == AT_INSTRUCTION ? place_of_instruction(adapter, request)
                  : item->kind == ON_DATA        ? place_of_data(adapter, request, &scope, &wanted)
                                                 : NULL;
    scope = editor_scope(adapter, scope.frame); /* a folder of sources may have been added */
    wanted.place = place;
    struct breakpoint *added = NULL;
    uint64_t ignored = 0;
    if ((item->kind == ON_EXCEPTION ? read_filter(adapter, request, &wanted.trigger)
                                    : place != NULL) &&
        read_hit_count(adapter, request, &ignored))
        added = breakpoints_add(debugger_breakpoints(adapter->debugger), &wanted, &scope,
                                &adapter->error);
    if (added)
        added->ignore = ignored;
    free(place);
    return added;
}

static struct breakpoint *engine_breakpoint(struct adapter *adapter,
                                            const struct editor_breakpoint *item)
{
    return item->engine_id
               ? breakpoints_find(debugger_breakpoints(adapter->debugger), item->engine_id)
               : NULL;
}

static void install(struct adapter *adapter, struct editor_breakpoint *item)
{
    const struct breakpoint *added = NULL;
    if (engine_breakpoint(adapter, item))
        return;
    if (!adapter->debugger)
        error_set(&adapter->error, "the program has not been launched yet");
    else if (json_is_true(json_object_get(adapter->launch, "noDebug")))
        error_set(&adapter->error, "the program runs without debugging");
    else
        added = add_to_engine(adapter, item);
    item->engine_id = added ? added->id : 0;
    item->fault = adapter->error;
}

static json_t *describe(struct adapter *adapter, const struct editor_breakpoint *item)
{
    const struct breakpoint *breakpoint = engine_breakpoint(adapter, item);
    bool verified = breakpoint && !breakpoint->pending;
    json_t *description = json_pack("{si sb}", "id", item->id, "verified", verified);
    struct source_line line;
    if (!verified) {
        const ml_error *why = breakpoint ? &breakpoint->why_pending : &item->fault;
        json_object_set_new(description, "message", json_safe_text(why->message));
    } else if (breakpoint->trigger == ON_ARRIVAL) {
        struct address_range range = breakpoint->range;
        json_object_set_new(description, "instructionReference", address_json(range.first));
        /* The address would lead to where a macro is used, and the editor's mark with it. */
        const struct symbols *symbols = adapter->session->symbols;
        if (item->file ? symbols_find_line(symbols, item->file, item->line, &line, NULL)
                       : symbols_line_at(symbols_view(symbols, range.overlay), range.first, &line))
            add_source(adapter, description, "source", &line);
    }
    return description;
}

static void discard(struct adapter *adapter, struct editor_breakpoint *item)
{
    struct breakpoint *breakpoint = adapter->debugger ? engine_breakpoint(adapter, item) : NULL;
    if (breakpoint)
        breakpoints_remove(debugger_breakpoints(adapter->debugger), breakpoint);
    json_decref(item->request);
    json_decref(item->told);
    free(item->path);
    free(item->file);
    free(item);
}

static void discard_all(struct adapter *adapter, struct editor_breakpoint *list)
{
    for (struct editor_breakpoint *next; list; list = next) {
        next = list->next;
        discard(adapter, list);
    }
}

void free_breakpoints(struct adapter *adapter)
{
    discard_all(adapter, adapter->breakpoints);
}

void install_breakpoints(struct adapter *adapter)
{
    for (struct editor_breakpoint *item = adapter->breakpoints; item; item = item->next)
        install(adapter, item);
    report_breakpoints(adapter);
}

void report_breakpoints(struct adapter *adapter)
{
    for (struct editor_breakpoint **link = &adapter->breakpoints, *item; (item = *link);) {
        bool is_gone = item->engine_id && !engine_breakpoint(adapter, item);
        if (is_gone)
            error_set(&item->fault, "it has been deleted");
        json_t *now = describe(adapter, item);
        if (is_gone || !json_equal(now, item->told))
            send_event(
                adapter, "breakpoint",
                json_pack("{ss sO}", "reason", is_gone ? "removed" : "changed", "breakpoint", now));
        json_decref(item->told);
        item->told = now;
        if (is_gone) {
            *link = item->next;
            discard(adapter, item);
        } else {
            link = &item->next;
        }
    }
}

unsigned editor_breakpoint_id(const struct adapter *adapter, unsigned id, const char **reason)
{
    static const char *const reasons[] = {"breakpoint", "function breakpoint",
                                          "instruction breakpoint", "data breakpoint", "exception"};
    const struct editor_breakpoint *item = adapter->breakpoints;
    while (item && (item->engine_id != id || id == 0))
        item = item->next;
    if (item)
        *reason = reasons[item->kind];
    return item ? item->id : 0;
}

/* The requests */

/* Unlinks the first of that kind and source, and with that request unless it is NULL. */
static struct editor_breakpoint *take(struct editor_breakpoint **link, enum breakpoint_kind kind,
                                      const char *path, const json_t *request)
{
    for (struct editor_breakpoint *item; (item = *link); link = &item->next) {
        if (item->kind == kind && strcmp(item->path, path) == 0 &&
            (!request || json_equal(item->request, request))) {
            *link = item->next;
            return item;
        }
    }
    return NULL;
}

static void put(struct editor_breakpoint **list, struct editor_breakpoint *item)
{
    item->next = *list;
    *list = item;
}

/* One that is sent again unchanged keeps its count of hits, and the call that its local is in. */
static json_t *replace(struct adapter *adapter, enum breakpoint_kind kind, const char *path,
                       json_t *requests)
{
    if ((requests && !json_is_array(requests)) || json_array_size(requests) > BREAKPOINT_LIMIT)
        return refuse_request(adapter, "the breakpoints must be a list of at most %d",
                              BREAKPOINT_LIMIT);
    struct editor_breakpoint *old = NULL, *item;
    while ((item = take(&adapter->breakpoints, kind, path, NULL)))
        put(&old, item);
    json_t *descriptions = json_array();
    for (size_t i = 0; i < json_array_size(requests); i++) {
        json_t *request = json_array_get(requests, i);
        if (!(item = take(&old, kind, path, request))) {
            item = allocate(1, sizeof *item);
            *item = (struct editor_breakpoint){.kind = kind,
                                               .path = allocate_text("%s", path),
                                               .request = json_incref(request),
                                               .id = ++adapter->last_breakpoint_id};
        }
        put(&adapter->breakpoints, item);
        install(adapter, item);
        json_decref(item->told);
        item->told = describe(adapter, item);
        json_array_append(descriptions, item->told);
    }
    discard_all(adapter, old);
    return json_pack("{so}", "breakpoints", descriptions);
}

json_t *set_source_breakpoints(struct adapter *adapter, json_t *arguments)
{
    const char *path = read_text(adapter, json_object_get(arguments, "source"), "path");
    json_t *requests = json_incref(json_object_get(arguments, "breakpoints"));
    const json_t *lines = json_object_get(arguments, "lines"); /* the protocol's older form */
    if (!requests) {
        requests = json_array();
        for (size_t i = 0; i < json_array_size(lines); i++)
            json_array_append_new(requests, json_pack("{sO}", "line", json_array_get(lines, i)));
    }
    json_t *body = path ? replace(adapter, AT_LINE, path, requests) : NULL;
    json_decref(requests);
    return body;
}

json_t *set_function_breakpoints(struct adapter *adapter, json_t *arguments)
{
    return replace(adapter, AT_FUNCTION, "", json_object_get(arguments, "breakpoints"));
}

json_t *set_instruction_breakpoints(struct adapter *adapter, json_t *arguments)
{
    return replace(adapter, AT_INSTRUCTION, "", json_object_get(arguments, "breakpoints"));
}

json_t *set_data_breakpoints(struct adapter *adapter, json_t *arguments)
{
    return replace(adapter, ON_DATA, "", json_object_get(arguments, "breakpoints"));
}

json_t *set_exception_breakpoints(struct adapter *adapter, json_t *arguments)
{
    return replace(adapter, ON_EXCEPTION, "", json_object_get(arguments, "filters"));
}
