/* Plans a case for the Lynx's CPU. In a log only a wait takes time, but there every access does.
 * The plan comes as near to the log's times as the CPU can, and records the times that it takes. */
#ifndef LOGS_MAKER_SCHEDULE_H
#define LOGS_MAKER_SCHEDULE_H

#include "support/os/array.h"
#include "tools/logs/step.h"

enum {
    LONGEST_WAIT_TICKS = ML_TICKS_PER_SECOND / 100, /* a longer one is cut to this */
    DELAY_CYCLES = 13, /* of a call of the runtime's `delay`, and for each of its rounds: */
    DELAY_ROUND_CYCLES = 5,
    DELAY_MOST_ROUNDS = 255,
};

/* A step as the cart makes and prints it. While the block may be busy, each byte is a step. */
struct act {
    struct log_step step;
    unsigned idle_cycles; /* before it */
    bool starts_run;      /* the cart stops before it, to print what it has done */
    bool loads_x;         /* with the next write's value, which has no time to load its own */
    bool stores_x;

    /* Of a read. */
    const struct log_step *origin;
    unsigned shift; /* of its bits in the origin's */
};

/* Starts zeroed, and may be used for one case after another. */
struct schedule {
    ARRAY_OF(struct act);
    bool meets_busy_block; /* here or in the log, so that the times matter */
};

/* `steps` are a whole case, and outlive the acts. */
void schedule_case(struct schedule *schedule, const struct log_step *steps, size_t count);

#endif
