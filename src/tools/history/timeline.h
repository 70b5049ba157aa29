/* When a unit was busy: its latest stretches of work, in ticks. */
#ifndef HISTORY_TIMELINE_H
#define HISTORY_TIMELINE_H

#include <mathland/lynx.h>

/* How far back it reaches. That time has no room for more whole multiplies than its length. */
enum { TIMELINE_TICKS = ML_TICKS_PER_SECOND / 25, TIMELINE_LENGTH = 16384 };

/* Starts zeroed. */
struct timeline {
    size_t count;
    struct stretch {
        uint64_t start, end;
    } stretches[TIMELINE_LENGTH];
};

/* Stretches come in order. One that is still running at `start` ends there. */
void timeline_add(struct timeline *timeline, uint64_t start, uint64_t end);
/* Ends the latest stretch at `tick`, if it is still running then. */
void timeline_cut(struct timeline *timeline, uint64_t tick);
/* Drops the stretches that are out of reach, and zeroes their room, so that snapshots share it. */
void timeline_forget_old(struct timeline *timeline, uint64_t now);
/* The busy ticks from `start` up to `end`. */
uint64_t timeline_busy(const struct timeline *timeline, uint64_t start, uint64_t end);
/* The stretches that began from `start` up to `end`. */
size_t timeline_count(const struct timeline *timeline, uint64_t start, uint64_t end);

#endif
