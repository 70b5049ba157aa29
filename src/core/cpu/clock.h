/* The clock that the CPU runs by, which has the display's bursts built in.
 *
 * On a visible line the display takes the bus every 192 ticks, for 28, when the CPU next ends an
 * instruction or goes beyond RAM. Call those places stops. To leave the loop every dozen
 * instructions for that would take a third of the time. But the bursts are evenly spaced, so the
 * CPU counts only its own ticks, and a table says how many bursts fall among them. The console's
 * tick is worked out only when someone needs it. One refresh may come before the first burst.
 *
 * A burst that finds page mode open costs one tick more. That one is counted as the CPU's own. */
#ifndef CPU_CLOCK_H
#define CPU_CLOCK_H

#include "core/base/ticks.h"
#include <stdbool.h>
#include <stddef.h>

enum {
    CLOCK_BURST_PERIOD = 192,
    CLOCK_BURST_TICKS = 28,
    CLOCK_REFRESH_TICKS = 4,
    CLOCK_MOST_BURSTS = 10,
    CLOCK_BURST_GAP = CLOCK_BURST_PERIOD - CLOCK_BURST_TICKS,

    /* The tables stay put, and the clock starts at the right distance from their first burst. */
    CLOCK_FIRST_BURST = 4096,
    CLOCK_LEAD = 1024,   /* the greatest such distance; the ticks before serve when there is none */
    CLOCK_OVERRUN = 128, /* more than an instruction can take, with all its waits */
    CLOCK_LONGEST_WAIT = CLOCK_FIRST_BURST - CLOCK_LEAD - CLOCK_OVERRUN,
    CLOCK_SPAN = CLOCK_FIRST_BURST + CLOCK_MOST_BURSTS * CLOCK_BURST_GAP + CLOCK_OVERRUN,
};

struct cpu_clock {
    size_t ticks; /* the CPU's own, from 1 */
    unsigned bursts_allowed;
    size_t limit;    /* from here on, a stop needs the console's attention */
    uint64_t origin; /* the console's tick for `ticks` of 0, modulo 2^64 */
    size_t refresh;  /* a stop before this still has a refresh to come */
    /* By `ticks`. `delay` is what the display has taken, which the refresh brings up to 0. */
    uint8_t bursts_by[CLOCK_SPAN], since_burst[CLOCK_SPAN];
    int16_t delay[CLOCK_SPAN];
    size_t last_stop; /* `ticks` at the latest stop */
};

static inline void clock_make_tables(struct cpu_clock *clock)
{
    for (unsigned ticks = 0; ticks < CLOCK_SPAN; ticks++) {
        unsigned late = ticks - CLOCK_FIRST_BURST;
        bool early = ticks < CLOCK_FIRST_BURST;
        clock->bursts_by[ticks] = early ? 0 : (uint8_t)(late / CLOCK_BURST_GAP + 1);
        clock->since_burst[ticks] = early ? UINT8_MAX : (uint8_t)(late % CLOCK_BURST_GAP);
        clock->delay[ticks] =
            (int16_t)(early ? -CLOCK_REFRESH_TICKS : clock->bursts_by[ticks] * CLOCK_BURST_TICKS);
    }
    clock->refresh = CLOCK_FIRST_BURST;
}

/* From one line to the next, it seldom has to move. */
static inline void clock_move_refresh(struct cpu_clock *clock, size_t ticks)
{
    while (clock->refresh < ticks)
        clock->delay[clock->refresh++] = -CLOCK_REFRESH_TICKS;
    while (clock->refresh > ticks)
        clock->delay[--clock->refresh] = 0;
}

/* Without bursts. The limit comes at `until`, or earlier if that is far off. */
static inline void clock_start(struct cpu_clock *clock, uint64_t now, uint64_t until)
{
    clock->ticks = clock->last_stop = 1;
    clock->limit = 1 + (size_t)earlier(later(until, now) - now, CLOCK_LONGEST_WAIT);
    clock->origin = now - 1 + CLOCK_REFRESH_TICKS;
    clock->bursts_allowed = 0;
}

/* The display's requests that a clock may have built in. */
struct clock_requests {
    uint64_t first; /* a refresh, if it is before `first_burst` */
    uint64_t first_burst;
    uint64_t until; /* the limit; after at most CLOCK_MOST_BURSTS */
};

static inline bool clock_can_hold(uint64_t now, struct clock_requests requests)
{
    return now < requests.first && requests.first_burst < requests.until &&
           requests.first_burst - now < CLOCK_LEAD &&
           (requests.first == requests.first_burst ||
            requests.first + CLOCK_REFRESH_TICKS < requests.first_burst);
}

static inline void clock_start_with(struct cpu_clock *clock, uint64_t now,
                                    struct clock_requests requests)
{
    unsigned span = (unsigned)(requests.until - requests.first_burst);
    unsigned gaps = (span - 1) / CLOCK_BURST_PERIOD, after_last = span - gaps * CLOCK_BURST_PERIOD;
    size_t refresh_ticks = requests.first < requests.first_burst ? CLOCK_REFRESH_TICKS : 0;
    clock->origin = requests.first_burst - CLOCK_FIRST_BURST;
    clock->ticks = clock->last_stop = (size_t)(now - clock->origin) + refresh_ticks;
    clock_move_refresh(clock, refresh_ticks
                                  ? (size_t)(requests.first - clock->origin) + refresh_ticks
                                  : (size_t)earlier(clock->refresh, clock->ticks));
    clock->limit = CLOCK_FIRST_BURST + gaps * CLOCK_BURST_GAP +
                   (after_last > CLOCK_BURST_TICKS ? after_last - CLOCK_BURST_TICKS : 0);
    clock->bursts_allowed = gaps + 1;
}

/* The console's tick, given the CPU's own and those of its latest stop. */
static inline uint64_t clock_tick(const struct cpu_clock *clock, size_t ticks, size_t last_stop)
{
    return clock->origin + ticks + (uint64_t)clock->delay[last_stop];
}

/* Makes the present a stop, which must be before the limit, and returns the console's tick. */
static inline uint64_t clock_pass_stop(struct cpu_clock *clock)
{
    clock->last_stop = clock->ticks;
    return clock_tick(clock, clock->ticks, clock->ticks);
}

/* Ends the clock's run at a stop. Gives the console's tick, and returns how many bursts are in it.
 * The table goes on after the last that was allowed, so one too many is taken back. */
static inline unsigned clock_end(const struct cpu_clock *clock, bool page_open, uint64_t *now)
{
    unsigned bursts = clock->bursts_by[clock->ticks];
    unsigned excess = bursts > clock->bursts_allowed;
    *now = clock_tick(clock, clock->ticks, clock->ticks) -
           excess * ((uint64_t)CLOCK_BURST_TICKS + page_open);
    return bursts - excess;
}

#endif
