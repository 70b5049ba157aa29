/* Cuts a waveform into the console's ticks. RAS and CAS change only when a tick starts, and never
 * rest for long, so their edges keep the count in step. No channel is needed for the clock. */
#ifndef CAPTURES_TICKS_H
#define CAPTURES_TICKS_H

#include "tools/captures/waveform.h"

struct pin_tick {
    uint64_t number; /* from the capture's time 0. Most of a long silence is left out */
    uint8_t address; /* as the tick starts */
    bool ras, cas;   /* whether they are low, which is active */
};

struct tick_cutter {
    struct waveform *waveform;
    enum reading reading;
    struct pin_levels now, next;
    double start; /* of the next tick */
    uint64_t number;
    unsigned silence;
    uint64_t edges, stray_edges;
    double first_edge, last_edge;
    unsigned changed; /* the pins that ever have */
};

/* If it fails, the first tick_cutter_next says so. */
void tick_cutter_start(struct tick_cutter *cutter, struct waveform *waveform, ml_error *error);
enum reading tick_cutter_next(struct tick_cutter *cutter, struct pin_tick *tick, ml_error *error);

#endif
