#include "core/mikey/timers.h"

enum { UNLINKED = COUNTER_COUNT };

/* Specified: Epyx 10.1. */
static const uint8_t link_source[COUNTER_COUNT] = {UNLINKED, 11, 0, 1, 2, 3,
                                                   UNLINKED, 5,  7, 8, 9, 10};
static const uint8_t link_target[COUNTER_COUNT] = {2,        3, 4, 5,  UNLINKED, 7,
                                                   UNLINKED, 8, 9, 10, 11,       1};

static const struct pulses no_pulses = {NEVER, NEVER};

static uint64_t saturating_product(uint64_t a, uint64_t b)
{
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? NEVER : earlier(product, NEVER);
}

uint64_t pulses_at(struct pulses pulses, uint64_t index)
{
    return earlier(pulses.first + saturating_product(pulses.period, index), NEVER);
}

uint64_t pulses_until(struct pulses pulses, uint64_t tick)
{
    return tick < pulses.first ? 0 : (tick - pulses.first) / pulses.period + 1;
}

struct pulses pulses_after(struct pulses pulses, uint64_t tick)
{
    uint64_t first = pulses_at(pulses, pulses_until(pulses, tick));
    return first == NEVER ? no_pulses : (struct pulses){first, pulses.period};
}

static bool is_linked(const struct counter *counter)
{
    return (counter->control & CTLA_CLOCK) == CTLA_LINKED;
}

/* The counter that this one's borrows clock at present, or UNLINKED. */
static unsigned follower(const struct timers *timers, unsigned index)
{
    unsigned target = link_target[index];
    return target != UNLINKED && is_linked(&timers->counter[target]) ? target : UNLINKED;
}

/* Measured (lynx-tests timers): DONE stops a counter that does not reload. */
static bool is_counting(const struct counter *counter)
{
    return (counter->control & CTLA_COUNT) && ((counter->control & CTLA_RELOAD) || !counter->done);
}

/* Applies any number of clocks at once. Returns whether the counter borrowed. */
static bool count_down(struct counter *counter, uint64_t clocks)
{
    if (clocks <= counter->count) {
        counter->count = (uint8_t)(counter->count - clocks);
        return false;
    }
    uint64_t since_borrow = clocks - counter->count - 1;
    counter->count = 0;
    if (counter->control & CTLA_RELOAD)
        counter->count = (uint8_t)(counter->backup - since_borrow % (counter->backup + 1U));
    counter->done = !(counter->control & CTLA_RESET_DONE);
    return true;
}

static void count_until(struct counter *counter, uint64_t now)
{
    count_down(counter, pulses_until(counter->clocks, now));
    counter->clocks = is_counting(counter) ? pulses_after(counter->clocks, now) : no_pulses;
}

void timers_refresh_count(struct timers *timers, unsigned index, uint64_t now)
{
    if (timers->counter[index].clocks.first <= now)
        count_until(&timers->counter[index], now);
}

static void catch_up(struct counter *counter, uint64_t now)
{
    count_until(counter, now);
    counter->borrows = pulses_after(counter->borrows, now);
}

/* Measured (lynx-tests timers2): all counters share one free-running prescaler. */
static struct pulses prescaled_clocks(unsigned selector, uint64_t now)
{
    uint64_t period = (uint64_t)TICKS_PER_MICROSECOND << selector;
    uint64_t since_edge = now & (period - 1);
    return (struct pulses){now + period - since_edge, period};
}

static struct pulses input_clocks(const struct timers *timers, unsigned index, uint64_t now)
{
    const struct counter *counter = &timers->counter[index];
    if (!is_counting(counter))
        return no_pulses;
    if (!is_linked(counter))
        return prescaled_clocks(counter->control & CTLA_CLOCK, now);
    return link_source[index] == UNLINKED ? no_pulses
                                          : timers_borrows(timers, link_source[index], now);
}

/* Works out the clocks and borrows to come. The counter has caught up, and its source is planned.
 */
static void plan(struct timers *timers, unsigned index, uint64_t now)
{
    struct counter *counter = &timers->counter[index];
    counter->clocks = input_clocks(timers, index, now);
    counter->borrows.first = pulses_at(counter->clocks, counter->count);
    if (counter->control & CTLA_RELOAD)
        counter->borrows.period = saturating_product(counter->clocks.period, counter->backup + 1U);
    else if (counter->control &
             CTLA_RESET_DONE) /* a level, so the counter borrows on every clock */
        counter->borrows.period = counter->clocks.period;
    else
        counter->borrows.period = NEVER;
}

static void plan_chain(struct timers *timers, unsigned index, uint64_t now)
{
    /* A ring that is linked all the way round has no clock. */
    if (is_linked(&timers->counter[index]) && link_source[index] != UNLINKED &&
        timers_affected(timers, index) >> link_source[index] & 1)
        timers->counter[link_source[index]].borrows = no_pulses;
    unsigned next = index;
    do {
        plan(timers, next, now);
        next = follower(timers, next);
    } while (next != UNLINKED && next != index);
}

/* Measured (lynx-tests timers, timers2): this clocks even a stopped counter, and its followers. */
static unsigned clock_by_software(struct timers *timers, unsigned index)
{
    unsigned borrowed = 0, next = index;
    while (count_down(&timers->counter[next], 1)) {
        borrowed |= 1U << next;
        next = follower(timers, next);
        if (next == UNLINKED || next == index || !is_counting(&timers->counter[next]))
            break;
    }
    return borrowed;
}

void timers_power_on(struct timers *timers)
{
    for (unsigned i = 0; i < COUNTER_COUNT; i++)
        timers->counter[i] = (struct counter){.clocks = no_pulses, .borrows = no_pulses};
}

/* Inferred from lynx-tests audio2: a divided clock is high for the first half of its period. */
static bool clock_is_high(const struct counter *counter, uint64_t now)
{
    unsigned selector = counter->control & CTLA_CLOCK;
    return selector != 0 && selector != CTLA_LINKED &&
           !(now & (TICKS_PER_MICROSECOND / 2U << selector));
}

uint8_t timers_read(const struct timers *timers, unsigned index, enum timer_register which,
                    uint64_t now)
{
    struct counter counter = timers->counter[index];
    if (which == TIMER_BKUP)
        return counter.backup;
    if (which == TIMER_CTLA)
        return counter.control;
    count_down(&counter, pulses_until(counter.clocks, now));
    if (which == TIMER_CNT)
        return counter.count;
    return (counter.done ? CTLB_DONE : 0) | (clock_is_high(&counter, now) ? CTLB_LAST_CLOCK : 0);
}

unsigned timers_affected(const struct timers *timers, unsigned index)
{
    unsigned affected = 1U << index;
    for (unsigned next = follower(timers, index); next != UNLINKED && next != index;
         next = follower(timers, next))
        affected |= 1U << next;
    return affected;
}

/* Returns whether the change is itself a clock. Inferred: lynx-tests' uart suite counts a period
 * more after it starts a timer, and Epyx says that a rise of CTLB's last-clock bit is what counts.
 */
static bool select_clock(struct counter *counter, uint8_t control, uint64_t now)
{
    bool was_high = clock_is_high(counter, now);
    counter->control = control;
    return !was_high && clock_is_high(counter, now) && is_counting(counter);
}

unsigned timers_write(struct timers *timers, unsigned index, enum timer_register which,
                      uint8_t value, uint64_t now)
{
    for (unsigned rest = timers_affected(timers, index); rest; rest &= rest - 1)
        catch_up(&timers->counter[__builtin_ctz(rest)], now);

    struct counter *counter = &timers->counter[index];
    unsigned borrowed = 0;
    switch (which) {
    case TIMER_BKUP:
        counter->backup = value;
        break;
    case TIMER_CTLA:
        if (select_clock(counter, value, now))
            borrowed = clock_by_software(timers, index);
        break;
    case TIMER_CNT:
        counter->count = value;
        break;
    case TIMER_CTLB:
        counter->done = value & CTLB_DONE;
        if (value & CTLB_BORROW_IN)
            borrowed = clock_by_software(timers, index);
        break;
    }
    if (counter->control & CTLA_RESET_DONE)
        counter->done = false;
    plan_chain(timers, index, now);
    return borrowed;
}

void timers_archive(struct timers *timers, struct archive *archive, uint64_t now)
{
    if (archive_loading(archive))
        timers_power_on(timers);
    for (unsigned i = 0; i < COUNTER_COUNT; i++) {
        struct counter *counter = &timers->counter[i];
        catch_up(counter, now);
        archive_u8(archive, &counter->backup);
        archive_u8(archive, &counter->control);
        archive_u8(archive, &counter->count);
        archive_bool(archive, &counter->done);
    }
    for (unsigned i = 0; i < COUNTER_COUNT; i++)
        if (!is_linked(&timers->counter[i]))
            plan_chain(timers, i, now);
}
