/* The debugger's observer of the console. It follows calls and math operations, and hands hits.c
 * whatever might be a hit. It asks only for the hooks that the breakpoints need. */
#include "tools/debug/engine.h"

#include "program/c/program.h"
#include "tools/sprites/tracing.h"
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    SUZY_START = 0xFC00,
    BREAKPOINT_SIGNATURE = 0x42, /* BRK #$42, the convention of Felix and Gearlynx */
    WATCH_TRIGGERS = (2 << ON_VALUE) - (1 << ON_READ),
};

static bool armed(const struct debugger *debugger, enum trigger trigger)
{
    return debugger->armed >> trigger & 1;
}

static PRINTF_LIKE(2, 3) void note(struct debugger *debugger, const char *format, ...)
{
    struct stop *stop = &debugger->stop;
    if (stop->note_count++ >= NOTE_LIMIT)
        return;
    va_list values;
    va_start(values, format);
    vsnprintf(stop->notes[stop->note_count - 1], sizeof *stop->notes, format, values);
    va_end(values);
}

/* Math operations */

static void offer_operation(struct debugger *debugger, enum trigger trigger,
                            const struct math_entry *entry)
{
    if (armed(debugger, trigger))
        hits_offer_event(
            debugger,
            &(struct hit){.trigger = trigger, .instruction = entry->place, .operation = *entry});
}

void triggers_check_done(struct debugger *debugger, uint64_t tick)
{
    const struct math_entry *latest = debugger_operation(debugger, 0);
    uint64_t done_at = latest ? latest->record.started + latest->record.ticks : NEVER;
    if (latest && debugger->checked.operations_until < done_at && done_at <= tick) {
        if (debugger->narrating && debugger->listening == LISTEN_LIVE)
            note(debugger, "the %s is done", math_kind_name(latest->record.kind));
        offer_operation(debugger, ON_MATH_DONE, latest);
    }
    debugger->checked.operations_until = later(debugger->checked.operations_until, tick);
}

static bool started_operation(const struct debugger *debugger, uint16_t address)
{
    const struct machine *machine = machine_of(debugger);
    return (address == ML_MATHA || address == ML_MATHE) && machine_reaches_suzy(machine, address) &&
           machine->suzy.math.operation.started == machine->cpu.now;
}

static void see_operation(struct debugger *debugger, const struct bus_access *access)
{
    if (armed(debugger, ON_MATH_DONE)) {
        triggers_check_done(debugger, access->tick);
        ml_lynx_stop(debugger->session->lynx); /* so that the next slice ends when this one does */
    }
    history_note_operation(debugger->history, access->instruction);
    const struct math_entry *entry = debugger_operation(debugger, 0);
    offer_operation(debugger, ON_MATH_START, entry);
    if (entry->record.flags & ML_SPRSYS_MATHBIT)
        offer_operation(debugger,
                        entry->record.kind == MATH_DIV ? ON_MATH_DIVZERO : ON_MATH_OVERFLOW, entry);
}

/* The console's callbacks */

static void narrate_access(void *context, const struct bus_access *access)
{
    struct debugger *debugger = context;
    char text[MATH_EFFECT_SIZE];
    triggers_check_done(debugger, access->tick);
    /* Polling would drown the rest. */
    bool is_poll = access->address == ML_SPRSYS && access->kind != CPU_CYCLE_WRITE;
    if (debugger->stop.note_count <= NOTE_LIMIT && !is_poll &&
        math_effect(debugger->session->lynx, access, text))
        note(debugger, "%s", text);
}

static void see_access(void *context, const struct bus_access *access)
{
    struct debugger *debugger = context;
    bool write = access->kind == CPU_CYCLE_WRITE;
    if (write && started_operation(debugger, access->address))
        see_operation(debugger, access);
    if (!(debugger->armed & WATCH_TRIGGERS))
        return;
    debugger->ram_before[access->address] = machine_of(debugger)->ram[access->address];
    struct touch touch = {access->address, write ? access->old : access->value, access->value};
    hits_offer_touch(debugger, touch, write, BY_CPU);
    if (armed(debugger, ON_VALUE))
        hits_offer_values(debugger, BY_CPU);
}

static void see_sprite_access(void *context, uint16_t first, unsigned count, bool write)
{
    struct debugger *debugger = context;
    const struct sprites *sprites = &machine_of(debugger)->suzy.sprites;
    if (armed(debugger, ON_SPRITE) && is_scb_access(sprites, count, write) &&
        !(sprites->sprctl1 & SPRCTL1_SKIP)) {
        debugger->drawn_at = now_of(debugger);
        hits_offer_sprite(debugger, first);
    }
    if (first > debugger->drawn_last && first + count <= ML_RAM_SIZE)
        return;
    if (first + count <= debugger->drawn_first)
        return;
    const uint8_t *ram = machine_of(debugger)->ram;
    for (unsigned i = 0; i < count; i++) {
        uint16_t address = (uint16_t)(first + i);
        if (!debugger->watched[address])
            continue;
        debugger->drawn_at = now_of(debugger);
        struct touch touch = {address, write ? debugger->ram_before[address] : ram[address],
                              ram[address]};
        if (write)
            debugger->ram_before[address] = ram[address];
        hits_offer_touch(debugger, touch, write, BY_SUZY);
    }
}

void triggers_check_arrival(struct debugger *debugger)
{
    const struct machine *machine = machine_of(debugger);
    if (debugger->checked.arrival_at == machine->cpu.now || machine->sleep.asleep)
        return;
    debugger->checked.arrival_at = machine->cpu.now;
    hits_offer_arrival(debugger, machine->cpu.pc);
    if (machine->cpu.pc == debugger->goal_address &&
        symbols_overlay_is_loaded(debugger->session->symbols, debugger->goal_overlay)) {
        debugger->at_goal_address = true;
        ml_lynx_stop(debugger->session->lynx);
    }
}

void triggers_note_entry(struct debugger *debugger)
{
    struct calls *calls = &debugger->knowledge.calls;
    unsigned depth = depth_of(debugger);
    if (depth > 0)
        c_note_entry(&calls->items[depth - 1].c, debugger->program, debugger->session->lynx);
}

static void see_arrival(void *context, uint16_t address)
{
    struct debugger *debugger = context;
    if (address == PROGRAM_START && debugger->knowledge.booted_at == NEVER)
        debugger->knowledge.booted_at = now_of(debugger);
    triggers_note_entry(debugger);
    triggers_check_arrival(debugger);
}

static void follow_flow(struct debugger *debugger, enum cpu_flow kind, uint16_t from)
{
    struct calls *calls = &debugger->knowledge.calls;
    debugger->news = calls_follow(calls, kind, from, &machine_of(debugger)->cpu);
    if (kind != CPU_FLOW_RETURN && kind != CPU_FLOW_RTI)
        c_note_call(&calls->items[calls->count - 1].c, debugger->program, debugger->session->lynx);
    else if (debugger->watches_locals)
        hits_offer_return(debugger);
}

void triggers_see_call(struct debugger *debugger, uint16_t from)
{
    follow_flow(debugger, CPU_FLOW_CALL, from);
    triggers_note_entry(debugger);
}

static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    struct debugger *debugger = context;
    ml_lynx *lynx = debugger->session->lynx;
    const struct knowledge *knowledge = &debugger->knowledge;
    follow_flow(debugger, kind, from);
    if ((int)knowledge->calls.count <= debugger->pause_depth ||
        debugger->news == NEWS_STRAY_RETURN ||
        (knowledge->entered.state == ENTERED && knowledge->calls.count < knowledge->entered.depth))
        ml_lynx_stop(lynx);

    if (kind == CPU_FLOW_IRQ && armed(debugger, ON_IRQ)) {
        hits_offer_event(debugger, &(struct hit){.trigger = ON_IRQ,
                                                 .instruction = from,
                                                 .cause = inspect_machine(lynx)->mikey.interrupts});
    } else if (kind == CPU_FLOW_BRK && armed(debugger, ON_BRK)) {
        uint8_t signature = ml_lynx_peek(lynx, (uint16_t)(from + 1));
        hits_offer_event(
            debugger,
            &(struct hit){.trigger = ON_BRK, .instruction = from, .touch.value = signature});
        debugger->skipped_brk = signature == BREAKPOINT_SIGNATURE;
        if (debugger->skipped_brk)
            ml_lynx_stop(lynx);
    }
}

/* A slice ends when the CPU wakes, so that the instruction after a sleep can be stopped at. */
static void see_bus_owner(void *context, bool suzy_owns)
{
    struct debugger *debugger = context;
    const struct suzy *suzy = &machine_of(debugger)->suzy;
    if (!suzy_owns)
        ml_lynx_stop(debugger->session->lynx);
    else if (suzy->sprites.phase == SPRITES_STARTING)
        debugger->knowledge.last_chain = suzy->math.cells[SPR_SCBNEXT];
}

static bool is_skipped_brk(const struct debugger *debugger, uint16_t address)
{
    return armed(debugger, ON_BRK) &&
           ram_word(machine_of(debugger)->ram, address) == BREAKPOINT_SIGNATURE << 8;
}

void triggers_see_hazard(void *context, const struct occurrence *occurrence)
{
    struct debugger *debugger = context;
    enum finding_weight weight = occurrence->kind->weight;
    if (debugger->narrating && weight == FINDING_HAZARD)
        note(debugger, "hazard %s: %s", occurrence->kind->name, finding_of(occurrence).message);
    if (weight != FINDING_CRASH && !armed(debugger, ON_HAZARD))
        return;
    struct hit hit = {.trigger = ON_HAZARD,
                      .instruction = (uint16_t)occurrence->place.address,
                      .cause = 1U << hazard_of(occurrence->kind),
                      .hazard = finding_of(occurrence)};
    if (weight != FINDING_CRASH)
        hits_offer_event(debugger, &hit);
    else if (!is_skipped_brk(debugger, hit.instruction))
        hits_offer_crash(debugger, &hit);
}

/* Setting up */

void triggers_attach(struct debugger *debugger)
{
    debugger->observer = (struct observer){
        .context = debugger,
        .watched = debugger->watched,
        .arrival = see_arrival,
        .access = see_access,
        .flow = see_flow,
        .sprites_own_bus = see_bus_owner,
    };
    observer_add(debugger->session->lynx, &debugger->observer);
}

void triggers_detach(struct debugger *debugger)
{
    observer_remove(debugger->session->lynx, &debugger->observer);
}

static void watch_range(struct debugger *debugger, unsigned first, unsigned last, unsigned cycles)
{
    for (unsigned address = first; address <= last; address++)
        debugger->watched[address] |= (uint8_t)cycles;
}

static void arm_watch(struct debugger *debugger, const struct breakpoint *watch)
{
    struct address_range range = watch->range;
    debugger->watches_locals |= watch->call_depth > 0;
    if (watch->trigger == ON_VALUE) {
        debugger->watches_any_state |= (watch->watched->uses & USES_STATE) != 0;
        watch_range(debugger, SUZY_START, SUZY_START + MATH_END - 1,
                    CPU_CYCLE_READ | CPU_CYCLE_WRITE);
        return;
    }
    bool reads = watch->trigger == ON_READ || watch->trigger == ON_ACCESS;
    watch_range(debugger, range.first, range.last, CPU_CYCLE_WRITE | (reads ? CPU_CYCLE_READ : 0));
    if (watch->causes & BY_SUZY) {
        debugger->observer.sprite_access = see_sprite_access;
        debugger->drawn_first = (unsigned)earlier(debugger->drawn_first, range.first);
        debugger->drawn_last = (unsigned)later(debugger->drawn_last, range.last);
    }
}

void triggers_arm(struct debugger *debugger, enum listening listening, bool narrating)
{
    debugger->listening = listening;
    debugger->narrating = narrating;
    debugger->observer.before_suzy_access = narrating ? narrate_access : NULL;
    debugger->observer.sprite_access = NULL;
    debugger->drawn_first = ML_RAM_SIZE;
    debugger->drawn_last = debugger->armed = 0;
    debugger->watches_any_state = debugger->watches_locals = false;
    debugger->at_goal_address = debugger->breakpoints_lent = false;

    memset(debugger->watched, 0, sizeof debugger->watched);
    debugger->watched[ML_MATHA] = debugger->watched[ML_MATHE] = CPU_CYCLE_WRITE;
    debugger->watched[PROGRAM_START] = CPU_WATCH_ARRIVAL;
    uint16_t entry;
    for (size_t i = 0; c_function_entry(debugger->program, i, &entry); i++)
        debugger->watched[entry] |= CPU_WATCH_ARRIVAL;
    if (debugger->goal_address != NO_ADDRESS)
        debugger->watched[debugger->goal_address] |= CPU_WATCH_ARRIVAL;
    for (size_t i = 0; listening != LISTEN_DEAF && i < debugger->breakpoints.count; i++) {
        const struct breakpoint *breakpoint = &debugger->breakpoints.items[i];
        if (!is_armed(breakpoint))
            continue;
        debugger->armed |= 1U << breakpoint->trigger;
        for (size_t n = 0; breakpoint->trigger == ON_ARRIVAL && n < breakpoint->site_count; n++)
            debugger->watched[breakpoint->sites[n].place.address] |= CPU_WATCH_ARRIVAL;
        if (is_watch(breakpoint->trigger))
            arm_watch(debugger, breakpoint);
        if (breakpoint->trigger == ON_SPRITE)
            debugger->observer.sprite_access = see_sprite_access;
    }
    observers_refresh(debugger->session->lynx);
    triggers_rebase(debugger);
}

void triggers_rebase(struct debugger *debugger)
{
    memcpy(debugger->ram_before, machine_of(debugger)->ram, sizeof debugger->ram_before);
    hits_offer_values(debugger, 0);
    debugger->writing = false;
    for (size_t i = 0; i < debugger->breakpoints.count; i++)
        debugger->breakpoints.items[i].write.written = 0;
}

/* Running */

void triggers_press_buttons(struct debugger *debugger)
{
    const struct knowledge *knowledge = &debugger->knowledge;
    ml_lynx_set_buttons(debugger->session->lynx,
                        knowledge->user_buttons | knowledge->script_buttons);
}

/* The script's place goes back in time with the machine, so its presses need no recording. Returns
 * the tick at which it must be followed again. */
static uint64_t follow_input(struct debugger *debugger)
{
    struct knowledge *knowledge = &debugger->knowledge;
    const struct session *session = debugger->session;
    if (!knowledge->input.script)
        return NEVER;
    uint64_t due = input_player_advance(&knowledge->input, session->lynx);
    unsigned held = input_player_buttons(&knowledge->input, 0, ml_cart_rotation(session->cart));
    if (held != knowledge->script_buttons) {
        knowledge->script_buttons = held;
        triggers_press_buttons(debugger);
    }
    return due;
}

void triggers_run_slice(struct debugger *debugger, uint64_t until)
{
    const struct machine *machine = machine_of(debugger);
    uint64_t now = machine->cpu.now;
    bool asleep = machine->sleep.asleep;
    if (armed(debugger, ON_MATH_DONE) && math_busy(&machine->suzy.math, now))
        until = earlier(until, machine->suzy.math.operation.done_at);
    until = earlier(until, follow_input(debugger));
    if ((debugger->watches_any_state || debugger->writing) && !asleep)
        until = now;
    debugger->news = NEWS_NONE;
    debugger->skipped_brk = false;
    debugger->drawn_at = NEVER;

    ml_lynx_run(debugger->session->lynx, later(until, now + 1));
    /* Suzy draws a row at the start of a tick, so a replay to that tick would stop short of it. */
    if (debugger->drawn_at == machine->cpu.now && machine->sleep.asleep)
        ml_lynx_run(debugger->session->lynx, machine->cpu.now + 1);

    follow_input(debugger);
    triggers_note_entry(debugger);
    calling_check_return(debugger);
    triggers_check_done(debugger, machine->cpu.now);
    hits_offer_writes(debugger, false);
    if (armed(debugger, ON_VALUE)) {
        /* The CPU's changes to the math block have been seen as they were made. */
        bool by_cpu = !asleep && debugger->watches_any_state;
        hits_offer_values(debugger, by_cpu ? BY_CPU : BY_SUZY);
    }
    inspect_cancel_stop(debugger->session->lynx);
}

void triggers_poke(struct debugger *debugger, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = debugger->session->lynx;
    if (machine_reaches_suzy(machine_of(debugger), address))
        narrate_access(debugger, &(struct bus_access){CPU_CYCLE_WRITE, address, .value = value,
                                                      .tick = now_of(debugger)});
    ml_lynx_poke(lynx, address, value);
    if (started_operation(debugger, address))
        history_note_operation(debugger->history, inspect_machine(lynx)->cpu.pc);
}
