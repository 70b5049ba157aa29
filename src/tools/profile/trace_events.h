/* The timeline, in the Trace Event format that Perfetto opens. It is written as the run goes. */
#ifndef PROFILE_TRACE_EVENTS_H
#define PROFILE_TRACE_EVENTS_H

#include <stdint.h>
#include <stdio.h>

enum track { TRACK_FRAMES = 1, TRACK_CPU, TRACK_IDLE, TRACK_SUZY };

struct trace_events {
    FILE *stream; /* NULL to write nothing */
    uint64_t count;
};

void trace_events_begin(struct trace_events *events);
/* A viewer takes only so many. So after 100,000, those under 100 us are left out, as a marker in
 * the timeline says. */
void trace_events_add(struct trace_events *events, enum track track, const char *name,
                      uint64_t first_tick, uint64_t end_tick);
void trace_events_end(const struct trace_events *events);

#endif
