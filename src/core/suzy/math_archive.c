/* The math block in a save state. The assumptions are settings, and are not saved. */
#include "core/base/archive.h"
#include "core/base/ticks.h"
#include "core/suzy/math.h"
#include <string.h>

enum { FLAG_BITS = ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY | ML_SPRSYS_UNSAFE };

/* The format packs all that is known of a byte's origin into one byte, and of a sign into one. */
enum { SAVED_RESTS_ON = 0x3F, SAVED_SIGN_TAKEN = 0x40, SAVED_RESULT = 0x80 };
enum { SAVED_NEGATIVE = 1, SAVED_UNSET = 2, SAVED_STALE = 4 };
_Static_assert((EVERY_ASSUMPTION & ~SAVED_RESTS_ON) == 0,
               "a seventh assumption needs a new version of the save state");

static void archive_bits(struct archive *archive, uint8_t *field, unsigned allowed)
{
    archive_u8(archive, field);
    archive_require(archive, (*field & ~allowed) == 0);
}

static void archive_rests_on(struct archive *archive, value_tag *rests_on)
{
    uint8_t saved = (uint8_t)*rests_on;
    archive_bits(archive, &saved, EVERY_ASSUMPTION);
    *rests_on = saved;
}

/* `unset` and `stale` are NULL for a sign that cannot be so. */
static void archive_sign(struct archive *archive, bool *negative, bool *unset, bool *stale)
{
    uint8_t saved =
        (uint8_t)((*negative ? SAVED_NEGATIVE : 0) | (unset && *unset ? SAVED_UNSET : 0) |
                  (stale && *stale ? SAVED_STALE : 0));
    archive_bits(archive, &saved,
                 SAVED_NEGATIVE | (unset ? SAVED_UNSET : 0U) | (stale ? SAVED_STALE : 0U));
    *negative = saved & SAVED_NEGATIVE;
    if (unset)
        *unset = saved & SAVED_UNSET;
    if (stale)
        *stale = saved & SAVED_STALE;
}

static void archive_cell(struct ml_suzy_math *math, struct archive *archive, unsigned cell)
{
    struct math_tracking *tracking = &math->tracking;
    archive_u16(archive, &math->cells[cell]);
    for (unsigned high = 0; high < 2; high++) {
        bool *holds_result = &math->holds_result[2 * cell + high];
        uint8_t saved =
            (uint8_t)(tracking->rests_on[2 * cell + high] | (*holds_result ? SAVED_RESULT : 0) |
                      (high && tracking->sign_taken[cell] ? SAVED_SIGN_TAKEN : 0));
        archive_bits(archive, &saved, high ? 0xFF : SAVED_RESTS_ON | SAVED_RESULT);
        tracking->rests_on[2 * cell + high] = saved & SAVED_RESTS_ON;
        *holds_result = saved & SAVED_RESULT;
        if (high)
            tracking->sign_taken[cell] = saved & SAVED_SIGN_TAKEN;
    }
}

static void archive_operation(struct ml_suzy_math *math, struct archive *archive, uint64_t now)
{
    struct math_operation *operation = &math->operation;
    struct math_operation_origin *origin = &math->tracking.operation;

    archive_tick(archive, &operation->started);
    archive_tick(archive, &operation->done_at);
    archive_u32(archive, &operation->left);
    archive_u16(archive, &operation->right);
    archive_sign(archive, &operation->left_negative, NULL, NULL);
    archive_sign(archive, &operation->right_negative, &origin->cd_sign_unset,
                 &origin->cd_sign_stale);
    archive_u32(archive, &operation->old_result);
    archive_u32(archive, &operation->old_jklm);
    archive_bits(archive, &operation->old_flags, FLAG_BITS);
    archive_u8(archive, &operation->kind);
    archive_rests_on(archive, &math->tracking.rests_on[PART_CARRY]);
    archive_rests_on(archive, &math->tracking.rests_on[PART_TICKS]);
    archive_bool(archive, &origin->qbert);

    archive_require(archive, operation->kind == MATH_DIV || ((operation->kind & ~MATH_SMAC) == 0 &&
                                                             operation->left <= 0xFFFF));
    archive_require(archive, operation->started <= now);
    archive_require(archive, operation->done_at - operation->started <= math_divide_ticks(0));
}

void math_archive(struct ml_suzy_math *math, struct archive *archive, uint64_t now)
{
    struct math_tracking *tracking = &math->tracking;
    for (unsigned cell = 0; cell < SUZY_CELL_COUNT; cell++)
        archive_cell(math, archive, cell);
    archive_operation(math, archive, now);
    archive_bits(archive, &math->modes, MATH_SMAC);
    archive_bits(archive, &math->flags, FLAG_BITS);
    archive_rests_on(archive, &tracking->rests_on[PART_OVERFLOW]);
    archive_rests_on(archive, &tracking->rests_on[PART_CD_SIGN]);
    archive_sign(archive, &math->ab_negative, &tracking->ab_sign_unset, NULL);
    archive_sign(archive, &math->cd_negative, &tracking->cd_sign_unset, NULL);
}

/* The block on its own is a tag and then the same fields. The rest is zero. */
static bool archive_alone(struct ml_suzy_math *math, struct archive archive)
{
    enum { STATE_TAG = 'S' | 'Z' << 8 | 'M' << 16 | '1' << 24 };
    uint32_t tag = STATE_TAG;
    archive.size = ML_SUZY_MATH_STATE_SIZE;
    archive_u32(&archive, &tag);
    math_archive(math, &archive, NEVER);
    return tag == STATE_TAG && !archive.damaged;
}

bool ml_suzy_math_save(const ml_suzy_math *math, uint8_t state[ML_SUZY_MATH_STATE_SIZE])
{
    if (!math || !state)
        return false;
    ml_suzy_math copy = *math;
    memset(state, 0, ML_SUZY_MATH_STATE_SIZE);
    return archive_alone(&copy, (struct archive){.target = state});
}

bool ml_suzy_math_load(ml_suzy_math *math, const uint8_t state[ML_SUZY_MATH_STATE_SIZE])
{
    if (!math || !state)
        return false;
    ml_suzy_math loaded = *math;
    if (!archive_alone(&loaded, (struct archive){.source = state}))
        return false;
    *math = loaded;
    return true;
}
