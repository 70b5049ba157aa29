/* A stand-in for the sound processor. It runs nothing that it is sent, and knows no driver.
 *
 * It gives the boot ROM's greeting until an upload begins. From then on each port echoes the last
 * byte written to it, which is how the boot ROM and most drivers acknowledge. A program that keeps
 * reading wants something else, so it is offered the greeting again, and then every byte in turn.
 */
#ifndef SNES_BENCH_SOUND_H
#define SNES_BENCH_SOUND_H

#include <stdbool.h>
#include <stdint.h>

enum { SNES_SOUND_PORTS = 4 };

/* It starts zeroed. */
struct snes_sound {
    bool has_begun;
    uint8_t written[SNES_SOUND_PORTS];
    unsigned answer, reads; /* which it is giving, and how often it has */
    uint8_t guess;          /* a write does not start it over, so every byte gets its turn */
    uint64_t read_at;       /* a master clock */
};

uint8_t snes_sound_read(struct snes_sound *sound, uint16_t address, uint64_t clock);
void snes_sound_write(struct snes_sound *sound, uint16_t address, uint8_t value);

#endif
