/* One audio channel: what a borrow of its counter does, and what the mixer hears of it.
 *
 * Borrows are played one by one only while they can be heard. A channel whose level cannot change
 * jumps ahead, and one whose wave repeats at 48 kHz or more is heard as that wave's mean. */
#ifndef MIKEY_AUDIO_CHANNEL_H
#define MIKEY_AUDIO_CHANNEL_H

#include "core/mikey/audio_mixer.h"
#include "core/mikey/timers.h"

enum { FULL_GAIN = 16 };

/* What the hardware holds. */
struct generator {
    uint16_t shifter, taps;
    int8_t volume, output;
    bool integrate;
};

struct channel {
    struct generator generator;
    struct pulses borrows; /* those not yet played */
    uint8_t gain[SIDES];   /* 0 to FULL_GAIN */
    int32_t heard[SIDES];  /* the level that the mixer has */
    uint8_t cycle;         /* the borrows in an ultrasonic wave, or 0 */
    uint8_t until_review;  /* the borrows to play before looking for such a wave */
};

void channel_power_on(struct channel *channel);
/* Plays the borrows up to `now`, which is within the mixer's window. */
void channel_play(struct channel *channel, struct mixer *mixer, uint64_t now);
/* A borrow caused by software. */
void channel_borrow(struct channel *channel, struct mixer *mixer, uint64_t now);
/* Follows any change to the generator, the gains or the borrows. */
void channel_changed(struct channel *channel, struct mixer *mixer, uint64_t now);
struct generator channel_generator_at(const struct channel *channel, uint64_t now);
/* Leaves out what follows from the counter's and the stereo registers. */
void channel_archive(struct channel *channel, struct archive *archive);

#endif
