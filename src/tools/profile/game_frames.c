#include "tools/profile/game_frames.h"

#include "support/os/memory.h"
#include <stdlib.h>

/* Frames that wait for the display differ by less than this, which is a line or so. */
enum { JITTER_TICKS = 2000 };

static struct profile_cost less(struct profile_cost a, struct profile_cost b)
{
    return (struct profile_cost){a.own - b.own, a.total - b.total, a.own_idle - b.own_idle,
                                 a.total_idle - b.total_idle};
}

/* The longer; or, of two that are as long, the one with less time to spare. */
static bool is_worse(const struct game_frame *a, const struct game_frame *b)
{
    if (a->ticks > b->ticks + JITTER_TICKS || b->ticks > a->ticks + JITTER_TICKS)
        return a->ticks > b->ticks;
    return a->ticks - a->parts[PART_IDLE] > b->ticks - b->parts[PART_IDLE];
}

static uint64_t end_of_frames(const struct profile *profile)
{
    const struct game_frames *frames = &profile->frames;
    const struct game_frame *last = frames->count ? &frames->items[frames->count - 1] : NULL;
    return last ? last->first_tick + last->ticks : profile->first_tick;
}

const struct game_frame *game_frames_end(struct profile *profile, const struct places *places,
                                         uint64_t parts_before[PART_COUNT], uint64_t now)
{
    struct game_frames *frames = &profile->frames;
    uint64_t began = end_of_frames(profile);
    struct game_frame *frame = array_add(frames);
    *frame = (struct game_frame){.first_tick = began, .ticks = now - began};
    for (enum profile_part part = 0; part < PART_COUNT; part++) {
        frame->parts[part] = profile->parts[part] - parts_before[part];
        parts_before[part] = profile->parts[part];
    }
    bool is_worst = frames->count <= 2 || is_worse(frame, &frames->items[frames->worst]);
    if (is_worst)
        frames->worst = frames->count - 1;
    for (size_t i = 0; i < places->accounts.count; i++) {
        struct account *account = places->accounts.items[i];
        if (is_worst) {
            account->function.worst = less(account->function.cost, account->after_last_frame);
            account->function.spans_worst = account->active && account->last_event <= began;
        }
        account->after_last_frame = account->function.cost;
        if (frames->count == 1)
            account->after_first_frame = account->function.cost;
    }
    return frame;
}

int64_t profile_excess(const struct profile_function *function)
{
    return (int64_t)(function->spans_worst
                         ? own_work(function->worst) - own_work(function->usual)
                         : total_work(function->worst) - total_work(function->usual));
}

static int compare_suspects(const void *left, const void *right)
{
    const struct profile_function *a = *(void *const *)left, *b = *(void *const *)right;
    if (profile_excess(a) != profile_excess(b))
        return profile_excess(a) > profile_excess(b) ? -1 : 1;
    return (int)a->place.address - (int)b->place.address;
}

/* If the worst is the only one, it is also the usual one. */
static void find_usual(struct game_frames *frames, const struct places *places)
{
    bool is_only = frames->count == 2;
    uint64_t others = is_only ? 1 : frames->count - 2;
    for (enum profile_part part = 0; part < PART_COUNT; part++) {
        for (size_t i = 1; i < frames->count; i++)
            if (i != frames->worst || is_only)
                frames->usual_parts[part] += frames->items[i].parts[part];
        frames->usual_parts[part] /= others;
    }
    for (size_t i = 0; i < places->accounts.count; i++) {
        struct account *account = places->accounts.items[i];
        struct profile_cost sum = less(account->after_last_frame, account->after_first_frame);
        if (!is_only)
            sum = less(sum, account->function.worst);
        account->function.usual = (struct profile_cost){
            sum.own / others, sum.total / others, sum.own_idle / others, sum.total_idle / others};
        if (account->function.worst.total > 0)
            *array_add(&frames->suspects) = &account->function;
    }
    if (frames->suspects.count > 0)
        qsort((void *)frames->suspects.items, frames->suspects.count, sizeof(void *),
              compare_suspects);
}

static int compare_lengths(const void *left, const void *right)
{
    const struct game_frame *a = *(void *const *)left, *b = *(void *const *)right;
    return a->ticks != b->ticks ? (a->ticks > b->ticks ? -1 : 1) : (a > b) - (a < b);
}

static void find_late(struct game_frames *frames, uint64_t picture_ticks)
{
    size_t count = frames->count - 1;
    const struct game_frame **sorted = allocate(count, sizeof(void *));
    for (size_t i = 0; i < count; i++)
        sorted[i] = &frames->items[i + 1];
    qsort((void *)sorted, count, sizeof(void *), compare_lengths);
    frames->median_ticks = sorted[count / 2]->ticks;
    for (size_t i = 0; i < count && sorted[i]->ticks > frames->median_ticks + picture_ticks / 2;
         i++)
        *array_add(&frames->late) = (size_t)(sorted[i] - frames->items);
    free((void *)sorted);
}

void game_frames_finish(struct profile *profile, const struct places *places, uint64_t pictures)
{
    struct game_frames *frames = &profile->frames;
    uint64_t end = end_of_frames(profile);
    frames->unfinished_ticks = profile->first_tick + profile->ticks - end;
    if (frames->count < 2)
        return;
    frames->fps = (double)(frames->count - 1) * ML_TICKS_PER_SECOND /
                  (double)(end - frames->items[1].first_tick);
    find_late(frames, earlier(profile->ticks / later(pictures, 1), ML_TICKS_PER_SECOND / 50));
    find_usual(frames, places);
}
