/* Running backwards. The stretch between two snapshots is played forwards to find the last place
 * in it at which to stop; if there is none, the stretch before it is tried. */
#include "tools/debug/engine.h"

#include "support/os/memory.h"
#include <stdlib.h>

enum {
    MOST_STEPS_AT_ONCE = 4096,
    /* Searching is slow, and most steps are short, so the first stretch is too. In positions. */
    FIRST_STRETCH = 2 * ML_TICKS_PER_SECOND / 100,
};

struct backward_search {
    uint64_t origin;         /* only earlier positions count */
    const struct step *step; /* NULL to look only for hits */
    uint64_t steps_wanted;
    enum listening listening;

    /* Found in the current stretch */
    uint64_t step_count;
    uint64_t steps[MOST_STEPS_AT_ONCE]; /* the latest positions, as a ring */
    uint64_t hit_position;              /* 0 if there is none */
    bool stop_before_hit;
    struct stop stop;
};

/* As in gdb, going back stops before the instruction that touched what is watched, with the
 * change undone. Everything else stops where it would going forwards. */
static bool stops_before(const struct hit *hit)
{
    return is_watch(hit->trigger) && hit->cause == BY_CPU;
}

static bool keep_hits(struct backward_search *search, const struct stop *stop, bool before)
{
    size_t count = 0;
    for (size_t i = 0; i < stop->hit_count; i++)
        if (stops_before(&stop->hits[i]) == before)
            search->stop.hits[count++] = stop->hits[i];
    if (count == 0)
        return false;
    search->stop.hit_count = count;
    search->stop_before_hit = before;
    return true;
}

static void seek(struct debugger *debugger, uint64_t position)
{
    int pause_depth = debugger->pause_depth;
    debugger->pause_depth = NO_DEPTH;
    triggers_arm(debugger, LISTEN_DEAF, false);
    replay_seek(debugger, position);
    debugger->pause_depth = pause_depth;
}

/* From the present to `end`, with no snapshot in between. */
static void search_stretch(struct debugger *debugger, uint64_t end, struct backward_search *search)
{
    triggers_arm(debugger, search->listening, false);
    debugger->checked.arrival_at = NEVER;
    search->step_count = 0;
    for (uint64_t from; (from = position_of(debugger)) < end;) {
        uint64_t horizon = search->step ? step_horizon(debugger) : NEVER;
        debugger->stop.hit_count = 0;
        triggers_run_slice(debugger, earlier(position_tick(end), horizon));

        uint64_t here = position_of(debugger);
        bool is_past = here < search->origin;
        if (here >= end)
            hits_offer_writes(debugger, true);
        if ((is_past && keep_hits(search, &debugger->stop, false)) ||
            keep_hits(search, &debugger->stop, true))
            search->hit_position =
                search->stop.hits[0].position ? search->stop.hits[0].position : here;
        if (is_past && here != from && search->step && step_ends_here(debugger, search->step))
            search->steps[search->step_count++ % MOST_STEPS_AT_ONCE] = here;
    }
}

/* Leaves the console anywhere, and sets *position to where it belongs. */
static enum stop_reason search_back(struct debugger *debugger, struct backward_search *search,
                                    uint64_t *position)
{
    const struct snapshots *snapshots = debugger->history->snapshots;
    *position = search->origin;
    while (*position > snapshots_position(snapshots, 0)) {
        if (host_interrupted(debugger))
            return STOP_INTERRUPTED;
        uint64_t end = *position;
        uint64_t start =
            snapshots_position(snapshots, snapshots_count_until(snapshots, end - 1) - 1);
        seek(debugger,
             end == search->origin && end - start > FIRST_STRETCH ? end - FIRST_STRETCH : start);
        *position = position_of(debugger);
        search_stretch(debugger, end, search);

        bool enough = search->step && search->step_count >= search->steps_wanted;
        if (enough)
            *position =
                search->steps[(search->step_count - search->steps_wanted) % MOST_STEPS_AT_ONCE];
        if (search->hit_position >= *position + search->stop_before_hit && search->stop.hit_count) {
            *position = search->hit_position;
            return STOP_HIT;
        }
        if (enough)
            return STOP_ARRIVED;
        search->steps_wanted -= search->step_count;
    }
    return STOP_HISTORY_START;
}

static enum stop_reason go_back(struct debugger *debugger, const struct step_rule *rule,
                                uint64_t steps, enum listening listening)
{
    struct step step;
    if (rule) {
        step = step_begin(debugger, *rule);
        step.line.file = NULL; /* from the middle of a line, a step back ends at its start */
    }
    struct backward_search *search = allocate(1, sizeof *search);
    search->origin = position_of(debugger);
    search->step = rule ? &step : NULL;
    search->steps_wanted = steps;
    search->listening = listening;

    uint64_t position;
    enum stop_reason reason = search_back(debugger, search, &position);
    seek(debugger, position);

    if (reason != STOP_HIT)
        search->stop.hit_count = 0;
    else if (search->stop_before_hit)
        go_back(debugger, &(struct step_rule){0}, 1, LISTEN_DEAF);
    debugger->stop = search->stop;
    free(search);
    return reason;
}

void backward_undo_instruction(struct debugger *debugger)
{
    struct stop stop = debugger->stop;
    host_observe(debugger, false);
    go_back(debugger, &(struct step_rule){0}, 1, LISTEN_DEAF);
    host_observe(debugger, true);
    debugger->stop = stop;
}

/* Only single instructions can be counted in one pass: other steps depend on where they start.
 * Without C, a step by line is always one. */
static bool is_countable(const struct debugger *debugger, const struct step_rule *rule)
{
    return rule && !rule->over_calls && !rule->out &&
           !(rule->by_line && symbols_have_c_lines(debugger->session->symbols));
}

static const struct stop *run_back(struct debugger *debugger, const struct step_rule *rule,
                                   uint64_t count)
{
    bool countable = is_countable(debugger, rule);
    uint64_t origin = position_of(debugger);
    enum stop_reason reason = STOP_ARRIVED;
    session_go_back(debugger->session);
    begin_move(debugger);
    replay_follow_hazards(debugger);
    host_observe(debugger, false);
    while (count > 0 && reason == STOP_ARRIVED) {
        uint64_t steps = countable ? earlier(count, MOST_STEPS_AT_ONCE) : 1;
        reason = go_back(debugger, rule, steps, LISTEN_SEARCHING);
        count -= steps;
    }
    if (position_of(debugger) < origin)
        replay_preview(debugger, true);
    host_observe(debugger, true);
    session_tend(debugger->session);
    return hits_conclude(debugger, reason);
}

const struct stop *debugger_continue_back(struct debugger *debugger)
{
    return run_back(debugger, NULL, 1);
}

const struct stop *debugger_step_back(struct debugger *debugger, struct step_rule rule,
                                      uint64_t count)
{
    return run_back(debugger, &rule, count);
}
