/* The channels' registers. Expected values are from Epyx's chapter 7, or were measured on a console
 * by Ignacio Sanchez Gines for lynx-tests' audio and audio2. */
#include "core/base/compiler.h"
#include "core/mikey/sound/rig.h"
#include "harness/suite.h"
#include <stdlib.h>

enum { SLOWEST = 6, SLOWEST_TICKS = 64 * MICROSECOND };

static struct rig *rig;

/* Time starts while the slowest clock is low, so each wait of a period holds one rising edge. */
static void set_up(void)
{
    rig = rig_new(ML_LYNX_2);
    rig_wait(rig, SLOWEST_TICKS * 3 / 4);
}

static void tear_down(void)
{
    free(rig);
}

static void wait_clocks(unsigned clocks)
{
    rig_wait(rig, clocks * SLOWEST_TICKS);
}

static void set_shifter(unsigned base, unsigned shifter)
{
    rig_write(rig, base + AUD_SHIFT, shifter & 0xFF);
    rig_write(rig, base + AUD_CTLB, shifter >> 8 << 4);
}

static unsigned shifter_of(unsigned base)
{
    return (rig_read(rig, base + AUD_CTLB) & 0xF0U) << 4 | rig_read(rig, base + AUD_SHIFT);
}

static const struct {
    unsigned volume, feedback, mode, seed, borrows, shifter, output;
} measured[] = {
    {0xFF, 0x00, INTEGRATE, 0x101, 3, 0x80F, 0xFD},
    {0x7F, 0x95, 0, 0xAB3, 48, 0x1ED, 0x7F},
    {0x3F, 0x95, TAP_7, 0xD3A, 4096, 0x4EB, 0x3F},
};

START_TEST(every_channel_gives_the_measured_sequences)
{
    for (unsigned base = 0; base < AUDIO_CHANNELS * AUD_STRIDE; base += AUD_STRIDE) {
        rig_write(rig, base + AUD_VOL, measured[_i].volume);
        rig_write(rig, base + AUD_FEED, measured[_i].feedback);
        set_shifter(base, measured[_i].seed);
        rig_write(rig, base + AUD_CTLA, RUNNING | SLOWEST | measured[_i].mode);
        wait_clocks(measured[_i].borrows);
        ck_assert_uint_eq(shifter_of(base), measured[_i].shifter);
        ck_assert_uint_eq(rig_read(rig, base + AUD_OUT), measured[_i].output);
    }
}
END_TEST

static const struct {
    unsigned feedback, seed, after_50, change[2][2], after_51;
} live_changes[] = {
    {0xFF, 0xB5A, 0x00, {{AUD_CTLA, RUNNING | SLOWEST}, {AUD_BKUP, 0}}, 0xFD},
    {0x77,
     0x944,
     0xEE,
     {{AUD_FEED, 0x55}, {AUD_CTLA, RUNNING | INTEGRATE | TAP_7 | SLOWEST}},
     0xEB},
    {0x11, 0x944, 0xD0, {{AUD_SHIFT, 0x11}, {AUD_CTLB, 0x60}}, 0xD3},
};

START_TEST(a_change_shows_at_the_next_borrow)
{
    rig_write(rig, AUD_VOL, 3);
    rig_write(rig, AUD_FEED, live_changes[_i].feedback);
    set_shifter(0, live_changes[_i].seed);
    rig_write(rig, AUD_CTLA, RUNNING | INTEGRATE | SLOWEST);
    wait_clocks(50);
    for (unsigned i = 0; i < 2; i++)
        rig_write(rig, live_changes[_i].change[i][0], live_changes[_i].change[i][1]);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), live_changes[_i].after_50);
    wait_clocks(1);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), live_changes[_i].after_51);
}
END_TEST

START_TEST(the_shifter_runs_at_volume_zero)
{
    rig_write(rig, AUD_FEED, 0xB4);
    set_shifter(0, 0x7A5);
    rig_write(rig, AUD_CTLA, RUNNING | INTEGRATE | SLOWEST);
    wait_clocks(16);
    ck_assert_uint_eq(rig_read(rig, AUD_SHIFT), 0x2B);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0);
}
END_TEST

/* Epyx lists the cycles of taps $02E. */
static const unsigned cycles[][2] = {{0x000, 15}, {0x005, 15}, {0x00B, 15}, {0x002, 5},
                                     {0x00E, 5},  {0x016, 5},  {0x009, 3},  {0x03F, 1}};

START_TEST(cycles_have_the_specified_lengths)
{
    rig_write(rig, AUD_FEED, 0x2E);
    set_shifter(0, cycles[_i][0]);
    rig_write(rig, AUD_CTLA, RUNNING | SLOWEST);
    wait_clocks(12);
    unsigned start = shifter_of(0), length = 0;
    do {
        wait_clocks(1);
        length++;
    } while (shifter_of(0) != start && length < 100);
    ck_assert_uint_eq(length, cycles[_i][1]);
}
END_TEST

START_TEST(the_integrator_clips_at_both_ends)
{
    rig_write(rig, AUD_VOL, 0x1F);
    rig_write(rig, AUD_CTLA, RUNNING | INTEGRATE | SLOWEST);
    wait_clocks(20);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0x7F);
    rig_write(rig, AUD_VOL, 0x100 - 0x1F);
    wait_clocks(1);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0x7F - 0x1F);
    wait_clocks(20);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0x80);
}
END_TEST

START_TEST(a_one_shot_steps_once)
{
    rig_write(rig, AUD_VOL, 0x7F);
    set_shifter(0, 0x101);
    rig_write(rig, AUD_CNT, 0xF0);
    rig_write(rig, AUD_CTLA, CTLA_COUNT | SLOWEST);
    wait_clocks(0xF0);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0);
    wait_clocks(1000);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0x7F);
    ck_assert_uint_eq(shifter_of(0), 0x203);
    ck_assert(rig_read(rig, AUD_CTLB) & CTLB_DONE);
}
END_TEST

START_TEST(software_can_clock_a_stopped_channel)
{
    rig_write(rig, AUD_VOL, 9);
    rig_write(rig, AUD_CNT, 1);
    rig_write(rig, AUD_CTLB, CTLB_BORROW_IN);
    ck_assert_uint_eq(rig_read(rig, AUD_CNT), 0);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 0);
    rig_write(rig, AUD_CTLB, CTLB_BORROW_IN);
    ck_assert_uint_eq(rig_read(rig, AUD_OUT), 9);
    ck_assert_uint_eq(shifter_of(0), 1);
}
END_TEST

START_TEST(links_run_from_timer_7_through_the_channels_to_timer_1)
{
    for (unsigned base = 0; base < AUDIO_CHANNELS * AUD_STRIDE; base += AUD_STRIDE) {
        rig_write(rig, base + AUD_VOL, 1);
        rig_write(rig, base + AUD_BKUP, 1);
        rig_write(rig, base + AUD_CNT, 1);
        rig_write(rig, base + AUD_CTLA, RUNNING | INTEGRATE | CTLA_LINKED);
    }
    rig_write(rig, TIM1CNT, 100);
    rig_write(rig, TIM1CTLA, RUNNING | CTLA_LINKED);
    rig_write(rig, TIM7CTLA, RUNNING | SLOWEST);
    wait_clocks(160);
    for (unsigned i = 0; i < AUDIO_CHANNELS; i++)
        ck_assert_uint_eq(rig_read(rig, AUD_OUT + i * AUD_STRIDE), 80U >> i);
    ck_assert_uint_eq(rig_read(rig, TIM1CNT), 90);
}
END_TEST

START_TEST(last_clock_is_set_just_after_a_borrow_unless_the_channel_is_linked)
{
    rig_write(rig, AUD_CTLA + AUD_STRIDE, RUNNING | CTLA_LINKED);
    rig_write(rig, AUD_CTLA, RUNNING | SLOWEST);
    rig_wait(rig, SLOWEST_TICKS / 4 + 20 * MICROSECOND);
    ck_assert_uint_eq(rig_read(rig, AUD_CTLB) & 0xF, CTLB_DONE | CTLB_LAST_CLOCK);
    ck_assert_uint_eq(rig_read(rig, AUD_CTLB + AUD_STRIDE) & 0xF, CTLB_DONE);
    rig_wait(rig, 20 * MICROSECOND);
    ck_assert_uint_eq(rig_read(rig, AUD_CTLB) & 0xF, CTLB_DONE);
}
END_TEST

START_TEST(only_a_lynx_2_has_the_stereo_registers)
{
    struct rig *mono = rig_new(ML_LYNX_1);
    const unsigned offsets[] = {AUD_ATTEN, AUD_ATTEN + 3, AUD_MPAN, MIKEY_MSTEREO};
    for (unsigned i = 0; i < COUNT_OF(offsets); i++) {
        ck_assert_uint_eq(rig_read(rig, offsets[i]), 0);
        rig_write(rig, offsets[i], 0x51 + i);
        rig_write(mono, offsets[i], 0x51 + i);
        ck_assert_uint_eq(rig_read(rig, offsets[i]), 0x51 + i);
        ck_assert_uint_ne(rig_read(mono, offsets[i]), 0x51 + i);
    }
    free(mono);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("audio channels");
    TCase *tests = tcase_create("registers");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, every_channel_gives_the_measured_sequences, 0, COUNT_OF(measured));
    tcase_add_loop_test(tests, a_change_shows_at_the_next_borrow, 0, COUNT_OF(live_changes));
    tcase_add_test(tests, the_shifter_runs_at_volume_zero);
    tcase_add_loop_test(tests, cycles_have_the_specified_lengths, 0, COUNT_OF(cycles));
    tcase_add_test(tests, the_integrator_clips_at_both_ends);
    tcase_add_test(tests, a_one_shot_steps_once);
    tcase_add_test(tests, software_can_clock_a_stopped_channel);
    tcase_add_test(tests, links_run_from_timer_7_through_the_channels_to_timer_1);
    tcase_add_test(tests, last_clock_is_set_just_after_a_borrow_unless_the_channel_is_linked);
    tcase_add_test(tests, only_a_lynx_2_has_the_stereo_registers);
    suite_add_tcase(suite, tests);
    return suite;
}
