/* Drawing times against a real console. Every figure is from drhelius's Lynx Sprite Performance
 * Guide, in lynx-tests. Each case prints its error, which doc/sprites.md sums up. */
#include "core/base/compiler.h"
#include "core/suzy/sprites/stage.h"
#include "harness/suite.h"
#include <stdio.h>
#include <stdlib.h>

enum {
    /* The guide's totals include the 6502 code around the sleep: about 60 cycles, 7 of them
     * accesses to Mikey and Suzy. */
    HARNESS_TICKS = 276,
    /* Its earlier carts have more: 64 us for a sprite of one pixel, which takes Suzy 10. */
    EARLY_HARNESS_TICKS = 54 * TICKS_PER_MICROSECOND,
    TOLERANCE_US = 16, /* that of lynx-tests */
    ROWS = SPRITE_WINDOW_HEIGHT,
    FRAME_COUNT = 0xFD0A,
    START_LINE = 96,
    PLAIN = SPRITE_BACKGROUND_NO_COLLISION,
};

enum encoding { LITERAL, RUNS, LITERAL_PACKETS };

/* Zero means 4 bits, pen 1, sizes of 1, one line and one sprite. */
struct shape {
    enum encoding encoding;
    unsigned sprctl0, reload, bits;
    unsigned bytes;        /* of a literal line */
    unsigned pens, packet; /* of a packed line */
    unsigned packet_pens;  /* four pens that the packets take in turn */
    unsigned lines, sprites;
    int x, y, hsize, vsize, stretch, tilt;
    bool dma;
};

struct measurement {
    const char *name;
    unsigned microseconds;
    struct shape shape;
};

#define TALL                     .vsize = ROWS << 8
#define FULL_WIDTH(depth, count) .sprctl0 = PLAIN, .bits = (depth), .bytes = (count)
#define EXPANDED(width)          .sprctl0 = PLAIN, .bytes = 1, .hsize = (width) << 8
#define FOUR_RUNS(type, order)                                                                     \
    .encoding = RUNS, .sprctl0 = (type), .pens = 64, .packet = 16, .packet_pens = (order)
#define BLOCK(width, depth) EXPANDED(width), .x = 68, .y = 47, .vsize = 0x800, .reload = (depth)

/* The guide's "public hardware reference matrix", on a Lynx I. */
static const struct measurement TOTALS[] = {
    {"literal, 1 bit", 2529, {FULL_WIDTH(1, 21), TALL}},
    {"literal, 2 bits", 2586, {FULL_WIDTH(2, 41), TALL}},
    {"literal, 3 bits", 2760, {FULL_WIDTH(3, 61), TALL}},
    {"literal, 4 bits", 3081, {FULL_WIDTH(4, 81), TALL}},
    {"reduced, 1 bit", 2587, {FULL_WIDTH(1, 21), TALL, .hsize = 0x20}},
    {"reduced, 4 bits", 2538, {FULL_WIDTH(4, 81), TALL, .hsize = 0x20}},
    {"expanded to 8", 590, {EXPANDED(8), TALL}},
    {"expanded to 64", 1300, {EXPANDED(64), TALL}},
    {"23 pens of 1 bit at 0", 803, {FULL_WIDTH(1, 3), TALL}},
    {"23 pens of 1 bit at 1", 764, {FULL_WIDTH(1, 3), TALL, .x = 1}},
    {"23 pens of 4 bits at 1", 784, {FULL_WIDTH(4, 12), TALL, .x = 1}},
    {"clipped right", 473, {FULL_WIDTH(1, 21), TALL, .x = 159}},
    {"clipped left", 473, {.sprctl0 = PLAIN | SPRCTL0_HFLIP, .bits = 1, .bytes = 21, TALL}},
    {"super-clipped", 319, {FULL_WIDTH(1, 21), TALL, .x = 160}},
    {"clipped below", 32, {FULL_WIDTH(1, 3), .y = 101, .vsize = 0x400}},
    {"entering from the right",
     48,
     {.sprctl0 = SPRITE_NON_COLLIDABLE | SPRCTL0_HFLIP,
      .bits = 1,
      .bytes = 1,
      .x = 163,
      .vsize = 0x300}},
    {"background", 1603, {FOUR_RUNS(SPRITE_BACKGROUND, 0x0EF1), TALL}},
    {"background, no collision", 1391, {FOUR_RUNS(PLAIN, 0x0EF1), TALL}},
    {"boundary-shadow", 1797, {FOUR_RUNS(SPRITE_BOUNDARY_SHADOW, 0x0EF1), TALL}},
    {"boundary", 1906, {FOUR_RUNS(SPRITE_BOUNDARY, 0x0EF1), TALL}},
    {"normal", 1906, {FOUR_RUNS(SPRITE_NORMAL, 0x0EF1), TALL}},
    {"non-collidable", 1391, {FOUR_RUNS(SPRITE_NON_COLLIDABLE, 0x0EF1), TALL}},
    {"exclusive-or", 2121, {FOUR_RUNS(SPRITE_XOR, 0x0EF1), TALL}},
    {"shadow", 1796, {FOUR_RUNS(SPRITE_SHADOW, 0x0EF1), TALL}},
    {"two runs", 930, {RUNS, PLAIN, .pens = 32, .packet = 16, TALL}},
    {"four runs", 1391, {FOUR_RUNS(PLAIN, 0x1111), TALL}},
    {"four literal packets", 1507, {LITERAL_PACKETS, PLAIN, .pens = 64, .packet = 16, TALL}},
    {"background in pen E", 1602, {FOUR_RUNS(SPRITE_BACKGROUND, 0xEEEE), TALL}},
    {"exclusive-or in pen F", 2450, {FOUR_RUNS(SPRITE_XOR, 0xFFFF), TALL}},
    {"two linked", 55, {FOUR_RUNS(PLAIN, 0x1111), .sprites = 2}},
    {"four linked", 92, {FOUR_RUNS(PLAIN, 0x1111), .sprites = 4}},
    {"expanded to 24, with DMA", 834, {EXPANDED(24), TALL, .dma = true}},
    {"halved", 88, {FULL_WIDTH(4, 9), .lines = 16, .hsize = 0x80, .vsize = 0x80}},
    {"16 by 8", 75, {BLOCK(16, RELOAD_SIZE)}},
    {"stretch 1/2", 73, {BLOCK(8, RELOAD_STRETCH), .stretch = 0x80}},
    {"stretch -1", 75, {BLOCK(15, RELOAD_STRETCH), .stretch = -0x100}},
    {"tilt 1/2", 83, {BLOCK(8, RELOAD_TILT), .tilt = 0x80}},
    {"tilt 1", 82, {BLOCK(8, RELOAD_TILT), .tilt = 0x100}},
    {"tilt -1", 82, {BLOCK(8, RELOAD_TILT), .tilt = -0x100}},
    {"stretch and tilt", 84, {BLOCK(8, RELOAD_TILT), .stretch = 0x100, .tilt = 0x100}},
};

/* The guide does not give these sprites in full, so they get 1.5%. The packet table's square of 102
 * pixels is inferred from the steps between its figures, and the title is taken to fill the screen.
 */
#define PACKETS(kind, size) (kind), PLAIN, .pens = ROWS, .packet = (size), .lines = ROWS
static const struct measurement RECONSTRUCTED[] = {
    {"runs of 2", 3142, {PACKETS(RUNS, 2)}},
    {"runs of 3", 2701, {PACKETS(RUNS, 3)}},
    {"runs of 4", 2506, {PACKETS(RUNS, 4)}},
    {"runs of 8", 2171, {PACKETS(RUNS, 8)}},
    {"runs of 16", 2017, {PACKETS(RUNS, 16)}},
    {"literal packets of 1", 4436, {PACKETS(LITERAL_PACKETS, 1)}},
    {"literal packets of 2", 3142, {PACKETS(LITERAL_PACKETS, 2)}},
    {"literal packets of 4", 2507, {PACKETS(LITERAL_PACKETS, 4)}},
    {"literal packets of 8", 2311, {PACKETS(LITERAL_PACKETS, 8)}},
    {"literal packets of 16", 2236, {PACKETS(LITERAL_PACKETS, 16)}},
    {"title, 4 bits, with DMA", 3445, {FULL_WIDTH(4, 81), .lines = ROWS, .dma = true}},
    {"title, 2 bits, with DMA", 2864, {FULL_WIDTH(2, 41), .lines = ROWS, .dma = true}},
    {"title, 1 bit, with DMA", 2818, {FULL_WIDTH(1, 21), .lines = ROWS, .dma = true}},
};

/* What each row after the first adds. */
static const struct warm_row {
    const char *name;
    double ticks;
    struct shape shape;
} WARM_ROWS[] = {
    {"161 pens to 20", 394.61, {FULL_WIDTH(4, 81), .hsize = 0x20}},
    {"161 pens to 40", 393.66, {FULL_WIDTH(4, 81), .hsize = 0x40}},
    {"161 pens to 60", 395.56, {FULL_WIDTH(4, 81), .hsize = 0x60}},
    {"161 pens to 80", 393.82, {FULL_WIDTH(4, 81), .hsize = 0x80}},
    {"161 pens to 120", 429.62, {FULL_WIDTH(4, 81), .hsize = 0xC0}},
    {"161 pens to 140", 455.13, {FULL_WIDTH(4, 81), .hsize = 0xE0}},
    {"161 pens to 160", 481, {FULL_WIDTH(4, 81)}},
    {"one pen to 1", (549 - 64) * 16 / 101.0, {EXPANDED(1)}},
    {"one pen to 4", (569 - 64) * 16 / 101.0, {EXPANDED(4)}},
    {"one pen to 8", (626 - 65) * 16 / 101.0, {EXPANDED(8)}},
    {"one pen to 16", (726 - 65) * 16 / 101.0, {EXPANDED(16)}},
    {"one pen to 32", (929 - 68) * 16 / 101.0, {EXPANDED(32)}},
    {"one pen to 64", (1336 - 71) * 16 / 101.0, {EXPANDED(64)}},
    {"super-clipped", 46.5, {FULL_WIDTH(1, 21), .x = 160}},
};

static unsigned or_else(unsigned value, unsigned otherwise)
{
    return value ? value : otherwise;
}

static void put_line(struct stage *stage, const struct shape *shape)
{
    stage_begin_line(stage);
    for (unsigned i = 0; i < shape->bytes; i++)
        stage_put(stage, 0xFF);
    for (unsigned done = 0, i = 0; done < shape->pens; done += shape->packet, i++) {
        unsigned count = lesser(shape->packet, shape->pens - done);
        unsigned pen = or_else(shape->packet_pens, 0x1111) >> 4 * (3 - i % 4) & 15;
        stage_put_bits(stage, (shape->encoding == RUNS ? 0 : 16) + count - 1, 5);
        for (unsigned n = shape->encoding == RUNS ? 1 : count; n; n--)
            stage_put_bits(stage, pen, 4);
    }
    if (shape->encoding != LITERAL)
        stage_put_bits(stage, 0, 5);
    stage_end_line(stage);
}

static long drawing_ticks(struct shape shape)
{
    struct stage stage = stage_open();
    for (unsigned i = 0; i < or_else(shape.lines, 1); i++)
        put_line(&stage, &shape);
    stage_put(&stage, 0);
    struct stage_scb scb = {
        .sprctl0 = (uint8_t)((or_else(shape.bits, 4) - 1) << 6 | shape.sprctl0),
        .sprctl1 = (uint8_t)(or_else(shape.reload, RELOAD_SIZE) |
                             (shape.encoding == LITERAL ? SPRCTL1_LITERAL : 0)),
        .data = STAGE_SPRITES,
        .x = shape.x,
        .y = shape.y,
        .hsize = shape.hsize ? shape.hsize : 0x100,
        .vsize = shape.vsize ? shape.vsize : 0x100,
        .stretch = shape.stretch,
        .tilt = shape.tilt,
    };
    for (unsigned i = 0; i < or_else(shape.sprites, 1); i++)
        scb.next = stage_put_scb(&stage, scb);

    if (shape.dma) {
        ml_lynx_poke(stage.lynx, DISPCTL, DISPLAY_WITH_DMA);
        ml_lynx_run_frame(stage.lynx);
    }
    while (ml_lynx_peek(stage.lynx, FRAME_COUNT) != START_LINE)
        test_run_for(stage.lynx, 64);
    uint64_t ticks = stage_draw(&stage, scb.next);
    stage_close(&stage);
    return (long)ticks;
}

static long error_of(const struct measurement *measured, long harness)
{
    long microseconds = (drawing_ticks(measured->shape) + harness) / TICKS_PER_MICROSECOND;
    long error = microseconds - (long)measured->microseconds;
    printf("%-28s %5u us     %+4ld\n", measured->name, measured->microseconds, error);
    return error;
}

START_TEST(totals_are_within_the_tolerance_of_lynx_tests)
{
    ck_assert_int_le(labs(error_of(&TOTALS[_i], HARNESS_TICKS)), TOLERANCE_US);
}
END_TEST

START_TEST(reconstructed_totals_are_close)
{
    ck_assert_int_le(labs(error_of(&RECONSTRUCTED[_i], EARLY_HARNESS_TICKS)),
                     RECONSTRUCTED[_i].microseconds * 15 / 1000);
}
END_TEST

START_TEST(warm_rows_are_within_three_ticks)
{
    const struct warm_row *measured = &WARM_ROWS[_i];
    struct shape tall = measured->shape;
    tall.vsize = ROWS << 8;
    double ticks = (double)(drawing_ticks(tall) - drawing_ticks(measured->shape)) / (ROWS - 1);
    printf("%-28s %7.1f ticks %+4.1f\n", measured->name, measured->ticks, ticks - measured->ticks);
    ck_assert_double_eq_tol(ticks, measured->ticks, 3);
}
END_TEST

static void expect_difference(const char *name, long ticks, long measured, long tolerance)
{
    printf("%-28s %5ld ticks  %+4ld\n", name, measured, ticks - measured);
    ck_assert_int_le(labs(ticks - measured), tolerance);
}

START_TEST(exclusive_or_is_faster_in_pen_e)
{
    long pen_f = drawing_ticks((struct shape){FOUR_RUNS(SPRITE_XOR, 0xFFFF), TALL});
    long pen_e = drawing_ticks((struct shape){FOUR_RUNS(SPRITE_XOR, 0xEEEE), TALL});
    expect_difference("pen E's saving, a row", (pen_f - pen_e) / ROWS,
                      (2486 - 2054) * TICKS_PER_MICROSECOND / ROWS, 3);
}
END_TEST

START_TEST(a_linked_scb_costs_83_ticks_more_than_a_row)
{
    long linked = drawing_ticks((struct shape){FOUR_RUNS(PLAIN, 0x1111), .sprites = ROWS});
    long rows = drawing_ticks((struct shape){FOUR_RUNS(PLAIN, 0x1111), TALL});
    expect_difference("a linked SCB", (linked - rows) / (ROWS - 1), 83, 2);
}
END_TEST

START_TEST(a_colliding_glyph_is_slower_at_an_odd_position)
{
    struct shape glyph = {.sprctl0 = SPRITE_NORMAL, .bits = 3, .bytes = 2, .hsize = 0x200, TALL};
    long even = drawing_ticks(glyph);
    glyph.x = 1;
    expect_difference("an odd glyph, a row", (drawing_ticks(glyph) - even) / ROWS, 12, 4);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sprite timing");
    TCase *tests = tcase_create("timing");
    tcase_add_loop_test(tests, totals_are_within_the_tolerance_of_lynx_tests, 0, COUNT_OF(TOTALS));
    tcase_add_loop_test(tests, reconstructed_totals_are_close, 0, COUNT_OF(RECONSTRUCTED));
    tcase_add_loop_test(tests, warm_rows_are_within_three_ticks, 0, COUNT_OF(WARM_ROWS));
    tcase_add_test(tests, exclusive_or_is_faster_in_pen_e);
    tcase_add_test(tests, a_linked_scb_costs_83_ticks_more_than_a_row);
    tcase_add_test(tests, a_colliding_glyph_is_slower_at_an_odd_position);
    suite_add_tcase(suite, tests);
    return suite;
}
