/* The panel's strip: when in the frame each unit was busy.
 *
 * It covers the last frame's worth of time, and is swept like an oscilloscope: every tick lies at
 * its place in the frame, so a console that is stopped in mid-frame has a cursor, with this frame
 * to the left and the one before to the right. */
#include "ui/panel/panel.h"

#include "core/base/ticks.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    LANE_LEFT = PANEL_LEFT + 8 * COLUMN_WIDTH - 2,
    LANE_RIGHT = PANEL_RIGHT - 4 * COLUMN_WIDTH - 2,
    LANE_WIDTH = LANE_RIGHT - LANE_LEFT,
    LANE_HEIGHT = 9,
    LANE_PITCH = LANE_HEIGHT + 2,
    TICKS_PER_MILLISECOND = ML_TICKS_PER_SECOND / 1000,
    REMARK_SIZE = 64,
};

struct sweep {
    uint64_t length;
    uint64_t start, now; /* what is known of the last `length` ticks */
    uint64_t cursor;     /* the ticks since this frame began */
};

struct lane {
    const char *name;
    uint32_t colour;
    const struct timeline *timeline;
    bool inverse;
};

static struct sweep find_sweep(const struct history *history)
{
    uint64_t now = ml_lynx_ticks(history->session->lynx),
             length = ml_lynx_frame_ticks(history->session->lynx);
    if (length == 0 || length > TIMELINE_TICKS)
        length = TIMELINE_TICKS;
    return (struct sweep){
        .length = length,
        .start = earlier(now, later(history->activity->began, now > length ? now - length : 0)),
        .now = now,
        .cursor = (now % length + length - history->activity->frame_start % length) % length,
    };
}

/* The share of the time from `start` to `end` in which the lane was busy, rounded up to `whole`ths.
 */
static int busy_share(const struct lane *lane, uint64_t start, uint64_t end, unsigned whole)
{
    if (start >= end)
        return 0;
    uint64_t busy = timeline_busy(lane->timeline, start, end), length = end - start;
    if (lane->inverse)
        return (int)(whole - (busy * whole + length - 1) / length);
    return (int)((busy * whole + length - 1) / length);
}

static int column_height(const struct lane *lane, const struct sweep *sweep, int column)
{
    uint64_t from = sweep->length * (unsigned)column / LANE_WIDTH;
    uint64_t to = sweep->length * (unsigned)(column + 1) / LANE_WIDTH;
    uint64_t age = sweep->cursor + (from < sweep->cursor ? 0 : sweep->length) - from;
    if (age > sweep->now - sweep->start)
        return 0;
    uint64_t start = sweep->now - age;
    return busy_share(lane, start, earlier(start + to - from, sweep->now), LANE_HEIGHT);
}

/* A quarter of the colour, on the paper. */
static uint32_t tint(uint32_t colour)
{
    return INK_PAPER + (colour >> 2 & 0x3F3F3F);
}

static void draw_lane(struct canvas *canvas, int y, const struct lane *lane,
                      const struct sweep *sweep)
{
    canvas_text(canvas, PANEL_LEFT, LANE_LEFT, y + 1, lane->colour, "%s", lane->name);
    canvas_fill(canvas, (struct box){LANE_LEFT, y, LANE_WIDTH, LANE_HEIGHT}, INK_WELL);
    for (int column = 0; column < LANE_WIDTH; column++) {
        int height = column_height(lane, sweep, column);
        /* The tint says when, and the bar how much. */
        if (height)
            canvas_fill(canvas, (struct box){LANE_LEFT + column, y, 1, LANE_HEIGHT},
                        tint(lane->colour));
        canvas_fill(canvas, (struct box){LANE_LEFT + column, y + LANE_HEIGHT - height, 1, height},
                    lane->colour);
    }
    canvas_text_before(canvas, PANEL_RIGHT, y + 1, INK_LABEL, "%d%%",
                       busy_share(lane, sweep->start, sweep->now, 100));
}

int panel_strip(struct canvas *canvas, int y, const struct history *history)
{
    /* The CPU sleeps only while the sprite engine has the bus. */
    const struct lane lanes[] = {
        {"Math", INK_MATH, &history->activity->math, false},
        {"Sprites", INK_SPRITES, &history->activity->sprites, false},
        {"CPU", INK_CPU, &history->activity->sprites, true},
    };
    struct sweep sweep = find_sweep(history);
    char title[REMARK_SIZE], remark[REMARK_SIZE];
    size_t count = timeline_count(&history->activity->math, sweep.start, sweep.now + 1);
    snprintf(title, sizeof title, "FRAME %" PRIu64, ml_lynx_frames(history->session->lynx));
    snprintf(remark, sizeof remark, "%zu op%s in %.1f ms", count, count == 1 ? "" : "s",
             (double)sweep.length / TICKS_PER_MILLISECOND);
    y = panel_heading(canvas, y, title, INK_LABEL, remark);

    int height = (int)COUNT_OF(lanes) * LANE_PITCH;
    for (size_t i = 0; i < COUNT_OF(lanes); i++)
        draw_lane(canvas, y + (int)i * LANE_PITCH, &lanes[i], &sweep);
    if (sweep.cursor) {
        int x = LANE_LEFT + (int)(sweep.cursor * LANE_WIDTH / sweep.length);
        canvas_fill(canvas, (struct box){x, y - 2, 1, height + 2}, INK_TEXT);
    }
    return y + height;
}
