/* Follows what earlier code left in Suzy through one call, to find which of it the call can have
 * noticed. Only that needs to be varied. It may name too much, but never too little. */
#ifndef SWEEP_LEFTOVERS_H
#define SWEEP_LEFTOVERS_H

#include "core/lynx/observer.h"
#include "tools/sweep/variant.h"

/* Bit N stands for factor N. */
typedef value_tag factor_set;

/* For each part of the math block, the leftovers on which it rests. */
struct leftover_tags {
    factor_set of[MATH_PART_COUNT];
};

struct leftovers {
    struct observer observer;
    const struct ml_suzy_math *math;
    struct leftover_tags at_entry, now;
    /* What running operations have replaced, and an early read may still see. */
    factor_set replaced, replaced_flags;
    factor_set noticed;
};

/* The structure must not move until its console is freed. */
void leftovers_attach(struct leftovers *leftovers, ml_lynx *lynx);

static inline void leftovers_begin_call(struct leftovers *leftovers)
{
    leftovers->now = leftovers->at_entry;
    leftovers->replaced = leftovers->replaced_flags = leftovers->noticed = 0;
}

#endif
