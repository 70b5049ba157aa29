#include "tools/history/timeline.h"

#include "core/base/ticks.h"
#include <string.h>

/* The index of the first stretch that starts at `tick` or later. */
static size_t first_from(const struct timeline *timeline, uint64_t tick)
{
    size_t low = 0, high = timeline->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (timeline->stretches[middle].start < tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void drop_oldest(struct timeline *timeline, size_t count)
{
    struct stretch *stretches = timeline->stretches;
    timeline->count -= count;
    memmove(stretches, stretches + count, timeline->count * sizeof *stretches);
    memset(stretches + timeline->count, 0, count * sizeof *stretches);
}

void timeline_forget_old(struct timeline *timeline, uint64_t now)
{
    size_t earlier_ones = first_from(timeline, now - earlier(now, TIMELINE_TICKS));
    if (earlier_ones > 1) /* the last of them may have run on */
        drop_oldest(timeline, earlier_ones - 1);
}

void timeline_cut(struct timeline *timeline, uint64_t tick)
{
    if (!timeline->count)
        return;
    struct stretch *latest = &timeline->stretches[timeline->count - 1];
    latest->end = earlier(latest->end, tick);
}

void timeline_add(struct timeline *timeline, uint64_t start, uint64_t end)
{
    timeline_cut(timeline, start);
    if (timeline->count == TIMELINE_LENGTH)
        drop_oldest(timeline, TIMELINE_LENGTH / 16);
    timeline->stretches[timeline->count++] = (struct stretch){start, end};
}

uint64_t timeline_busy(const struct timeline *timeline, uint64_t start, uint64_t end)
{
    uint64_t busy = 0;
    for (size_t i = first_from(timeline, end); i > 0; i--) {
        const struct stretch *stretch = &timeline->stretches[i - 1];
        if (stretch->end <= start)
            break;
        busy += earlier(stretch->end, end) - later(stretch->start, start);
    }
    return busy;
}

size_t timeline_count(const struct timeline *timeline, uint64_t start, uint64_t end)
{
    return first_from(timeline, end) - first_from(timeline, start);
}
