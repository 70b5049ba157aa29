/* What a sweep is to do. Its threads share one plan, and only read it. */
#ifndef SWEEP_PLAN_H
#define SWEEP_PLAN_H

#include "program/call/call.h"
#include "tools/sweep/formula.h"
#include "tools/sweep/inputs.h"

enum { USUAL_GIVE_UP_TICKS = ML_TICKS_PER_SECOND / 4, MOST_SHARDS = 1000000 };

/* Part `number` of `count`, from 1. A whole sweep is part 1 of 1. */
struct shard {
    uint64_t number, count;
};

struct sweep_plan {
    const ml_lynx *origin;      /* every call starts from its state */
    struct hazard_check *watch; /* has watched `origin` since power-on, or is NULL */
    const struct symbols *symbols;
    struct prototype prototype;
    struct call_frame frame;
    struct inputs inputs;
    struct expression *where, *expect, *approx; /* each may be NULL */
    double tolerance;
    uint64_t max_ticks; /* or 0 */
    bool any_console, check;
    struct shard shard;
};

/* When a call that has not returned is given up. */
uint64_t plan_give_up_ticks(const struct sweep_plan *plan);
/* Makes a sample longer, so that it has its full count after `where` has left some out. */
void plan_refill_sample(struct sweep_plan *plan);
/* A CRC of what decides the results, beside the settings: the cart, the state, the assumptions,
 * and the addresses in the prototype. */
uint32_t plan_fingerprint(const struct sweep_plan *plan);

/* The inputs are dealt to the shards in blocks, in turn, so that all get the same mix of work. */

enum { LARGEST_BLOCK = 4096 };

uint64_t block_size(uint64_t inputs);
/* How many of the inputs belong to the shard. */
uint64_t shard_size(struct shard shard, uint64_t inputs);

#endif
