/* However a run is cut up, stepped, watched, saved or resumed, it ends in the same state. */
#include "core/base/compiler.h"
#include "core/lynx/console.h"
#include "core/lynx/observer.h"
#include "harness/console.h"
#include "harness/suite.h"
#include <stdlib.h>

enum { RUN_TICKS = 600000, PROGRAM_SIZE = 256, HANDLER = 0x0400 };

/* What follows each wait: `inc $80`, and a jump back to the start. */
static const uint8_t again[] = {0xE6, 0x80, 0x4C, 0x00, 0x02};

static const struct {
    char code[16];
    unsigned size;
} waits[] = {
    {"\x80\xFE", 2},                             /* bra * */
    {"\x24\x81\x10\xFC\x64\x81", 6},             /* bit flag / bpl / stz flag */
    {"\xEA\xAD\x0A\xFD\xD0\xFB", 6},             /* lda TIM2CNT / bne */
    {"\xAD\x0A\xFD\xCD\x0A\xFD\xF0\xFB", 8},     /* until TIM2CNT changes */
    {"\xEA\xAD\x1A\xFD\x29\x03\xD0\xF8", 8},     /* nop / lda TIM6CNT / and / bne */
    {"\xAD\xB0\xFC\x0D\xB1\xFC\x4A\x90\xF7", 9}, /* until Pause is pressed */
    {"\x78\xAD\x81\xFD\xF0\xFB\x8D\x80\xFD", 9}, /* sei, until INTSET shows something */
    {"\x8D\x8D\xFD\xAD\x8C\xFD\x10\xFB", 8},     /* sta SERDAT, until there is room */
    {"\xA9\x07\x85\x82\x80\xFA", 6},             /* stores the same value for ever */
    {"\x58\x78\x80\xFC", 4},                     /* cli / sei */
};

static void poke_timer(ml_lynx *lynx, unsigned timer, uint64_t backup, uint64_t control)
{
    ml_lynx_poke(lynx, (uint16_t)(0xFD00 + 4 * timer + TIMER_BKUP), (uint8_t)backup);
    ml_lynx_poke(lynx, (uint16_t)(0xFD00 + 4 * timer + TIMER_CTLA), (uint8_t)control);
}

/* A waiting program at a random alignment, amid random timers and interrupts. */
static struct test_console waiting_console(unsigned which, uint64_t seed)
{
    /* Acknowledges the interrupts, sets the flag, and changes a pixel and a colour. */
    static const char handler[] =
        "\x48\xAD\x81\xFD\x8D\x80\xFD\xC6\x81\xEE\x00\x28\xEE\xA0\xFD\x68\x40";
    uint8_t code[PROGRAM_SIZE];
    size_t size = test_random(&seed) % 16;
    memset(code, 0x58, size); /* cli */
    memcpy(code + size, waits[which].code, waits[which].size);
    size += waits[which].size;
    memcpy(code + size, again, sizeof again);
    struct test_console console = test_console_new(code, size + sizeof again, ML_LYNX_2);

    ml_lynx *lynx = console.lynx;
    memcpy(ml_lynx_ram(lynx) + HANDLER, handler, sizeof handler);
    ml_lynx_ram(lynx)[CPU_IRQ_VECTOR] = 0;
    ml_lynx_ram(lynx)[CPU_IRQ_VECTOR + 1] = HANDLER >> 8;
    ml_lynx_poke(lynx, MAPCTL_ADDRESS, MAPCTL_HIDE_VECTORS | (seed & 6 ? 0 : MAPCTL_NO_PAGE_MODE));
    if (test_random(&seed) % 2)
        poke_timer(lynx, LINE_TIMER, test_random(&seed) % (seed & 1 ? 24 : 256), 0x18);
    else if (seed & 8)
        poke_timer(lynx, LINE_TIMER, LATE_LINE_TICKS / TICKS_PER_MICROSECOND - 1, 0x18);
    poke_timer(lynx, FRAME_TIMER, 104, 0x1F | (test_random(&seed) & CTLA_INTERRUPT));
    poke_timer(lynx, BAUD_TIMER, test_random(&seed) % 64, 0x18);
    poke_timer(lynx, 6, test_random(&seed) | 16, 0x1C + (test_random(&seed) & 0x82));
    return console;
}

/* Random instructions, of which many reach Suzy's and Mikey's registers. */
static struct test_console random_console(uint64_t seed)
{
    uint8_t code[PROGRAM_SIZE + 3] = {[PROGRAM_SIZE] = 0x4C, 0, TEST_ORIGIN >> 8};
    for (uint8_t *at = code; at < code + PROGRAM_SIZE; at += 8) {
        uint64_t random = test_random(&seed);
        uint8_t page = random & 1 ? 0xFC : 0xFD;
        /* adc #n / sta register / eor register */
        const uint8_t step[8] = {
            0x69, (uint8_t)(random >> 8),         0x8D, (uint8_t)(random >> 16) % 0xC0, page,
            0x4D, (uint8_t)(random >> 24) % 0xC0, page};
        memcpy(at, step, sizeof step);
    }
    return test_console_new(code, sizeof code, ML_LYNX_2);
}

/* Short frames, in which the lines change to and from the late length, the frame timer is set, and
 * the screen is flipped and switched off. */
static struct test_console display_console(uint64_t seed)
{
    enum { LATE = LATE_LINE_TICKS / TICKS_PER_MICROSECOND - 1, STEP_SIZE = 16 };
    static const uint8_t writes[][2] = {{0x00, LATE}, {0x00, LATE}, {0x00, LATE}, {0x00, LATE},
                                        {0x00, 158},  {0x02, 200},  {0x08, 5},    {0x08, 8},
                                        {0x0A, 5},    {0x0A, 7},    {0x0A, 0},    {0x92, 0x0D},
                                        {0x92, 0x0D}, {0x92, 0x0F}, {0x92, 0x0C}, {0x95, 0x02}};
    uint8_t code[PROGRAM_SIZE + 3] = {[PROGRAM_SIZE] = 0x4C, 0, TEST_ORIGIN >> 8};
    for (uint8_t *at = code; at < code + PROGRAM_SIZE; at += STEP_SIZE) {
        uint64_t random = test_random(&seed);
        const uint8_t *write = writes[(random >> 16) % COUNT_OF(writes)];
        /* lda #n / sta register / ldx #n / again: inc $2000,x / inc $80 / dex / bne again / nop */
        const uint8_t step[STEP_SIZE] = {
            0xA9, write[1], 0x8D, write[0], 0xFD, 0xA2, (uint8_t)(random >> 24) % 64 + 1,
            0xFE, 0x00,     0x20, 0xE6,     0x80, 0xCA, 0xD0,
            0xF8, 0xEA};
        memcpy(at, step, sizeof step);
    }
    struct test_console console = test_console_new(code, sizeof code, ML_LYNX_2);
    poke_timer(console.lynx, FRAME_TIMER, 6, 0x1F);
    return console;
}

enum { KIND_COUNT = COUNT_OF(waits) + 5, CONSOLE_COUNT = 8 * KIND_COUNT };

static struct test_console make_console(unsigned number)
{
    unsigned which = number % KIND_COUNT;
    return which < COUNT_OF(waits)       ? waiting_console(which, number)
           : which < COUNT_OF(waits) + 3 ? random_console(number)
                                         : display_console(number);
}

static void expect_same(struct test_console a, struct test_console b)
{
    ck_assert_uint_eq(ml_lynx_ticks(a.lynx), ml_lynx_ticks(b.lynx));
    ck_assert(test_same_state(a.lynx, b.lynx));
}

/* Slices of one tick leave no room to skip anything. */
START_TEST(running_equals_stepping)
{
    struct test_console run = make_console((unsigned)_i), stepped = make_console((unsigned)_i);
    for (unsigned part = 1; part <= 4; part++) {
        uint64_t end = ml_lynx_ticks(run.lynx) + RUN_TICKS / 4;
        test_run_until(run.lynx, end);
        while (ml_lynx_ticks(stepped.lynx) < end)
            ml_lynx_run(stepped.lynx, ml_lynx_ticks(stepped.lynx) + 1);
        expect_same(run, stepped);
        ml_lynx_set_buttons(run.lynx, part == 2 ? ML_BUTTON_PAUSE : 0);
        ml_lynx_set_buttons(stepped.lynx, part == 2 ? ML_BUTTON_PAUSE : 0);
    }
    ck_assert_uint_eq(stepped.lynx->polling.skipped_ticks, 0);
    test_console_free(run);
    test_console_free(stepped);
}
END_TEST

START_TEST(waiting_loops_are_skipped)
{
    struct test_console console = test_console_new(waits[_i].code, waits[_i].size, ML_LYNX_2);
    test_run_for(console.lynx, 100000);
    ck_assert_uint_gt(console.lynx->polling.skipped_ticks, 50000);
    test_console_free(console);
}
END_TEST

START_TEST(resuming_equals_never_stopping)
{
    struct test_console whole = make_console((unsigned)_i), resumed = make_console((unsigned)_i);
    uint64_t seed = (uint64_t)_i, end = ml_lynx_ticks(whole.lynx) + RUN_TICKS;
    test_run_until(whole.lynx, end);
    while (ml_lynx_ticks(resumed.lynx) < end) {
        test_run_until(resumed.lynx, earlier(end, ml_lynx_ticks(resumed.lynx) +
                                                      test_random(&seed) % (RUN_TICKS / 2)));
        uint8_t *state = test_state(resumed.lynx);
        ml_lynx_free(resumed.lynx);
        resumed.lynx = ml_lynx_new(resumed.cart, ML_LYNX_2, NULL);
        ck_assert(ml_lynx_load_state(resumed.lynx, state, ml_lynx_state_size(resumed.lynx), NULL));
        free(state);
    }
    expect_same(whole, resumed);
    test_console_free(whole);
    test_console_free(resumed);
}
END_TEST

/* Loading plans the next frame anew, so this does it in every line. */
START_TEST(the_display_resumes_in_any_line)
{
    struct test_console whole = display_console((unsigned)_i);
    struct test_console resumed = display_console((unsigned)_i);
    for (unsigned part = 0; part < 60; part++) {
        test_run_for(whole.lynx, LATE_LINE_TICKS - 100);
        test_run_for(resumed.lynx, LATE_LINE_TICKS - 100);
        uint8_t *state = test_state(resumed.lynx);
        ck_assert(ml_lynx_load_state(resumed.lynx, state, ml_lynx_state_size(resumed.lynx), NULL));
        free(state);
    }
    expect_same(whole, resumed);
    test_console_free(whole);
    test_console_free(resumed);
}
END_TEST

static void count_access(void *count, const struct bus_access *access)
{
    (void)access;
    ++*(unsigned *)count;
}

/* An observer hears every round of a loop that it watches, and changes nothing. */
START_TEST(watching_equals_not_watching)
{
    static uint8_t map[ML_RAM_SIZE];
    struct test_console plain = make_console((unsigned)_i), watched = make_console((unsigned)_i);
    unsigned count = 0;
    struct observer observer = {.context = &count, .access = count_access};
    memset(map, CPU_CYCLE_OPCODE, sizeof map);
    observer.watched = _i % 2 ? map : NULL;
    observer_add(watched.lynx, &observer);
    test_run_for(plain.lynx, RUN_TICKS);
    test_run_for(watched.lynx, RUN_TICKS);
    expect_same(plain, watched);
    ck_assert(!observer.watched || (count > 0 && watched.lynx->polling.skipped_ticks == 0));
    test_console_free(plain);
    test_console_free(watched);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Determinism");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, running_equals_stepping, 0, CONSOLE_COUNT);
    tcase_add_loop_test(tests, waiting_loops_are_skipped, 0, 3);
    tcase_add_loop_test(tests, resuming_equals_never_stopping, 0, CONSOLE_COUNT);
    tcase_add_loop_test(tests, the_display_resumes_in_any_line, 0, 16);
    tcase_add_loop_test(tests, watching_equals_not_watching, 0, CONSOLE_COUNT / 4);
    suite_add_tcase(suite, tests);
    return suite;
}
