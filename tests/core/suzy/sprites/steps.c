/* The engine's steps and loans, to the tick. Every figure is measured, on sprites of these shapes
 * in Ignacio Sanchez's captures of a Lynx II. */
#include "core/base/compiler.h"
#include "core/lynx/observer.h"
#include "core/suzy/sprites/stage.h"
#include "harness/suite.h"

enum {
    MOST_STEPS = 6,
    PLAIN = SPRITE_BACKGROUND_NO_COLLISION,
    TEXT = SPRITE_NON_COLLIDABLE,
    SIZED = RELOAD_SIZE,
    LITERAL = RELOAD_SIZE | SPRCTL1_LITERAL,
    ONE_PEN = 0x84, /* a literal packet of one bit */
    TIM6CTLA = 0xFD19,
    TIM6CNT = 0xFD1A,
    INTERRUPT_AND_COUNT = 0x88,
};

static const struct shape {
    struct stage_scb scb; /* a size of 0 stands for 1 */
    uint8_t data[8];
    unsigned steps[MOST_STEPS]; /* the SCB, the rows, and the end */
} SHAPES[] = {
    /* Fills, of two rows. */
    {{PLAIN, SIZED, .hsize = 0xA000, .vsize = 0x200}, {2, ONE_PEN}, {64, 394, 398, 18}},
    {{PLAIN | FOUR_BITS, RELOAD_TILT | SPRCTL1_LITERAL, .hsize = 0xA000, .vsize = 0x200},
     {2, 0x10},
     {72, 418, 422, 18}},
    /* The window ends them with 2, 4 and 6 pixels in the last group. */
    {{PLAIN, SIZED, .x = 30, .hsize = 0xA000}, {2, ONE_PEN}, {64, 338, 18}},
    {{PLAIN, SIZED, .x = 28, .hsize = 0xA000}, {2, ONE_PEN}, {64, 340, 18}},
    {{PLAIN, SIZED, .x = 26, .hsize = 0xA000}, {2, ONE_PEN}, {64, 346, 18}},
    /* One that starts outside counts its groups from there. */
    {{PLAIN, SIZED, .x = -3, .hsize = 0xB000}, {2, ONE_PEN}, {64, 402, 18}},
    /* Text. Only a byte with one opaque pixel is both read and written. */
    {{TEXT, LITERAL, .x = 1}, {2, 0x00, 2, 0x40}, {64, 88, 90, 18}},
    {{TEXT, LITERAL, .x = 0}, {3, 0x00, 0x00, 3, 0x00, 0x82}, {64, 108, 112, 18}},
    {{TEXT, LITERAL, .x = 0}, {3, 0xAA, 0xAA}, {64, 116, 18}},
    /* An empty line, and an SCB with no size and no palette. */
    {{TEXT, SPRCTL1_REUSE_PALETTE, .x = 0}, {2, 0x00}, {50, 68, 18}},
    /* Lines above, below and beside the window, and a change of quadrant. */
    {{TEXT, LITERAL, .y = -2}, {2, 0xFF, 2, 0xFF}, {64, 32, 32, 18}},
    {{TEXT, LITERAL, .y = 102}, {2, 0xFF, 1}, {64, 30, 22, 18}},
    {{TEXT, RELOAD_TILT, .x = 160, .vsize = 0x200}, {2, 0xFF}, {72, 72, 76, 18}},
};

static uint16_t put_shape(struct stage *stage, const struct shape *shape)
{
    struct stage_scb scb = shape->scb;
    scb.data = stage->at;
    scb.hsize = scb.hsize ? scb.hsize : 0x100;
    scb.vsize = scb.vsize ? scb.vsize : 0x100;
    stage_set(stage, SPR_SPRVSIZ, 0x100);
    for (size_t i = 0; i < sizeof shape->data; i++)
        stage_put(stage, shape->data[i]);
    return stage_put_scb(stage, scb);
}

/* Returns its ticks, or 0 after the last. */
static unsigned take_step(struct stage *stage)
{
    struct suzy *suzy = &stage->lynx->machine.suzy;
    struct sprite_bus bus;
    uint64_t now = 0;
    sprite_bus_open(&bus, &suzy->sprites, stage->ram, suzy->math.cells);
    sprites_work(&suzy->sprites, &bus, &now, 0);
    return suzy->sprites.debt.ticks;
}

START_TEST(each_step_takes_a_consoles_ticks)
{
    struct stage stage = stage_open();
    stage_start(&stage, put_shape(&stage, &SHAPES[_i]), 1);
    for (const unsigned *step = SHAPES[_i].steps; *step; step++)
        ck_assert_uint_eq(take_step(&stage), *step);
    ck_assert_uint_eq(take_step(&stage), 0);
    stage_close(&stage);
}
END_TEST

START_TEST(the_next_scb_comes_4_ticks_sooner_than_the_cpu)
{
    struct stage stage = stage_open();
    struct shape empty = {{.next = STAGE_SPRITES}, {0}, {0}};
    stage_start(&stage, put_shape(&stage, &empty), 1);
    take_step(&stage);
    ck_assert_uint_eq(take_step(&stage), 14);
    stage_close(&stage);
}
END_TEST

/* What the display's 28 ticks cost the first row of the first fill, by the tick of that row at
 * which she lets go: before the fetch, among the writes, just before the last, and during it. */
static const unsigned LOANS[][2] = {{10, 12}, {26, 28}, {130, 20}, {266, 20}, {368, 32}, {378, 20}};

START_TEST(a_loan_costs_what_she_cannot_work_through)
{
    struct stage stage = stage_open();
    stage_start(&stage, put_shape(&stage, &SHAPES[0]), 1);
    take_step(&stage);
    unsigned left = take_step(&stage) - LOANS[_i][0];
    struct sprite_time time = stage.lynx->machine.suzy.sprites.debt;
    time.ticks = left;
    sprite_time_lend(&time, 0, BUS_BURST_TICKS);
    ck_assert_uint_eq(1 + BUS_BURST_TICKS + time.ticks - left, LOANS[_i][1]);
    stage_close(&stage);
}
END_TEST

/* The rest run the whole console, with the display on and a tall fill. */

struct watch {
    struct stage stage;
    struct observer observer;
    uint64_t first_step;
    unsigned fetches;
};

static void see_step(void *context)
{
    struct watch *watch = context;
    if (!watch->first_step)
        watch->first_step = ml_lynx_ticks(watch->stage.lynx);
}

static void see_access(void *context, uint16_t address, unsigned count, bool write)
{
    (void)context, (void)address, (void)count, (void)write;
}

/* The display asks at tick 15 of a microsecond, and gets the bus 4 ticks later. */
static void see_dma(void *context, bool refresh, uint16_t address, uint64_t end_tick)
{
    struct watch *watch = context;
    (void)address;
    if (!refresh && watch->fetches++ % 2 == 0)
        ck_assert_uint_eq((end_tick - BUS_FETCH_TICKS) % TICKS_PER_MICROSECOND, 3);
}

START_TEST(the_bus_changes_hands_at_a_consoles_ticks)
{
    struct watch watch = {.stage = stage_open()};
    ml_lynx *lynx = watch.stage.lynx;
    struct shape fill = {{PLAIN, SIZED, .hsize = 0xA000, .vsize = 0x6600}, {2, ONE_PEN}, {0}};
    stage_start(&watch.stage, put_shape(&watch.stage, &fill), 1);
    ml_lynx_poke(lynx, DISPCTL, DISPLAY_WITH_DMA);
    ml_lynx_run_frame(lynx);
    test_run_for(lynx, 10 * 159 * TICKS_PER_MICROSECOND + 13 * (uint64_t)_i);

    watch.observer = (struct observer){
        .context = &watch, .sprite_step = see_step, .sprite_access = see_access, .dma = see_dma};
    observer_add(lynx, &watch.observer);
    ml_lynx_poke(lynx, TIM6CNT, 70);
    ml_lynx_poke(lynx, TIM6CTLA, INTERRUPT_AND_COUNT);
    uint64_t asleep = ml_lynx_ticks(lynx);
    stage_sleep(&watch.stage);
    observer_remove(lynx, &watch.observer);

    ck_assert_uint_eq(watch.first_step - asleep, asleep % 2 ? 5 : 6);
    /* Timer 6 interrupts at tick 4, and the CPU has the bus 9 ticks later. */
    ck_assert_uint_eq(ml_lynx_ticks(lynx) % TICKS_PER_MICROSECOND, 13);
    ck_assert_uint_lt(ml_lynx_ticks(lynx) - asleep, 72 * TICKS_PER_MICROSECOND);
    ck_assert_uint_gt(watch.fetches, 0);
    stage_close(&watch.stage);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sprite steps");
    TCase *tests = tcase_create("steps");
    tcase_add_loop_test(tests, each_step_takes_a_consoles_ticks, 0, COUNT_OF(SHAPES));
    tcase_add_test(tests, the_next_scb_comes_4_ticks_sooner_than_the_cpu);
    tcase_add_loop_test(tests, a_loan_costs_what_she_cannot_work_through, 0, COUNT_OF(LOANS));
    tcase_add_loop_test(tests, the_bus_changes_hands_at_a_consoles_ticks, 0, 4);
    suite_add_tcase(suite, tests);
    return suite;
}
