#include "tools/sprites/frame.h"

#include "support/os/memory.h"
#include "tools/sprites/tracing.h"
#include <stdlib.h>

enum { PAGE_BYTES = 256, NEAR_BYTES = SCREEN_BYTES / 2 };

struct frame_recorder {
    ml_lynx *lynx;
    const struct machine *machine;
    struct observer observer;
    struct sprite_frame frame;
    uint64_t shown_at;

    size_t own_end;       /* after the last sprite that went to the buffer */
    bool has_flips;       /* a sprite has gone to another screen */
    bool has_turned_away; /* and none to the buffer since */
    bool is_drawing;      /* the last of the list */
    uint64_t counted_until;
    uint16_t started_by;

    bool is_screen[ML_RAM_SIZE / PAGE_BYTES]; /* the display has shown a buffer near that page */
    struct tracing_paper paper;
};

static int distance(const struct frame_recorder *recorder, uint16_t buffer)
{
    return abs((int16_t)(buffer - recorder->frame.screen.address));
}

/* A program may scroll by moving the display's address, so near enough is the same buffer. */
static bool is_own(const struct frame_recorder *recorder, uint16_t buffer)
{
    return distance(recorder, buffer) < NEAR_BYTES;
}

static bool is_other_screen(const struct frame_recorder *recorder, uint16_t buffer)
{
    return !is_own(recorder, buffer) && recorder->is_screen[buffer / PAGE_BYTES];
}

static void note_screen_on_show(struct frame_recorder *recorder)
{
    uint16_t shown = screen_on_show(recorder->machine, ML_ROTATE_NONE).address;
    for (int offset = PAGE_BYTES - NEAR_BYTES; offset < NEAR_BYTES - PAGE_BYTES;
         offset += PAGE_BYTES)
        recorder->is_screen[(uint16_t)(shown + offset) / PAGE_BYTES] = true;
}

static struct drawn_sprite *latest(const struct frame_recorder *recorder)
{
    return &recorder->frame.items[recorder->frame.count - 1];
}

static void drop_first(struct frame_recorder *recorder, size_t count)
{
    struct sprite_frame *frame = &recorder->frame;
    if (count == 0)
        return;
    frame->count -= count;
    memmove(frame->items, frame->items + count, frame->count * sizeof *frame->items);
    recorder->own_end -= (size_t)earlier(count, recorder->own_end);
}

/* Of the latest sprites, which went to other buffers, a scrolled picture may show some. */
static void drop_unseen(struct frame_recorder *recorder)
{
    while (recorder->frame.count > recorder->own_end && latest(recorder)->outline.width == 0)
        recorder->frame.count--;
}

static void start_frame_at(struct frame_recorder *recorder, size_t index)
{
    if (latest(recorder)->began >= recorder->shown_at && index > 0)
        return;
    drop_first(recorder, index);
    recorder->frame.is_whole = true;
}

static struct drawn_sprite describe(const struct frame_recorder *recorder)
{
    const struct machine *machine = recorder->machine;
    const uint16_t *registers = machine->suzy.math.cells;
    struct drawn_sprite sprite = {
        .address = registers[SPR_SCBADR],
        .scb = scb_decode(machine->ram, registers[SPR_SCBADR]),
        .x = (int16_t)(registers[SPR_HPOSSTRT] - registers[SPR_HOFF]),
        .y = (int16_t)(registers[SPR_VPOSSTRT] - registers[SPR_VOFF]),
        .buffer = registers[SPR_VIDBAS],
        .started_by = recorder->started_by,
        .began = machine->cpu.now,
        .depository = -1,
    };
    memcpy(sprite.scb.words, registers + SPR_SPRDLINE, (SCB_VSIZE + 1) * sizeof *registers);
    memcpy(sprite.scb.pens, machine->suzy.sprites.palette, sizeof sprite.scb.pens);
    return sprite;
}

static void begin_sprite(struct frame_recorder *recorder)
{
    struct sprite_frame *frame = &recorder->frame;
    struct drawn_sprite sprite = describe(recorder);
    bool own = is_own(recorder, sprite.buffer);
    note_screen_on_show(recorder);
    if (is_other_screen(recorder, sprite.buffer)) {
        drop_unseen(recorder);
        recorder->has_flips = recorder->has_turned_away = true;
        if (distance(recorder, sprite.buffer) >= SCREEN_BYTES)
            return;
    }
    if (!own && frame->count - recorder->own_end >= FRAME_SPRITE_LIMIT / 2)
        return;
    if (own && frame->count >= FRAME_SPRITE_LIMIT) {
        drop_first(recorder, frame->count - FRAME_SPRITE_LIMIT / 2);
        frame->is_whole = false;
    }
    *array_add(frame) = sprite;
    recorder->is_drawing = true;
    if (!own)
        return;
    if (recorder->has_turned_away)
        start_frame_at(recorder, recorder->own_end);
    recorder->has_turned_away = false;
    recorder->own_end = frame->count;
}

static void end_sprite(struct frame_recorder *recorder)
{
    struct drawn_sprite *sprite = latest(recorder);
    sprite->is_finished = true;
    recorder->is_drawing = false;
    bool is_on_show = is_own(recorder, screen_on_show(recorder->machine, ML_ROTATE_NONE).address);
    if (sprite->pixels >= SCREEN_PIXELS && is_own(recorder, sprite->buffer) && is_on_show &&
        !recorder->has_flips) {
        size_t first = recorder->frame.count - 1;
        while (first > 0 && !is_own(recorder, recorder->frame.items[first - 1].buffer))
            first--;
        start_frame_at(recorder, first);
    } else if (is_other_screen(recorder, sprite->buffer)) {
        drop_unseen(recorder);
    }
}

static void add_row(struct frame_recorder *recorder, const struct traced_row *row)
{
    struct drawn_sprite *sprite = latest(recorder);
    int start =
        2 * (int16_t)(sprite->buffer - recorder->frame.screen.address) + row->y * ML_SCREEN_WIDTH;
    for (int x = 0; x < ML_SCREEN_WIDTH; x++) {
        sprite->collides |= row->numbers[x] != NO_PEN;
        if (row->pens[x] == NO_PEN)
            continue;
        sprite->pixels++;
        area_include(&sprite->painted, x, row->y);
        if (start + x >= 0 && start + x < SCREEN_PIXELS)
            area_include(&sprite->outline, (start + x) % ML_SCREEN_WIDTH,
                         (start + x) / ML_SCREEN_WIDTH);
    }
}

/* The console's callbacks */

static void count_ticks(struct frame_recorder *recorder)
{
    if (recorder->is_drawing)
        latest(recorder)->ticks += recorder->machine->cpu.now - recorder->counted_until;
    recorder->counted_until = recorder->machine->cpu.now;
}

static void see_bus_owner(void *context, bool suzy_owns)
{
    struct frame_recorder *recorder = context;
    if (!suzy_owns) {
        count_ticks(recorder);
        return;
    }
    recorder->counted_until = recorder->machine->cpu.now;
    if (recorder->machine->suzy.sprites.phase == SPRITES_STARTING) {
        recorder->started_by = inspect_instruction_address(recorder->lynx);
        recorder->is_drawing = false;
    }
}

static void see_step(void *context)
{
    struct frame_recorder *recorder = context;
    count_ticks(recorder);
    if (!recorder->is_drawing)
        return;
    struct engine_copy engine = engine_copy_of(recorder->machine);
    struct traced_row row;
    if (is_between_sprites(&engine.sprites))
        end_sprite(recorder);
    else if (trace_step(&recorder->paper, &engine, recorder->machine->ram, &row))
        add_row(recorder, &row);
}

static void see_sprite_access(void *context, uint16_t address, unsigned count, bool write)
{
    struct frame_recorder *recorder = context;
    const struct sprites *sprites = &recorder->machine->suzy.sprites;
    if (is_scb_access(sprites, count, write))
        begin_sprite(recorder);
    else if (recorder->is_drawing && write && is_between_sprites(sprites))
        latest(recorder)->depository = recorder->machine->ram[address];
}

struct frame_recorder *frame_recorder_new(ml_lynx *lynx, struct screen_buffer screen,
                                          uint64_t shown_at)
{
    struct frame_recorder *recorder = allocate(1, sizeof *recorder);
    recorder->lynx = lynx;
    recorder->machine = inspect_machine(lynx);
    recorder->frame.screen = screen;
    recorder->shown_at = shown_at;
    recorder->observer = (struct observer){
        .context = recorder,
        .sprites_own_bus = see_bus_owner,
        .sprite_step = see_step,
        .sprite_access = see_sprite_access,
    };
    observer_add(lynx, &recorder->observer);
    return recorder;
}

struct sprite_frame frame_recorder_finish(struct frame_recorder *recorder)
{
    observer_remove(recorder->lynx, &recorder->observer);
    if (recorder->machine->sleep.suzy_has_bus)
        count_ticks(recorder);
    drop_unseen(recorder);
    struct sprite_frame frame = recorder->frame;
    for (size_t i = 0; i < frame.count; i++)
        frame.items[i].outline = screen_to_picture(frame.screen, frame.items[i].outline);
    free(recorder);
    return frame;
}

uint64_t sprite_frame_ticks(const struct sprite_frame *frame)
{
    uint64_t ticks = 0;
    for (size_t i = 0; i < frame->count; i++)
        ticks += frame->items[i].ticks;
    return ticks;
}

size_t sprite_frame_find(const struct sprite_frame *frame, uint16_t address, uint64_t tick)
{
    size_t number = frame->count;
    while (number > 0 && frame->items[number - 1].began > tick)
        number--;
    return number > 0 && frame->items[number - 1].address == address ? number : 0;
}
