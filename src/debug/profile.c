#include "debug/profile.h"

#include "debug/engine.h"
#include "os/memory.h"
#include <stdlib.h>
#include <string.h>

enum {
    NOP_OPCODE = 0xEA,
    /* A program that has not looked again this long after the end was not waiting for it. */
    LONGEST_POLL_TICKS = 80,
    DEFAULT_TICKS = 30 * ML_TICKS_PER_SECOND,
    POLL_INTERVAL = 2 * ML_TICKS_PER_SECOND, /* in positions, between looks for Ctrl-C */
};

struct profiler {
    struct debugger *debugger;
    struct profile *profile;
    struct observer observer;
    uint8_t watched[ML_RAM_SIZE];
    struct profile_row rows[ML_RAM_SIZE];
    uint16_t outermost; /* stands for code that has neither a label nor a caller */

    /* The instruction being timed */
    uint64_t began;
    bool waiting, polling;

    /* Its function first, then each of the callers once */
    uint16_t chain[CALL_LIMIT + 1];
    unsigned chain_length;
    uint64_t chain_began;
    bool chain_stale;
};

/* `depth` is the number of calls that led to the address. */
static uint16_t function_at(const struct profiler *profiler, uint16_t address, unsigned depth)
{
    const struct debugger *debugger = profiler->debugger;
    const struct symbol *symbol = symbols_function(debugger->session->symbols, address);
    if (symbol)
        return symbol->address;
    return depth > 0 ? debugger->knowledge.calls.items[depth - 1].to : profiler->outermost;
}

static void charge_instruction(struct profiler *profiler)
{
    uint64_t now = now_of(profiler->debugger), ticks = now - profiler->began;
    struct profile_row *row = &profiler->rows[profiler->chain[0]];
    row->own_ticks += ticks;
    if (profiler->waiting) {
        row->waiting_ticks += ticks;
        profiler->profile->waiting_ticks += ticks;
    }
    profiler->began = now;
}

static void charge_chain(struct profiler *profiler)
{
    uint64_t now = now_of(profiler->debugger);
    for (unsigned i = 0; i < profiler->chain_length; i++)
        profiler->rows[profiler->chain[i]].total_ticks += now - profiler->chain_began;
    profiler->chain_began = now;
}

static void add_to_chain(struct profiler *profiler, uint16_t function)
{
    for (unsigned i = 0; i < profiler->chain_length; i++)
        if (profiler->chain[i] == function)
            return;
    profiler->chain[profiler->chain_length++] = function;
}

static void follow_function(struct profiler *profiler, uint16_t address)
{
    unsigned depth;
    const struct call *calls = debugger_calls(profiler->debugger, &depth);
    uint16_t function = function_at(profiler, address, depth);
    if (!profiler->chain_stale && function == profiler->chain[0])
        return;
    charge_chain(profiler);
    profiler->chain_stale = false;
    profiler->chain_length = 0;
    add_to_chain(profiler, function);
    while (depth-- > 0)
        add_to_chain(profiler, function_at(profiler, calls[depth].from, depth));
}

static void see_arrival(void *context, uint16_t address)
{
    struct profiler *profiler = context;
    const ml_lynx *lynx = profiler->debugger->session->lynx;
    const struct ml_suzy_math *math = &lynx->machine.suzy.math;
    uint64_t now = lynx->machine.cpu.now;
    charge_instruction(profiler);
    follow_function(profiler, address);
    profiler->polling &= now < math->operation.done_at + LONGEST_POLL_TICKS;
    profiler->waiting =
        profiler->polling || (math_busy(math, now) && ml_lynx_peek(lynx, address) == NOP_OPCODE);
}

static void see_poll(void *context, const struct bus_access *access)
{
    struct profiler *profiler = context;
    profiler->polling = math_busy(&machine_of(profiler->debugger)->suzy.math, access->tick);
    profiler->waiting |= profiler->polling;
}

static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    (void)from;
    struct profiler *profiler = context;
    const struct debugger *debugger = profiler->debugger;
    profiler->chain_stale = true;
    if (kind == CPU_FLOW_RETURN || kind == CPU_FLOW_RTI)
        return;
    unsigned depth = debugger->knowledge.calls.count;
    profiler->rows[function_at(profiler, machine_of(debugger)->cpu.pc, depth)].calls++;
    profiler->polling = false;
}

static void see_bus_owner(void *context, bool suzy_owns)
{
    struct profiler *profiler = context;
    uint64_t began = profiler->began;
    charge_instruction(profiler);
    if (!suzy_owns)
        profiler->profile->sleeping_ticks += profiler->began - began;
    profiler->waiting = false;
}

static int compare_rows(const void *left, const void *right)
{
    const struct profile_row *a = left, *b = right;
    if (a->own_ticks != b->own_ticks)
        return a->own_ticks > b->own_ticks ? -1 : 1;
    return a->function - b->function;
}

static void collect_rows(const struct profiler *profiler, struct profile *profile)
{
    profile->rows = allocate(ML_RAM_SIZE, sizeof *profile->rows);
    for (size_t address = 0; address < ML_RAM_SIZE; address++) {
        if (profiler->rows[address].total_ticks > 0) {
            profile->rows[profile->row_count] = profiler->rows[address];
            profile->rows[profile->row_count++].function = (uint16_t)address;
        }
    }
    qsort(profile->rows, profile->row_count, sizeof *profile->rows, compare_rows);
}

static bool measure(struct debugger *debugger, uint64_t end, struct profile *profile)
{
    ml_lynx *lynx = debugger->session->lynx;
    struct profiler *profiler = allocate(1, sizeof *profiler);
    profiler->debugger = debugger;
    profiler->profile = profile;
    profiler->outermost = lynx->machine.cpu.pc;
    profiler->began = profiler->chain_began = profile->first_tick = now_of(debugger);
    profiler->chain_stale = true;
    follow_function(profiler, lynx->machine.cpu.pc);
    memset(profiler->watched, CPU_WATCH_ARRIVAL, sizeof profiler->watched);
    profiler->watched[ML_SPRSYS] |= CPU_CYCLE_READ;
    profiler->observer =
        (struct observer){profiler, profiler->watched, see_arrival,
                          see_poll, .flow = see_flow,  .sprites_own_bus = see_bus_owner};

    observer_add(lynx, &profiler->observer);
    while (position_of(debugger) < end && !host_interrupted(debugger))
        recording_play_to(debugger, earlier(end, position_of(debugger) + POLL_INTERVAL));
    observer_remove(lynx, &profiler->observer);

    bool complete = position_of(debugger) >= end;
    if (complete) {
        see_bus_owner(profiler, !lynx->machine.sleep.suzy_has_bus);
        charge_chain(profiler);
        profile->ticks = now_of(debugger) - profile->first_tick;
        collect_rows(profiler, profile);
    }
    free(profiler);
    return complete;
}

/* A moment's `continue` makes minutes of history, which would be slow to time. */
static uint64_t default_start(const struct debugger *debugger)
{
    uint64_t booted_at = debugger->knowledge.booted_at, now = now_of(debugger);
    return later(booted_at == NEVER ? 0 : booted_at, now - earlier(now, DEFAULT_TICKS));
}

bool debugger_profile(struct debugger *debugger, uint64_t since, struct profile *profile)
{
    uint64_t end = position_of(debugger);
    if (since == 0)
        since = default_start(debugger);
    uint64_t start = later(snapshots_position(debugger->snapshots, 0), earlier(2 * since, end));
    struct checked checked = debugger->checked;
    *profile = (struct profile){0};
    host_observe(debugger, false);
    triggers_arm(debugger, LISTEN_DEAF, false);
    recording_seek(debugger, start);
    bool complete = measure(debugger, end, profile);
    recording_seek(debugger, end);
    debugger->checked = checked;
    host_observe(debugger, true);
    return complete;
}
