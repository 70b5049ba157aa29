/* Keeps track of the assumptions on which each value in the math block rests, so that a comparison
 * with a console can say which one is in doubt. Each event goes to the hardware (math.c), and is
 * then accounted for here. A result rests on all that its inputs did, and on its own rule. */
#include "core/suzy/math.h"

#include "core/base/compiler.h"

/* Cells */

static math_assumptions cell_rests_on(const struct math_tracking *tracking, enum math_cell cell)
{
    return tracking->rests_on[2 * cell] | tracking->rests_on[2 * cell + 1];
}

static math_assumptions group_rests_on(const struct math_tracking *tracking, enum math_cell group)
{
    return cell_rests_on(tracking, group) | cell_rests_on(tracking, group + 1);
}

static void give_cell(struct math_tracking *tracking, unsigned cell, math_assumptions set)
{
    tracking->rests_on[2 * cell] = tracking->rests_on[2 * cell + 1] = set;
}

static void give_group(struct math_tracking *tracking, enum math_cell group, math_assumptions set)
{
    give_cell(tracking, group, set);
    give_cell(tracking, group + 1, set);
}

static void add_to_group(struct math_tracking *tracking, enum math_cell group, math_assumptions set)
{
    for (unsigned byte = 0; byte < 4; byte++)
        tracking->rests_on[2 * group + byte] |= set;
}

/* Signs and flags */

/* Negating makes the high byte depend on the low one. */
static void track_sign(struct math_tracking *tracking, enum math_cell cell)
{
    tracking->rests_on[2 * cell + 1] = tracking->rests_on[2 * cell];
    tracking->sign_taken[cell] = true;
}

/* Comes before an event that loses the overflow flag under some value of `overflow-loss`. */
static void track_danger_to_overflow(struct ml_suzy_math *math)
{
    if (UNLIKELY(math->flags & ML_SPRSYS_MATHBIT)) {
        math->tracking.overflow_rests_on |= 1 << ASSUME_OVERFLOW_LOSS;
        math->tracking.touched |= 1 << ASSUME_OVERFLOW_LOSS;
    }
}

/* Nearly every program polls SPRSYS, and so would see whether the flags change early or late. */
static void track_new_flags(struct ml_suzy_math *math)
{
    if ((math->flags ^ math->operation.old_flags) & ~ML_SPRSYS_UNSAFE)
        math->tracking.touched |= 1 << ASSUME_EARLY_READ;
}

/* Operations */

static bool has_one_mode(const struct math_operation *operation)
{
    return operation->kind == MATH_SMUL || operation->kind == MATH_MAC;
}

bool math_end_in_doubt(const struct math_operation *operation, uint64_t now)
{
    uint64_t elapsed = now - operation->started;
    return has_one_mode(operation) && elapsed >= MULTIPLY_TICKS && elapsed < FULL_MULTIPLY_TICKS;
}

static void track_multiply(struct ml_suzy_math *math)
{
    struct math_tracking *tracking = &math->tracking;
    struct math_operation_origin origin = {.rests_on = group_rests_on(tracking, MATH_ABCD)};

    if (math->modes & ML_SPRSYS_SIGNED) {
        track_sign(tracking, MATH_AB);
        tracking->ab_sign_unset = false;
        origin.rests_on |= tracking->cd_sign_rests_on;
        origin.cd_sign_stale = !tracking->sign_taken[MATH_CD];
        origin.cd_sign_unset = tracking->cd_sign_unset;
    }
    give_group(tracking, MATH_EFGH, origin.rests_on);
    if (math->modes & ML_SPRSYS_ACCUMULATE) {
        origin.rests_on |= group_rests_on(tracking, MATH_JKLM);
        give_group(tracking, MATH_JKLM, origin.rests_on);
        /* If this sum wrapped round, the flag's past no longer matters. */
        if (math_group(math, MATH_JKLM) < math->operation.old_jklm)
            tracking->overflow_rests_on = 0;
        tracking->overflow_rests_on |= origin.rests_on;
    }
    tracking->operation = origin;
    if (has_one_mode(&math->operation))
        tracking->touched |= 1 << ASSUME_MODE_TICKS;
    track_new_flags(math);
}

ALWAYS_INLINE void track_divide(struct ml_suzy_math *math)
{
    struct math_tracking *tracking = &math->tracking;
    math_assumptions divisor = cell_rests_on(tracking, MATH_NP);
    math_assumptions inputs = divisor | group_rests_on(tracking, MATH_EFGH);
    /* An exact division is measured to leave 0. */
    bool inexact = (math->flags & ~ML_SPRSYS_UNSAFE) == ML_SPRSYS_LAST_CARRY;
    math_assumptions remainder = inexact ? 1 << ASSUME_REMAINDER : 0;

    tracking->operation =
        (struct math_operation_origin){.rests_on = inputs, .ticks_rest_on = divisor};
    give_group(tracking, MATH_ABCD, inputs);
    tracking->sign_taken[MATH_AB] = tracking->sign_taken[MATH_CD] = false;
    give_cell(tracking, MATH_LM, inputs | remainder);
    give_cell(tracking, MATH_JK, 0);
    tracking->overflow_rests_on = divisor;
    tracking->touched |= remainder;
    track_new_flags(math);
}

/* Writes */

void math_write_c(struct ml_suzy_math *math, uint8_t value)
{
    struct math_tracking *tracking = &math->tracking;
    math_track_store(tracking, ML_MATHC % MATH_MIRROR);
    if (math->modes & ML_SPRSYS_SIGNED) {
        track_sign(tracking, MATH_CD);
        tracking->cd_sign_rests_on = tracking->rests_on[2 * MATH_CD];
        tracking->cd_sign_unset = false;
    }
    math_hardware_write_c(math, value);
}

void math_write_a(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    math_track_store(&math->tracking, ML_MATHA % MATH_MIRROR);
    track_danger_to_overflow(math);
    math_hardware_write_a(math, value, now);
    track_multiply(math);
}

ALWAYS_INLINE void write_e(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    math_hardware_write_e(math, value, now);
    if (math->operation.kind == MATH_DIV) { /* or else the write was ignored */
        math_track_store(&math->tracking, ML_MATHE % MATH_MIRROR);
        track_divide(math);
    }
}

/* E is written so soon after another operation's start that some assumption makes it a QbertRoot.
 * All that follows rests on those which decide whether it is. */
NOINLINE static void write_e_early(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    struct math_tracking *tracking = &math->tracking;
    bool qbert = math_multiplying(math, now);
    math_assumptions doubts =
        tracking->operation.ticks_rest_on & (1 << ASSUME_QBERT | 1 << ASSUME_MODE_TICKS);
    if (math_end_in_doubt(&math->operation, now))
        doubts |= 1 << ASSUME_MODE_TICKS;
    if (qbert)
        doubts |= 1 << ASSUME_QBERT;

    write_e(math, value, now);
    add_to_group(tracking, MATH_ABCD, doubts);
    add_to_group(tracking, MATH_EFGH, doubts);
    add_to_group(tracking, MATH_JKLM, doubts);
    tracking->operation.qbert = qbert;
    tracking->operation.rests_on |= doubts;
    tracking->operation.ticks_rest_on |= doubts;
    tracking->overflow_rests_on |= doubts;
    tracking->touched |= doubts;
}

void math_write_e(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    if (now - math->operation.started < FULL_MULTIPLY_TICKS)
        write_e_early(math, value, now);
    else
        write_e(math, value, now);
}

void math_write_m(struct ml_suzy_math *math, uint8_t value)
{
    math_track_store(&math->tracking, ML_MATHM % MATH_MIRROR);
    math->tracking.overflow_rests_on = 0;
    math_hardware_write_m(math, value);
}

void math_write_other(struct ml_suzy_math *math, uint8_t offset, uint8_t value)
{
    if (offset % MATH_MIRROR < SUZY_CELL_BYTES)
        math_track_store(&math->tracking, offset % MATH_MIRROR);
    if (offset < SUZY_CELL_BYTES)
        track_danger_to_overflow(math);
    math_hardware_write_other(math, offset, value);
}

/* Other events */

uint8_t math_read_any_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    if (offset < SUZY_CELL_BYTES)
        track_danger_to_overflow(math);
    if (math_busy(math, now) && math_writes_cell(&math->operation, offset % MATH_MIRROR / 2))
        math->tracking.touched |= 1 << ASSUME_EARLY_READ;
    return math_hardware_read(math, offset, now);
}

void math_yield_to_sprites(struct ml_suzy_math *math, uint64_t now)
{
    (void)now; /* a running operation has stored its results already */
    give_group(&math->tracking, MATH_ABCD, 0);
    math->tracking.sign_taken[MATH_AB] = math->tracking.sign_taken[MATH_CD] = false;
    give_cell(&math->tracking, MATH_NP, 0);
    give_group(&math->tracking, MATH_EFGH, 0);
    give_group(&math->tracking, MATH_JKLM, 0);
    track_danger_to_overflow(math);
    math_hardware_yield(math);
}

void math_power_on(struct ml_suzy_math *math)
{
    math->tracking = (struct math_tracking){
        .cd_sign_rests_on = 1 << ASSUME_POWER_ON, .ab_sign_unset = true, .cd_sign_unset = true};
    for (unsigned cell = 0; cell < SUZY_CELL_COUNT; cell++)
        give_cell(&math->tracking, cell, 1 << ASSUME_POWER_ON);
    math_hardware_power_on(math);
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

void math_set_cell(struct ml_suzy_math *math, unsigned cell, uint16_t value)
{
    math_store_byte(math, 2 * cell, (uint8_t)value);
    math_store_byte(math, 2 * cell + 1, (uint8_t)(value >> 8));
    give_cell(&math->tracking, cell, 0);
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
    if (tick - math->operation.started < LONGEST_DIVIDE_TICKS + FULL_MULTIPLY_TICKS)
        set |= math->tracking.operation.ticks_rest_on;
    return set;
}

static unsigned status_rests_on(const ml_suzy_math *math, uint8_t bits, uint64_t tick)
{
    unsigned set = 0;
    if (bits & ML_SPRSYS_BUSY)
        set |= busy_flag_rests_on(math, tick);
    if (bits & ML_SPRSYS_MATHBIT)
        set |= math->tracking.overflow_rests_on | timing_rests_on(math, tick);
    if (bits & ML_SPRSYS_LAST_CARRY)
        set |= math->tracking.operation.rests_on | timing_rests_on(math, tick);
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
    if (offset >= MATH_END || byte >= SUZY_CELL_BYTES || bits == 0)
        return 0;

    bool latest_result = math->holds_result[byte] && math_writes_cell(&math->operation, byte / 2);
    return math->tracking.rests_on[byte] | (latest_result ? timing_rests_on(math, tick) : 0);
}
