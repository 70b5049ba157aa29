/* From changes of level at 16 MHz to samples at 48 kHz.
 *
 * Each change is spread over MIXER_TAPS samples of a buffer of differences, as a band-limited
 * step. Changes may come in any order within the buffer's window. Rendering sums the buffer and
 * applies the analog stage. It is all in integers, so every host makes the same samples. */
#ifndef MIKEY_AUDIO_MIXER_H
#define MIKEY_AUDIO_MIXER_H

#include "core/base/archive.h"

enum {
    MIXER_TAPS = 16,
    /* Three samples last 1,000 ticks. With 125 phases a sample, a microsecond is exactly six
     * phases, so the borrows of a channel suffer no jitter. */
    MIXER_GROUP_SAMPLES = 3,
    MIXER_GROUP_TICKS = 1000,
    MIXER_PHASES = 125,
    MIXER_KERNEL_BITS = 14,       /* each row of the kernel sums to 1 << this */
    MIXER_WINDOW = 1024,          /* samples */
    MIXER_BACKLOG = 8192,         /* samples kept for the host */
    MIXER_LEVEL_LIMIT = 128 * 16, /* of one channel on one side */
};

enum { LEFT, RIGHT, SIDES };

struct analog_stage {
    int32_t input, smoothed, offset;
};

struct mixer {
    uint64_t rendered; /* samples since power-on; the window starts here */
    uint64_t taken;
    struct analog_stage stage[SIDES];
    /* The right side is kept as its excess over the left, so mono sound needs half the work. */
    int32_t left[MIXER_WINDOW + MIXER_TAPS], right_excess[MIXER_WINDOW + MIXER_TAPS];
    int16_t backlog[MIXER_BACKLOG][SIDES];
};

extern const int16_t mixer_kernel[MIXER_PHASES][MIXER_TAPS];

void mixer_power_on(struct mixer *mixer);
/* The last tick that the window holds. */
uint64_t mixer_horizon(const struct mixer *mixer);
/* Adds to the levels at `tick`, which lies between the last rendering and the horizon. */
void mixer_add(struct mixer *mixer, uint64_t tick, int left, int right);
/* Finishes the samples that no change at `tick` or later can reach. */
void mixer_render(struct mixer *mixer, uint64_t tick);
size_t mixer_take(struct mixer *mixer, int16_t *pairs, size_t capacity);
/* When saving, mixer_render(now) has been called. Samples not yet taken are no part of a state. */
void mixer_archive(struct mixer *mixer, struct archive *archive, uint64_t now);

#endif
