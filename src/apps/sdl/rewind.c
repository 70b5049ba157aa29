#include "apps/sdl/rewind.h"

#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    INTERVAL_TICKS = ML_TICKS_PER_SECOND / 32, /* two frames at 50 or 60 Hz, three at 75 */
    MOST_STEPS = 16384,
};

struct rewind_step {
    uint8_t *packed;
    size_t size;
};

struct rewind {
    size_t state_size, budget, used;
    uint8_t *newest, *spare;
    bool has_newest;
    uint64_t newest_tick;
    struct rewind_step steps[MOST_STEPS]; /* a ring */
    size_t first, count;
};

struct rewind *rewind_new(const ml_lynx *lynx, size_t budget)
{
    struct rewind *rewind = allocate(1, sizeof *rewind);
    rewind->state_size = ml_lynx_state_size(lynx);
    rewind->budget = budget;
    rewind->newest = allocate(rewind->state_size, 1);
    rewind->spare = allocate(rewind->state_size, 1);
    return rewind;
}

static void forget(struct rewind *rewind, struct rewind_step *step)
{
    free(step->packed);
    rewind->used -= step->size;
    rewind->count--;
}

static void forget_oldest(struct rewind *rewind)
{
    forget(rewind, &rewind->steps[rewind->first]);
    rewind->first = (rewind->first + 1) % MOST_STEPS;
}

void rewind_free(struct rewind *rewind)
{
    if (!rewind)
        return;
    while (rewind->count)
        forget_oldest(rewind);
    free(rewind->newest);
    free(rewind->spare);
    free(rewind);
}

static void exclusive_or(uint8_t *restrict target, const uint8_t *restrict source, size_t size)
{
    for (size_t i = 0; i < size; i++)
        target[i] ^= source[i];
}

static void keep_difference(struct rewind *rewind, const uint8_t *difference)
{
    uLongf size = compressBound((uLong)rewind->state_size);
    uint8_t *packed = reallocate(NULL, size, 1);
    bool packed_well =
        compress2(packed, &size, difference, (uLong)rewind->state_size, Z_BEST_SPEED) == Z_OK;
    /* Without this link, nothing older can be reached. */
    while (rewind->count &&
           (!packed_well || rewind->count == MOST_STEPS || rewind->used + size > rewind->budget))
        forget_oldest(rewind);
    if (!packed_well) {
        free(packed);
        return;
    }
    rewind->steps[(rewind->first + rewind->count++) % MOST_STEPS] =
        (struct rewind_step){reallocate(packed, size, 1), size};
    rewind->used += size;
}

void rewind_record(struct rewind *rewind, ml_lynx *lynx)
{
    /* After a reset or a loaded state the difference wraps round, and so is large. */
    if (rewind->has_newest && ml_lynx_ticks(lynx) - rewind->newest_tick < INTERVAL_TICKS)
        return;
    uint8_t *older = rewind->newest, *newer = rewind->spare;
    if (!ml_lynx_save_state(lynx, newer, rewind->state_size, NULL))
        return;
    if (rewind->has_newest) {
        exclusive_or(older, newer, rewind->state_size);
        keep_difference(rewind, older);
    }
    rewind->newest = newer;
    rewind->spare = older;
    rewind->newest_tick = ml_lynx_ticks(lynx);
    rewind->has_newest = true;
}

static bool drop_newest(struct rewind *rewind)
{
    if (!rewind->count)
        return false;
    struct rewind_step *step = &rewind->steps[(rewind->first + rewind->count - 1) % MOST_STEPS];
    uLongf size = (uLongf)rewind->state_size;
    if (uncompress(rewind->spare, &size, step->packed, (uLong)step->size) != Z_OK)
        return false;
    exclusive_or(rewind->newest, rewind->spare, rewind->state_size);
    forget(rewind, step);
    return true;
}

bool rewind_step(struct rewind *rewind, ml_lynx *lynx)
{
    if (!rewind->has_newest || (ml_lynx_ticks(lynx) == rewind->newest_tick && !drop_newest(rewind)))
        return false;
    if (!ml_lynx_load_state(lynx, rewind->newest, rewind->state_size, NULL))
        return false;
    rewind->newest_tick = ml_lynx_ticks(lynx);
    return true;
}
