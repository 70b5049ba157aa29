#include "tools/debug/drawing.h"

#include "core/base/error.h"
#include "support/media/rotation.h"
#include "tools/debug/engine.h"
#include <stdlib.h>

enum {
    FIRST_REACH_TICKS = ML_TICKS_PER_SECOND / 8,
    REACH_GROWTH = 4,
    LONGEST_DRAWING_TICKS = 2 * ML_TICKS_PER_SECOND, /* a frame's start is sought no further */
};

/* Goes to `reach` ticks before `tick`. Returns false if the history starts later than that. */
static bool seek_before(struct debugger *debugger, uint64_t tick, uint64_t reach)
{
    uint64_t position = replay_position_at(debugger, tick - earlier(tick, reach));
    replay_seek(debugger, position);
    return position > replay_position_at(debugger, 0);
}

static ml_rotation rotation_of(const struct debugger *debugger)
{
    return ml_cart_rotation(debugger->session->cart);
}

static bool scan_last_picture(struct debugger *debugger, unsigned pixel, struct scan *scan,
                              ml_error *error)
{
    const struct display *display = &machine_of(debugger)->mikey.display;
    uint64_t now = now_of(debugger);
    *scan = (struct scan){.picture = display->frames, rotation_of(debugger), pixel};
    if (scan->picture == 0)
        return error_set(error, "there is no picture yet; 'frame' runs to the next");
    for (uint64_t reach = FIRST_REACH_TICKS;; reach *= REACH_GROWTH) {
        bool has_more = seek_before(debugger, now, reach);
        if (display->frames + (display->fetched > 0) < scan->picture)
            break;
        if (!has_more)
            return error_set(error, "the picture is older than the history; 'frame 2' makes one");
    }
    for (;;) {
        uint64_t due = scan_follow(scan, machine_of(debugger));
        if (scan->ended)
            return true;
        if (!replay_slice(debugger, earlier(due, now), error))
            return false;
    }
}

/* Such as a title screen: nothing came before it, or nothing that still shows. */
static bool starts_afresh(const struct sprite_frame *frame, uint64_t recorded_from)
{
    return frame->count < FRAME_SPRITE_LIMIT / 2 &&
           (recorded_from == 0 || (frame->count > 0 && frame->items[0].pixels >= SCREEN_PIXELS &&
                                   frame->items[0].began - recorded_from > LONGEST_DRAWING_TICKS));
}

static bool record_frame(struct debugger *debugger, const struct scan *scan,
                         struct sprite_frame *frame, ml_error *error)
{
    for (uint64_t reach = FIRST_REACH_TICKS;; reach *= REACH_GROWTH) {
        bool has_more = seek_before(debugger, scan->ended, reach);
        uint64_t start = now_of(debugger);
        struct frame_recorder *recorder =
            frame_recorder_new(debugger->session->lynx, scan->screen, scan->began);
        bool played = replay_until(debugger, scan->ended, error);
        *frame = frame_recorder_finish(recorder);
        frame->is_whole |= starts_afresh(frame, start);
        if (played && (frame->is_whole || !has_more ||
                       (frame->count > 0 &&
                        frame->items[frame->count - 1].began - start > LONGEST_DRAWING_TICKS)))
            return true;
        free(frame->items);
        if (!played)
            return false;
    }
}

bool debugger_sprites(struct debugger *debugger, enum which_frame which, struct sprite_frame *frame,
                      ml_error *error)
{
    struct scan scan = {
        .screen = screen_of_suzy(debugger->session->lynx, SPR_VIDBAS),
        .began = NEVER,
        .ended = now_of(debugger),
    };
    struct excursion excursion = excursion_begin(debugger);
    bool done = (which == FRAME_BACK || scan_last_picture(debugger, 0, &scan, error)) &&
                record_frame(debugger, &scan, frame, error);
    excursion_end(debugger, &excursion);
    return done;
}

bool debugger_sprite(struct debugger *debugger, enum which_frame which, uint64_t number,
                     struct drawn_sprite *sprite, ml_error *error)
{
    struct sprite_frame frame;
    if (!debugger_sprites(debugger, which, &frame, error))
        return false;
    bool found = number >= 1 && number <= frame.count;
    if (found)
        *sprite = frame.items[number - 1];
    free(frame.items);
    return found || error_set(error, "there is no such sprite; the list has %zu", frame.count);
}

static bool find_author(struct debugger *debugger, const struct scan *scan,
                        struct pixel_origin *origin, ml_error *error)
{
    uint64_t end = scan->read;
    for (uint64_t reach = FIRST_REACH_TICKS;; reach *= REACH_GROWTH) {
        bool has_more = seek_before(debugger, end, reach);
        uint64_t start = now_of(debugger);
        struct pixel_watch *watch = pixel_watch_new(debugger->session->lynx, scan);
        bool played = replay_until(debugger, end, error);
        *origin = pixel_watch_finish(watch);
        if (!played || origin->author != PIXEL_UNWRITTEN || !has_more)
            return played;
        end = start;
    }
}

static bool number_sprite(struct debugger *debugger, const struct scan *scan,
                          struct pixel_origin *origin, ml_error *error)
{
    struct sprite_frame frame;
    if (!record_frame(debugger, scan, &frame, error))
        return false;
    origin->sprite = sprite_frame_find(&frame, origin->scb, origin->tick);
    free(frame.items);
    return true;
}

bool debugger_pixel(struct debugger *debugger, int x, int y, struct pixel_origin *origin,
                    ml_error *error)
{
    struct screen_buffer lcd = {.rotation = rotation_of(debugger)};
    int width = (int)upright_width(lcd.rotation), height = (int)upright_height(lcd.rotation);
    if (x < 0 || x >= width || y < 0 || y >= height)
        return error_set(error, "%d,%d is outside the picture, which goes from 0,0 to %d,%d", x, y,
                         width - 1, height - 1);
    struct area at = screen_from_picture(lcd, (struct area){x, y, 1, 1});
    struct scan scan;
    struct excursion excursion = excursion_begin(debugger);
    *origin = (struct pixel_origin){.author = PIXEL_UNLIT};
    bool done =
        scan_last_picture(debugger, (unsigned)(at.top * ML_SCREEN_WIDTH + at.left), &scan, error) &&
        (!scan.is_lit || find_author(debugger, &scan, origin, error)) &&
        (origin->author != PIXEL_BY_SPRITE || number_sprite(debugger, &scan, origin, error));
    origin->x = x;
    origin->y = y;
    excursion_end(debugger, &excursion);
    return done;
}

/* Suzy does a step's work at the start of its first tick. */
static uint64_t after_step(uint64_t tick)
{
    return tick + 1;
}

struct sprite_image debugger_sprite_image(struct debugger *debugger,
                                          const struct drawn_sprite *sprite)
{
    uint32_t colours[PEN_COUNT];
    memcpy(colours, machine_of(debugger)->mikey.display.colours, sizeof colours);
    struct excursion excursion = excursion_begin(debugger);
    replay_seek(debugger, POSITIONS_PER_TICK * after_step(sprite->began));
    struct sprite_image image = image_of_present_sprite(machine_of(debugger), colours);
    excursion_end(debugger, &excursion);
    return image;
}

const struct stop *debugger_go_to_sprite(struct debugger *debugger,
                                         const struct drawn_sprite *sprite)
{
    return debugger_go_to(debugger, after_step(sprite->began));
}

const struct stop *debugger_go_to_pixel(struct debugger *debugger,
                                        const struct pixel_origin *origin)
{
    if (origin->author != PIXEL_BY_CPU)
        return debugger_go_to(debugger, after_step(origin->tick));
    const struct stop *stop = debugger_go_to(debugger, origin->tick);
    backward_undo_instruction(debugger);
    return stop;
}
