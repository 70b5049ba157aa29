/* Who drew a pixel: the last to write it before the display read it. */
#ifndef SPRITES_PIXEL_H
#define SPRITES_PIXEL_H

#include "tools/sprites/scan.h"

enum pixel_author {
    PIXEL_UNWRITTEN, /* in all the history */
    PIXEL_UNLIT,     /* the display read no RAM for it */
    PIXEL_BY_SPRITE,
    PIXEL_BY_CPU,
    PIXEL_BY_USER, /* it was changed from outside the console */
};

struct pixel_origin {
    int x, y; /* in the picture as a player sees it */
    uint16_t address;
    unsigned pen;

    enum pixel_author author;
    uint64_t tick;        /* of the sprite's row, or the end of the CPU's write */
    uint16_t instruction; /* for the CPU */
    uint16_t scb;         /* for a sprite */
    size_t sprite;        /* its number in the picture's sprite_frame; 0 if it is older */
};

struct pixel_watch;

/* Observes the writes to the pixel of a finished scan. */
struct pixel_watch *pixel_watch_new(ml_lynx *lynx, const struct scan *scan);
/* Frees the watch, and returns the last write. It leaves `x`, `y` and `sprite` to the caller. */
struct pixel_origin pixel_watch_finish(struct pixel_watch *watch);

#endif
