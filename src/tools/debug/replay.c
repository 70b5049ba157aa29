/* Moving about in the history: keeping it up during a run, and replaying to any position in it. */
#include "tools/debug/engine.h"

#include "core/base/error.h"
#include "tools/check/selection.h"
#include <string.h>

static void follow_jump(struct debugger *debugger)
{
    debugger->checked.operations_until = now_of(debugger);
    triggers_rebase(debugger);
}

static void restore_snapshot(struct debugger *debugger, size_t index)
{
    history_restore(debugger->history, index, false);
    follow_jump(debugger);
}

/* The index of the first snapshot after a position; the count if there is none. */
static size_t next_snapshot(const struct debugger *debugger, uint64_t position)
{
    return position >= debugger->history->furthest
               ? snapshots_count(debugger->history->snapshots)
               : snapshots_count_until(debugger->history->snapshots, position);
}

uint64_t replay_next_duty(const struct debugger *debugger)
{
    const struct snapshots *snapshots = debugger->history->snapshots;
    size_t next = next_snapshot(debugger, position_of(debugger));
    return position_tick(next < snapshots_count(snapshots) ? snapshots_position(snapshots, next)
                                                           : history_due(debugger->history));
}

enum edit replay_keep_up(struct debugger *debugger, uint64_t from)
{
    const struct snapshots *snapshots = debugger->history->snapshots;
    size_t next = next_snapshot(debugger, from);
    uint64_t here = position_of(debugger);
    history_note_stop(debugger->history);
    if (next == snapshots_count(snapshots)) {
        if (now_of(debugger) >= position_tick(history_due(debugger->history)))
            history_record(debugger->history, EDIT_NONE);
        return EDIT_NONE;
    }
    /* Two may share a tick, one on each side of the CPU's waking. */
    enum edit edit = EDIT_NONE;
    for (; next < snapshots_count(snapshots) && snapshots_position(snapshots, next) <= here;
         next++) {
        if (snapshots_edit(snapshots, next) != EDIT_NONE) {
            edit = snapshots_edit(snapshots, next);
            restore_snapshot(debugger, next);
        }
    }
    return edit;
}

void replay_play_to(struct debugger *debugger, uint64_t position)
{
    for (uint64_t from; (from = position_of(debugger)) < position;) {
        uint64_t duty = replay_next_duty(debugger);
        triggers_run_slice(debugger, earlier(position_tick(position), duty));
        replay_keep_up(debugger, from);
    }
}

void replay_seek(struct debugger *debugger, uint64_t position)
{
    restore_snapshot(debugger, snapshots_count_until(debugger->history->snapshots, position) - 1);
    replay_play_to(debugger, position);
    debugger->checked.arrival_at = machine_of(debugger)->sleep.asleep ? NEVER : now_of(debugger);
}

uint64_t replay_position_at(const struct debugger *debugger, uint64_t tick)
{
    return later(snapshots_position(debugger->history->snapshots, 0), POSITIONS_PER_TICK * tick);
}

bool replay_slice(struct debugger *debugger, uint64_t until, ml_error *error)
{
    uint64_t from = position_of(debugger), frames = ml_lynx_frames(debugger->session->lynx);
    uint64_t duty = replay_next_duty(debugger);
    triggers_run_slice(debugger, earlier(until, duty));
    replay_keep_up(debugger, from);
    bool is_poll_due =
        now_of(debugger) >= duty || ml_lynx_frames(debugger->session->lynx) != frames;
    return !is_poll_due || !host_interrupted(debugger) || error_set(error, "interrupted");
}

bool replay_until(struct debugger *debugger, uint64_t tick, ml_error *error)
{
    while (now_of(debugger) < tick)
        if (!replay_slice(debugger, tick, error))
            return false;
    return true;
}

struct excursion excursion_begin(struct debugger *debugger)
{
    host_observe(debugger, false);
    triggers_arm(debugger, LISTEN_DEAF, false);
    return (struct excursion){position_of(debugger), debugger->checked, debugger->stop};
}

void excursion_end(struct debugger *debugger, const struct excursion *excursion)
{
    replay_seek(debugger, excursion->position);
    debugger->checked = excursion->checked;
    debugger->stop = excursion->stop;
    host_observe(debugger, true);
}

static void show_edit_to_check(struct debugger *debugger, enum edit edit)
{
    if (edit == EDIT_OF_MATH)
        hazard_check_restart(debugger->history->check);
    if (edit != EDIT_NONE && edit != EDIT_BUTTONS)
        hazard_check_see_edit(debugger->history->check, debugger->ram_before);
}

void replay_record_edit(struct debugger *debugger, enum edit edit)
{
    show_edit_to_check(debugger, edit);
    history_record(debugger->history, edit);
}

/* Gives each snapshot what the check knows there. Ctrl-C skips the playing, so that the check then
 * knows only what the math block itself can tell. */
static void teach_hazards(struct debugger *debugger)
{
    for (size_t i = 0; i < snapshots_count(debugger->history->snapshots); i++) {
        uint64_t position = snapshots_position(debugger->history->snapshots, i);
        bool skip = i == 0 || host_interrupted(debugger);
        while (!skip && position_of(debugger) < position)
            triggers_run_slice(debugger, position_tick(position));
        memcpy(debugger->ram_before, machine_of(debugger)->ram, sizeof debugger->ram_before);
        history_restore(debugger->history, i, true);
        if (skip)
            hazard_check_begin(debugger->history->check);
        else
            show_edit_to_check(debugger, snapshots_edit(debugger->history->snapshots, i));
        follow_jump(debugger);
        history_amend(debugger->history, i);
    }
}

void replay_follow_hazards(struct debugger *debugger)
{
    hazard_set wanted = 0;
    for (size_t i = 0; i < debugger->breakpoints.count; i++) {
        const struct breakpoint *catcher = &debugger->breakpoints.items[i];
        if (catcher->trigger == ON_HAZARD && is_armed(catcher))
            wanted |= catcher->causes ? catcher->causes : ~0U;
    }
    if (!history_listen(debugger->history, depth_for(wanted), triggers_see_hazard, debugger))
        return;
    struct excursion excursion = excursion_begin(debugger);
    teach_hazards(debugger);
    excursion_end(debugger, &excursion);
}

uint64_t replay_preview(struct debugger *debugger, bool narrating)
{
    struct checked checked = debugger->checked;
    history_hold(debugger->history);
    triggers_arm(debugger, LISTEN_DEAF, narrating);
    triggers_run_slice(debugger, 0);
    uint64_t end = now_of(debugger);
    history_return(debugger->history);
    follow_jump(debugger);
    debugger->checked = checked;
    return end;
}
