#include "debug/breakpoints.h"

#include "base/error.h"
#include "os/memory.h"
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
        [ON_HAZARD] = "math hazard",
        [ON_IRQ] = "irq",
        [ON_BRK] = "brk",
    };
    return names[trigger];
}

static bool watch_value(struct breakpoint *watch, const struct symbols *symbols,
                        const struct scope *scope, ml_error *error)
{
    if (watch->trigger != ON_CHANGE && watch->trigger != ON_VALUE)
        return error_set(error, "%.60s is not memory, so only its changes can be watched",
                         watch->place);
    struct expression *watched = expression_parse(watch->place, AS_VALUE, symbols, error);
    if (!watched || !expression_evaluate(watched, scope, &watch->seen, error)) {
        expression_free(watched);
        return false;
    }
    expression_free(watch->watched);
    watch->watched = watched;
    watch->trigger = ON_VALUE;
    watch->span.symbolic = expression_uses(watched) & USES_SYMBOL;
    return true;
}

/* [count] and {count} are the memory that they read, and so is a plain address. A register or a
 * sum is watched by its value; so is a math group, which changes without being written. */
static bool locate_watch(struct breakpoint *watch, const struct symbols *symbols,
                         const struct scope *scope, ml_error *error)
{
    struct expression *expression = expression_parse(watch->place, AS_ADDRESS, symbols, NULL);
    unsigned uses = expression ? expression_uses(expression) : 0;
    struct target target;
    bool is_memory =
        expression && expression_target(expression, scope, &target, NULL) && !target.variable;
    expression_free(expression);

    if (is_memory) {
        uint16_t last = (uint16_t)(target.address + target.bytes - 1);
        watch->span = (struct span){target.address, last < target.address ? UINT16_MAX : last, true,
                                    uses & USES_SYMBOL};
        return true;
    }
    bool is_group = uses == 0 && variable_find(watch->place);
    if (uses & ~(unsigned)USES_SYMBOL || (is_group && watch->trigger == ON_CHANGE))
        return watch_value(watch, symbols, scope, error);
    return locate_memory(watch->place, symbols, scope, &watch->span, error);
}

static bool locate(struct breakpoint *breakpoint, const struct symbols *symbols,
                   const struct scope *scope, ml_error *error)
{
    if (is_watch(breakpoint->trigger))
        return locate_watch(breakpoint, symbols, scope, error);
    return locate_code(breakpoint->place, symbols, scope, &breakpoint->span, error);
}

static bool check_condition(const struct breakpoint *breakpoint, const struct expression *condition,
                            ml_error *error)
{
    if (expression_uses(condition) == USES_SYMBOL)
        return error_set(error, "the condition can never change, because a label stands for its "
                                "address; write [label] for its byte, or {label} for its word");
    if (expression_uses(condition) & USES_TOUCH && !is_watch(breakpoint->trigger))
        return error_set(error, "only a watchpoint has an 'address', 'old' and 'value'");
    return true;
}

bool breakpoint_set_condition(struct breakpoint *breakpoint, const char *text,
                              const struct symbols *symbols, ml_error *error)
{
    struct expression *condition = text ? expression_parse(text, AS_VALUE, symbols, error) : NULL;
    if (text && !(condition && check_condition(breakpoint, condition, error))) {
        expression_free(condition);
        return false;
    }
    expression_free(breakpoint->condition);
    breakpoint->condition = condition;
    return true;
}

bool breakpoint_follow_symbols(struct breakpoint *breakpoint, const struct symbols *symbols,
                               const struct scope *scope, ml_error *error)
{
    bool placed = !breakpoint->span.symbolic || locate(breakpoint, symbols, scope, error);
    const char *condition = breakpoint->condition ? expression_text(breakpoint->condition) : NULL;
    breakpoint->pending =
        !placed || !breakpoint_set_condition(breakpoint, condition, symbols, error);
    return !breakpoint->pending;
}

static void release(struct breakpoint *breakpoint)
{
    free(breakpoint->place);
    expression_free(breakpoint->watched);
    expression_free(breakpoint->condition);
}

struct breakpoint *breakpoints_add(struct breakpoints *list,
                                   const struct breakpoint_request *request,
                                   const struct symbols *symbols, const struct scope *scope,
                                   ml_error *error)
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
    };
    if ((breakpoint.place && !locate(&breakpoint, symbols, scope, error)) ||
        !breakpoint_set_condition(&breakpoint, request->condition, symbols, error)) {
        release(&breakpoint);
        return NULL;
    }
    breakpoint.id = ++list->last_id;
    list->items = reallocate(list->items, list->count + 1, sizeof breakpoint);
    list->items[list->count] = breakpoint;
    return &list->items[list->count++];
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
