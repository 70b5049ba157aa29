/* Making a debugger, changing its console, and looking at what it knows. */
#include "debug/engine.h"

#include "base/error.h"
#include "os/memory.h"
#include <inttypes.h>
#include <stdlib.h>

static void start_afresh(struct debugger *debugger)
{
    const struct machine *machine = machine_of(debugger);
    uint64_t now = machine->cpu.now;
    debugger->knowledge =
        (struct knowledge){.booted_at = is_about_to_boot(&machine->cpu) ? NEVER : now};
    if (now > 0)
        calls_guess(&debugger->knowledge.calls, machine->ram, machine->cpu.s);
    if (math_busy(&machine->suzy.math, now))
        triggers_record_operation(debugger, machine->cpu.pc);
    /* A program in RAM starts at its first instruction, which has yet to be arrived at. */
    debugger->checked.arrival_at = now > 0 ? now : NEVER;
    debugger->checked.operations_until = debugger->frame_began = now;
    debugger->ticks_ahead = 0;
    ml_lynx_set_buttons(debugger->session->lynx, debugger->pressed | debugger->player_buttons);
    recording_begin(debugger);
}

struct debugger *debugger_new(struct session *session, const struct debug_settings *settings)
{
    struct debugger *debugger = allocate(1, sizeof *debugger);
    debugger->session = session;
    debugger->settings = *settings;
    debugger->goal_address = NO_ADDRESS;
    debugger->pause_depth = NO_DEPTH;
    triggers_attach(debugger);
    start_afresh(debugger);
    return debugger;
}

void debugger_free(struct debugger *debugger)
{
    if (!debugger)
        return;
    triggers_detach(debugger);
    breakpoints_free(&debugger->breakpoints);
    snapshots_free(debugger->snapshots);
    free(debugger->snapshot);
    free(debugger);
}

/* Changing */

static bool check_fit(const struct target *target, int64_t value, ml_error *error)
{
    int64_t limit = INT64_C(1) << 8 * target->bytes;
    if (target->bytes == 0)
        return value == 0 || value == 1 || error_set(error, "a flag can only be 0 or 1");
    return (value >= -limit / 2 && value < limit) ||
           error_set(error, "%" PRId64 " does not fit in %u bits", value, 8 * target->bytes);
}

const struct stop *debugger_assign(struct debugger *debugger, const struct target *target,
                                   int64_t value, ml_error *error)
{
    const struct variable *variable = target->variable;
    if (variable && !variable_is_writable(variable)) {
        error_set(error, "'%s' cannot be set", variable->name);
        return NULL;
    }
    if (!check_fit(target, value, error))
        return NULL;
    debugger->stop = (struct stop){0};
    triggers_arm(debugger, LISTEN_DEAF, true);
    if (variable)
        variable_write(variable, debugger->session->lynx, (uint32_t)value);
    for (unsigned i = 0; !variable && i < target->bytes; i++)
        triggers_poke(debugger, (uint16_t)(target->address + i), (uint8_t)(value >> 8 * i));
    debugger->ticks_ahead = 0;
    debugger->checked.operations_until = now_of(debugger);
    bool of_math = variable ? variable->uses == USES_MATH : target->address >> 8 == ML_MATHA >> 8;
    if (of_math && debugger->hazards)
        hazard_check_restart(debugger->hazards); /* it has not seen where the value came from */
    recording_edit(debugger, of_math ? EDIT_OF_MATH : EDIT_BY_USER);
    return hits_conclude(debugger, STOP_ARRIVED);
}

void debugger_reset(struct debugger *debugger)
{
    host_observe(debugger, false);
    ml_lynx_reset(debugger->session->lynx);
    start_afresh(debugger);
    host_observe(debugger, true);
}

bool debugger_load_state(struct debugger *debugger, const char *path, ml_error *error)
{
    host_observe(debugger, false);
    bool loaded = session_load_state(debugger->session, path, error);
    if (loaded)
        start_afresh(debugger);
    host_observe(debugger, true);
    return loaded;
}

bool debugger_reload(struct debugger *debugger, ml_error *error)
{
    host_observe(debugger, false);
    triggers_detach(debugger);
    bool reloaded = session_reload(debugger->session, error);
    triggers_attach(debugger);
    if (reloaded)
        start_afresh(debugger);
    host_observe(debugger, true);
    return reloaded;
}

/* Looking */

struct session *debugger_session(const struct debugger *debugger)
{
    return debugger->session;
}

struct breakpoints *debugger_breakpoints(struct debugger *debugger)
{
    return &debugger->breakpoints;
}

struct scope debugger_scope(const struct debugger *debugger)
{
    return (struct scope){.lynx = debugger->session->lynx,
                          .now = now_of(debugger) + debugger->ticks_ahead};
}

const struct call *debugger_calls(const struct debugger *debugger, unsigned *depth)
{
    *depth = calls_depth(&debugger->knowledge.calls, machine_of(debugger)->cpu.s);
    return debugger->knowledge.calls.items;
}

uint16_t debugger_last_chain(const struct debugger *debugger)
{
    return debugger->knowledge.last_chain;
}

const struct math_entry *debugger_operation(const struct debugger *debugger, size_t age)
{
    return math_history_item(&debugger->knowledge.operations, age);
}

struct history_extent debugger_history(const struct debugger *debugger)
{
    const struct snapshots *snapshots = debugger->snapshots;
    return (struct history_extent){
        .first_tick = position_tick(snapshots_position(snapshots, 0)),
        .last_tick = position_tick(debugger->furthest),
        .snapshots = snapshots_count(snapshots),
        .bytes = snapshots_bytes(snapshots),
        .limit = debugger->settings.history_bytes,
    };
}
