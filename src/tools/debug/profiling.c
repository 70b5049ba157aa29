/* Profiling the past, and going to a moment that a profile names. */
#include "tools/debug/excursion.h"

enum { POSITIONS_BETWEEN_POLLS = 2 * ML_TICKS_PER_SECOND /* for Ctrl-C */ };

/* The nearest that the history has. */
static uint64_t position_at(const struct debugger *debugger, uint64_t tick)
{
    return later(snapshots_position(debugger->history->snapshots, 0),
                 earlier(POSITIONS_PER_TICK * tick, position_of(debugger)));
}

bool debugger_profile(struct debugger *debugger, uint64_t since, const struct code_place *mark,
                      struct profile *profile)
{
    uint64_t end = position_of(debugger), booted_at = debugger->knowledge.booted_at;
    uint64_t start = position_at(debugger, since || booted_at == NEVER ? since : booted_at);
    struct excursion excursion = excursion_begin(debugger);
    replay_seek(debugger, start);

    struct profile_plan plan = {debugger->session->symbols, &debugger->knowledge.calls,
                                .mark = mark};
    struct profiler *profiler = profiler_new(debugger->session->lynx, &plan);
    while (position_of(debugger) < end && !host_interrupted(debugger))
        replay_play_to(debugger, earlier(end, position_of(debugger) + POSITIONS_BETWEEN_POLLS));
    bool complete = position_of(debugger) >= end;
    *profile = profiler_finish(profiler);
    if (!complete)
        profile_free(profile);

    excursion_end(debugger, &excursion);
    return complete;
}

const struct stop *debugger_go_to(struct debugger *debugger, uint64_t tick)
{
    if (tick > now_of(debugger))
        return debugger_run_until(debugger, tick);
    uint64_t position = position_at(debugger, tick);
    session_go_back(debugger->session);
    begin_move(debugger);
    host_observe(debugger, false);
    triggers_arm(debugger, LISTEN_DEAF, false);
    replay_seek(debugger, position);
    host_observe(debugger, true);
    session_tend(debugger->session);
    return hits_conclude(debugger,
                         position > POSITIONS_PER_TICK * tick ? STOP_HISTORY_START : STOP_ARRIVED);
}
