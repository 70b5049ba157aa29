/* The recording of a run: taking snapshots, and returning to any position between them. */
#include "tools/debug/engine.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* A step back replays up to this much, twice. A shorter interval would slow every run down. */
enum { SNAPSHOT_INTERVAL_TICKS = ML_TICKS_PER_SECOND / 2 };

enum {
    /* A few seconds of `continue` make minutes of history, which would be slow to time. */
    PROFILED_TICKS = 30 * ML_TICKS_PER_SECOND,
    POSITIONS_BETWEEN_POLLS = 2 * ML_TICKS_PER_SECOND, /* for Ctrl-C */
};

static uint8_t *saved_knowledge(const struct debugger *debugger)
{
    return (uint8_t *)debugger->snapshot + inspect_machine_size(debugger->session->lynx);
}

static uint8_t *saved_hazards(const struct debugger *debugger)
{
    return saved_knowledge(debugger) + sizeof debugger->knowledge;
}

static void capture(struct debugger *debugger)
{
    if (debugger->hazards) {
        size_t size;
        const void *memory = hazard_check_memory(debugger->hazards, &size);
        memcpy(saved_hazards(debugger), memory, size);
    }
    memcpy(debugger->snapshot, machine_of(debugger), inspect_machine_size(debugger->session->lynx));
    memcpy(saved_knowledge(debugger), &debugger->knowledge, sizeof debugger->knowledge);
}

static void restore_all_but_hazards(struct debugger *debugger)
{
    inspect_restore(debugger->session->lynx, debugger->snapshot);
    memcpy(&debugger->knowledge, saved_knowledge(debugger), sizeof debugger->knowledge);
    debugger->checked.operations_until = now_of(debugger);
    triggers_rebase(debugger);
}

static void restore(struct debugger *debugger)
{
    restore_all_but_hazards(debugger);
    if (debugger->hazards) {
        size_t size;
        void *memory = hazard_check_memory(debugger->hazards, &size);
        memcpy(memory, saved_hazards(debugger), size);
    }
}

static void restore_snapshot(struct debugger *debugger, size_t index)
{
    snapshots_read(debugger->snapshots, index, debugger->snapshot);
    restore(debugger);
}

void recording_edit(struct debugger *debugger, enum edit edit)
{
    debugger->furthest = position_of(debugger);
    capture(debugger);
    snapshots_add(debugger->snapshots, debugger->furthest, edit, debugger->snapshot);
}

void recording_begin(struct debugger *debugger)
{
    size_t size;
    triggers_check_hazards(debugger, true);
    hazard_check_memory(debugger->hazards, &size);
    triggers_check_hazards(debugger, false);
    size += inspect_machine_size(debugger->session->lynx) + sizeof debugger->knowledge;
    free(debugger->snapshot);
    debugger->snapshot = allocate(1, size);
    snapshots_free(debugger->snapshots);
    debugger->snapshots = snapshots_new(size, debugger->settings.history_bytes);
    recording_edit(debugger, EDIT_NONE);
}

/* The index of the first snapshot after a position; the count if there is none. */
static size_t next_snapshot(const struct debugger *debugger, uint64_t position)
{
    return position >= debugger->furthest ? snapshots_count(debugger->snapshots)
                                          : snapshots_count_until(debugger->snapshots, position);
}

static uint64_t snapshot_due(const struct snapshots *snapshots)
{
    uint64_t latest = snapshots_position(snapshots, snapshots_count(snapshots) - 1);
    return position_tick(latest) + SNAPSHOT_INTERVAL_TICKS;
}

uint64_t recording_next_duty(const struct debugger *debugger)
{
    const struct snapshots *snapshots = debugger->snapshots;
    size_t next = next_snapshot(debugger, position_of(debugger));
    return next < snapshots_count(snapshots) ? position_tick(snapshots_position(snapshots, next))
                                             : snapshot_due(snapshots);
}

enum edit recording_keep_up(struct debugger *debugger, uint64_t from)
{
    const struct snapshots *snapshots = debugger->snapshots;
    size_t next = next_snapshot(debugger, from);
    uint64_t here = position_of(debugger);
    debugger->furthest = later(debugger->furthest, here);
    if (next == snapshots_count(snapshots)) {
        if (now_of(debugger) >= snapshot_due(snapshots))
            recording_edit(debugger, EDIT_NONE);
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

void recording_play_to(struct debugger *debugger, uint64_t position)
{
    for (uint64_t from; (from = position_of(debugger)) < position;) {
        uint64_t duty = recording_next_duty(debugger);
        triggers_run_slice(debugger, earlier(position_tick(position), duty));
        recording_keep_up(debugger, from);
    }
}

void recording_seek(struct debugger *debugger, uint64_t position)
{
    restore_snapshot(debugger, snapshots_count_until(debugger->snapshots, position) - 1);
    recording_play_to(debugger, position);
    debugger->checked.arrival_at = machine_of(debugger)->sleep.asleep ? NEVER : now_of(debugger);
}

/* Gives each snapshot what the check knows there. Ctrl-C skips the playing, so that the check then
 * knows only what the math block itself can tell. */
static void teach_hazards(struct debugger *debugger)
{
    for (size_t i = 0; i < snapshots_count(debugger->snapshots); i++) {
        uint64_t position = snapshots_position(debugger->snapshots, i);
        bool skip = i == 0 || host_interrupted(debugger);
        while (!skip && position_of(debugger) < position)
            triggers_run_slice(debugger, position_tick(position));
        snapshots_read(debugger->snapshots, i, debugger->snapshot);
        restore_all_but_hazards(debugger);
        if (skip || snapshots_edit(debugger->snapshots, i) == EDIT_OF_MATH)
            hazard_check_restart(debugger->hazards);
        capture(debugger);
        snapshots_replace(debugger->snapshots, i, debugger->snapshot);
    }
}

void recording_follow_hazards(struct debugger *debugger)
{
    bool wanted = false;
    for (size_t i = 0; i < debugger->breakpoints.count; i++)
        wanted |= debugger->breakpoints.items[i].trigger == ON_HAZARD &&
                  is_armed(&debugger->breakpoints.items[i]);
    if (wanted == (debugger->hazards != NULL))
        return;
    triggers_check_hazards(debugger, wanted);
    if (!wanted)
        return;
    struct checked checked = debugger->checked;
    uint64_t position = position_of(debugger);
    host_observe(debugger, false);
    triggers_arm(debugger, LISTEN_DEAF, false);
    teach_hazards(debugger);
    recording_seek(debugger, position);
    host_observe(debugger, true);
    debugger->checked = checked;
}

uint64_t recording_preview(struct debugger *debugger, bool narrating)
{
    struct checked checked = debugger->checked;
    capture(debugger);
    triggers_arm(debugger, LISTEN_DEAF, narrating);
    triggers_run_slice(debugger, 0);
    uint64_t end = now_of(debugger);
    restore(debugger);
    debugger->checked = checked;
    return end;
}

bool debugger_profile(struct debugger *debugger, uint64_t since, struct profile *profile)
{
    uint64_t end = position_of(debugger), now = now_of(debugger);
    uint64_t booted_at = debugger->knowledge.booted_at;
    if (since == 0)
        since = later(booted_at == NEVER ? 0 : booted_at, now - earlier(now, PROFILED_TICKS));
    uint64_t start = later(snapshots_position(debugger->snapshots, 0), earlier(2 * since, end));
    struct checked checked = debugger->checked;
    host_observe(debugger, false);
    triggers_arm(debugger, LISTEN_DEAF, false);
    recording_seek(debugger, start);

    struct profiler *profiler = profiler_new(debugger->session->lynx, debugger->session->symbols,
                                             &debugger->knowledge.calls);
    while (position_of(debugger) < end && !host_interrupted(debugger))
        recording_play_to(debugger, earlier(end, position_of(debugger) + POSITIONS_BETWEEN_POLLS));
    bool complete = position_of(debugger) >= end;
    *profile = profiler_finish(profiler);
    if (!complete) {
        free(profile->rows);
        *profile = (struct profile){0};
    }

    recording_seek(debugger, end);
    debugger->checked = checked;
    host_observe(debugger, true);
    return complete;
}
