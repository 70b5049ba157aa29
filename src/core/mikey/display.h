/* The display: video DMA, DRAM refresh, the palette, and the picture that they make.
 *
 *   $FD92 DISPCTL   1 flip, 0 video DMA on
 *   $FD94 DISPADR   16 bits; taken over in the last line of vertical blank
 *   $FDA0 GREEN0-F  $FDB0 BLUERED0-F
 *
 * Timer 2's borrow starts a frame of three blank lines and up to 102 visible ones; timer 0's
 * starts a line. A visible line ends with 1,920 ticks of transfer to the LCD, in ten groups of 16
 * pixels. As each group starts, a DMA burst takes the bus to fetch the next. Pens become colours
 * only at the end of a line in which the palette has changed, or at the end of the frame.
 *
 * Not modelled: PBKUP, the monochrome and two-bit modes, and the test registers. */
#ifndef MIKEY_DISPLAY_H
#define MIKEY_DISPLAY_H

#include "core/base/archive.h"
#include "core/base/bus_rules.h"
#include "core/base/compiler.h"
#include "core/base/ticks.h"
#include <mathland/lynx.h>
#include <string.h>

enum {
    PEN_COUNT = 16,
    SCREEN_PIXELS = ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT,
    SCREEN_BYTES = SCREEN_PIXELS / 2,
    LINE_BYTES = ML_SCREEN_WIDTH / 2,
    BURST_BYTES = 2 * BUS_FETCH_BYTES,
    BRUSH_PIXELS = 8,           /* painted at a time, so a stroke may go on beyond the beam */
    MOST_PALETTE_CHANGES = 192, /* more than fit in a usual line */
    BLANK_LINES = 3,            /* specified: Epyx 5.1 */
    /* Measured: in lines this short, the transfer starts before timer 2 has counted. So the whole
     * picture is a line late, but for its opening burst. */
    LATE_LINE_TICKS = 121 * TICKS_PER_MICROSECOND,

    DISPADR_IGNORED_BITS = 3,
    DISPCTL_DMA = 0x01,
    DISPCTL_FLIP = 0x02,
};

/* A change of the palette whose pixels have yet to be painted. */
struct palette_change {
    int32_t tick; /* from the start of the line's transfer */
    uint8_t index, value;
};

struct display {
    uint64_t next_request;   /* of a burst or a refresh; NEVER if the line has no more */
    uint64_t next_burst;     /* of the line's ten; NEVER once it has had them */
    uint64_t last_burst;     /* of the current line */
    uint64_t transfer_start; /* of the current line */
    uint64_t frames;
    unsigned line;          /* since the frame began; stops counting below the screen */
    unsigned fetched;       /* bytes of `pens` that are filled */
    unsigned fetched_ahead; /* and after those, while the CPU runs through bursts */
    unsigned painted;       /* pixels of the next picture that are finished */
    uint16_t dispadr, frame_address;
    uint8_t control;
    uint8_t green[PEN_COUNT], blue_red[PEN_COUNT];
    uint8_t pens[SCREEN_BYTES + BURST_BYTES]; /* the last burst overshoots, as may a stroke */

    unsigned front;   /* which picture is the complete one */
    unsigned used[2]; /* when each was last completed, it was black from this pixel on */
    uint32_t pictures[2][SCREEN_PIXELS + BRUSH_PIXELS];

    /* Derived from the palette. */
    uint32_t colours[PEN_COUNT];
    uint32_t blue_red_colours[256];
    uint32_t colour_pairs[256][2];
    bool pairs_valid;

    /* Kept only while there are bytes fetched ahead. */
    unsigned change_count;
    struct palette_change changes[MOST_PALETTE_CHANGES];

    /* What a picture was painted from, if that was all at once with the present colours. */
    bool source_known[2];
    uint8_t sources[2][SCREEN_BYTES];
};

void display_power_on(struct display *display);
/* `line_end` is the tick of timer 0's next borrow. */
void display_start_line(struct display *display, const uint8_t *ram, uint64_t now,
                        uint64_t line_end);
void display_start_frame(struct display *display, const uint8_t *ram, uint64_t now,
                         uint64_t line_end);
void display_write_control(struct display *display, uint8_t value);
/* Paints up to each change that was kept, and gives it effect. */
void display_paint_changes(struct display *display);
/* Paints up to the beam, and then gives effect to a pen's new entries in the palette. */
void display_recolour(struct display *display, unsigned pen, uint64_t now);

/* `index` counts from GREEN0 to BLUEREDF. */
static inline uint8_t display_read_palette(const struct display *display, unsigned index)
{
    return index < PEN_COUNT ? display->green[index] : display->blue_red[index - PEN_COUNT];
}

/* Inline, because some programs do this every few pixels. */
static inline void display_write_palette(struct display *display, unsigned index, uint8_t value,
                                         uint64_t now)
{
    unsigned pen = index % PEN_COUNT;
    uint8_t *entry = index < PEN_COUNT ? &display->green[pen] : &display->blue_red[pen];
    if (index < PEN_COUNT)
        value &= 15;
    if (*entry == value)
        return;
    *entry = value;
    if (LIKELY(display->fetched_ahead && display->change_count < MOST_PALETTE_CHANGES))
        display->changes[display->change_count++] = (struct palette_change){
            (int32_t)(now - display->transfer_start), (uint8_t)index, value};
    else
        display_recolour(display, pen, now);
}

/* The level of the LCD's Rest signal. */
bool display_rest(const struct display *display);
void display_archive(struct display *display, struct archive *archive, uint64_t now);

/* Whether the present line can end at `line_end`, and one of `next_length` follow it, without any
 * use of the RAM in the next `margin` ticks. */
static inline bool display_turns_quietly(const struct display *display, uint64_t line_end,
                                         uint64_t next_length, unsigned margin)
{
    bool visible = display->line - BLANK_LINES < ML_SCREEN_HEIGHT;
    unsigned wanted = (display->line - BLANK_LINES + 1) * LINE_BYTES + BURST_BYTES;
    return next_length >= BUS_FIRST_BURST_LEAD + BUS_BURST_TICKS + margin &&
           (visible ? display->fetched + display->fetched_ahead == wanted &&
                          display->last_burst + BUS_BURST_TICKS < line_end
                    : display->line != BLANK_LINES - 1);
}

/* Fills `pens` up to byte `end`, whatever the mode. */
void display_fetch_until(struct display *display, const uint8_t *ram, unsigned end);

/* Where byte `index` of the picture comes from. */
static inline uint16_t display_byte_address(const struct display *display, unsigned index)
{
    return (uint16_t)(display->control & DISPCTL_FLIP
                          ? (display->frame_address | DISPADR_IGNORED_BITS) - index
                          : display->frame_address + index);
}

static inline unsigned display_fetch_address(const struct display *display)
{
    return display->frame_address + display->fetched;
}

static inline unsigned display_bursts_left(const struct display *display)
{
    return (unsigned)(display->last_burst - display->next_burst) / BUS_BURST_PERIOD + 1;
}

/* Copies now what the line's remaining bursts will fetch. Returns false instead if that is not one
 * ascending stretch of RAM. */
static inline bool display_fetch_ahead(struct display *display, const uint8_t *ram)
{
    unsigned address = display_fetch_address(display);
    unsigned bytes = display_bursts_left(display) * BURST_BYTES;
    if (display->control & DISPCTL_FLIP || address + bytes > ML_RAM_SIZE)
        return false;
    memcpy(display->pens + display->fetched, ram + address, bytes);
    display->fetched_ahead = bytes;
    return true;
}

/* Keeps that copy true to a write which came after `bursts` of them. */
static inline void display_follow_write(struct display *display, unsigned bursts, uint16_t address,
                                        uint8_t value)
{
    unsigned index = address - display_fetch_address(display);
    if (index < display->fetched_ahead && index >= bursts * BURST_BYTES)
        display->pens[display->fetched + index] = value;
}

static inline void display_drop_fetched_ahead(struct display *display)
{
    if (display->change_count)
        display_paint_changes(display);
    display->fetched_ahead = 0;
}

/* Takes the first `bursts` of the line's remaining ones as done. */
static inline void display_pass_bursts(struct display *display, unsigned bursts)
{
    uint64_t next = display->next_burst + bursts * BUS_BURST_PERIOD;
    display->fetched += bursts * BURST_BYTES;
    display->next_request = display->next_burst = next > display->last_burst ? NEVER : next;
}

/* Performs a request that is none of the line's ten bursts. */
unsigned display_serve_other(struct display *display, const uint8_t *ram);

/* Performs the request that is due, and returns the ticks that it takes. */
static inline unsigned display_serve(struct display *display, const uint8_t *ram)
{
    if (display->next_request != display->next_burst)
        return display_serve_other(display, ram);
    unsigned address = display_fetch_address(display);
    if (display->control & DISPCTL_FLIP || address > ML_RAM_SIZE - BURST_BYTES) {
        display_fetch_until(display, ram, display->fetched + BURST_BYTES);
        display->fetched -= BURST_BYTES;
    } else {
        memcpy(display->pens + display->fetched, ram + address, BURST_BYTES);
    }
    display_pass_bursts(display, 1);
    return BUS_BURST_TICKS;
}

#endif
