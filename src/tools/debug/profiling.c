/* Profiling the past, and going to a moment that a profile names. */
#include "tools/debug/engine.h"

bool debugger_profile(struct debugger *debugger, uint64_t since, const struct code_place *mark,
                      struct profile *profile)
{
    uint64_t end = now_of(debugger), booted_at = debugger->knowledge.booted_at;
    uint64_t start = earlier(since || booted_at == NEVER ? since : booted_at, end);
    struct excursion excursion = excursion_begin(debugger);
    replay_seek(debugger, replay_position_at(debugger, start));

    struct profile_plan plan = {debugger->session->symbols, &debugger->knowledge.calls,
                                .mark = mark};
    struct profiler *profiler = profiler_new(debugger->session->lynx, &plan);
    bool complete = replay_until(debugger, end, NULL);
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
    uint64_t position = replay_position_at(debugger, tick);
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
