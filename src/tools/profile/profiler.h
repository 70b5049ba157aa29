/* The observer that makes a profile. It needs no debugger. */
#ifndef PROFILE_PROFILER_H
#define PROFILE_PROFILER_H

#include "program/c/calls.h"
#include "tools/profile/profile.h"

/* All may be zero. What it points to must outlive the profiler. */
struct profile_plan {
    const struct symbols *symbols;
    const struct calls *calls;      /* those in progress, if they are known */
    const struct code_place *mark;  /* ends each game frame, in place of a change of buffer */
    const struct code_place *timed; /* each counts as a function's start, however it is reached */
    size_t timed_count;
    FILE *timeline; /* gets the Trace Event format */
};

/* A wanted place without an overlay means whichever is there. */
static inline bool is_code_place(const struct code_place *wanted, struct code_place place)
{
    return wanted->address == place.address &&
           (wanted->overlay == NO_OVERLAY || wanted->overlay == place.overlay);
}

struct profiler;

/* On a console that has just been switched on, it counts from the end of the boot. Make it after
 * any check of the same console, and finish it first. */
struct profiler *profiler_new(ml_lynx *lynx, const struct profile_plan *plan);
/* Frees the profiler. */
struct profile profiler_finish(struct profiler *profiler);

#endif
