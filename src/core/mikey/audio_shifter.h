/* An audio channel's polynomial generator: a 12-bit shift register with nine selectable taps. */
#ifndef MIKEY_AUDIO_SHIFTER_H
#define MIKEY_AUDIO_SHIFTER_H

#include <stdint.h>

enum { SHIFTER_BITS = 12, SHIFTER_MASK = (1 << SHIFTER_BITS) - 1 };

/* Specified (Epyx 7.1): the new bit 0 is the inverted exclusive or of the tapped bits. */
static inline unsigned shifter_step(unsigned shifter, unsigned taps)
{
    return (shifter << 1 | !__builtin_parity(shifter & taps)) & SHIFTER_MASK;
}

/* The same as `steps` calls of shifter_step, in logarithmic time. */
unsigned shifter_jump(unsigned shifter, unsigned taps, uint64_t steps);

#endif
