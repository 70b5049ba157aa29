#include "tools/history/history.h"

#include "core/base/ticks.h"
#include "core/lynx/inspect.h"
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* A step back replays up to this much. A shorter interval would slow every run down. */
enum { SNAPSHOT_INTERVAL_TICKS = ML_TICKS_PER_SECOND / 2 };

static const struct machine *machine_of(const struct history *history)
{
    return inspect_machine(history->session->lynx);
}

/* Watching */

static void see_suzy_access(void *context, const struct bus_access *access)
{
    struct history *history = context;
    activity_note_access(history->activity, access);
}

static void see_bus_owner(void *context, bool sprites_own_it)
{
    struct history *history = context;
    activity_note_bus(history->activity, machine_of(history)->cpu.now, sprites_own_it);
}

static void see_hazard(void *context, const struct occurrence *occurrence)
{
    struct history *history = context;
    if (history->activity)
        activity_note_hazard(history->activity, occurrence);
    if (history->listener)
        history->listener(history->context, occurrence);
}

static enum check_depth depth_needed(const struct history *history)
{
    return history->activity ? CHECK_ALL : history->depth_asked;
}

void history_attach(struct history *history)
{
    if (!history->check) {
        history->check = hazard_check_new(history->session->lynx, see_hazard, history);
        hazard_check_use_symbols(history->check, history->session->symbols);
        hazard_check_set_depth(history->check, depth_needed(history));
    }
    history->observed = history->activity ? history->session->lynx : NULL;
    if (history->observed)
        observer_add(history->observed, &history->observer);
}

void history_detach(struct history *history)
{
    hazard_check_free(history->check);
    history->check = NULL;
    if (history->observed)
        observer_remove(history->observed, &history->observer);
    history->observed = NULL;
}

void history_watch(struct history *history)
{
    if (history->activity)
        return;
    history->activity = allocate(1, sizeof *history->activity);
    history_begin(history);
}

bool history_listen(struct history *history, enum check_depth depth, hazard_handler *listener,
                    void *context)
{
    enum check_depth before = depth_needed(history);
    history->depth_asked = depth;
    history->listener = listener;
    history->context = context;
    hazard_check_set_depth(history->check, depth_needed(history));
    return depth_needed(history) > before;
}

void history_note_operation(struct history *history, uint16_t place)
{
    const struct ml_suzy_math *math = &machine_of(history)->suzy.math;
    struct math_record record = math_record(math);
    math_history_add(&history->operations, place, &record)->overlay =
        symbols_overlay_at(history->session->symbols, place);
    if (history->activity)
        activity_note_operation(history->activity, math);
}

void history_note_stop(struct history *history)
{
    history->furthest = later(history->furthest, history_position(history));
    if (history->activity)
        activity_note_stop(history->activity, history->session->lynx);
}

/* Snapshots. Each has the machine, these parts, and last the check's memory or room for it. */

enum direction { INTO_SNAPSHOT, OUT_OF_SNAPSHOT, MEASURING };

static size_t copy_part(const struct history *history, enum direction direction, size_t offset,
                        void *part, size_t size)
{
    if (part && direction == INTO_SNAPSHOT)
        memcpy(history->snapshot + offset, part, size);
    else if (part && direction == OUT_OF_SNAPSHOT)
        memcpy(part, history->snapshot + offset, size);
    return part ? offset + size : offset;
}

/* Returns the offset at which they end. */
static size_t copy_parts(struct history *history, enum direction direction,
                         struct hazard_check *check)
{
    size_t at = inspect_machine_size(history->session->lynx), memory_size = 0, program_size;
    void *memory = check ? hazard_check_memory(check, &memory_size) : NULL;
    void *program = hazard_check_program_memory(check, &program_size);
    at = copy_part(history, direction, at, &history->origin, sizeof history->origin);
    at = copy_part(history, direction, at, history->knowledge, history->knowledge_size);
    at = copy_part(history, direction, at, &history->operations, sizeof history->operations);
    at = copy_part(history, direction, at, history->activity, sizeof *history->activity);
    at = copy_part(history, direction, at, memory, memory_size);
    copy_part(history, direction, at, program, program_size);
    return at + program_size;
}

void history_hold(struct history *history)
{
    if (history->activity)
        activity_forget_old(history->activity, machine_of(history)->cpu.now);
    memcpy(history->snapshot, machine_of(history), inspect_machine_size(history->session->lynx));
    copy_parts(history, INTO_SNAPSHOT, history->check);
}

static void unpack(struct history *history, struct hazard_check *check)
{
    inspect_restore(history->session->lynx, (const void *)history->snapshot);
    copy_parts(history, OUT_OF_SNAPSHOT, check);
}

void history_return(struct history *history)
{
    unpack(history, history->check);
}

void history_restore(struct history *history, size_t index, bool keeps_check)
{
    snapshots_read(history->snapshots, index, history->snapshot);
    unpack(history, keeps_check ? NULL : history->check);
}

void history_record(struct history *history, enum edit edit)
{
    history->furthest = history_position(history);
    history_hold(history);
    snapshots_add(history->snapshots, history->furthest, edit, history->snapshot);
}

void history_amend(struct history *history, size_t index)
{
    history_hold(history);
    snapshots_replace(history->snapshots, index, history->snapshot);
}

struct history_extent history_extent(const struct history *history)
{
    return (struct history_extent){
        .first_tick = snapshots_position(history->snapshots, 0) / POSITIONS_PER_TICK,
        .last_tick = history->furthest / POSITIONS_PER_TICK,
        .snapshots = snapshots_count(history->snapshots),
        .bytes = snapshots_bytes(history->snapshots),
        .limit = history->limit,
    };
}

uint64_t history_position(const struct history *history)
{
    const struct machine *machine = machine_of(history);
    return history->origin + POSITIONS_PER_TICK * machine->cpu.now + !machine->sleep.asleep;
}

uint64_t history_due(const struct history *history)
{
    const struct snapshots *snapshots = history->snapshots;
    return snapshots_position(snapshots, snapshots_count(snapshots) - 1) +
           (uint64_t)POSITIONS_PER_TICK * SNAPSHOT_INTERVAL_TICKS;
}

/* Beginning and ending */

/* Forgets what was learned on the way to another state. */
static void meet_console(struct history *history)
{
    const struct machine *machine = machine_of(history);
    history_detach(history);
    history_attach(history);
    history->operations.total = 0;
    if (history->activity)
        activity_begin(history->activity, history->session->lynx);
    if (math_busy(&machine->suzy.math, machine->cpu.now))
        history_note_operation(history, machine->cpu.pc);
}

void history_note_jump(struct history *history)
{
    history->origin += history->furthest + 1 - history_position(history);
    meet_console(history);
    history_record(history, EDIT_BY_USER);
}

void history_begin(struct history *history)
{
    history->origin = 0;
    meet_console(history);

    size_t size = copy_parts(history, MEASURING, history->check);
    free(history->snapshot);
    history->snapshot = allocate(1, size);
    snapshots_free(history->snapshots);
    history->snapshots = snapshots_new(size, history->limit);
    history_record(history, EDIT_NONE);
}

struct history *history_new(struct session *session, size_t limit, void *knowledge,
                            size_t knowledge_size)
{
    struct history *history = allocate(1, sizeof *history);
    history->session = session;
    history->limit = limit;
    history->knowledge = knowledge;
    history->knowledge_size = knowledge_size;
    history->observer = (struct observer){.context = history,
                                          .before_suzy_access = see_suzy_access,
                                          .sprites_own_bus = see_bus_owner};
    return history;
}

void history_free(struct history *history)
{
    if (!history)
        return;
    history_detach(history);
    snapshots_free(history->snapshots);
    free(history->snapshot);
    free(history->activity);
    free(history);
}
