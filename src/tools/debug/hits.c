/* Matches what the console does with the breakpoints, and collects the hits in the stop. */
#include "tools/debug/engine.h"

#include "tools/debug/views.h"
#include <stdlib.h>
#include <string.h>

/* A statement that has not written the rest of a number in this time is not going to. */
enum { LONGEST_WRITE_TICKS = 400 };

static bool condition_holds(const struct site *site, const struct scope *scope, struct hit *hit)
{
    struct typed_value value;
    return !site->condition || !expression_number(site->condition, scope, &value, &hit->fault) ||
           value.number != 0;
}

static bool was_hit(const struct stop *stop, unsigned id)
{
    for (size_t i = 0; i < stop->hit_count; i++)
        if (stop->hits[i].id == id)
            return true;
    return false;
}

static void add_hit(struct debugger *debugger, const struct breakpoint *breakpoint, struct hit hit)
{
    struct stop *stop = &debugger->stop;
    hit.id = breakpoint->id;
    hit.trigger = breakpoint->trigger;
    hit.temporary = breakpoint->temporary;
    if (stop->hit_count < HIT_LIMIT)
        stop->hits[stop->hit_count++] = hit;
    ml_lynx_stop(debugger->session->lynx);
}

static void offer_at(struct debugger *debugger, struct breakpoint *breakpoint,
                     const struct site *site, struct hit hit)
{
    struct scope scope = running_scope(debugger);
    scope.touch = &hit.touch;
    if (debugger->listening == LISTEN_DEAF || !is_armed(breakpoint) ||
        was_hit(&debugger->stop, breakpoint->id) ||
        !breakpoint_is_present(breakpoint, site, &scope) || !condition_holds(site, &scope, &hit))
        return;
    if (debugger->listening == LISTEN_LIVE) {
        breakpoint->hits++;
        if (breakpoint->ignore > 0) {
            breakpoint->ignore--;
            return;
        }
    }
    if (!breakpoint->log || hit.fault.message[0]) {
        add_hit(debugger, breakpoint, hit);
    } else if (debugger->listening == LISTEN_LIVE) {
        char *text = log_format_fill(site->log, &scope);
        host_log(debugger, text);
        free(text);
    }
}

static void offer(struct debugger *debugger, struct breakpoint *breakpoint, struct hit hit)
{
    offer_at(debugger, breakpoint, breakpoint->sites, hit);
}

void hits_offer_event(struct debugger *debugger, const struct hit *hit)
{
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *catcher = &debugger->breakpoints.items[i];
        bool counts =
            catcher->causes ? catcher->causes & hit->cause : hit->hazard.weight != FINDING_NOTE;
        if (catcher->trigger == hit->trigger && counts)
            offer(debugger, catcher, *hit);
    }
}

void hits_offer_crash(struct debugger *debugger, const struct hit *hit)
{
    if (debugger->listening == LISTEN_DEAF || debugger->stop.hit_count == HIT_LIMIT)
        return;
    debugger->stop.hits[debugger->stop.hit_count++] = *hit;
    ml_lynx_stop(debugger->session->lynx);
}

void hits_offer_arrival(struct debugger *debugger, uint16_t address)
{
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *breakpoint = &debugger->breakpoints.items[i];
        for (size_t n = 0; breakpoint->trigger == ON_ARRIVAL && n < breakpoint->site_count; n++)
            if (breakpoint->sites[n].place.address == address)
                offer_at(debugger, breakpoint, &breakpoint->sites[n],
                         (struct hit){.instruction = address});
    }
}

void hits_offer_sprite(struct debugger *debugger, uint16_t scb)
{
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *catcher = &debugger->breakpoints.items[i];
        if (catcher->trigger == ON_SPRITE && (!catcher->place || catcher->range.first == scb))
            offer(debugger, catcher, (struct hit){.touch.address = scb});
    }
}

/* Variables */

static void read_part(const struct debugger *debugger, const struct typed_value *part,
                      uint8_t bytes[LONGEST_NUMBER])
{
    for (unsigned i = 0; i < part->bytes; i++)
        bytes[i] = ml_lynx_peek(debugger->session->lynx, (uint16_t)(part->address + i));
}

static void offer_write(struct debugger *debugger, struct breakpoint *watch)
{
    struct partial_write *write = &watch->write;
    struct typed_value old = write->part, new = write->part;
    struct hit hit = {
        .instruction = write->instruction,
        .cause = BY_CPU,
        .write = true,
        .of_variable = true,
        .part = write->part,
        .position = write->position,
    };
    write->written = 0;
    memcpy(hit.old_bytes, write->old_bytes, sizeof hit.old_bytes);
    read_part(debugger, &hit.part, hit.new_bytes);
    value_from_bytes(&old, hit.old_bytes);
    value_from_bytes(&new, hit.new_bytes);
    hit.touch = (struct touch){hit.part.address, old.number, new.number};
    if (hit.touch.old != hit.touch.value)
        offer(debugger, watch, hit);
}

/* False if the byte is part of no number. */
static bool follow_write(struct debugger *debugger, struct breakpoint *watch, struct touch touch)
{
    struct partial_write *write = &watch->write;
    const struct typed_value *part = &write->part;
    uint16_t instruction = inspect_instruction_address(debugger->session->lynx);
    if (write->written && (uint16_t)(touch.address - part->address) >= part->bytes)
        offer_write(debugger, watch);
    if (!write->written) {
        struct scope scope = running_scope(debugger);
        *write = (struct partial_write){
            .instruction = instruction, .interrupts = interrupts_of(debugger), .tick = scope.now};
        if (!view_variable_part(&watch->variable, touch.address, &scope, &write->part, NULL) ||
            part->bytes > LONGEST_NUMBER)
            return false;
        read_part(debugger, part, write->old_bytes);
        write->old_bytes[touch.address - part->address] = (uint8_t)touch.old;
    }
    if (touch.old != touch.value)
        write->instruction = instruction;
    write->written |= 1U << (touch.address - part->address);
    debugger->writing = true;
    ml_lynx_stop(debugger->session->lynx);
    return true;
}

static bool is_whole(const struct debugger *debugger, struct partial_write *write)
{
    uint16_t pc = machine_of(debugger)->cpu.pc;
    struct source_line line;
    if (write->written == (1U << write->part.bytes) - 1)
        return true;
    if (interrupts_of(debugger) > write->interrupts) {
        write->tick = now_of(debugger);
        return false;
    }
    return now_of(debugger) - write->tick > LONGEST_WRITE_TICKS ||
           (symbols_line_at(debugger->session->symbols, pc, &line) && line.is_c &&
            line.start == pc);
}

void hits_offer_writes(struct debugger *debugger, bool all)
{
    if (!debugger->writing)
        return;
    debugger->writing = false;
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *watch = &debugger->breakpoints.items[i];
        if (!watch->write.written)
            continue;
        if (!watch->write.position)
            watch->write.position = position_of(debugger);
        if (all || is_whole(debugger, &watch->write))
            offer_write(debugger, watch);
        else
            debugger->writing = true;
    }
}

void hits_offer_return(struct debugger *debugger)
{
    const struct calls *calls = &debugger->knowledge.calls;
    for (size_t i = 0; debugger->listening == LISTEN_LIVE && i < debugger->breakpoints.count; i++) {
        const struct breakpoint *watch = &debugger->breakpoints.items[i];
        if (is_armed(watch) && watch->call_depth > calls->count &&
            calls->items[watch->call_depth - 1].began == watch->call_began &&
            watch->call_began <= now_of(debugger))
            add_hit(debugger, watch, (struct hit){.call_is_over = true});
    }
}

/* Memory and values */

static bool wants_touch(const struct breakpoint *watch, const struct touch *touch, bool write)
{
    if (touch->address < watch->range.first || touch->address > watch->range.last)
        return false;
    return watch->trigger == ON_ACCESS || watch->trigger == (write ? ON_WRITE : ON_READ) ||
           (watch->trigger == ON_CHANGE && write);
}

/* From $FC00 up, one address may be hardware for the CPU and RAM for Suzy. A range that starts
 * lower is a buffer, and means RAM. Any other means what the CPU sees, unless it says otherwise. */
static bool means_same_place(const struct breakpoint *watch, const struct machine *machine,
                             uint16_t address, unsigned master)
{
    bool is_register = machine_reaches_suzy(machine, address) ||
                       machine_reaches_mikey(machine, address) || address == MAPCTL_ADDRESS;
    bool touches_register = is_register && master == BY_CPU;
    if (watch->range.of_register)
        return touches_register;
    if (watch->range.first < CPU_DECODED_START)
        return !touches_register;
    return master == BY_CPU || watch->causes == BY_SUZY ||
           !(is_register || machine_reaches_rom(machine, address));
}

void hits_offer_touch(struct debugger *debugger, struct touch touch, bool write, unsigned master)
{
    uint16_t instruction = inspect_instruction_address(debugger->session->lynx);
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *watch = &debugger->breakpoints.items[i];
        bool for_change = watch->trigger == ON_CHANGE;
        if (!is_armed(watch) || !wants_touch(watch, &touch, write) || !(watch->causes & master) ||
            !means_same_place(watch, machine_of(debugger), touch.address, master) ||
            (for_change && watch->of_variable && master == BY_CPU &&
             follow_write(debugger, watch, touch)))
            continue;
        if (!for_change || touch.old != touch.value)
            offer(debugger, watch,
                  (struct hit){.instruction = instruction, master, write, touch, .bytes = 1});
    }
}

void hits_offer_values(struct debugger *debugger, unsigned master)
{
    uint16_t instruction = inspect_instruction_address(debugger->session->lynx);
    struct scope scope = running_scope(debugger);
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        struct breakpoint *watch = &debugger->breakpoints.items[i];
        struct typed_value value;
        if (watch->trigger != ON_VALUE || watch->pending ||
            !expression_number(watch->watched, &scope, &value, NULL))
            continue;
        struct touch touch = {0, watch->seen, value.number};
        watch->seen = value.number;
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
        if (stop->hits[i].temporary || stop->hits[i].call_is_over)
            breakpoints_remove(&debugger->breakpoints,
                               breakpoints_find(&debugger->breakpoints, stop->hits[i].id));
    debugger->goal_address = NO_ADDRESS;
    debugger->pause_depth = NO_DEPTH;
    /* A hit found between slices has asked for a stop that no run is there to take. */
    inspect_cancel_stop(debugger->session->lynx);
    return stop;
}
