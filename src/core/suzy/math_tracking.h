/* What math.c tells math_tracking.c, after each event. None of it decides a value. What
 * every operation does is inline, for speed. */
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

/* Nearly every program polls SPRSYS, and so would see whether the flags change early or late. */
ALWAYS_INLINE void track_new_flags(struct ml_suzy_math *math)
{
    if ((math->flags ^ math->operation.old_flags) & ~ML_SPRSYS_UNSAFE)
        track_doubt(math, 1 << ASSUME_EARLY_READ, 0);
}

ALWAYS_INLINE void track_multiply(struct ml_suzy_math *math)
{
    struct math_tracking *tracking = &math->tracking;
    value_tag *rests_on = tracking->rests_on;

    math_tags_compute(rests_on, math_flows_of_a, math->modes, KEEP_ALL);
    tracking->operation = (struct math_operation_origin){0};
    if (math->modes & ML_SPRSYS_SIGNED) {
        tracking->sign_taken[MATH_AB] = true;
        tracking->ab_sign_unset = false;
        tracking->operation.cd_sign_stale = !tracking->sign_taken[MATH_CD];
        tracking->operation.cd_sign_unset = tracking->cd_sign_unset;
    }
    if (math->modes & ML_SPRSYS_ACCUMULATE) {
        /* A sum is judged whole. If it wrapped round, the flag's past no longer matters. */
        tags_give(rests_on, PARTS_JKLM, rests_on[PART_CARRY]);
        if (math_group(math, MATH_JKLM) < math->operation.old_jklm)
            rests_on[PART_OVERFLOW] = rests_on[PART_CARRY];
    } else {
        rests_on[PART_CARRY] = rests_on[2 * MATH_EFGH];
    }
    if (math_has_one_mode(&math->operation))
        track_doubt(math, 1 << ASSUME_MODE_TICKS, 0);
    track_new_flags(math);
}

ALWAYS_INLINE void track_divide(struct ml_suzy_math *math)
{
    struct math_tracking *tracking = &math->tracking;
    math_tags_compute(tracking->rests_on, math_flows_of_e, 0, KEEP_ALL);
    tracking->operation = (struct math_operation_origin){0};
    tracking->sign_taken[MATH_AB] = tracking->sign_taken[MATH_CD] = false;
    /* An exact division is measured to leave 0. */
    if ((math->flags & ~ML_SPRSYS_UNSAFE) == ML_SPRSYS_LAST_CARRY)
        track_doubt(math, 1 << ASSUME_REMAINDER, PARTS_LM);
    track_new_flags(math);
}

void math_track_drawing(struct ml_suzy_math *math);
void math_track_power_on(struct ml_suzy_math *math);

/* Before an early write to E: the assumptions that decide whether it is a QbertRoot, and what it
 * then does. They go to math_track_early_e after it. */
math_assumptions math_doubts_of_early_e(const struct ml_suzy_math *math, uint64_t now);
void math_track_early_e(struct ml_suzy_math *math, math_assumptions doubts, bool qbert);

#endif
