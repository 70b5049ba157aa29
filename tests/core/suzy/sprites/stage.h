/* A console whose CPU idles, and the means to put sprites in its RAM and draw them. */
#ifndef SPRITES_STAGE_H
#define SPRITES_STAGE_H

#include "core/lynx/console.h"
#include "harness/console.h"

enum {
    STAGE_SPRITES = 0x1000, /* SCBs and data, up to the video buffer */
    STAGE_VIDEO = 0xB000,
    STAGE_COLLISIONS = 0xD000,

    SUZYBUSEN = 0xFC90,
    SPRGO = 0xFC91,
    SPRSYS = 0xFC92,
    SDONEACK = 0xFD90,
    CPUSLEEP = 0xFD91,
    DISPCTL = 0xFD92,

    DISPLAY_WITHOUT_DMA = 0x0C,
    DISPLAY_WITH_DMA = 0x0D,
    FOUR_BITS = 0xC0,
    RELOAD_SIZE = 0x10,
    RELOAD_STRETCH = 0x20,
    RELOAD_TILT = 0x30,
};

struct stage {
    struct test_console console;
    ml_lynx *lynx;
    uint8_t *ram;
    uint16_t at;   /* where the next byte is put */
    uint16_t line; /* the offset byte of the line being put */
    unsigned bit;  /* how many of the byte at `at` are taken */
};

/* The pens are 0 to F in order. The depository is the byte before the SCB. */
struct stage_scb {
    uint8_t sprctl0, sprctl1, sprcoll;
    uint16_t next, data;
    int x, y, hsize, vsize, stretch, tilt;
};

/* The display runs at 60 Hz with DMA off. Suzy has the bus enabled and all offsets at 0. */
struct stage stage_open(void);
void stage_close(struct stage *stage);

void stage_set(struct stage *stage, enum sprite_register name, uint16_t value);
uint16_t stage_get(const struct stage *stage, enum sprite_register name);

void stage_put(struct stage *stage, unsigned byte);
void stage_begin_line(struct stage *stage);
void stage_put_bits(struct stage *stage, unsigned value, unsigned count);
/* Fills up the last byte with zeros, and sets the offset. */
void stage_end_line(struct stage *stage);
/* Returns its address. */
uint16_t stage_put_scb(struct stage *stage, struct stage_scb scb);
/* A rectangle of one pen, made by scaling a single 4-bit pixel. Returns its SCB's address. */
uint16_t stage_put_box(struct stage *stage, unsigned pen, struct stage_scb scb);

/* Writes SCBNEXT, SPRGO and SDONEACK. */
void stage_start(struct stage *stage, uint16_t scb, uint8_t sprgo);
/* Writes CPUSLEEP, and returns the ticks until the CPU wakes. */
uint64_t stage_sleep(struct stage *stage);
uint64_t stage_draw(struct stage *stage, uint16_t scb);

unsigned stage_pixel(const struct stage *stage, uint16_t buffer, int x, int y);

#endif
