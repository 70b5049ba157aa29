/* The clock that the CPU runs by, which has a line's display bursts built in.
 *
 * On a visible line the display takes the bus every 192 ticks, for 28. To stop the CPU every dozen
 * instructions for that would take a third of the host's time. So the CPU counts only its own
 * ticks, as if it had the bus to itself. By that count the bursts are due every 164, at places that
 * never change, and a table says how much they have taken so far.
 *
 * Here is a run of page-mode cycles, with a line's first burst due at the console's tick 1010:
 *
 *                                       due
 *                                        v
 *   the console's tick   1000   1004   1008   1012             1040    1045   1049
 *                          |  4   |  4   |  4   |  burst of 28   |   5   |  4   |
 *   `ticks`              4086   4090   4094   4098             4098    4103   4107
 *   delay[ticks]            0      0      0     28               28      28     28
 *
 * The first burst is always due at `ticks` of 4096, so `origin` is 1010 - 4096. The burst waits for
 * the cycle's end, at 4098. A cycle that starts at `start` and ends at `ticks` ends at the
 * console's tick origin + ticks + delay[start]. That sum is made only when someone needs it.
 *
 * The burst also closed the RAM's page, so the next cycle took 5 ticks and not 4. That tick is the
 * CPU's own. Each instruction finds out with one test whether it owes it: see cpu/cycles.h.
 *
 * The clock runs from one event to the next, and lynx/bursts.c starts and ends it. If there are no
 * bursts to build in, it uses the stretch of the tables before the first. */
#ifndef CPU_CLOCK_H
#define CPU_CLOCK_H

#include "core/base/bus_rules.h"
#include <stddef.h>

enum {
    CLOCK_BURST_GAP = BUS_BURST_PERIOD - BUS_BURST_TICKS,
    CLOCK_START = 8, /* without bursts */
    CLOCK_FIRST_BURST = 4096,
    CLOCK_OVERRUN = 128, /* more than an instruction can take, with all its waits */
    CLOCK_LONGEST_WAIT = CLOCK_FIRST_BURST - CLOCK_START - CLOCK_OVERRUN,
    CLOCK_LAST_LIMIT = CLOCK_FIRST_BURST + (BUS_BURSTS_PER_LINE + 1) * CLOCK_BURST_GAP,
    CLOCK_SPAN = CLOCK_LAST_LIMIT + CLOCK_OVERRUN,
    CLOCK_FORESIGHT = 16,
};

struct cpu_clock {
    size_t ticks; /* the CPU's own */
    size_t limit; /* from here on, the console's attention is needed */
    size_t
        held_limit;   /* if not 0, the true one, unless `limit` has been set to 0: see cpu/loop.h */
    uint64_t origin;  /* modulo 2^64 */
    size_t page_lost; /* `ticks` just after a burst closed the page between two instructions */

    /* By `ticks`. */
    uint16_t delay[CLOCK_SPAN];
    uint16_t due[CLOCK_SPAN]; /* bit n is set if a burst is due n ticks later */
};

static inline void clock_make_tables(struct cpu_clock *clock)
{
    for (size_t burst = 0; burst < BUS_BURSTS_PER_LINE; burst++) {
        size_t due = CLOCK_FIRST_BURST + burst * CLOCK_BURST_GAP;
        for (size_t ticks = due; ticks < CLOCK_SPAN; ticks++)
            clock->delay[ticks] = (uint16_t)((burst + 1) * BUS_BURST_TICKS);
        for (size_t ahead = 0; ahead < CLOCK_FORESIGHT; ahead++)
            clock->due[due - ahead] = (uint16_t)(1U << ahead);
    }
}

/* Without bursts. The limit comes at `until`, or earlier if that is far off. */
static inline void clock_start(struct cpu_clock *clock, uint64_t now, uint64_t until)
{
    clock->ticks = CLOCK_START;
    clock->limit = CLOCK_START + (size_t)earlier(later(until, now) - now, CLOCK_LONGEST_WAIT);
    clock->origin = now - CLOCK_START;
    clock->page_lost = clock->held_limit = 0;
}

/* With a line's bursts, of which `passed` are over. The caller sets the limit. */
static inline void clock_start_in_line(struct cpu_clock *clock, uint64_t now, uint64_t first_burst,
                                       unsigned passed)
{
    clock->origin = first_burst - CLOCK_FIRST_BURST;
    clock->ticks = (size_t)(now - clock->origin) - (size_t)passed * BUS_BURST_TICKS;
    clock->page_lost = clock->held_limit = 0;
}

/* For such a clock: the least `ticks` at which the console has reached `tick`, which is not past.
 */
static inline size_t clock_ticks_in_line(const struct cpu_clock *clock, uint64_t tick)
{
    uint64_t ticks = tick - clock->origin;
    if (ticks <= CLOCK_FIRST_BURST)
        return (size_t)ticks;
    unsigned since_first = (unsigned)earlier(ticks - CLOCK_FIRST_BURST, CLOCK_SPAN);
    size_t latest = (size_t)earlier(since_first / BUS_BURST_PERIOD, BUS_BURSTS_PER_LINE - 1);
    size_t due = CLOCK_FIRST_BURST + latest * CLOCK_BURST_GAP;
    return (size_t)earlier(later(ticks - (latest + 1) * BUS_BURST_TICKS, due), CLOCK_LAST_LIMIT);
}

/* The console's tick at the end of a cycle. With `start` at `ticks`, it is that of the next cycle's
 * start, after any burst between the two. */
static inline uint64_t clock_tick(const struct cpu_clock *clock, size_t start, size_t ticks)
{
    return clock->origin + ticks + clock->delay[start];
}

/* In a callback, the clock stands at the end of a normal cycle. These say when that started, by the
 * CPU's count, and when it ends by the console's. */
static inline size_t clock_access_start(const struct cpu_clock *clock)
{
    return clock->ticks - BUS_NORMAL_TICKS;
}

static inline uint64_t clock_access_tick(const struct cpu_clock *clock)
{
    return clock_tick(clock, clock_access_start(clock), clock->ticks);
}

/* How many of the line's bursts come before a cycle that starts at `start`. */
static inline unsigned clock_bursts_before(const struct cpu_clock *clock, size_t start)
{
    return clock->delay[start] / BUS_BURST_TICKS;
}

#endif
