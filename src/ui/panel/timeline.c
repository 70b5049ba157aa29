#include "ui/panel/timeline.h"

#include "core/base/ticks.h"

void timeline_cut(struct timeline *timeline, uint64_t tick)
{
    if (!timeline->total)
        return;
    struct stretch *latest = &timeline->stretches[(timeline->total - 1) % TIMELINE_LENGTH];
    latest->end = earlier(latest->end, tick);
}

void timeline_add(struct timeline *timeline, uint64_t start, uint64_t end)
{
    timeline_cut(timeline, start);
    timeline->stretches[timeline->total++ % TIMELINE_LENGTH] = (struct stretch){start, end};
}

static size_t oldest(const struct timeline *timeline)
{
    return timeline->total > TIMELINE_LENGTH ? timeline->total - TIMELINE_LENGTH : 0;
}

/* The number of the first stretch that starts at `tick` or later. */
static size_t first_from(const struct timeline *timeline, uint64_t tick)
{
    size_t low = oldest(timeline), high = timeline->total;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (timeline->stretches[middle % TIMELINE_LENGTH].start < tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint64_t timeline_busy(const struct timeline *timeline, uint64_t start, uint64_t end)
{
    uint64_t busy = 0;
    for (size_t i = first_from(timeline, end); i > oldest(timeline); i--) {
        const struct stretch *stretch = &timeline->stretches[(i - 1) % TIMELINE_LENGTH];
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
