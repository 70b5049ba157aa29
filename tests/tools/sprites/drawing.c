/* Random chains in a double-buffered program, against brute force: the plain model of the engine
 * draws each sprite alone, over pen 0 and over pen F. */
#include "tools/debug/drawing.h"
#include "core/suzy/sprites/random_chain.h"
#include "core/suzy/sprites/reference.h"
#include "harness/suite.h"
#include "support/media/picture.h"
#include "support/os/file.h"
#include "tools/session/settings.h"
#include <stdlib.h>

enum { SEEDS = 32, PIXELS_ASKED = 10, MOST_SPRITES = 8, OTHER_VIDEO = 0x8000, DISPADR = 0xFD94 };
enum { NOBODY = 0, PLOTTER = -1 };

static struct session *session;
static struct debugger *debugger;
static struct stage stage;
static ml_error error;

/* The program */

static void store(uint16_t address, unsigned value)
{
    const unsigned code[] = {0xA9, value, 0x8D, address, address >> 8U}; /* lda #, sta */
    for (size_t i = 0; i < COUNT_OF(code); i++)
        stage_put(&stage, code[i]);
}

static void store_word(uint16_t address, uint16_t value)
{
    store(address, value);
    store(address + 1, value >> 8U);
}

/* Returns the address of the instruction that sleeps. */
static uint16_t draw(uint16_t chain, uint16_t buffer)
{
    store_word(0xFC00 + 2 * SPR_VIDBAS, buffer);
    store_word(0xFC00 + 2 * SPR_SCBNEXT, chain);
    store(SPRGO, 1);
    store(SDONEACK, 0);
    store(CPUSLEEP, 0);
    return stage.at - 3;
}

/* Sets a pixel to pen F, and keeps its neighbour. Returns the address of the store. */
static uint16_t plot(unsigned pixel)
{
    unsigned address = STAGE_VIDEO + pixel / 2, mask = pixel % 2 ? 0x0F : 0xF0;
    const unsigned code[] = {0xAD, address, address >> 8, 0x09, mask, 0x8D, address, address >> 8};
    for (size_t i = 0; i < COUNT_OF(code); i++)
        stage_put(&stage, code[i]);
    return stage.at - 3;
}

static void show(uint16_t buffer, bool flipped)
{
    store(DISPCTL, DISPLAY_WITH_DMA | (flipped ? DISPCTL_FLIP : 0));
    store_word(DISPADR, flipped ? buffer + SCREEN_BYTES - 1 : buffer);
    /* ldx #64, dey, bne, dex, bne: more than a frame */
    static const uint8_t wait[] = {0xA2, 64, 0x88, 0xD0, 0xFD, 0xCA, 0xD0, 0xFA};
    for (size_t i = 0; i < sizeof wait; i++)
        stage_put(&stage, wait[i]);
}

static uint16_t put_box(unsigned pen, int x, int y, int width, int height)
{
    return stage_put_box(&stage, pen,
                         (struct stage_scb){.sprctl0 = SPRITE_BACKGROUND_NO_COLLISION,
                                            .x = x + stage_get(&stage, SPR_HOFF),
                                            .y = y + stage_get(&stage, SPR_VOFF),
                                            .hsize = width << 8,
                                            .vsize = height << 8});
}

/* Ends the program with a branch, and runs it in the debugger until a whole picture after that. */
static void run_looping(uint16_t loop, ml_rotation rotation)
{
    struct code_place end = {.address = stage.at};
    stage_put(&stage, 0x80);
    stage_put(&stage, (unsigned)(loop - stage.at - 1));
    session = session_open(test_path("tests/carts/debug/workout.o"),
                           &(struct session_options){.rotate = rotation_name(rotation)}, &error);
    ck_assert_msg(session, "%s", error.message);
    inspect_restore(session->lynx, inspect_machine(stage.lynx));
    debugger = debugger_new(session, &(struct debug_settings){.history_bytes = 64 * (size_t)MIB});
    debugger_run_to(debugger, end);
    debugger_run_frames(debugger, 2);
}

static void run(ml_rotation rotation)
{
    run_looping(stage.at, rotation);
}

static void set_up(void)
{
    stage = stage_open();
}

static void tear_down(void)
{
    debugger_free(debugger);
    session_close(session);
    stage_close(&stage);
}

/* Brute force */

static struct {
    int authors[SCREEN_PIXELS]; /* a sprite's number, NOBODY or PLOTTER */
    struct {
        uint16_t address;
        unsigned pixels;
        uint8_t depository;
    } sprites[MOST_SPRITES];
    size_t count;
} truth;

static unsigned pen_at(const uint8_t *ram, unsigned pixel)
{
    return (unsigned)ram[STAGE_VIDEO + pixel / 2] >> (pixel % 2 ? 0 : 4) & 15U;
}

static void draw_alone(struct reference *suzy, uint16_t address)
{
    suzy->ram[address + 4] = 0;
    suzy->scbnext = address;
    reference_draw(suzy);
}

static void find_truth(uint16_t chain)
{
    static struct reference suzy, dark, light;
    const struct sprites *sprites = &stage.lynx->machine.suzy.sprites;
    suzy = (struct reference){
        .hoff = stage_get(&stage, SPR_HOFF),
        .voff = stage_get(&stage, SPR_VOFF),
        .vidbas = STAGE_VIDEO,
        .collbas = STAGE_COLLISIONS,
        .colloff = 0xFFFF,
        .hsizoff = stage_get(&stage, SPR_HSIZOFF),
        .vsizoff = stage_get(&stage, SPR_VSIZOFF),
        .dont_collide = sprites->dont_collide,
        .vstretch = sprites->vstretch,
    };
    memcpy(suzy.ram, stage.ram, ML_RAM_SIZE);
    memset(&truth, 0, sizeof truth);
    for (; chain >> 8; chain = ram_word(stage.ram, chain + 3U), truth.count++) {
        dark = light = suzy;
        memset(dark.ram + STAGE_VIDEO, 0x00, SCREEN_BYTES);
        memset(light.ram + STAGE_VIDEO, 0xFF, SCREEN_BYTES);
        draw_alone(&dark, chain);
        draw_alone(&light, chain);
        draw_alone(&suzy, chain);
        truth.sprites[truth.count].address = chain;
        truth.sprites[truth.count].depository = suzy.ram[chain - 1];
        for (unsigned pixel = 0; pixel < SCREEN_PIXELS; pixel++) {
            if (pen_at(dark.ram, pixel) != 0x0 || pen_at(light.ram, pixel) != 0xF) {
                truth.authors[pixel] = (int)truth.count + 1;
                truth.sprites[truth.count].pixels++;
            }
        }
    }
}

/* Where a screenshot has each pixel of the buffer. */
static struct picture places;

static void find_places(bool flipped, ml_rotation rotation)
{
    static uint32_t lcd[SCREEN_PIXELS];
    for (uint32_t i = 0; i < SCREEN_PIXELS; i++)
        lcd[i] = flipped ? SCREEN_PIXELS - 1 - i : i;
    picture_from_screen(&places, lcd, rotation);
}

/* Mostly one that somebody drew. */
static unsigned choose_place(uint64_t *seed)
{
    unsigned place = 0;
    for (int tries = random_between(seed, 0, 4) * 200; tries >= 0; tries--) {
        place = (unsigned)random_between(seed, 0, SCREEN_PIXELS - 1);
        if (truth.authors[places.pixels[place]] != NOBODY)
            break;
    }
    return place;
}

static struct pixel_origin ask(unsigned place)
{
    struct pixel_origin origin;
    ck_assert_msg(debugger_pixel(debugger, (int)(place % places.width), (int)(place / places.width),
                                 &origin, &error),
                  "%s", error.message);
    return origin;
}

static struct sprite_frame list(enum which_frame which)
{
    struct sprite_frame frame;
    ck_assert_msg(debugger_sprites(debugger, which, &frame, &error), "%s", error.message);
    return frame;
}

static const struct machine *machine(void)
{
    return inspect_machine(session->lynx);
}

static void check_list(const struct sprite_frame *frame, uint16_t sleeper)
{
    ck_assert(frame->is_whole);
    ck_assert_uint_eq(frame->count, truth.count);
    for (size_t i = 0; i < frame->count; i++) {
        const struct drawn_sprite *sprite = &frame->items[i];
        ck_assert_uint_eq(sprite->address, truth.sprites[i].address);
        ck_assert_uint_eq(sprite->pixels, truth.sprites[i].pixels);
        ck_assert_uint_eq(sprite->started_by, sleeper);
        ck_assert_int_eq(sprite->depository < 0 ? 0 : sprite->depository,
                         truth.sprites[i].depository);
        ck_assert(sprite->is_finished);
        if (i > 0)
            ck_assert_uint_eq(sprite->began, sprite[-1].began + sprite[-1].ticks);
    }
}

static void check_pixel(unsigned place, const struct sprite_frame *frame, uint16_t plotter)
{
    unsigned pixel = places.pixels[place];
    int author = truth.authors[pixel];
    struct pixel_origin origin = ask(place);
    ck_assert_uint_eq(origin.address, STAGE_VIDEO + pixel / 2);
    ck_assert_uint_eq(origin.pen, pen_at(machine()->ram, pixel));
    ck_assert_int_eq(origin.author, author == NOBODY    ? PIXEL_UNWRITTEN
                                    : author == PLOTTER ? PIXEL_BY_CPU
                                                        : PIXEL_BY_SPRITE);
    if (author == PLOTTER)
        ck_assert_uint_eq(origin.instruction, plotter);
    if (author > 0) {
        struct area outline = frame->items[author - 1].outline;
        ck_assert_int_eq((int)origin.sprite, author);
        ck_assert(origin.x >= outline.left && origin.x < outline.left + outline.width &&
                  origin.y >= outline.top && origin.y < outline.top + outline.height);
    }
}

static unsigned place_of(unsigned pixel)
{
    unsigned place = 0;
    while (places.pixels[place] != pixel)
        place++;
    return place;
}

START_TEST(a_pixel_is_traced_to_its_author)
{
    uint64_t seed = (uint64_t)_i;
    bool flipped = _i & 1;
    ml_rotation rotation = (ml_rotation)(_i / 2 % 4);
    uint16_t chain = random_chain(&stage, &seed), box = put_box(5, 0, 0, 200, 120);
    unsigned plotted = (unsigned)random_between(&seed, 0, SCREEN_PIXELS - 1);
    find_truth(chain);
    find_places(flipped, rotation);

    stage.at = TEST_ORIGIN;
    show(OTHER_VIDEO, flipped);
    uint16_t sleeper = draw(chain, STAGE_VIDEO), plotter = plot(plotted);
    show(STAGE_VIDEO, flipped);
    draw(box, OTHER_VIDEO);
    run(rotation);
    uint8_t *before = test_state(session->lynx);

    struct sprite_frame frame = list(FRAME_SHOWN);
    check_list(&frame, sleeper);
    struct pixel_origin origin = ask(place_of(plotted));
    ck_assert(origin.author == PIXEL_BY_CPU || truth.authors[plotted] != NOBODY);
    if (origin.author == PIXEL_BY_CPU) /* unless it was pen F already */
        truth.authors[plotted] = PLOTTER;
    check_pixel(place_of(plotted), &frame, plotter);
    check_pixel(place_of(plotted ^ 1), &frame, plotter);
    for (int i = 0; i < PIXELS_ASKED; i++)
        check_pixel(choose_place(&seed), &frame, plotter);

    uint8_t *after = test_state(session->lynx);
    ck_assert_mem_eq(before, after, ml_lynx_state_size(session->lynx));
    origin = ask(choose_place(&seed));
    if (origin.author == PIXEL_BY_SPRITE) {
        debugger_go_to_pixel(debugger, &origin);
        ck_assert_uint_eq(machine()->suzy.math.cells[SPR_SCBADR], origin.scb);
        unsigned place = (unsigned)origin.y * places.width + (unsigned)origin.x;
        ck_assert_uint_eq(pen_at(machine()->ram, places.pixels[place]), origin.pen);
    }
    free(after);
    free(before);
    free(frame.items);
}
END_TEST

/* With the window at the picture's corner, the picture of a sprite is what the model draws. */
START_TEST(a_sprite_is_drawn_whole)
{
    uint64_t seed = (uint64_t)_i;
    uint16_t chain = random_chain(&stage, &seed);
    stage.ram[chain + 1] &= (uint8_t) ~(SPRCTL1_SKIP | SPRCTL1_REUSE_PALETTE);
    stage.ram[chain + 1] |= RELOAD_SIZE;
    stage.ram[chain + 4] = 0;
    stage.at = TEST_ORIGIN;
    run(ML_ROTATE_NONE);
    struct sprite_image image = image_of_scb(machine(), chain);
    stage_set(&stage, SPR_HOFF, (uint16_t)(ram_word(stage.ram, chain + 7U) - image.x));
    stage_set(&stage, SPR_VOFF, (uint16_t)(ram_word(stage.ram, chain + 9U) - image.y));
    find_truth(chain);
    for (int pixel = 0; pixel < SCREEN_PIXELS; pixel++) {
        int x = pixel % ML_SCREEN_WIDTH, y = pixel / ML_SCREEN_WIDTH;
        bool inside = x < image.width && y < image.height;
        bool painted = inside && image.pixels[y * image.width + x] >> 24 == 0;
        if (painted != (truth.authors[pixel] != NOBODY) && (inside || !image.is_cut))
            ck_abort_msg("pixel %d,%d", x, y);
    }
    free(image.pixels);
}
END_TEST

START_TEST(one_buffer_has_a_frame_from_each_clearing)
{
    uint16_t clear = put_box(1, 0, 0, 160, 102), box = put_box(2, 10, 20, 30, 40);
    stage.at = TEST_ORIGIN;
    for (int i = 0; i < 3; i++) {
        show(STAGE_VIDEO, false);
        draw(clear, STAGE_COLLISIONS);
        draw(clear, STAGE_VIDEO);
        draw(box, STAGE_VIDEO);
    }
    run(ML_ROTATE_NONE);
    struct sprite_frame frame = list(FRAME_SHOWN);
    ck_assert_uint_eq(frame.count, 3);
    ck_assert_int_eq(frame.items[0].outline.width, 0);

    json_t *json = sprite_frame_json(&frame, session->symbols);
    json_t *outline = json_pack("{si si si si}", "x", 10, "y", 20, "width", 30, "height", 40);
    const json_t *last = json_array_get(json_object_get(json, "sprites"), 2);
    ck_assert(json_equal(json_object_get(last, "outline"), outline));
    ck_assert_int_eq(json_integer_value(json_object_get(last, "pixels")), 1200);
    json_decref(outline);
    json_decref(json);

    struct pixel_origin origin;
    ck_assert(debugger_pixel(debugger, 39, 59, &origin, &error));
    ck_assert(origin.author == PIXEL_BY_SPRITE && origin.sprite == 3);

    debugger_go_to_sprite(debugger, &frame.items[2]);
    ck_assert_uint_eq(machine()->suzy.math.cells[SPR_SCBADR], box);
    ck_assert_uint_eq(pen_at(machine()->ram, 20 * ML_SCREEN_WIDTH + 10), 1);
    free(frame.items);
    frame = list(FRAME_BACK);
    ck_assert_uint_eq(frame.count, 3);
    ck_assert(!frame.items[2].is_finished && frame.items[2].pixels == 0);
    free(frame.items);
}
END_TEST

static void assert_outline(const struct drawn_sprite *sprite, int top, int height)
{
    ck_assert_int_eq(sprite->outline.top, top);
    ck_assert_int_eq(sprite->outline.height, height);
}

/* Two or three buffers, displayed from their first line or from their third. Each frame has a box
 * of its own, and the last is drawn but never shown. */
START_TEST(each_buffer_has_its_own_frame)
{
    enum { FRAMES = 7, GAP = 0x2400 };
    int buffers = 2 + _i % 2, scroll = _i / 2 * 2;
    uint16_t clear = put_box(1, 0, 0, 160, 102), boxes[FRAMES];
    for (int i = 0; i < FRAMES; i++)
        boxes[i] = put_box(2, 0, 10 + i, 8, 8);
    stage.at = TEST_ORIGIN;
    for (int i = 0; i < FRAMES; i++) {
        uint16_t buffer = (uint16_t)(OTHER_VIDEO + i % buffers * GAP);
        draw(clear, buffer);
        draw(boxes[i], buffer);
        if (i < FRAMES - 1)
            show((uint16_t)(buffer + scroll * LINE_BYTES), false);
    }
    run(ML_ROTATE_NONE);
    for (enum which_frame which = FRAME_SHOWN; which <= FRAME_BACK; which++) {
        struct sprite_frame frame = list(which);
        int number = which == FRAME_SHOWN ? FRAMES - 2 : FRAMES - 1;
        ck_assert(frame.is_whole);
        ck_assert_uint_eq(frame.count, 2);
        ck_assert_uint_eq(frame.items[1].address, boxes[number]);
        assert_outline(&frame.items[1], 10 + number - (which == FRAME_SHOWN ? scroll : 0), 8);
        free(frame.items);
    }
}
END_TEST

/* The display is scrolled over two screens, which Suzy draws one after the other. */
START_TEST(a_scrolled_picture_has_sprites_of_both_its_parts)
{
    int scroll = _i ? 70 : 30;
    uint16_t upper = put_box(2, 0, 90, 8, 8), lower = put_box(3, 0, 5, 8, 8);
    stage.at = TEST_ORIGIN;
    for (int line = 0; line <= scroll; line += 10) {
        draw(upper, OTHER_VIDEO);
        draw(lower, OTHER_VIDEO + SCREEN_BYTES);
        show((uint16_t)(OTHER_VIDEO + line * LINE_BYTES), false);
    }
    run(ML_ROTATE_NONE);
    struct sprite_frame frame = list(FRAME_SHOWN);
    struct pixel_origin origin;
    const int tops[] = {90 - scroll, ML_SCREEN_HEIGHT + 5 - scroll};
    for (size_t i = 0; i < COUNT_OF(tops); i++) {
        ck_assert(debugger_pixel(debugger, 0, tops[i], &origin, &error));
        ck_assert_uint_eq(origin.scb, i ? lower : upper);
        ck_assert_uint_eq(origin.sprite, frame.count - 1 + i);
        assert_outline(&frame.items[origin.sprite - 1], tops[i], 8);
    }
    free(frame.items);
}
END_TEST

START_TEST(the_list_says_what_a_sprite_hit)
{
    struct stage_scb scb = {.sprctl0 = SPRITE_NORMAL, .hsize = 0x800, .vsize = 0x800};
    scb.sprcoll = 3;
    scb.next = stage_put_box(&stage, 1, scb);
    scb.sprcoll = 7;
    uint16_t chain = stage_put_box(&stage, 2, scb);
    stage.at = TEST_ORIGIN;
    draw(chain, STAGE_VIDEO);
    run(ML_ROTATE_NONE);
    struct sprite_frame frame = list(FRAME_BACK);
    ck_assert(frame.count == 2 && frame.items[0].collides && frame.items[1].collides);
    ck_assert_int_eq(frame.items[0].depository, 0);
    ck_assert_int_eq(frame.items[1].depository, 7);
    struct sprite_image image = image_of_buffer(session->lynx, SPR_COLLBAS);
    ck_assert(image.pixels[7] != 0 && image.pixels[8] == 0);
    free(image.pixels);
    free(frame.items);
}
END_TEST

/* Each store has a pen of its own, so the picture tells which was the last before the display. */
START_TEST(a_write_behind_the_beam_is_not_in_the_picture)
{
    uint16_t address = (uint16_t)(STAGE_VIDEO + 50 * LINE_BYTES + 13 * _i);
    stage.at = TEST_ORIGIN;
    show(STAGE_VIDEO, false);
    uint16_t loop = stage.at;
    for (unsigned pen = 0; pen < PEN_COUNT; pen++)
        store(address, pen * 0x11);
    run_looping(loop, ML_ROTATE_NONE);
    find_places(false, ML_ROTATE_NONE);
    for (int i = 0; i < 4; i++) {
        debugger_run_frames(debugger, 1);
        struct pixel_origin origin = ask(2U * (address - STAGE_VIDEO));
        ck_assert_int_eq(origin.author, PIXEL_BY_CPU);
        ck_assert_uint_eq(origin.instruction, loop + 5 * origin.pen + 2);
        if (i == 3) {
            debugger_go_to_pixel(debugger, &origin);
            ck_assert_uint_eq(machine()->cpu.pc, origin.instruction);
        }
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("drawing");
    TCase *cases = tcase_create("drawing");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, a_pixel_is_traced_to_its_author, 0, SEEDS);
    tcase_add_loop_test(cases, a_sprite_is_drawn_whole, 0, SEEDS);
    tcase_add_test(cases, one_buffer_has_a_frame_from_each_clearing);
    tcase_add_loop_test(cases, each_buffer_has_its_own_frame, 0, 4);
    tcase_add_loop_test(cases, a_scrolled_picture_has_sprites_of_both_its_parts, 0, 2);
    tcase_add_test(cases, the_list_says_what_a_sprite_hit);
    tcase_add_loop_test(cases, a_write_behind_the_beam_is_not_in_the_picture, 0, 6);
    suite_add_tcase(suite, cases);
    return suite;
}
