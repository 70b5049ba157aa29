/* The sprites that made what a buffer holds, gathered while a console runs.
 *
 * A program's frame is not the display's: it may take several, and is shown later. So the list
 * starts where Suzy turned to the buffer from another that the display also shows. In a program
 * with one buffer, it starts at the last sprite that covered all of it. Sprites that go to a
 * buffer which is never shown, such as one that clears the collision buffer, are listed with
 * those that follow them. A scrolled picture also has those of the next buffer that reach into it.
 */
#ifndef SPRITES_FRAME_H
#define SPRITES_FRAME_H

#include "program/symbols/symbols.h"
#include "support/os/array.h"
#include "support/text/json.h"
#include "tools/sprites/scan.h"

enum { FRAME_SPRITE_LIMIT = 32768 };

struct drawn_sprite {
    uint16_t address; /* of its SCB */
    /* As Suzy had it: the words and pens that the SCB leaves out are those that she kept. */
    struct scb scb;
    int x, y;            /* its reference point, less HOFF and VOFF */
    uint16_t buffer;     /* VIDBAS */
    uint16_t started_by; /* the instruction that put the CPU to sleep for its chain */
    uint64_t began;      /* the tick at which its SCB was read */
    uint64_t ticks;      /* for which Suzy had the bus, the display's share included */
    bool is_finished;
    unsigned pixels;     /* painted, so neither transparent nor clipped */
    struct area painted; /* around those, in its buffer */
    struct area outline; /* the same in the picture; empty if it went to another buffer */
    bool collides;       /* it wrote its number to the collision buffer */
    int depository;      /* the byte that Suzy wrote there at its end, or -1 */
};

struct sprite_frame {
    ARRAY_OF(struct drawn_sprite);
    struct screen_buffer screen;
    bool is_whole; /* its start was found */
};

struct frame_recorder;

/* Observes the console. From the tick `shown_at` on, the display is reading the buffer, so a new
 * frame is added to the old one. */
struct frame_recorder *frame_recorder_new(ml_lynx *lynx, struct screen_buffer screen,
                                          uint64_t shown_at);
/* Frees the recorder. The caller frees the frame's items. */
struct sprite_frame frame_recorder_finish(struct frame_recorder *recorder);

uint64_t sprite_frame_ticks(const struct sprite_frame *frame);
/* The number, from 1, of the sprite that was drawn from this SCB at a tick; or 0. */
size_t sprite_frame_find(const struct sprite_frame *frame, uint16_t address, uint64_t tick);
json_t *sprite_frame_json(const struct sprite_frame *frame, const struct symbols *symbols);

#endif
