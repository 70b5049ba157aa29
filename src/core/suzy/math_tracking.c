/* Follows, as tags, the assumptions on which each value in the math block rests, so that a
 * comparison with a console can say which one is in doubt. A result rests on all that its inputs
 * did (math_flow.h), and on its own rule. */
#include "core/suzy/math_tracking.h"

math_assumptions math_doubts_of_early_e(const struct ml_suzy_math *math, uint64_t now)
{
    math_assumptions doubts =
        math->tracking.rests_on[PART_TICKS] & (1 << ASSUME_QBERT | 1 << ASSUME_MODE_TICKS);
    if (math_end_in_doubt(&math->operation, now))
        doubts |= 1 << ASSUME_MODE_TICKS;
    if (math_multiplying(math, now))
        doubts |= 1 << ASSUME_QBERT;
    return doubts;
}

void math_track_early_e(struct ml_suzy_math *math, math_assumptions doubts, bool qbert)
{
    track_doubt(math, doubts,
                PARTS_ABCD | PARTS_EFGH | PARTS_JKLM | PARTS_FLAGS | PART(PART_TICKS));
    math->tracking.operation.qbert = qbert;
}

void math_track_drawing(struct ml_suzy_math *math)
{
    tags_give(math->tracking.rests_on, PARTS_LETTERS, 0);
    math->tracking.sign_taken[MATH_AB] = math->tracking.sign_taken[MATH_CD] = false;
}

void math_track_power_on(struct ml_suzy_math *math)
{
    math->tracking = (struct math_tracking){.ab_sign_unset = true, .cd_sign_unset = true};
    for (unsigned part = 0; part <= PART_CD_SIGN; part++)
        math->tracking.rests_on[part] = 1 << ASSUME_POWER_ON;
}

/* For tools */

struct math_sign math_sign(const struct ml_suzy_math *math, enum math_cell cell)
{
    const struct math_tracking *tracking = &math->tracking;
    return (struct math_sign){
        .negative = cell == MATH_AB ? math->ab_negative : math->cd_negative,
        .ever_set = !(cell == MATH_AB ? tracking->ab_sign_unset : tracking->cd_sign_unset),
        .of_this_value = tracking->sign_taken[cell],
    };
}

void math_set_sign(struct ml_suzy_math *math, enum math_cell cell, bool negative)
{
    *(cell == MATH_AB ? &math->ab_negative : &math->cd_negative) = negative;
    *(cell == MATH_AB ? &math->tracking.ab_sign_unset : &math->tracking.cd_sign_unset) = false;
}

bool math_never_written(const struct ml_suzy_math *math, unsigned byte)
{
    return math->tracking.rests_on[byte] == 1 << ASSUME_POWER_ON && !math->holds_result[byte] &&
           !(byte & 1 && math->tracking.sign_taken[byte / 2]);
}

/* What a result or flag rests on merely because of when it is read. */
static unsigned timing_rests_on(const ml_suzy_math *math, uint64_t tick)
{
    if (math_end_in_doubt(&math->operation, tick))
        return 1 << ASSUME_MODE_TICKS | 1 << ASSUME_EARLY_READ;
    return math_busy(math, tick) ? 1 << ASSUME_EARLY_READ : 0;
}

static unsigned busy_flag_rests_on(const ml_suzy_math *math, uint64_t tick)
{
    unsigned set = math_end_in_doubt(&math->operation, tick) ? 1 << ASSUME_MODE_TICKS : 0;
    if (tick - math->operation.started < math_divide_ticks(0) + math_multiply_ticks(MATH_SMAC, 0))
        set |= math->tracking.rests_on[PART_TICKS];
    return set;
}

static unsigned status_rests_on(const ml_suzy_math *math, uint8_t bits, uint64_t tick)
{
    unsigned set = 0;
    if (bits & ML_SPRSYS_BUSY)
        set |= busy_flag_rests_on(math, tick);
    if (bits & ML_SPRSYS_MATHBIT)
        set |= math->tracking.rests_on[PART_OVERFLOW] | timing_rests_on(math, tick);
    if (bits & ML_SPRSYS_LAST_CARRY)
        set |= math->tracking.rests_on[PART_CARRY] | timing_rests_on(math, tick);
    return set;
}

unsigned ml_suzy_math_rests_on(const ml_suzy_math *math, uint16_t address, uint8_t bits,
                               uint64_t tick)
{
    uint8_t offset = (uint8_t)address;
    unsigned byte = offset % MATH_MIRROR;
    if (!math)
        return 0;
    if (offset == (ML_SPRSYS & 0xFF))
        return status_rests_on(math, bits, tick);
    if (!math_parts_read(offset, bits))
        return 0;

    bool latest_result = math->holds_result[byte] && math_writes_cell(&math->operation, byte / 2);
    return math->tracking.rests_on[byte] | (latest_result ? timing_rests_on(math, tick) : 0);
}
