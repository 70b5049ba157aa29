/* The timers compute their state from timestamps. Here they are held to a model that ticks. */
#include "core/mikey/timers.h"
#include "harness/suite.h"

struct ticking_counter {
    uint8_t backup, control, count;
    bool done;
    uint64_t borrows;
};

static struct ticking_counter ticking[COUNTER_COUNT];

/* Epyx's two chains, as the counter that each one clocks. */
static const int next_in_chain[COUNTER_COUNT] = {2, 3, 4, 5, -1, 7, -1, 8, 9, 10, 11, 1};

static bool counts(const struct ticking_counter *counter)
{
    return counter->control & CTLA_COUNT && (counter->control & CTLA_RELOAD || !counter->done);
}

static void clock_chain(int first)
{
    int index = first;
    do {
        struct ticking_counter *counter = &ticking[index];
        if (counter->count) {
            counter->count--;
            return;
        }
        counter->borrows++;
        counter->done = !(counter->control & CTLA_RESET_DONE);
        if (counter->control & CTLA_RELOAD)
            counter->count = counter->backup;
        index = next_in_chain[index];
    } while (index >= 0 && index != first && counts(&ticking[index]) &&
             (ticking[index].control & CTLA_CLOCK) == CTLA_LINKED);
}

static void tick(uint64_t now)
{
    for (int index = 0; index < COUNTER_COUNT; index++) {
        unsigned selector = ticking[index].control & CTLA_CLOCK;
        if (selector != CTLA_LINKED && counts(&ticking[index]) && now % (16U << selector) == 0)
            clock_chain(index);
    }
}

static bool clock_level(uint8_t control, uint64_t now)
{
    unsigned selector = control & CTLA_CLOCK, period = 16U << selector;
    return selector > 0 && selector < CTLA_LINKED && now % period < period / 2;
}

static void write_ticking(int index, enum timer_register which, uint8_t value, uint64_t now)
{
    struct ticking_counter *counter = &ticking[index];
    bool was_low = !clock_level(counter->control, now);
    if (which == TIMER_BKUP)
        counter->backup = value;
    else if (which == TIMER_CTLA)
        counter->control = value;
    else if (which == TIMER_CNT)
        counter->count = value;
    else
        counter->done = value & CTLB_DONE;
    if ((which == TIMER_CTLB && value & CTLB_BORROW_IN) ||
        (was_low && clock_level(counter->control, now) && counts(counter)))
        clock_chain(index);
    if (counter->control & CTLA_RESET_DONE)
        counter->done = false;
}

/* Mostly small counts, fast clocks and links, so that borrows travel far. */
static uint8_t lively_value(enum timer_register which, uint64_t random)
{
    uint8_t value = (uint8_t)random;
    if (random >> 8 & 3 && which == TIMER_CTLA)
        return (value & 0xD0) | CTLA_COUNT | (value & 2 ? CTLA_LINKED : value & 1);
    return random >> 8 & 7 && which != TIMER_CTLA && which != TIMER_CTLB ? value & 3 : value;
}

START_TEST(lazy_counters_equal_ticking_ones)
{
    struct timers timers;
    uint64_t seed = (uint64_t)_i, now = 0;
    timers_power_on(&timers);
    for (int i = 0; i < COUNTER_COUNT; i++)
        ticking[i] = (struct ticking_counter){0};

    for (unsigned round = 0; round < 3000; round++) {
        unsigned index = (unsigned)(test_random(&seed) % COUNTER_COUNT);
        enum timer_register which = test_random(&seed) % 4;
        uint8_t value = lively_value(which, test_random(&seed));
        timers_write(&timers, index, which, value, now);
        write_ticking((int)index, which, value, now);

        uint64_t written_at = now, end = now + test_random(&seed) % 300;
        for (int i = 0; i < COUNTER_COUNT; i++)
            ticking[i].borrows = 0;
        while (now < end)
            tick(++now);
        for (unsigned i = 0; i < COUNTER_COUNT; i++)
            if (timers_read(&timers, i, TIMER_CNT, now) != ticking[i].count ||
                !(timers_read(&timers, i, TIMER_CTLB, now) & CTLB_DONE) != !ticking[i].done ||
                pulses_until(timers_borrows(&timers, i, written_at), now) != ticking[i].borrows)
                ck_abort_msg("counter %u differs in round %u", i, round);
    }
}
END_TEST

/* Specified: a reloading timer's period is (backup + 1) times its clock's. */
START_TEST(the_period_is_one_more_than_the_backup)
{
    struct timers timers;
    timers_power_on(&timers);
    timers_write(&timers, 6, TIMER_BKUP, 158, 0);
    timers_write(&timers, 6, TIMER_CTLA, (uint8_t)(CTLA_RELOAD | CTLA_COUNT | _i), 0);
    ck_assert_uint_eq(timers_borrows(&timers, 6, 0).period, 159 * 16 << _i);
}
END_TEST

START_TEST(a_chain_too_slow_to_borrow_does_not_overflow)
{
    static const unsigned chain[] = {1, 3, 5, 7, 8, 9, 10, 11};
    struct timers timers;
    timers_power_on(&timers);
    for (unsigned i = 0; i < 8; i++) {
        timers_write(&timers, chain[i], TIMER_BKUP, 255, 0);
        timers_write(&timers, chain[i], TIMER_CNT, 255, 0);
        timers_write(&timers, chain[i], TIMER_CTLA, i ? 0x1F : 0x1E, 0);
    }
    ck_assert_uint_eq(timers_borrows(&timers, 11, 0).first, NEVER);
    ck_assert_uint_eq(timers_read(&timers, 11, TIMER_CNT, UINT64_C(1) << 50), 255);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Timers");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, lazy_counters_equal_ticking_ones, 0, 8);
    tcase_add_loop_test(tests, the_period_is_one_more_than_the_backup, 0, 7);
    tcase_add_test(tests, a_chain_too_slow_to_borrow_does_not_overflow);
    suite_add_tcase(suite, tests);
    return suite;
}
