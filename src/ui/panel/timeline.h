/* When a unit was busy: its latest stretches of work, in ticks. */
#ifndef PANEL_TIMELINE_H
#define PANEL_TIMELINE_H

#include <stddef.h>
#include <stdint.h>

/* A frame of 1/25 s has no room for more multiplies than this. */
enum { TIMELINE_LENGTH = 16384 };

/* Starts zeroed. */
struct timeline {
    struct stretch {
        uint64_t start, end;
    } stretches[TIMELINE_LENGTH]; /* a ring */
    size_t total;
};

/* Stretches come in order. One that is still running at `start` ends there. */
void timeline_add(struct timeline *timeline, uint64_t start, uint64_t end);
/* Ends the latest stretch at `tick`, if it is still running then. */
void timeline_cut(struct timeline *timeline, uint64_t tick);
/* The busy ticks from `start` up to `end`. */
uint64_t timeline_busy(const struct timeline *timeline, uint64_t start, uint64_t end);
/* The stretches that began from `start` up to `end`. */
size_t timeline_count(const struct timeline *timeline, uint64_t start, uint64_t end);

#endif
