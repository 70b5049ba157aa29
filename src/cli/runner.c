#include "cli/runner.h"

#include "base/ticks.h"
#include "lynx/observer.h"
#include "os/memory.h"
#include "os/terminal.h"
#include "session/input_player.h"
#include <stdlib.h>

enum {
    SLICE_TICKS = ML_TICKS_PER_SECOND / 100,
    MILLISECOND_TICKS = ML_TICKS_PER_SECOND / 1000,
    LONGEST_OVERSHOOT_TICKS = 256,
};

struct progress {
    const struct run_plan *plan;
    uint64_t end_tick, frames, frame_due;
    bool arrived;
};

static void note_arrival(void *context, uint16_t address)
{
    (void)address;
    struct progress *progress = context;
    progress->arrived = true;
    ml_lynx_stop(progress->plan->lynx);
}

/* A run ends with a whole instruction, a little after its time. Leaving that out of the next
 * run's start makes two runs of a second, joined by a state, end where one of two seconds does. */
static uint64_t end_tick(uint64_t now, uint64_t length)
{
    uint64_t overshoot = now % MILLISECOND_TICKS;
    if (length % MILLISECOND_TICKS == 0 && overshoot < LONGEST_OVERSHOOT_TICKS)
        now -= overshoot;
    return length ? now + length : NEVER;
}

static ml_stop run_slice(struct progress *progress, uint64_t limit)
{
    const struct run_plan *plan = progress->plan;
    limit = earlier(limit, earlier(ml_lynx_ticks(plan->lynx) + SLICE_TICKS, progress->frame_due));
    uint64_t pictures = ml_lynx_frames(plan->lynx);
    ml_stop stop = plan->cable ? ml_cable_run(plan->cable, limit) : ml_lynx_run(plan->lynx, limit);
    uint64_t now = ml_lynx_ticks(plan->lynx);
    if (ml_lynx_frames(plan->lynx) != pictures || now >= progress->frame_due) {
        progress->frames++;
        progress->frame_due = now + ML_LONGEST_FRAME_TICKS;
    }
    return stop;
}

static enum run_end run_slices(struct progress *progress)
{
    const struct run_plan *plan = progress->plan;
    for (;;) {
        uint64_t now = ml_lynx_ticks(plan->lynx), limit = progress->end_tick;
        if (plan->input) {
            uint64_t input_due = input_player_advance(plan->input, now, progress->frames);
            bool overrules = plan->finishes_input && !input_player_done(plan->input);
            limit = overrules ? input_due : earlier(limit, input_due);
        }
        if (plan->frames && progress->frames >= plan->frames)
            return RUN_FRAMES_DONE;
        if (now >= limit)
            return RUN_TIME_UP;
        if (interrupt_pending())
            return RUN_INTERRUPTED;

        ml_stop stop = run_slice(progress, limit);
        bool go_on = !plan->after_slice || plan->after_slice(plan->context);
        if (progress->arrived)
            return RUN_ARRIVED;
        if (!go_on || stop == ML_STOP_REQUESTED)
            return RUN_STOPPED;
    }
}

enum run_end run_console(const struct run_plan *plan)
{
    uint64_t now = ml_lynx_ticks(plan->lynx);
    struct progress progress = {.plan = plan,
                                .end_tick = end_tick(now, plan->ticks),
                                .frame_due = now + ML_LONGEST_FRAME_TICKS};
    if (!plan->has_address)
        return run_slices(&progress);

    uint8_t *watched = allocate(ML_RAM_SIZE, 1);
    watched[plan->address] = CPU_WATCH_ARRIVAL;
    struct observer observer = {.context = &progress, .watched = watched, .arrival = note_arrival};
    observer_add(plan->lynx, &observer);
    enum run_end end = run_slices(&progress);
    observer_remove(plan->lynx, &observer);
    free(watched);
    return end;
}
