/* Matches what the console does with the breakpoints, and collects the hits in the stop. */
#include "debug/engine.h"

static bool condition_holds(const struct debugger *debugger, const struct breakpoint *breakpoint,
                            struct hit *hit)
{
    struct scope scope = {
        .lynx = debugger->session->lynx, .now = now_of(debugger), .touch = &hit->touch};
    struct value value;
    return !breakpoint->condition ||
           !expression_evaluate(breakpoint->condition, &scope, &value, &hit->fault) ||
           value.number != 0;
}

static bool was_hit(const struct stop *stop, unsigned id)
{
    for (size_t i = 0; i < stop->hit_count; i++)
        if (stop->hits[i].id == id)
            return true;
    return false;
}

static void offer(struct debugger *debugger, struct breakpoint *breakpoint, struct hit hit)
{
    struct stop *stop = &debugger->stop;
    if (debugger->listening == LISTEN_DEAF || !is_armed(breakpoint) ||
        was_hit(stop, breakpoint->id) || !condition_holds(debugger, breakpoint, &hit))
        return;
    if (debugger->listening == LISTEN_LIVE) {
        breakpoint->hits++;
        if (breakpoint->ignore > 0) {
            breakpoint->ignore--;
            return;
        }
    }
    hit.id = breakpoint->id;
    hit.trigger = breakpoint->trigger;
    hit.temporary = breakpoint->temporary;
    if (stop->hit_count < HIT_LIMIT)
        stop->hits[stop->hit_count++] = hit;
    ml_lynx_stop(debugger->session->lynx);
}

void hits_offer_event(struct debugger *debugger, const struct hit *hit)
{
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *catcher = &debugger->breakpoints.items[i];
        if (catcher->trigger == hit->trigger && (!catcher->causes || catcher->causes & hit->cause))
            offer(debugger, catcher, *hit);
    }
}

void hits_offer_arrival(struct debugger *debugger, uint16_t address)
{
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *breakpoint = &debugger->breakpoints.items[i];
        if (breakpoint->trigger == ON_ARRIVAL && breakpoint->span.first == address)
            offer(debugger, breakpoint, (struct hit){.instruction = address});
    }
}

static bool wants_touch(const struct breakpoint *watch, const struct touch *touch, bool write)
{
    if (touch->address < watch->span.first || touch->address > watch->span.last)
        return false;
    return watch->trigger == ON_ACCESS || watch->trigger == (write ? ON_WRITE : ON_READ) ||
           (watch->trigger == ON_CHANGE && touch->old != touch->value);
}

void hits_offer_touch(struct debugger *debugger, struct touch touch, bool write, unsigned master)
{
    uint16_t instruction = inspect_instruction_address(debugger->session->lynx);
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *watch = &debugger->breakpoints.items[i];
        if (wants_touch(watch, &touch, write) && watch->causes & master)
            offer(debugger, watch,
                  (struct hit){.instruction = instruction, master, write, touch, .bytes = 1});
    }
}

void hits_offer_values(struct debugger *debugger, unsigned master)
{
    uint16_t instruction = inspect_instruction_address(debugger->session->lynx);
    struct scope scope = {.lynx = debugger->session->lynx, .now = now_of(debugger)};
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *watch = &debugger->breakpoints.items[i];
        struct value value;
        if (watch->trigger != ON_VALUE ||
            !expression_evaluate(watch->watched, &scope, &value, NULL))
            continue;
        struct touch touch = {0, watch->seen.number, value.number};
        watch->seen = value;
        if (touch.old != touch.value && watch->causes & master)
            offer(debugger, watch,
                  (struct hit){.instruction = instruction, master, true, touch, value.bytes});
    }
}

const struct stop *hits_conclude(struct debugger *debugger, enum stop_reason reason)
{
    struct stop *stop = &debugger->stop;
    stop->reason = stop->hit_count > 0 ? STOP_HIT : reason;
    for (size_t i = 0; i < stop->hit_count; i++)
        if (stop->hits[i].temporary)
            breakpoints_remove(&debugger->breakpoints,
                               breakpoints_find(&debugger->breakpoints, stop->hits[i].id));
    debugger->goal_address = NO_ADDRESS;
    debugger->pause_depth = NO_DEPTH;
    /* A hit found between slices has asked for a stop that no run is there to take. */
    inspect_cancel_stop(debugger->session->lynx);
    return stop;
}
