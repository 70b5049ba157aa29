/* The handshake between the CPU and Suzy, and drawing that is interrupted, sliced or saved. */
#include "core/lynx/observer.h"
#include "core/suzy/sprites/random_chain.h"
#include "harness/suite.h"
#include <stdlib.h>

enum {
    TIM6BKUP = 0xFD18,
    TIM6CTLA = 0xFD19,
    TIM6CNT = 0xFD1A,
    INTRST = 0xFD80,
    INTSET = 0xFD81,
    INTERRUPT_AND_COUNT = 0x88,
    LONGEST_GRANT_TICKS = 40, /* specified */
    FRAME_TICKS = ML_TICKS_PER_SECOND / 60,
};

static struct stage stage;
static uint16_t first_box, second_box;

/* Two linked boxes, 8 by 102, in pens 1 and 2. */
static void set_up(void)
{
    stage = stage_open();
    struct stage_scb box = {.sprctl0 = SPRITE_NORMAL, .x = 8, .hsize = 0x800, .vsize = 0x6600};
    box.next = second_box = stage_put_box(&stage, 2, box);
    box.x = 0;
    first_box = stage_put_box(&stage, 1, box);
}

static void tear_down(void)
{
    stage_close(&stage);
}

static void poke(uint16_t address, uint8_t value)
{
    ml_lynx_poke(stage.lynx, address, value);
}

static bool status(unsigned bit)
{
    return ml_lynx_peek(stage.lynx, SPRSYS) & bit;
}

static unsigned boxes_finished(void)
{
    return (stage_pixel(&stage, STAGE_VIDEO, 0, 101) == 1) +
           (unsigned)(stage_pixel(&stage, STAGE_VIDEO, 8, 101) == 2);
}

static void expect_no_sleep(void)
{
    ck_assert_uint_eq(stage_sleep(&stage), 0);
    ck_assert(status(SPRSYS_WORKING));
}

static void expect_sleep_to_finish(void)
{
    ck_assert_uint_gt(stage_sleep(&stage), 0);
    ck_assert(!status(SPRSYS_WORKING));
    ck_assert_uint_eq(boxes_finished(), 2);
}

/* Returns the ticks slept. */
static uint64_t sleep_until_interrupt(uint8_t microseconds)
{
    poke(TIM6CNT, microseconds - 1);
    poke(TIM6CTLA, INTERRUPT_AND_COUNT);
    uint64_t ticks = stage_sleep(&stage);
    poke(TIM6CTLA, 0);
    poke(INTRST, 0xFF);
    return ticks;
}

/* The next six are measured, by drhelius's sdoneack cart. */

START_TEST(the_cpu_does_not_sleep_while_suzy_is_idle)
{
    poke(SDONEACK, 0);
    ck_assert_uint_eq(stage_sleep(&stage), 0);
}
END_TEST

START_TEST(nothing_is_drawn_until_the_cpu_sleeps)
{
    stage_start(&stage, first_box, 1);
    test_run_for(stage.lynx, FRAME_TICKS);
    ck_assert_uint_eq(stage_pixel(&stage, STAGE_VIDEO, 0, 0), 0);
    expect_sleep_to_finish();
}
END_TEST

START_TEST(finishing_keeps_the_cpu_awake_until_acknowledged)
{
    stage_draw(&stage, second_box);
    stage_set(&stage, SPR_SCBNEXT, first_box);
    poke(SPRGO, 1);
    for (int i = 0; i < 3; i++)
        expect_no_sleep();
    poke(SDONEACK, 0xA5);
    expect_sleep_to_finish();
}
END_TEST

START_TEST(a_masked_interrupt_prevents_sleep)
{
    stage_start(&stage, first_box, 1);
    poke(INTSET, 0x40);
    expect_no_sleep();
    poke(INTRST, 0x40);
    expect_sleep_to_finish();
}
END_TEST

START_TEST(suzy_waits_for_her_bus_to_be_enabled)
{
    poke(SUZYBUSEN, 0);
    stage_start(&stage, first_box, 1);
    expect_no_sleep();
    poke(SUZYBUSEN, 1);
    expect_sleep_to_finish();
}
END_TEST

START_TEST(an_interrupt_wakes_the_cpu_and_needs_no_acknowledgement)
{
    stage_start(&stage, first_box, 1);
    uint64_t late = sleep_until_interrupt((uint8_t)_i) - (unsigned)(_i - 1) * TICKS_PER_MICROSECOND;
    ck_assert_uint_le(late, TICKS_PER_MICROSECOND + LONGEST_GRANT_TICKS);
    ck_assert(status(SPRSYS_WORKING));
    ck_assert_uint_eq(boxes_finished(), 0);
    expect_sleep_to_finish();
}
END_TEST

/* The next three are specified: Epyx's address appendix, 6.8 and 3.1.1. */

START_TEST(a_stop_waits_for_the_end_of_the_sprite_and_sprgo_goes_on)
{
    stage_start(&stage, first_box, 1);
    sleep_until_interrupt(100);
    poke(SPRSYS, SPRSYS_STOP);
    stage_sleep(&stage);
    ck_assert(status(SPRSYS_STOP) && !status(SPRSYS_WORKING));
    ck_assert_uint_eq(boxes_finished(), 1);
    ck_assert_uint_eq(stage_pixel(&stage, STAGE_VIDEO, 8, 0), 0);

    poke(SPRGO, 1);
    poke(SDONEACK, 0);
    ck_assert(!status(SPRSYS_STOP));
    expect_sleep_to_finish();
}
END_TEST

START_TEST(an_engine_that_is_forced_off_restarts_at_scbnext)
{
    stage_start(&stage, first_box, 1);
    sleep_until_interrupt(100);
    poke(SPRGO, 0);
    ck_assert(!status(SPRSYS_WORKING));
    poke(SPRGO, 1);
    stage_sleep(&stage);
    ck_assert_uint_eq(stage_pixel(&stage, STAGE_VIDEO, 0, 101), 0);
    ck_assert_uint_eq(stage_pixel(&stage, STAGE_VIDEO, 8, 101), 2);
}
END_TEST

START_TEST(touching_a_register_while_drawing_is_unsafe)
{
    static const uint16_t UNSAFE[] = {0xFC04, 0xFC2B, 0xFC56, 0xFC80, 0xFC83};
    stage_start(&stage, first_box, 1);
    sleep_until_interrupt(100);
    poke(SUZYBUSEN, 1);
    ck_assert(!status(ML_SPRSYS_UNSAFE));
    poke(UNSAFE[_i], 0);
    ck_assert(status(ML_SPRSYS_UNSAFE));
}
END_TEST

/* The first SCB follows itself, drawn or skipped. */
START_TEST(an_endless_chain_only_keeps_the_cpu_asleep)
{
    memcpy(stage.ram + first_box + 3, (uint8_t[]){(uint8_t)first_box, (uint8_t)(first_box >> 8)},
           2);
    stage.ram[first_box + 1] |= _i ? SPRCTL1_SKIP : 0;
    stage_start(&stage, first_box, 1);
    poke(CPUSLEEP, 0);
    for (int frame = 0; frame < 3; frame++)
        ck_assert_int_eq(ml_lynx_run_frame(stage.lynx), ML_STOP_FRAME);
    ck_assert(stage.lynx->machine.sleep.asleep);
}
END_TEST

START_TEST(the_display_sees_only_the_rows_drawn_before_it_fetches)
{
    /* From the bottom up, meeting the beam some 15 lines down. */
    uint16_t scb = stage_put_box(
        &stage, 1,
        (struct stage_scb){.sprctl0 = SPRCTL0_VFLIP, .y = 101, .hsize = 0xA000, .vsize = 0x6600});
    stage_set(&stage, SPR_VIDBAS, 0x2000);
    poke(0xFDA1, 0x0F);
    poke(DISPCTL, DISPLAY_WITH_DMA);
    ml_lynx_run_frame(stage.lynx);
    stage_draw(&stage, scb);
    ml_lynx_run_frame(stage.lynx);
    const uint32_t *picture = ml_lynx_picture(stage.lynx);
    ck_assert_uint_eq(picture[5 * ML_SCREEN_WIDTH], 0);
    ck_assert_uint_eq(picture[30 * ML_SCREEN_WIDTH] & 0xFF00, 0xFF00);
}
END_TEST

static void stop_at_first_write(void *lynx, uint16_t address, unsigned count, bool write)
{
    if (write) {
        ck_assert(address == STAGE_VIDEO || address == STAGE_COLLISIONS);
        ck_assert_uint_eq(count, 4);
        ml_lynx_stop(lynx);
    }
}

START_TEST(an_observer_can_stop_at_a_row)
{
    struct observer observer = {.context = stage.lynx, .sprite_access = stop_at_first_write};
    observer_add(stage.lynx, &observer);
    stage_start(&stage, first_box, 1);
    poke(CPUSLEEP, 0);
    ck_assert_int_eq(ml_lynx_step(stage.lynx), ML_STOP_REQUESTED);
    ck_assert_uint_eq(stage_pixel(&stage, STAGE_VIDEO, 0, 0), 1);
    ck_assert_uint_eq(stage_pixel(&stage, STAGE_VIDEO, 0, 1), 0);
    observer_remove(stage.lynx, &observer);
}
END_TEST

/* From the middle of a sprite, a state goes to a second console, and the two then run in different
 * slices. The CPU goes back to sleep after each interrupt, and restarts the chain at its end. */
static void expect_slicing_not_to_matter(uint16_t head, uint64_t *seed)
{
    uint8_t low = (uint8_t)head, high = (uint8_t)(head >> 8);
    const uint8_t program[] = {
        0xA9, low,  0x8D, 0x10, 0xFC, /* SCBNEXT */
        0xA9, high, 0x8D, 0x11, 0xFC, /* its upper byte */
        0xA9, 0x05, 0x8D, 0x91, 0xFC, /* SPRGO */
        0xA9, 0xFF, 0x8D, 0x90, 0xFD, /* SDONEACK */
        0xA9, 0xFF, 0x8D, 0x80, 0xFD, /* again: INTRST */
        0xA9, 0x00, 0x8D, 0x91, 0xFD, /* CPUSLEEP */
        0xAD, 0x92, 0xFC, 0x29, 0x01, /* SPRSYS bit 0 */
        0xD0, 0xEF, 0x80, 0xD9,       /* again, or from the top */
    };
    memcpy(stage.ram + TEST_ORIGIN, program, sizeof program);
    poke(DISPCTL, DISPLAY_WITH_DMA);
    poke(TIM6BKUP, 250);
    poke(TIM6CTLA, INTERRUPT_AND_COUNT | 0x10);

    struct test_console other = test_console_idle();
    for (int round = 0; round < 3; round++) {
        test_run_for(stage.lynx, (uint64_t)random_between(seed, 1, 5000));
        uint8_t *state = test_state(stage.lynx);
        ck_assert(ml_lynx_load_state(other.lynx, state, ml_lynx_state_size(other.lynx), NULL));
        free(state);

        uint64_t end = ml_lynx_ticks(stage.lynx) + FRAME_TICKS / 2;
        test_run_until(stage.lynx, end);
        while (ml_lynx_ticks(other.lynx) < end)
            test_run_until(other.lynx, earlier(end, ml_lynx_ticks(other.lynx) +
                                                        (uint64_t)random_between(seed, 1, 150)));
        ck_assert(test_same_state(stage.lynx, other.lynx));
    }
    test_console_free(other);
}

START_TEST(saving_and_slicing_change_nothing)
{
    uint64_t seed = (uint64_t)_i;
    expect_slicing_not_to_matter(random_chain(&stage, &seed), &seed);
}
END_TEST

/* Noise as SCBs, with buffers anywhere: sprites paint over their own data, and over the program. */
START_TEST(noise_is_drawn_repeatably)
{
    uint64_t seed = (uint64_t)_i;
    random_fill(&seed, stage.ram, ML_RAM_SIZE);
    for (unsigned i = 0; i < ML_RAM_SIZE; i++)
        if (random_between(&seed, 0, 2) == 0)
            stage.ram[i] &= 3;
    stage_set(&stage, SPR_VIDBAS, (uint16_t)test_random(&seed));
    stage_set(&stage, SPR_COLLBAS, (uint16_t)test_random(&seed));
    expect_slicing_not_to_matter(random_chain(&stage, &seed), &seed);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("CPU sleep");
    TCase *tests = tcase_create("sleep");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, the_cpu_does_not_sleep_while_suzy_is_idle);
    tcase_add_test(tests, nothing_is_drawn_until_the_cpu_sleeps);
    tcase_add_test(tests, finishing_keeps_the_cpu_awake_until_acknowledged);
    tcase_add_test(tests, a_masked_interrupt_prevents_sleep);
    tcase_add_test(tests, suzy_waits_for_her_bus_to_be_enabled);
    tcase_add_loop_test(tests, an_interrupt_wakes_the_cpu_and_needs_no_acknowledgement, 40, 48);
    tcase_add_test(tests, a_stop_waits_for_the_end_of_the_sprite_and_sprgo_goes_on);
    tcase_add_test(tests, an_engine_that_is_forced_off_restarts_at_scbnext);
    tcase_add_loop_test(tests, touching_a_register_while_drawing_is_unsafe, 0, 5);
    tcase_add_loop_test(tests, an_endless_chain_only_keeps_the_cpu_asleep, 0, 2);
    tcase_add_test(tests, the_display_sees_only_the_rows_drawn_before_it_fetches);
    tcase_add_test(tests, an_observer_can_stop_at_a_row);
    tcase_add_loop_test(tests, saving_and_slicing_change_nothing, 0, 12);
    tcase_add_loop_test(tests, noise_is_drawn_repeatably, 0, 8);
    suite_add_tcase(suite, tests);
    return suite;
}
