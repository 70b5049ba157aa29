/* A plain model of the sprite engine, written from chapter 6 of Epyx's specification: a bit and a
 * pixel at a time, with no notion of time. It shares no code with the engine. */
#ifndef SPRITES_REFERENCE_H
#define SPRITES_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

struct reference {
    uint8_t ram[0x10000];

    /* Set by the CPU. */
    uint16_t hoff, voff, vidbas, collbas, colloff, hsizoff, vsizoff, scbnext;
    bool dont_collide, vstretch, everon;

    /* Kept from one sprite to the next. */
    uint16_t scbadr, sprdline, hposstrt, vposstrt, sprhsiz, sprvsiz, stretch, tilt;
    uint8_t palette[16];
};

/* Draws the chain at `scbnext`, which must have an end. */
void reference_draw(struct reference *suzy);

#endif
