/* Mikey's twelve down-counters: timers 0-7, and the four that pace the audio channels.
 *
 *   +0 BKUP   the value reloaded after a borrow
 *   +1 CTLA   7 interrupt, 6 reset done, 4 reload, 3 count, 2-0 clock (1 to 64 us, or linked)
 *   +2 CNT
 *   +3 CTLB   3 done, 2 the clock's level, 1 borrow in (writing 1 clocks the counter once)
 *
 * Links: 0 > 2 > 4, and the ring 1 > 3 > 5 > 7 > audio 0 > 1 > 2 > 3 > timer 1.
 *
 * Nothing ticks here. Between two writes, a counter's clocks come at a fixed period, and so do
 * its borrows, so its state at any tick follows from a division.
 *
 * Not modelled: magnetic-tape mode; CTLB's two borrow bits, which read as 0; a link's delay, except
 * in interrupts and in the frame timer's count. */
#ifndef MIKEY_TIMERS_H
#define MIKEY_TIMERS_H

#include "core/base/archive.h"
#include "core/base/ticks.h"

enum {
    TIMER_COUNT = 8,
    COUNTER_COUNT = 12,
    LINE_TIMER = 0,
    FRAME_TIMER = 2,
    BAUD_TIMER = 4,
    FIRST_AUDIO_COUNTER = 8,
};

enum timer_register { TIMER_BKUP, TIMER_CTLA, TIMER_CNT, TIMER_CTLB };

enum {
    CTLA_INTERRUPT = 0x80,
    CTLA_RESET_DONE = 0x40,
    CTLA_RELOAD = 0x10,
    CTLA_COUNT = 0x08,
    CTLA_CLOCK = 0x07,
    CTLA_LINKED = 0x07,
    CTLB_DONE = 0x08,
    CTLB_LAST_CLOCK = 0x04,
    CTLB_BORROW_IN = 0x02,
};

/* Events at first, first + period, and so on. NEVER as `first` means none, as `period` only one. */
struct pulses {
    uint64_t first, period;
};

struct counter {
    uint8_t backup, control;
    uint8_t count; /* as it stood before clocks.first */
    bool done;     /* likewise */
    struct pulses clocks, borrows;
};

struct timers {
    struct counter counter[COUNTER_COUNT];
};

/* The tick of pulse number `index`, from 0. */
uint64_t pulses_at(struct pulses pulses, uint64_t index);
/* How many pulses fall on or before `tick`. */
uint64_t pulses_until(struct pulses pulses, uint64_t tick);
/* The pulses that come later than `tick`. */
struct pulses pulses_after(struct pulses pulses, uint64_t tick);

void timers_power_on(struct timers *timers);
uint8_t timers_read(const struct timers *timers, unsigned index, enum timer_register which,
                    uint64_t now);
/* Changes nothing that shows, but spares the reads before the next clock their divisions. */
void timers_refresh_count(struct timers *timers, unsigned index, uint64_t now);
static inline uint8_t timers_read_count(struct timers *timers, unsigned index, uint64_t now)
{
    if (timers->counter[index].clocks.first <= now)
        timers_refresh_count(timers, index, now);
    return timers->counter[index].count;
}
/* Forgets borrows up to `now`, so their consumers must have caught up. Returns a bit for each
 * counter that a software clock made borrow. */
unsigned timers_write(struct timers *timers, unsigned index, enum timer_register which,
                      uint8_t value, uint64_t now);
/* A bit for each counter whose borrows a write to this one may move: itself, and those linked. */
unsigned timers_affected(const struct timers *timers, unsigned index);
/* The borrows later than `tick`, which is no earlier than the last write that affected them. */
static inline struct pulses timers_borrows(const struct timers *timers, unsigned index,
                                           uint64_t tick)
{
    return pulses_after(timers->counter[index].borrows, tick);
}
void timers_archive(struct timers *timers, struct archive *archive, uint64_t now);

#endif
