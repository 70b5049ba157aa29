/* A waveform in memory, of which any stretch can be read again with some time cut out. */
#ifndef TESTS_CAPTURES_RECORDING_H
#define TESTS_CAPTURES_RECORDING_H

#include "support/os/array.h"
#include "tools/captures/judge.h"

struct recording {
    ARRAY_OF(struct pin_levels);
};

/* Reads and closes the waveform. Aborts if it is NULL or damaged. */
struct recording recording_of(struct waveform *waveform);
double recording_length(const struct recording *recording);

/* In ticks. What lies between `cut` and `cut + lost` is left out; a negative `lost` adds time. */
struct excerpt {
    double from, to, cut, lost;
};

struct bus_capture *recording_play(const struct recording *recording, struct excerpt excerpt);
uint64_t recording_mismatches(const struct recording *recording, struct excerpt excerpt);

#endif
