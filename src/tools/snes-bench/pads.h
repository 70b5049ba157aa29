/* Two standard controllers, read by the 5A22 in each frame or by the program a bit at a time.
 * Specified: fullsnes. */
#ifndef SNES_BENCH_PADS_H
#define SNES_BENCH_PADS_H

#include "tools/input/script.h"

enum { SNES_PADS = 2 };

/* It starts zeroed. */
struct snes_pads {
    bool are_scripted;
    uint16_t held[SNES_PADS]; /* as JOY1 and JOY2 will show them */
    uint16_t joy[SNES_PADS], shifters[SNES_PADS];
    bool is_latching;
};

extern const struct input_button snes_buttons[];

void snes_pads_auto_read(struct snes_pads *pads);
/* A write to JOYSER0. */
void snes_pads_latch(struct snes_pads *pads, uint8_t value);
/* JOYSER0, JOYSER1, or JOY1L to JOY4H. `floating` fills the bits that they do not drive. */
uint8_t snes_pads_read(struct snes_pads *pads, uint16_t address, uint8_t floating);

#endif
