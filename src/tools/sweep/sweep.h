/* Runs a plan on several threads. The results do not depend on how many. */
#ifndef SWEEP_SWEEP_H
#define SWEEP_SWEEP_H

#include "tools/sweep/tally.h"

enum { MOST_JOBS = 1024 };

/* One call on the console as it is, with the verdict of all of its variants. */
struct sweep_record {
    struct input input;
    struct attempt attempt;
};

struct sweep_progress {
    uint64_t done, total, failures; /* `done` and `total` count inputs, left out or not */
};

/* Either callback may be NULL. */
struct sweep_host {
    void *context;
    unsigned jobs;
    /* Called many times a second, on the caller's thread. Returning false ends the sweep early. */
    bool (*progress)(void *context, const struct sweep_progress *progress);
    /* Gets every call, in order. It runs on any of the threads, but on one at a time. */
    void (*records)(void *context, const struct sweep_record *records, size_t count);
};

struct sweep_result {
    struct tally tally;
    uint8_t uses[ML_RAM_SIZE]; /* as in a footprint, if the plan follows */
    bool complete;
    struct input first_untried; /* if it is not; some later inputs may have been tried */
    /* A formula that has no value for some input ends the sweep. This is the earliest. */
    const struct claim *faulty;
    struct expression_fault fault;
    struct input fault_input;
};

/* False only if no thread can be started. */
bool sweep_run(const struct sweep_plan *plan, const struct sweep_host *host,
               struct sweep_result *result, ml_error *error);

#endif
