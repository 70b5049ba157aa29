#include "tools/run/runner.h"

#include "core/base/ticks.h"
#include "core/lynx/inspect.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include <stdlib.h>

enum {
    SLICE_TICKS = ML_TICKS_PER_SECOND / 100,
    MILLISECOND_TICKS = ML_TICKS_PER_SECOND / 1000,
    LONGEST_OVERSHOOT_TICKS = 256,
};

struct progress {
    const struct run_plan *plan;
    ml_lynx *lynx;
    uint64_t end_tick;
    struct frame_counter frames;
    bool arrived;
};

static void note_arrival(void *context, uint16_t address)
{
    (void)address;
    struct progress *progress = context;
    const struct run_plan *plan = progress->plan;
    if (!symbols_overlay_is_loaded(plan->sessions[0]->symbols, plan->place.overlay))
        return;
    progress->arrived = true;
    ml_lynx_stop(progress->lynx);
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
    ml_lynx *lynx = progress->lynx;
    limit = earlier(limit, earlier(ml_lynx_ticks(lynx) + SLICE_TICKS, progress->frames.due));
    ml_stop stop = plan->cable ? ml_cable_run(plan->cable, limit) : ml_lynx_run(lynx, limit);
    frame_counter_update(&progress->frames, lynx);
    for (size_t i = 0; i < plan->count; i++)
        session_tend(plan->sessions[i]);
    return stop;
}

/* Returns the tick at which the script must be asked again. */
static uint64_t press_buttons(const struct progress *progress)
{
    const struct run_plan *plan = progress->plan;
    uint64_t due = input_player_advance(plan->input, progress->lynx);
    for (size_t i = 0; i < plan->count; i++) {
        const struct session *session = plan->sessions[i];
        if (plan->input->has_set >> i & 1)
            ml_lynx_set_buttons(
                session->lynx,
                input_player_buttons(plan->input, i, ml_cart_rotation(session->cart)));
    }
    return due;
}

static enum run_end run_slices(struct progress *progress)
{
    const struct run_plan *plan = progress->plan;
    for (;;) {
        uint64_t now = ml_lynx_ticks(progress->lynx), limit = progress->end_tick;
        if (plan->input) {
            uint64_t input_due = press_buttons(progress);
            bool overrules = plan->finishes_input && !plan->input->done;
            limit = overrules ? input_due : earlier(limit, input_due);
        }
        if (plan->frames && progress->frames.count >= plan->frames)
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
    ml_lynx *lynx = plan->sessions[0]->lynx;
    struct progress progress = {.plan = plan,
                                .lynx = lynx,
                                .end_tick = end_tick(ml_lynx_ticks(lynx), plan->ticks),
                                .frames = frame_counter_start(lynx)};
    if (!plan->has_address)
        return run_slices(&progress);

    uint8_t *watched = allocate(ML_RAM_SIZE, 1);
    watched[plan->place.address] = CPU_WATCH_ARRIVAL;
    struct observer observer = {.context = &progress, .watched = watched, .arrival = note_arrival};
    observer_add(lynx, &observer);
    enum run_end end = run_slices(&progress);
    observer_remove(lynx, &observer);
    free(watched);
    return end;
}
