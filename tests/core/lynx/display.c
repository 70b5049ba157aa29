/* The picture, and when each part of it is decided. Times are those of drhelius's video timing
 * guide: a 60 Hz line is 613 ticks of rest (measured in the captures), then 160 pixels of 12 ticks.
 */
#include "core/lynx/console.h"
#include "harness/console.h"
#include "harness/suite.h"

enum {
    SCREEN = 0x2000,
    TIM0BKUP = 0xFD00,
    TIM2BKUP = 0xFD08,
    DISPCTL = 0xFD92,
    DISPADRH = 0xFD95,
    GREEN = 0xFDA0,
    BLUERED = 0xFDB0,
    LINE_TICKS = 2544,
    WHITE = 0xFFFFFF,
};

static struct test_console console;
static ml_lynx *lynx;
static uint8_t *ram;
static uint64_t frame_start;

static void set_pen(unsigned pen, uint8_t green, uint8_t blue_red)
{
    ml_lynx_poke(lynx, (uint16_t)(GREEN + pen), green);
    ml_lynx_poke(lynx, (uint16_t)(BLUERED + pen), blue_red);
}

static void finish_frame(void)
{
    ck_assert_int_eq(ml_lynx_run_frame(lynx), ML_STOP_FRAME);
    frame_start = lynx->machine.mikey.next_frame - ml_lynx_frame_ticks(lynx);
}

static void set_up(void)
{
    console = test_console_idle();
    lynx = console.lynx;
    ram = ml_lynx_ram(lynx);
    set_pen(1, 0x0F, 0xFF);
    finish_frame();
}

static void tear_down(void)
{
    test_console_free(console);
}

static uint32_t pixel(unsigned x, unsigned y)
{
    return ml_lynx_picture(lynx)[y * ML_SCREEN_WIDTH + x];
}

static void run_to_pixel(unsigned x, unsigned y)
{
    test_run_until(lynx, frame_start + (3 + y) * LINE_TICKS + 613 + 12 * x);
}

START_TEST(each_nibble_is_a_pen_and_the_high_one_comes_first)
{
    uint64_t seed = 5;
    for (unsigned pen = 0; pen < 16; pen++)
        set_pen(pen, (uint8_t)(0xF0 | pen), (uint8_t)((15 - pen) << 4 | (pen ^ 5)));
    for (unsigned i = 0; i < SCREEN_BYTES; i++)
        ram[SCREEN + i] = (uint8_t)test_random(&seed);
    finish_frame();
    for (unsigned i = 0; i < SCREEN_PIXELS; i++) {
        unsigned pen = ram[SCREEN + i / 2] >> (i & 1 ? 0 : 4) & 15;
        if (pixel(i, 0) != (pen ^ 5) * 0x110000 + pen * 0x1100 + (15 - pen) * 0x11)
            ck_abort_msg("pixel %u is %06X for pen %u", i, pixel(i, 0), pen);
    }
}
END_TEST

START_TEST(a_palette_change_shows_from_the_beam_on)
{
    run_to_pixel(77, 40);
    unsigned beam = (unsigned)(ml_lynx_ticks(lynx) - frame_start - 43 * LINE_TICKS - 613) / 12;
    set_pen(0, 0x0F, 0xFF);
    finish_frame();
    ck_assert_uint_eq(pixel(159, 39), 0);
    ck_assert_uint_eq(pixel(beam - 1, 40), 0);
    ck_assert_uint_eq(pixel(beam, 40), WHITE);
    ck_assert_uint_eq(pixel(0, 41), WHITE);
}
END_TEST

START_TEST(dma_runs_one_group_of_16_pixels_ahead)
{
    run_to_pixel(16 * (unsigned)_i + 8, 40);
    memset(ram + SCREEN, 0x11, SCREEN_BYTES);
    finish_frame();
    ck_assert_uint_eq(pixel(16 * ((unsigned)_i + 2) - 1, 40), 0);
    ck_assert_uint_eq(pixel(16 * ((unsigned)_i + 2), 40), WHITE);
}
END_TEST

START_TEST(dispadr_is_taken_in_the_last_blank_line)
{
    ram[0x6000] = 0x10;
    test_run_until(lynx, frame_start + 2 * LINE_TICKS + (_i ? 50 : (uint64_t)-50));
    ml_lynx_poke(lynx, DISPADRH, 0x60);
    finish_frame();
    ck_assert_uint_eq(pixel(0, 0), _i ? 0 : WHITE);
}
END_TEST

START_TEST(flip_reads_backwards_from_the_last_byte)
{
    ml_lynx_poke(lynx, DISPCTL, 0x0F);
    ram[SCREEN + 3] = 0x01;
    ram[SCREEN + 3 - (SCREEN_BYTES - 1)] = 0x10;
    finish_frame();
    ck_assert_uint_eq(pixel(0, 0), WHITE);
    ck_assert_uint_eq(pixel(1, 0), 0);
    ck_assert_uint_eq(pixel(159, 101), WHITE);
}
END_TEST

START_TEST(the_buffer_wraps_at_the_top_of_memory)
{
    ml_lynx_poke(lynx, DISPADRH, 0xFF);
    ram[0x0000] = 0x10;
    finish_frame();
    ck_assert_uint_eq(pixel(2 * 0x100, 0), WHITE);
}
END_TEST

START_TEST(the_timers_set_any_refresh_rate)
{
    static const uint8_t rates[][2] = {{0xBD, 104}, {0x7E, 104}, {151, 110}, {20, 104}, {255, 50}};
    uint64_t ticks = (rates[_i][0] + 1U) * 16 * (rates[_i][1] + 1U);
    ml_lynx_poke(lynx, TIM0BKUP, rates[_i][0]);
    ml_lynx_poke(lynx, TIM2BKUP, rates[_i][1]);
    memset(ram + SCREEN, 0x11, SCREEN_BYTES);
    finish_frame();
    uint64_t frames = ml_lynx_frames(lynx), start = frame_start;
    test_run_until(lynx, start + 5 * ticks);
    ck_assert_uint_eq(ml_lynx_frame_ticks(lynx), ticks);
    ck_assert_uint_eq(ml_lynx_frames(lynx), frames + 5);
    ck_assert_uint_eq(pixel(159, 47), WHITE);
    ck_assert_uint_eq(pixel(0, 48), rates[_i][1] == 50 ? 0 : WHITE);
}
END_TEST

START_TEST(a_stopped_display_does_not_hang_the_host)
{
    ml_lynx_poke(lynx, TIM0BKUP + 1, 0);
    ck_assert_int_eq(ml_lynx_run_frame(lynx), ML_STOP_TIME);
    ck_assert_uint_eq(ml_lynx_frame_ticks(lynx), 0);
}
END_TEST

START_TEST(a_change_to_late_lines_begins_no_second_frame)
{
    test_run_until(lynx, frame_start + LINE_TICKS / 2);
    ml_lynx_poke(lynx, TIM0BKUP, LATE_LINE_TICKS / TICKS_PER_MICROSECOND - 1);
    ck_assert_int_eq(ml_lynx_run_frame(lynx), ML_STOP_FRAME);
    ck_assert_uint_eq((ml_lynx_ticks(lynx) - frame_start - LINE_TICKS) / LATE_LINE_TICKS, 105);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Display");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, each_nibble_is_a_pen_and_the_high_one_comes_first);
    tcase_add_test(tests, a_palette_change_shows_from_the_beam_on);
    tcase_add_loop_test(tests, dma_runs_one_group_of_16_pixels_ahead, 0, 10);
    tcase_add_loop_test(tests, dispadr_is_taken_in_the_last_blank_line, 0, 2);
    tcase_add_test(tests, flip_reads_backwards_from_the_last_byte);
    tcase_add_test(tests, the_buffer_wraps_at_the_top_of_memory);
    tcase_add_loop_test(tests, the_timers_set_any_refresh_rate, 0, 5);
    tcase_add_test(tests, a_stopped_display_does_not_hang_the_host);
    tcase_add_test(tests, a_change_to_late_lines_begins_no_second_frame);
    suite_add_tcase(suite, tests);
    return suite;
}
