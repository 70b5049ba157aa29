/* Enough of the PPU to read a test's screen: video RAM, and where its tile maps are. */
#ifndef SNES_BENCH_VIDEO_H
#define SNES_BENCH_VIDEO_H

#include "tools/snes-bench/registers.h"

enum { SNES_VRAM_WORDS = 0x8000, SNES_BACKGROUNDS = 4 };

struct snes_video {
    uint8_t written[SNES_SETINI - SNES_INIDISP + 1]; /* the last byte that each register got */
    uint16_t scrolls[2 * SNES_BACKGROUNDS];          /* BG1HOFS, BG1VOFS, BG2HOFS... */
    uint16_t address, prefetched;
    uint16_t ram[SNES_VRAM_WORDS];
};

void snes_video_power_on(struct snes_video *video);
/* From INIDISP to SETINI. Video RAM takes a write at any time, as a console's does not. */
void snes_video_write(struct snes_video *video, uint16_t address, uint8_t value);
/* VMDATALREAD or VMDATAHREAD. */
uint8_t snes_video_read(struct snes_video *video, uint16_t address);
bool snes_video_shows_mode7(const struct snes_video *video);
/* The backgrounds' tile numbers as lines of ASCII, for the caller to free. */
char *snes_video_text(const struct snes_video *video);

#endif
