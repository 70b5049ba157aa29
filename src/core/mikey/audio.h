/* Mikey's four audio channels, and the Lynx II's stereo registers.
 *
 *   $FD20, $FD28, $FD30, $FD38
 *     +0 VOL    signed               +4 BKUP
 *     +1 FEED   taps 11, 10, 5-0     +5 CTLA   7 tap 7, 5 integrate, the rest as a timer's
 *     +2 OUT    signed, to the DAC   +6 CNT
 *     +3 SHIFT  shifter bits 7-0     +7 CTLB   7-4 shifter bits 11-8, the rest as a timer's
 *   $FD40-$FD43 ATTEN    a channel's loudness: 7-4 left, 3-0 right
 *   $FD44       MPAN     a 1 applies ATTEN:    7-4 left, 3-0 right, a bit for each channel
 *   $FD50       MSTEREO  a 1 silences:         likewise
 *
 * The counters are in timers.c. Nothing is computed until a register or the sound is looked at.
 *
 * Not modelled: the pulse-width DAC and its glitch between 8 and 9 (Epyx 7.4). */
#ifndef MIKEY_AUDIO_H
#define MIKEY_AUDIO_H

#include "core/mikey/audio_channel.h"

enum { AUDIO_CHANNELS = 4 };

struct audio {
    bool stereo;
    uint8_t feedback[AUDIO_CHANNELS], attenuation[AUDIO_CHANNELS], panning, silenced;
    struct channel channel[AUDIO_CHANNELS];
    struct mixer mixer;
};

void audio_power_on(struct audio *audio, bool stereo);
/* Plays every borrow up to `now`. */
void audio_advance(struct audio *audio, uint64_t now);
/* Follows a timers_write that affected an audio counter, with the bits that it returned. */
void audio_retime(struct audio *audio, const struct timers *timers, unsigned borrowed,
                  uint64_t now);
/* `offset` is the address's low byte. These catch up by themselves, and reach the channels'
 * counters too. */
uint8_t audio_read(struct audio *audio, const struct timers *timers, uint8_t offset, uint64_t now);
uint8_t audio_peek(const struct audio *audio, const struct timers *timers, uint8_t offset,
                   uint64_t now);
/* Returns what timers_write returned, or 0. */
unsigned audio_write(struct audio *audio, struct timers *timers, uint8_t offset, uint8_t value,
                     uint64_t now);
size_t audio_take_samples(struct audio *audio, uint64_t now, int16_t *pairs, size_t capacity);
/* When saving, audio_advance(now) has been called. When loading, the timers are loaded. */
void audio_archive(struct audio *audio, const struct timers *timers, struct archive *archive,
                   uint64_t now);

#endif
