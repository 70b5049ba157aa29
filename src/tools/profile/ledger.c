#include "tools/profile/ledger.h"

#include "core/base/bus_rules.h"
#include <stdlib.h>

/* The display's own count lags while the CPU runs through a line. */
static uint64_t bursts_by(const struct display *display, uint64_t now)
{
    uint64_t bursts =
        display->frames * (SCREEN_BYTES / BURST_BYTES + 1) + display->fetched / BURST_BYTES;
    if (now > display->next_burst)
        bursts +=
            (earlier(now - 1, display->last_burst) - display->next_burst) / BUS_BURST_PERIOD + 1;
    return bursts;
}

static void charge_part(struct ledger *ledger, uint64_t now)
{
    const struct display *display = &ledger->machine->mikey.display;
    uint64_t ticks = now - ledger->part_began, taken = 0;
    uint64_t bursts = later(bursts_by(display, now), ledger->bursts);
    if (ledger->part != PART_IDLE && display->control & DISPCTL_DMA)
        taken = earlier(ticks, earlier(bursts - ledger->bursts, ticks / BUS_BURST_PERIOD + 1) *
                                   BUS_BURST_TICKS);
    ledger->profile->parts[ledger->part] += ticks - taken;
    ledger->profile->parts[PART_DISPLAY] += taken;
    ledger->part_began = now;
    ledger->bursts = bursts;
}

static void choose_part(struct ledger *ledger, uint64_t now)
{
    enum profile_part part = ledger->doing == DOING_SPRITES   ? PART_SPRITES
                             : ledger->doing == DOING_NOTHING ? PART_IDLE
                             : ledger->interrupts             ? PART_INTERRUPTS
                             : ledger->doing == DOING_MATH    ? PART_MATH
                                                              : PART_CPU;
    if (part != ledger->part)
        charge_part(ledger, now);
    ledger->part = part;
}

/* The calls that sleep last that much longer, but the cost is the drawers'. */
static void charge_drawing(struct ledger *ledger, uint64_t ticks)
{
    if (ledger->drawers.count == 0)
        ledger_start_drawing(ledger);
    ledger->profile->drawing_ticks += ticks;
    ledger->drawers.items[0]->function.cost.own += ticks;
    ledger->drawers.items[0]->function.drawing_ticks += ticks;
    for (size_t i = 0; i < ledger->drawers.count; i++)
        ledger->drawers.items[i]->function.cost.total += ticks;
    ledger->top->charged += ticks;
}

ALWAYS_INLINE void settle(struct ledger *ledger, uint64_t now)
{
    struct activation *top = ledger->top;
    uint64_t ticks = now - ledger->settled;
    ledger->settled = now;
    if (!top)
        return;
    struct profile_function *function = &top->account->function;
    top->ticks += ticks;
    if (ledger->doing == DOING_SPRITES) {
        charge_drawing(ledger, ticks);
        return;
    }
    function->cost.own += ticks;
    if (ledger->doing == DOING_NOTHING) {
        function->cost.own_idle += ticks;
        top->idle += ticks;
    } else if (ledger->doing == DOING_MATH) {
        function->math_ticks += ticks;
        ledger->profile->math_ticks += ticks;
    }
}

void ledger_start(struct ledger *ledger, uint64_t now)
{
    ledger->profile->first_tick = ledger->settled = ledger->part_began = now;
    ledger->bursts = bursts_by(&ledger->machine->mikey.display, now);
}

void ledger_do(struct ledger *ledger, enum doing doing, uint64_t now)
{
    char text[FUNCTION_TEXT_SIZE];
    settle(ledger, now);
    if (ledger->events.stream && ledger->doing == DOING_NOTHING)
        trace_events_add(&ledger->events, TRACK_IDLE, "idle", ledger->doing_began, now);
    else if (ledger->events.stream && ledger->doing == DOING_SPRITES)
        trace_events_add(&ledger->events, TRACK_SUZY,
                         profile_function_text(&ledger->drawers.items[0]->function, text),
                         ledger->doing_began, now);
    ledger->doing = doing;
    ledger->doing_began = now;
    choose_part(ledger, now);
}

static size_t find_caller(struct profile_function *function, const struct profile_function *caller,
                          size_t hint)
{
    if (hint < function->callers.count && function->callers.items[hint].function == caller)
        return hint;
    for (size_t i = 0; i < function->callers.count; i++)
        if (function->callers.items[i].function == caller)
            return i;
    array_add(&function->callers)->function = caller;
    return function->callers.count - 1;
}

void ledger_resume(struct ledger *ledger, struct account *account, bool is_interrupt,
                   unsigned depth, struct spot *site, uint64_t now)
{
    settle(ledger, now);
    ledger->top = ledger->stack.count < ledger->stack.capacity /* it spares a call */
                      ? &ledger->stack.items[ledger->stack.count++]
                      : array_add(&ledger->stack);
    *ledger->top = (struct activation){account, is_interrupt, .depth = depth, site, .began = now};
    account->active++;
    account->last_event = now;
    if (is_interrupt) {
        ledger->interrupts++;
        choose_part(ledger, now);
    }
}

void ledger_enter(struct ledger *ledger, struct account *account, bool is_interrupt, unsigned depth,
                  struct spot *site, uint64_t now)
{
    struct profile_function *function = &account->function;
    size_t caller = find_caller(function, is_interrupt ? NULL : &ledger->top->account->function,
                                site ? site->caller_hint : 0);
    function->callers.items[caller].calls++;
    function->calls++;
    if (site)
        site->caller_hint = caller;
    ledger_resume(ledger, account, is_interrupt, depth, site, now);
    ledger->top->is_counted = true;
    ledger->top->caller = caller;
}

/* Whether a call of the same function is further out, with no interrupt between them. */
static bool is_recursive(const struct ledger *ledger, const struct activation *call)
{
    for (const struct activation *outer = call;
         call->account->active > 1 && !outer->is_interrupt && outer > ledger->stack.items;)
        if ((--outer)->account == call->account)
            return true;
    return false;
}

static void charge_total(const struct ledger *ledger, struct activation *call, uint64_t ticks,
                         uint64_t idle)
{
    if (is_recursive(ledger, call))
        return;
    call->account->function.cost.total += ticks;
    call->account->function.cost.total_idle += idle;
}

static void time_call(struct profile_function *function, uint64_t ticks)
{
    function->min_ticks = function->timed_calls++ ? earlier(function->min_ticks, ticks) : ticks;
    function->max_ticks = later(function->max_ticks, ticks);
    function->timed_ticks += ticks;
}

void ledger_leave(struct ledger *ledger, enum ending ending, uint64_t now)
{
    struct activation *call = ledger->top;
    struct profile_function *function = &call->account->function;
    settle(ledger, now);
    charge_total(ledger, call, call->ticks - call->charged, call->idle - call->charged_idle);
    if (call->is_counted)
        function->callers.items[call->caller].ticks += call->ticks;
    function->abandoned_calls += ending == ABANDONED;
    if (ending == RETURNED_FROM && call->is_counted)
        time_call(function, call->ticks);
    else
        function->unfinished_ticks = later(function->unfinished_ticks, call->ticks);
    if (call->site && call->site->source > call->account->source)
        call->site->called_work += call->ticks - call->idle;
    if (ledger->events.stream && call->idle < call->ticks) {
        char text[FUNCTION_TEXT_SIZE];
        trace_events_add(&ledger->events, TRACK_CPU, profile_function_text(function, text),
                         call->began, now);
    }
    call->account->active--;
    call->account->last_event = now;
    ledger->top = --ledger->stack.count ? call - 1 : NULL;
    if (call->is_interrupt) {
        ledger->interrupts--;
        choose_part(ledger, now);
    } else if (ledger->top) {
        ledger->top->ticks += call->ticks;
        ledger->top->idle += call->idle;
        ledger->top->charged += call->charged;
        ledger->top->charged_idle += call->charged_idle;
    }
}

/* A call's `charged` goes to its caller with its ticks, so each marks only what is its own. */
void ledger_balance(struct ledger *ledger, uint64_t now)
{
    uint64_t ticks = 0, idle = 0;
    settle(ledger, now);
    charge_part(ledger, now);
    for (size_t i = ledger->stack.count; i-- > 0;) {
        struct activation *call = &ledger->stack.items[i];
        ticks += call->ticks - call->charged;
        idle += call->idle - call->charged_idle;
        call->charged = call->ticks;
        call->charged_idle = call->idle;
        charge_total(ledger, call, ticks, idle);
        if (call->is_interrupt)
            ticks = idle = 0;
    }
}

void ledger_start_drawing(struct ledger *ledger)
{
    ledger->drawers.count = 0;
    for (size_t i = ledger->stack.count; i-- > 0;) {
        const struct activation *call = &ledger->stack.items[i];
        bool is_listed = false;
        for (size_t j = 0; call->account->active > 1 && j < ledger->drawers.count; j++)
            is_listed |= ledger->drawers.items[j] == call->account;
        if (!is_listed)
            *array_add(&ledger->drawers) = call->account;
        if (call->is_interrupt)
            break;
    }
}

void ledger_finish(struct ledger *ledger, uint64_t now)
{
    ledger_do(ledger, DOING_WORK, now);
    while (ledger->top)
        ledger_leave(ledger, STILL_RUNNING, now);
    charge_part(ledger, now);
    ledger->profile->ticks = now - ledger->profile->first_tick;
    free(ledger->stack.items);
    free((void *)ledger->drawers.items);
}
