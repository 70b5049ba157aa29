/* Where the time goes: an observer that charges each tick to a function. It needs no debugger. */
#ifndef PROFILE_PROFILER_H
#define PROFILE_PROFILER_H

#include "program/c/calls.h"
#include "program/symbols/symbols.h"
#include <jansson.h>
#include <stdio.h>

/* A function is the code under a label; or, without one, what a call or interrupt led to. */
struct profile_row {
    uint16_t function;
    const char *name;         /* its label, which belongs to the symbols; or NULL */
    const char *reached_from; /* without one: the label that was called, and jumped here; or NULL */
    uint64_t calls;
    uint64_t own_ticks, total_ticks; /* without and with what it called */
    uint64_t waiting_ticks;          /* of its own: polling SPRSYS, or NOPs, during an operation */
};

struct profile {
    uint64_t first_tick, ticks;
    uint64_t waiting_ticks, sleeping_ticks;
    struct profile_row *rows; /* the most own ticks first; the caller frees them */
    size_t row_count;
};

struct profiler;

/* On a console that has just been switched on, it counts from the end of the boot. `calls` is
 * NULL, unless an observer that was added earlier follows them already. */
struct profiler *profiler_new(ml_lynx *lynx, const struct symbols *symbols,
                              const struct calls *calls);
/* Frees the profiler. */
struct profile profiler_finish(struct profiler *profiler);

/* A heading, the first rows, and nothing else. */
void profile_print_rows(FILE *stream, const struct profile *profile, const struct symbols *symbols,
                        size_t most);
/* One line: the time spent waiting and asleep. */
void profile_print_totals(FILE *stream, const struct profile *profile);
json_t *profile_json(const struct profile *profile);

#endif
