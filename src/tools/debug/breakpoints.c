#include "tools/debug/breakpoints.h"

#include "core/base/error.h"
#include "program/c/calls.h"
#include "support/os/memory.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *trigger_name(enum trigger trigger)
{
    static const char *const names[] = {
        [ON_ARRIVAL] = "break",
        [ON_READ] = "read",
        [ON_WRITE] = "write",
        [ON_ACCESS] = "access",
        [ON_CHANGE] = "change",
        [ON_VALUE] = "change",
        [ON_MATH_START] = "math start",
        [ON_MATH_DONE] = "math done",
        [ON_MATH_OVERFLOW] = "math overflow",
        [ON_MATH_DIVZERO] = "math divzero",
        [ON_HAZARD] = "hazard",
        [ON_IRQ] = "irq",
        [ON_BRK] = "brk",
        [ON_SPRITE] = "sprite",
    };
    return names[trigger];
}

/* Ties a watchpoint to the call that its local belongs to. */
static void bind_to_call(struct breakpoint *watch, const struct scope *scope, unsigned depth)
{
    watch->call_depth = depth <= scope->depth ? depth : 0;
    if (watch->call_depth)
        watch->call_began = scope->calls[depth - 1].began;
}

/* For what is worked out again and again while the program runs. */
static bool check_repeatable(const struct expression *expression, const char *what, ml_error *error)
{
    if (expression->uses == USES_SYMBOL)
        return error_set(error,
                         "the %s can never change, because a label stands for its "
                         "address; write [label] for its byte, or {label} for its word",
                         what);
    return !(expression->uses & USES_CALL) ||
           error_set(error, "a routine cannot be called while the program runs");
}

static bool watch_value(struct breakpoint *watch, const struct scope *scope, ml_error *error)
{
    if (watch->trigger != ON_CHANGE && watch->trigger != ON_VALUE)
        return error_set(error, "%.60s is not memory, so only its changes can be watched",
                         watch->place);
    struct typed_value value;
    struct expression *watched = expression_compile(watch->place, IN_VALUE, scope, NULL, error);
    if (!watched || !check_repeatable(watched, "value", error) ||
        !expression_number(watched, scope, &value, error)) {
        expression_free(watched);
        return false;
    }
    expression_free(watch->watched);
    watch->watched = watched;
    watch->seen = value.number;
    watch->trigger = ON_VALUE;
    watch->range.symbolic = watched->uses & USES_SYMBOL;
    if (watched->uses & USES_LOCAL)
        bind_to_call(watch, scope, scope->depth - scope->frame);
    return true;
}

static void watch_memory(struct breakpoint *watch, const struct typed_value *value, bool symbolic)
{
    unsigned last = value->address + (value->bytes ? value->bytes : 1) - 1;
    watch->range =
        (struct address_range){value->address, last > UINT16_MAX ? UINT16_MAX : (uint16_t)last,
                               true, symbolic, .overlay = value->overlay};
}

static void watch_variable(struct breakpoint *watch, const struct scope *scope)
{
    const struct typed_value *variable = &watch->variable;
    watch_memory(watch, variable, true);
    bind_to_call(watch, scope, variable->call_depth);
    /* In assembly, a global of one byte is memory like any other. */
    watch->of_variable = !variable->unknown && (watch->language == LANGUAGE_C ||
                                                variable->bytes > 1 || variable->call_depth);
}

/* Such as `score > 5` or `flags & 4`, which would come to nonsense as an address. */
static bool is_test(const struct breakpoint *watch, const struct scope *scope)
{
    struct expression *expression = expression_compile(watch->place, IN_VALUE, scope, NULL, NULL);
    enum term_kind kind = expression ? expression->root->kind : TERM_NUMBER;
    bool is_operation = kind >= TERM_CHOICE && kind != TERM_ADD && kind != TERM_SUBTRACT &&
                        kind != TERM_CAST &&
                        (expression->uses & USES_STATE || term_is_test(expression->root));
    expression_free(expression);
    return is_operation;
}

/* [count] and {count} are the memory that they read, and so is a plain address. A register or a
 * sum is watched by its value; so is a math group, which changes without being written. */
static bool locate_watch(struct breakpoint *watch, const struct scope *scope, ml_error *error)
{
    watch->of_variable = false;
    if (location_of_variable(watch->place, scope, &watch->variable)) {
        watch_variable(watch, scope);
        return true;
    }
    if (is_test(watch, scope))
        return watch_value(watch, scope, error);
    struct expression *expression = expression_compile(watch->place, IN_ADDRESS, scope, NULL, NULL);
    unsigned uses = expression ? expression->uses : 0;
    struct typed_value value;
    bool is_memory = expression && !(uses & USES_CALL) &&
                     expression_value(expression, scope, &value, NULL) && value.home == HOME_MEMORY;
    bool of_register = expression && expression_names_register(expression);
    expression_free(expression);

    if (is_memory) {
        watch_memory(watch, &value, uses & USES_SYMBOL);
        watch->range.of_register = of_register;
        if (uses & USES_LOCAL)
            bind_to_call(watch, scope, scope->depth - scope->frame);
        return true;
    }
    bool is_group = uses == 0 && variable_find(watch->place);
    if (uses & ~(unsigned)(USES_SYMBOL | USES_OWN) || (is_group && watch->trigger == ON_CHANGE))
        return watch_value(watch, scope, error);
    return location_of_memory(watch->place, scope, &watch->range, error);
}

static bool add_other_sites(struct breakpoint *breakpoint, const struct symbols *symbols,
                            ml_error *error)
{
    struct address_range range = breakpoint->range;
    struct source_line line, lines[SITE_LIMIT + 1];
    const char *place = breakpoint->place, *colon = find_lone_colon(place);
    if (!colon || !isdigit((uint8_t)colon[1]))
        return true;
    char *file = allocate_text("%.*s", (int)(colon - place), place);
    size_t count = symbols_find_lines(symbols, file, (unsigned)strtoul(colon + 1, NULL, 10), lines,
                                      COUNT_OF(lines), NULL);
    free(file);
    /* A line of assembly has one place, except in a macro, whose code is another line's. */
    if (count && symbols_line_at(symbols_view(symbols, range.overlay), range.first, &line) &&
        !line.is_c && line.number == lines->number && strcmp(line.file, lines->file) == 0)
        return true;
    if (count > SITE_LIMIT)
        return error_set(error,
                         "that line has code in more than %d places; stop at one of its uses",
                         SITE_LIMIT);
    for (size_t i = 0; i < count && breakpoint->site_count < SITE_LIMIT; i++)
        if (lines[i].start != range.first || lines[i].overlay != range.overlay)
            breakpoint->sites[breakpoint->site_count++].place =
                (struct code_place){lines[i].start, lines[i].overlay};
    return true;
}

static bool locate(struct breakpoint *breakpoint, const struct scope *scope, ml_error *error)
{
    if (!(is_watch(breakpoint->trigger)
              ? locate_watch(breakpoint, scope, error)
              : location_of_code(breakpoint->place, scope, &breakpoint->range, error)))
        return false;
    if (breakpoint->range.of_register && breakpoint->causes == BY_SUZY)
        return error_set(error,
                         "Suzy draws in the RAM beneath a register; to watch that, write $%04X",
                         breakpoint->range.first);
    breakpoint->sites[0].place =
        (struct code_place){breakpoint->range.first, breakpoint->range.overlay};
    breakpoint->site_count = 1;
    return breakpoint->trigger != ON_ARRIVAL || add_other_sites(breakpoint, scope->symbols, error);
}

static bool check_condition(const struct breakpoint *breakpoint, const struct expression *condition,
                            ml_error *error)
{
    if (condition->uses & USES_TOUCH && !is_watch(breakpoint->trigger))
        return error_set(error, "only a watchpoint has an 'address', 'old' and 'value'");
    return check_repeatable(condition, "condition", error);
}

static void free_sites(struct site sites[SITE_LIMIT])
{
    for (size_t i = 0; i < SITE_LIMIT; i++) {
        expression_free(sites[i].condition);
        log_format_free(sites[i].log);
    }
}

static bool compile_site(const struct breakpoint *breakpoint, struct site *site, struct scope scope,
                         ml_error *error)
{
    /* A watchpoint's names mean what they do where the program stands. */
    const struct code_place *place = breakpoint->trigger == ON_ARRIVAL ? &site->place : NULL;
    scope.language = breakpoint->language;
    if (breakpoint->log && !(site->log = log_format_compile(breakpoint->log, breakpoint->log_syntax,
                                                            &scope, place, error)))
        return false;
    if (!breakpoint->condition)
        return true;
    scope.language = breakpoint->condition_language;
    site->condition = expression_compile(breakpoint->condition, IN_VALUE, &scope, place, error);
    return site->condition && check_condition(breakpoint, site->condition, error) &&
           expression_check_truth(site->condition, &scope, error);
}

/* On failure, the sites stay as they were. */
static bool compile(struct breakpoint *breakpoint, const struct scope *scope, ml_error *error)
{
    struct site sites[SITE_LIMIT] = {0};
    for (size_t i = 0; i < breakpoint->site_count; i++) {
        sites[i].place = breakpoint->sites[i].place;
        if (!compile_site(breakpoint, &sites[i], *scope, error)) {
            free_sites(sites);
            return false;
        }
    }
    free_sites(breakpoint->sites);
    memcpy(breakpoint->sites, sites, sizeof sites);
    return true;
}

bool breakpoint_set_condition(struct breakpoint *breakpoint, const char *text,
                              const struct scope *scope, ml_error *error)
{
    struct breakpoint changed = *breakpoint;
    changed.condition = text ? allocate_text("%s", text) : NULL;
    changed.condition_language = scope->language;
    bool compiled = compile(&changed, scope, error);
    free(compiled ? breakpoint->condition : changed.condition);
    if (compiled)
        *breakpoint = changed;
    return compiled;
}

static bool follow_symbols(struct breakpoint *breakpoint, struct scope scope, ml_error *error)
{
    scope.language = breakpoint->language;
    if (breakpoint->call_depth)
        return error_set(error, "it watched a local variable, so it must be set again");
    bool may_move = breakpoint->range.symbolic || breakpoint->watched;
    return (!may_move || locate(breakpoint, &scope, error)) && compile(breakpoint, &scope, error);
}

void breakpoints_follow_symbols(struct breakpoints *list, const struct scope *scope,
                                bool only_pending)
{
    for (size_t i = 0; i < list->count; i++) {
        struct breakpoint *item = &list->items[i];
        bool was_pending = item->pending;
        uint16_t first = item->range.first;
        if (was_pending || !only_pending)
            item->pending = !follow_symbols(item, *scope, &item->why_pending);
        item->moved = was_pending || first != item->range.first;
    }
}

/* cc65 keeps a register variable in page 0, and a C function that is called may borrow its place.
 */
static bool is_lent(const struct breakpoint *watch, const struct scope *scope)
{
    if (!watch->call_depth || !watch->of_variable || watch->range.last >= CPU_STACK_PAGE)
        return false;
    for (unsigned i = watch->call_depth; i < scope->depth; i++)
        if (scope->calls[i].c.has_entry)
            return true;
    return false;
}

bool breakpoint_is_present(const struct breakpoint *breakpoint, const struct site *site,
                           const struct scope *scope)
{
    unsigned depth = breakpoint->call_depth;
    return (!depth ||
            (depth <= scope->depth && scope->calls[depth - 1].began == breakpoint->call_began)) &&
           !is_lent(breakpoint, scope) &&
           symbols_overlay_is_loaded(scope->symbols, site->place.overlay);
}

static void release(struct breakpoint *breakpoint)
{
    free(breakpoint->place);
    expression_free(breakpoint->watched);
    free(breakpoint->condition);
    free(breakpoint->log);
    free_sites(breakpoint->sites);
}

struct breakpoint *breakpoints_add(struct breakpoints *list,
                                   const struct breakpoint_request *request,
                                   const struct scope *scope, ml_error *error)
{
    if (list->count == BREAKPOINT_LIMIT) {
        error_set(error, "there are %d breakpoints, which is the limit; delete some",
                  BREAKPOINT_LIMIT);
        return NULL;
    }
    struct breakpoint breakpoint = {
        .trigger = request->trigger,
        .causes = request->causes,
        .enabled = true,
        .temporary = request->temporary,
        .place = request->place ? allocate_text("%s", request->place) : NULL,
        .language = scope->language,
        .log = request->log ? allocate_text("%s", request->log) : NULL,
        .log_syntax = request->log_syntax,
        .site_count = 1,
    };
    if ((breakpoint.place && !locate(&breakpoint, scope, error)) ||
        !breakpoint_set_condition(&breakpoint, request->condition, scope, error)) {
        release(&breakpoint);
        return NULL;
    }
    breakpoint.id = ++list->last_id;
    *array_add(list) = breakpoint;
    return &list->items[list->count - 1];
}

struct breakpoint *breakpoints_find(struct breakpoints *list, int64_t id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].id == id)
            return &list->items[i];
    return NULL;
}

void breakpoints_remove(struct breakpoints *list, struct breakpoint *breakpoint)
{
    release(breakpoint);
    size_t later = --list->count - (size_t)(breakpoint - list->items);
    memmove(breakpoint, breakpoint + 1, later * sizeof *breakpoint);
}

void breakpoints_free(struct breakpoints *list)
{
    for (size_t i = 0; i < list->count; i++)
        release(&list->items[i]);
    free(list->items);
    *list = (struct breakpoints){0};
}
