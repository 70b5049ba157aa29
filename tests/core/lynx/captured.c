/* What captures of a Lynx II's bus show, in programs of our own. Every figure is the console's,
 * counted from the start of the frame. */
#include "core/lynx/console.h"
#include "harness/console.h"
#include "harness/suite.h"

enum { LINE = 2544, FRAME = 105 * LINE, MOST_CYCLES = 80000, NOPS = 200, NOP = 0xEA, JMP = 0x4C };
enum master { CPU, FETCH, REFRESH };

struct cycle {
    enum master master;
    uint16_t address;
    int start, end;
};

static struct test_console console;
static struct cycle cycles[MOST_CYCLES];
static size_t count;
static uint64_t frame_start;

static void keep(enum master master, uint16_t address, uint64_t tick)
{
    int end = (int)(tick - frame_start);
    cycles[count] = (struct cycle){master, address, count ? cycles[count - 1].end : end, end};
    count++;
}

static void keep_access(void *context, const struct bus_access *access)
{
    (void)context;
    keep(CPU, access->address, access->tick);
}

static void keep_dma(void *context, bool refresh, uint16_t address, uint64_t tick)
{
    (void)context;
    keep(refresh ? REFRESH : FETCH, address, tick);
}

static void record_frame(void)
{
    static uint8_t map[ML_RAM_SIZE];
    memset(map, CPU_WATCH_ARRIVAL - 1, sizeof map);
    struct observer observer = {.watched = map, .access = keep_access, .dma = keep_dma};
    ml_lynx_run_frame(console.lynx);
    ml_lynx_run_frame(console.lynx);
    frame_start = console.lynx->machine.mikey.next_frame - FRAME;
    count = 0;
    observer_add(console.lynx, &observer);
    test_run_until(console.lynx, frame_start + FRAME + 100);
    test_console_free(console);
}

/* The IRQ's handler clears it, and starts the run again. */
static void start_nops(void)
{
    uint8_t code[NOPS + 3] = {
        0xA9, 0xFF, 0x8D, 0x80, 0xFD, 0x58, [NOPS] = JMP, 6, TEST_ORIGIN >> 8};
    memset(code + 6, NOP, NOPS - 6);
    console = test_console_new(code, sizeof code, ML_LYNX_2);
    ml_lynx_poke(console.lynx, MAPCTL_ADDRESS, MAPCTL_HIDE_VECTORS);
    ml_lynx_ram(console.lynx)[CPU_IRQ_VECTOR + 1] = TEST_ORIGIN >> 8;
}

static void expect_granted(const struct cycle *cycle, int request)
{
    ck_assert_msg(cycle[-1].start < request && request <= cycle->start, "asked at %d, given at %d",
                  request, cycle->start);
}

START_TEST(the_display_cuts_in_after_any_cycle_and_closes_the_page)
{
    start_nops();
    record_frame();
    int bursts = 0, refreshes = 0;
    for (const struct cycle *cycle = cycles + 2; cycle < cycles + count - 5; cycle++) {
        if (cycle->master == CPU || cycle[-1].master != CPU)
            continue;
        const struct cycle *next = cycle + (cycle->master == FETCH ? 4 : 1);
        ck_assert_int_eq(next->start - cycle->start, cycle->master == FETCH ? 28 : 4);
        ck_assert_int_eq(next->end - next->start, 5);
        if (cycle->master == REFRESH) {
            ck_assert(cycle->start >= 624 && cycle->start < 2 * LINE + 624);
            expect_granted(cycle,
                           cycle->start - (int)((frame_start + (unsigned)cycle->start - 96) % 256));
            refreshes++;
        } else {
            int line = 3 + (bursts - 1) / 10, group = (bursts - 1) % 10;
            expect_granted(cycle, bursts ? line * LINE + 623 + 192 * group : 3 * LINE + 4);
            bursts++;
        }
    }
    ck_assert_int_eq(bursts, 1021);
    ck_assert(refreshes == 19 || refreshes == 20);
}
END_TEST

/* At 78 Hz. In one frame of 16, a refresh falls where the opening burst would. */
START_TEST(lines_of_121_microseconds_come_one_late)
{
    enum { SHORT_LINE = 1936, FRAMES = 16, SCREEN = 0x2000 };
    start_nops();
    ml_lynx_poke(console.lynx, 0xFD00, 120);
    ml_lynx_run_frame(console.lynx);
    struct observer observer = {.dma = keep_dma};
    observer_add(console.lynx, &observer);
    int lost = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        const struct timers *timers = &console.lynx->machine.mikey.timers;
        frame_start = timers_borrows(timers, FRAME_TIMER, ml_lynx_ticks(console.lynx)).first -
                      105 * SHORT_LINE;
        count = 0;
        ml_lynx_run_frame(console.lynx);
        const struct cycle *first = cycles, *last = cycles + count - 4;
        while (first->master != FETCH)
            first++;
        bool is_lost = (frame_start + 3 * SHORT_LINE) % 256 == 96;
        int request = is_lost ? 4 * SHORT_LINE + 15 : 3 * SHORT_LINE + 4;
        ck_assert_int_eq(first->address, SCREEN);
        ck_assert_uint_lt((unsigned)(first->end - 10 - request), 5);
        ck_assert_int_eq(last->address, SCREEN + (is_lost ? 8152 : 8160));
        ck_assert_uint_lt((unsigned)(last->end - 10 - (105 * SHORT_LINE + 15 + 9 * 192)), 5);
        lost += is_lost;
    }
    ck_assert_int_eq(lost, 1);
    test_console_free(console);
}
END_TEST

/* Timer 0's, and then timer 2's. */
START_TEST(an_irq_counts_from_the_last_cycle_but_one)
{
    static const int entry[] = {5, 4, 5, 5, 5, 5, 5};
    start_nops();
    ml_lynx_poke(console.lynx, _i ? 0xFD09 : 0xFD01, _i ? 0x9F : 0x98);
    record_frame();
    int taken = 0;
    for (const struct cycle *cycle = cycles + 20; cycle < cycles + count - 1; cycle++) {
        const struct cycle *first = cycle - 5;
        if (cycle->address != CPU_IRQ_VECTOR || cycle->end - first[-4].start > 50)
            continue;
        int asserted = (cycle->start / LINE) * LINE + (_i ? 16 : -2);
        ck_assert(first[-2].start >= asserted && first[-5].start < asserted);
        ck_assert(first[-4].start < asserted || first[-3].address != first[-2].address);
        for (unsigned i = first->address % 16 == 15 ? 2 : 0; i < COUNT_OF(entry); i++)
            ck_assert_int_eq(first[i].end - first[i].start, entry[i]);
        taken++;
    }
    ck_assert_int_ge(taken, _i ? 1 : 90);
}
END_TEST

/* The console's loop went round again after a read at 2, and not after one at 18. */
START_TEST(the_frame_timer_counts_a_microsecond_late)
{
    console = test_console_new("\xAD\x0A\xFD", 3, ML_LYNX_2);
    struct machine *m = &console.lynx->machine;
    ml_lynx_poke(console.lynx, 0xFD02, 9);
    ml_lynx_poke(console.lynx, 0xFD0A, 50);
    m->mikey.display.next_request = NEVER;
    m->cpu.now = m->mikey.next_line - (_i ? 4 : 20);
    ml_lynx_step(console.lynx);
    ck_assert_int_eq(m->cpu.a, _i ? 49 : 50);
    test_console_free(console);
}
END_TEST

START_TEST(indexing_and_suzy_take_the_consoles_cycles)
{
    /* ldx #1 / sta $FDA0,x / sta $30FF,x / lda $FC04 / sta $3000 / lda $FC05 / bra * */
    static const char code[] =
        "\xA2\x01\x9D\xA0\xFD\x9D\xFF\x30\xAD\x04\xFC\x8D\x00\x30\xAD\x05\xFC\x80\xED";
    console = test_console_new(code, sizeof code - 1, ML_LYNX_2);
    record_frame();
    const struct cycle *c = cycles + 1;
    while (c->address != TEST_ORIGIN + 2)
        c++;
    ck_assert(c[3].address == 0xFDA1 && c[4].address == 0xFDA1);
    ck_assert(c[8].address == TEST_ORIGIN + 7 && c[8].end - c[8].start == 5);
    ck_assert(c[13].address == 0xFC04 && c[21].address == 0xFC05);
    ck_assert(c[13].end - c[13].start == 10 || c[13].end - c[13].start == 11);
    ck_assert_int_eq(c[21].end - c[13].end, 42);
}
END_TEST

static void count_access(void *counts, const struct bus_access *access)
{
    ((unsigned *)counts)[access->kind == CPU_CYCLE_WRITE]++;
}

/* Otherwise the hazard check would take it for a use of the register's old value. */
START_TEST(an_indexed_store_to_suzy_is_announced_as_a_write_alone)
{
    unsigned counts[2] = {0};
    struct observer observer = {.context = counts, .before_suzy_access = count_access};
    console = test_console_new("\xA2\x00\xA0\x00\x9D\x52\xFC\x99\x53\xFC\x9E\x54\xFC\x80\xFE", 15,
                               ML_LYNX_2);
    observer_add(console.lynx, &observer);
    test_run_for(console.lynx, 500);
    ck_assert(counts[0] == 0 && counts[1] == 3);
    test_console_free(console);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Captured");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, the_display_cuts_in_after_any_cycle_and_closes_the_page);
    tcase_add_test(tests, lines_of_121_microseconds_come_one_late);
    tcase_add_loop_test(tests, an_irq_counts_from_the_last_cycle_but_one, 0, 2);
    tcase_add_loop_test(tests, the_frame_timer_counts_a_microsecond_late, 0, 2);
    tcase_add_test(tests, indexing_and_suzy_take_the_consoles_cycles);
    tcase_add_test(tests, an_indexed_store_to_suzy_is_announced_as_a_write_alone);
    suite_add_tcase(suite, tests);
    return suite;
}
