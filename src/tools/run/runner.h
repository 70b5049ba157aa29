/* The loop that runs consoles without a window. */
#ifndef RUN_RUNNER_H
#define RUN_RUNNER_H

#include "program/symbols/symbols.h"
#include "tools/input/player.h"

/* Zero means "none" throughout. Limits count from the start of the run. */
struct run_plan {
    struct session *const *sessions; /* time, frames and the address are those of the first */
    size_t count;
    ml_cable *cable;
    uint64_t ticks, frames;
    bool has_address;
    struct code_place place;
    struct input_player *input;
    bool finishes_input; /* `ticks` does not cut the input short */
    /* Called at least every 1/100 s of emulated time. Returning false ends the run. */
    bool (*after_slice)(void *context);
    void *context;
};

enum run_end {
    RUN_TIME_UP,
    RUN_FRAMES_DONE,
    RUN_ARRIVED,
    RUN_STOPPED,     /* by after_slice, or by a handler's call to ml_lynx_stop */
    RUN_INTERRUPTED, /* see interrupt_catch */
};

enum run_end run_console(const struct run_plan *plan);

#endif
