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
 * CPU's own, and a second table has it: the cycle that starts at 4094 is priced at 5. A test for it
 * in each instruction would be mispredicted at every burst, which costs an eighth of the speed.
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
};

/* Of the cycles that read on from an opcode, at most the first two can leave the page open. */
enum { MOST_OPENINGS = 2 };

struct cpu_clock {
    size_t ticks; /* the CPU's own */
    size_t limit; /* from here on, the console's attention is needed */
    /* If not 0, the true limit, unless `limit` has been set to 0: see cpu/loop.h. */
    size_t held_limit;
    uint64_t origin; /* modulo 2^64 */

    /* By `ticks`. */
    uint16_t delay[CLOCK_SPAN];
    /* The price of an instruction's first cycle, and of its first two. Bit n of the second index
     * says that cycle n leaves the page open, unless a burst follows it. */
    uint8_t prices[MOST_OPENINGS][1 << MOST_OPENINGS][CLOCK_SPAN];
};

/* A cycle's *price* is its ticks in page mode, and one more if the next cycle will find the page
 * closed. So one that is priced from `ticks` has started then, or a tick before. */
static inline unsigned clock_price(const struct cpu_clock *clock, size_t ticks, bool leaves_open)
{
    return bus_cycle_ticks(leaves_open &&
                           clock->delay[ticks - 1] == clock->delay[ticks + BUS_PAGE_MODE_TICKS]);
}

static inline void clock_make_tables(struct cpu_clock *clock)
{
    for (size_t ticks = CLOCK_FIRST_BURST; ticks < CLOCK_SPAN; ticks++) {
        size_t bursts = (ticks - CLOCK_FIRST_BURST) / CLOCK_BURST_GAP + 1;
        clock->delay[ticks] = (uint16_t)(earlier(bursts, BUS_BURSTS_PER_LINE) * BUS_BURST_TICKS);
    }
    for (unsigned open = 0; open < 1 << MOST_OPENINGS; open++) {
        for (size_t ticks = 1; ticks < CLOCK_SPAN - MOST_OPENINGS * BUS_NORMAL_TICKS; ticks++) {
            unsigned price = 0;
            for (unsigned cycle = 0; cycle < MOST_OPENINGS; cycle++) {
                price += clock_price(clock, ticks + price, open >> cycle & 1);
                clock->prices[cycle][open][ticks] = (uint8_t)price;
            }
        }
    }
}

/* Without bursts. The limit comes at `until`, or earlier if that is far off. */
static inline void clock_start(struct cpu_clock *clock, uint64_t now, uint64_t until)
{
    clock->ticks = CLOCK_START;
    clock->limit = CLOCK_START + (size_t)earlier(later(until, now) - now, CLOCK_LONGEST_WAIT);
    clock->origin = now - CLOCK_START;
    clock->held_limit = 0;
}

/* With a line's bursts, of which `passed` are over. The caller sets the limit. */
static inline void clock_start_in_line(struct cpu_clock *clock, uint64_t now, uint64_t first_burst,
                                       unsigned passed)
{
    clock->origin = first_burst - CLOCK_FIRST_BURST;
    clock->ticks = (size_t)(now - clock->origin) - (size_t)passed * BUS_BURST_TICKS;
    clock->held_limit = 0;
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
