/* What math.c tells math_tracking.c, after each event. None of it decides a value. */
#ifndef SUZY_MATH_TRACKING_H
#define SUZY_MATH_TRACKING_H

#include "core/suzy/math_flow.h"

/* What the CPU writes rests on nothing. */
ALWAYS_INLINE void track_store(struct ml_suzy_math *math, size_t byte)
{
    math_tags_store(math->tracking.rests_on, byte, 0);
    math->tracking.sign_taken[byte / 2] = false;
}

ALWAYS_INLINE void track_cd_sign(struct ml_suzy_math *math)
{
    math_tags_compute(math->tracking.rests_on, math_flows_of_c, ML_SPRSYS_SIGNED, KEEP_ALL);
    math->tracking.sign_taken[MATH_CD] = true;
    math->tracking.cd_sign_unset = false;
}

ALWAYS_INLINE void track_overflow_cleared(struct ml_suzy_math *math)
{
    math_tags_compute(math->tracking.rests_on, math_flows_of_m, 0, KEEP_ALL);
}

/* Another value of the assumption might have changed these parts, or what a read gave. */
ALWAYS_INLINE void track_doubt(struct ml_suzy_math *math, math_assumptions doubts, part_set parts)
{
    for (; parts; parts &= parts - 1)
        math->tracking.rests_on[__builtin_ctzll(parts)] |= doubts;
    math->tracking.touched |= doubts;
}

void math_track_multiply(struct ml_suzy_math *math);
void math_track_divide(struct ml_suzy_math *math);
void math_track_drawing(struct ml_suzy_math *math);
void math_track_power_on(struct ml_suzy_math *math);

/* Before an early write to E: the assumptions that decide whether it is a QbertRoot, and what it
 * then does. They go to math_track_early_e after it. */
math_assumptions math_doubts_of_early_e(const struct ml_suzy_math *math, uint64_t now);
void math_track_early_e(struct ml_suzy_math *math, math_assumptions doubts, bool qbert);

#endif
