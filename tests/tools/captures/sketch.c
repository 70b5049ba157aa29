#include "sketch.h"

#include <stdlib.h>
#include <string.h>

static unsigned levels_at(const char *drawing, double time)
{
    size_t tick = (size_t)time;
    const char *byte = drawing + 4 * (time - (double)tick < 0.5 && tick ? tick - 1 : tick);
    while (*byte == '-' && byte > drawing)
        byte -= 4;
    char strobes = drawing[4 * tick + 2];
    return (*byte == '-' ? 0 : (unsigned)strtoul(byte, NULL, 16)) |
           (unsigned)(strobes == '.') << PIN_RAS | (unsigned)(strobes != '*') << PIN_CAS;
}

struct recording sketch_sample(const char *drawing, double ticks_per_sample)
{
    struct recording recording = {0};
    size_t samples = (size_t)((double)strlen(drawing) / 4 / ticks_per_sample);
    for (size_t i = 0; i < samples; i++) {
        double time = (double)i * ticks_per_sample;
        *array_add(&recording) = (struct pin_levels){time, levels_at(drawing, time)};
    }
    return recording;
}

struct bus_verdict sketch_verdict(const char *drawing)
{
    struct recording recording = sketch_sample(drawing, 0.16);
    struct bus_capture *capture = recording_play(&recording, (struct excerpt){.to = 1e9});
    struct bus_verdict verdict = {0};
    judge_capture(capture, &verdict);
    capture_free(capture);
    free(recording.items);
    return verdict;
}
