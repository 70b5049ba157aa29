#include "tools/profile/profiler.h"

#include "core/lynx/inspect.h"
#include "support/os/memory.h"
#include "support/text/json.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    NOP_OPCODE = 0xEA,
    /* A program that has not looked again this long after the end was not waiting for it. */
    LONGEST_POLL_TICKS = 80,
};

/* Overlays put several functions at one address. */
struct function_tally {
    struct profile_row row;
    struct function_tally *next;
};

struct profiler {
    ml_lynx *lynx;
    const struct symbols *symbols;
    const struct calls *calls;
    struct calls own_calls;
    struct observer observer;
    uint8_t watched[ML_RAM_SIZE];

    bool counting;
    struct profile profile;
    struct function_tally *tallies[ML_RAM_SIZE];
    size_t tally_count;
    uint16_t outermost; /* stands for code that has neither a label nor a caller */

    /* The instruction being timed */
    uint64_t began;
    bool waiting, polling;

    /* Its function first, then each of the callers once */
    struct profile_row *chain[CALL_LIMIT + 1];
    unsigned chain_length;
    uint64_t chain_began;
    bool chain_stale;
};

/* `depth` is the number of calls that led to the address. */
static struct profile_row *function_at(struct profiler *profiler, uint16_t address, unsigned depth)
{
    const struct symbol *symbol = symbols_function(profiler->symbols, address);
    uint16_t start = symbol      ? (uint16_t)symbol->address
                     : depth > 0 ? profiler->calls->items[depth - 1].to
                                 : profiler->outermost;
    const char *name = symbol ? symbol->name : NULL;
    struct function_tally **link = &profiler->tallies[start];
    while (*link && (*link)->row.name != name)
        link = &(*link)->next;
    if (!*link) {
        *link = allocate(1, sizeof **link);
        (*link)->row = (struct profile_row){start, .name = name};
        symbol = name ? NULL : symbols_function(profiler->symbols, start);
        (*link)->row.reached_from = symbol ? symbol->name : NULL;
        profiler->tally_count++;
    }
    return &(*link)->row;
}

static void charge_instruction(struct profiler *profiler)
{
    uint64_t now = ml_lynx_ticks(profiler->lynx), ticks = now - profiler->began;
    struct profile_row *row = profiler->chain[0];
    row->own_ticks += ticks;
    if (profiler->waiting) {
        row->waiting_ticks += ticks;
        profiler->profile.waiting_ticks += ticks;
    }
    profiler->began = now;
}

static void charge_chain(struct profiler *profiler)
{
    uint64_t now = ml_lynx_ticks(profiler->lynx);
    for (unsigned i = 0; i < profiler->chain_length; i++)
        profiler->chain[i]->total_ticks += now - profiler->chain_began;
    profiler->chain_began = now;
}

static void add_to_chain(struct profiler *profiler, struct profile_row *function)
{
    for (unsigned i = 0; i < profiler->chain_length; i++)
        if (profiler->chain[i] == function)
            return;
    profiler->chain[profiler->chain_length++] = function;
}

static void follow_function(struct profiler *profiler, uint16_t address)
{
    unsigned depth = calls_depth(profiler->calls, inspect_machine(profiler->lynx)->cpu.s);
    struct profile_row *function = function_at(profiler, address, depth);
    if (!profiler->chain_stale && function == profiler->chain[0])
        return;
    charge_chain(profiler);
    profiler->chain_stale = false;
    profiler->chain_length = 0;
    add_to_chain(profiler, function);
    while (depth-- > 0)
        add_to_chain(profiler, function_at(profiler, profiler->calls->items[depth].from, depth));
}

static void start_counting(struct profiler *profiler)
{
    const struct cpu *cpu = &inspect_machine(profiler->lynx)->cpu;
    profiler->counting = profiler->chain_stale = true;
    profiler->outermost = cpu->pc;
    profiler->began = profiler->chain_began = profiler->profile.first_tick = cpu->now;
    follow_function(profiler, cpu->pc);
}

static void see_arrival(void *context, uint16_t address)
{
    struct profiler *profiler = context;
    const struct machine *machine = inspect_machine(profiler->lynx);
    const struct ml_suzy_math *math = &machine->suzy.math;
    uint64_t now = machine->cpu.now;
    if (!profiler->counting && address == PROGRAM_START)
        start_counting(profiler);
    if (!profiler->counting)
        return;
    charge_instruction(profiler);
    follow_function(profiler, address);
    profiler->polling &= now < math->operation.done_at + LONGEST_POLL_TICKS;
    profiler->waiting = profiler->polling || (math_busy(math, now) &&
                                              ml_lynx_peek(profiler->lynx, address) == NOP_OPCODE);
}

static void see_poll(void *context, const struct bus_access *access)
{
    struct profiler *profiler = context;
    profiler->polling = math_busy(&inspect_machine(profiler->lynx)->suzy.math, access->tick);
    profiler->waiting |= profiler->polling;
}

static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    struct profiler *profiler = context;
    const struct cpu *cpu = &inspect_machine(profiler->lynx)->cpu;
    if (profiler->calls == &profiler->own_calls)
        calls_follow(&profiler->own_calls, kind, from, cpu);
    profiler->chain_stale = true;
    if (!profiler->counting || kind == CPU_FLOW_RETURN || kind == CPU_FLOW_RTI)
        return;
    function_at(profiler, cpu->pc, profiler->calls->count)->calls++;
    profiler->polling = false;
}

static void see_bus_owner(void *context, bool suzy_owns)
{
    struct profiler *profiler = context;
    uint64_t began = profiler->began;
    if (!profiler->counting)
        return;
    charge_instruction(profiler);
    if (!suzy_owns)
        profiler->profile.sleeping_ticks += profiler->began - began;
    profiler->waiting = false;
}

struct profiler *profiler_new(ml_lynx *lynx, const struct symbols *symbols,
                              const struct calls *calls)
{
    const struct machine *machine = inspect_machine(lynx);
    struct profiler *profiler = allocate(1, sizeof *profiler);
    profiler->lynx = lynx;
    profiler->symbols = symbols;
    profiler->calls = calls ? calls : &profiler->own_calls;
    if (machine->cpu.now > 0)
        calls_guess(&profiler->own_calls, machine->ram, machine->cpu.s);
    if (calls || !is_about_to_boot(&machine->cpu))
        start_counting(profiler);
    memset(profiler->watched, CPU_WATCH_ARRIVAL, sizeof profiler->watched);
    profiler->watched[ML_SPRSYS] |= CPU_CYCLE_READ;
    profiler->observer =
        (struct observer){profiler, profiler->watched, see_arrival,
                          see_poll, .flow = see_flow,  .sprites_own_bus = see_bus_owner};
    observer_add(lynx, &profiler->observer);
    return profiler;
}

static int compare_rows(const void *left, const void *right)
{
    const struct profile_row *a = left, *b = right;
    if (a->own_ticks != b->own_ticks)
        return a->own_ticks > b->own_ticks ? -1 : 1;
    return a->function - b->function;
}

struct profile profiler_finish(struct profiler *profiler)
{
    observer_remove(profiler->lynx, &profiler->observer);
    if (profiler->counting) {
        see_bus_owner(profiler, !inspect_machine(profiler->lynx)->sleep.suzy_has_bus);
        charge_chain(profiler);
        profiler->profile.ticks = ml_lynx_ticks(profiler->lynx) - profiler->profile.first_tick;
    }
    struct profile profile = profiler->profile;
    profile.rows = allocate(profiler->tally_count + 1, sizeof *profile.rows);
    for (size_t address = 0; address < ML_RAM_SIZE; address++) {
        for (struct function_tally *tally = profiler->tallies[address], *next; tally;
             tally = next) {
            if (tally->row.total_ticks > 0)
                profile.rows[profile.row_count++] = tally->row;
            next = tally->next;
            free(tally);
        }
    }
    qsort(profile.rows, profile.row_count, sizeof *profile.rows, compare_rows);
    free(profiler);
    return profile;
}

/* Reports */

static double percent(uint64_t part, uint64_t whole)
{
    return whole ? 100.0 * (double)part / (double)whole : 0;
}

void profile_print_rows(FILE *stream, const struct profile *profile, const struct symbols *symbols,
                        size_t most)
{
    fputs("  Own ticks  Share  With calls    Calls  Math wait  Function\n", stream);
    for (size_t i = 0; i < profile->row_count && i < most; i++) {
        const struct profile_row *row = &profile->rows[i];
        fprintf(stream, "%11" PRIu64 " %5.1f%% %11" PRIu64 " %8" PRIu64 " %8.1f%%  ",
                row->own_ticks, percent(row->own_ticks, profile->ticks), row->total_ticks,
                row->calls, percent(row->waiting_ticks, row->own_ticks));
        if (row->name)
            fprintf(stream, "%s\n", row->name);
        else if (row->reached_from)
            fprintf(stream, "(no label; reached from %s)\n", row->reached_from);
        else
            fprintf(stream, symbols_count(symbols) ? "$%04X (no label)\n" : "$%04X\n",
                    row->function);
    }
}

void profile_print_totals(FILE *stream, const struct profile *profile)
{
    fprintf(stream,
            "Waiting for math: %" PRIu64 " ticks, %.1f%%. Asleep while Suzy draws: %" PRIu64
            " ticks, %.1f%%.\n",
            profile->waiting_ticks, percent(profile->waiting_ticks, profile->ticks),
            profile->sleeping_ticks, percent(profile->sleeping_ticks, profile->ticks));
}

json_t *profile_json(const struct profile *profile)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < profile->row_count; i++) {
        const struct profile_row *row = &profile->rows[i];
        json_array_append_new(
            rows, json_pack("{so so si sI sI sI sI}", "name", json_safe_text(row->name),
                            "reached_from", json_safe_text(row->reached_from), "address",
                            row->function, "calls", (json_int_t)row->calls, "own_ticks",
                            (json_int_t)row->own_ticks, "total_ticks", (json_int_t)row->total_ticks,
                            "waiting_ticks", (json_int_t)row->waiting_ticks));
    }
    return json_pack("{sI sI sI sI so}", "first_tick", (json_int_t)profile->first_tick, "ticks",
                     (json_int_t)profile->ticks, "waiting_ticks",
                     (json_int_t)profile->waiting_ticks, "sleeping_ticks",
                     (json_int_t)profile->sleeping_ticks, "functions", rows);
}
