#include "tools/logs/maker/schedule.h"

#include "core/base/bus_rules.h"
#include "core/suzy/math_inspect.h"
#include "support/os/memory.h"

#include <stdio.h>

/* The cart's clock: see "Time" in lynxrom/replay/replay.s. tests/tools/logs/maker.c holds these
 * figures to the emulated console. */
enum {
    SYNC_TO_REFRESH_TICKS = 163,
    LOAD_CYCLES = 2,   /* lda # or ldx # */
    ACCESS_CYCLES = 4, /* lda, sta or stx with an address */
    QUICKEST_WRITE_TICKS = (LOAD_CYCLES + ACCESS_CYCLES) * BUS_NORMAL_TICKS,

    /* A console's refresh may fall elsewhere, so "still busy" is asked of a divide this early. */
    DIVIDE_MARGIN_TICKS = 2 * BUS_REFRESH_TICKS + 1,

    /* A run and its script must fit in a chunk. It ends where the block is idle, if it can. */
    ACT_BYTES = 64,
    USUAL_RUN_BYTES = 3000,
    LONGEST_RUN_BYTES = 6000,
};

struct cart_clock {
    uint64_t now, next_refresh;
};

struct planner {
    struct schedule *schedule;
    struct cart_clock clock;
    size_t run_bytes;
    bool starts_run, x_is_loaded;

    /* In the cart's time. */
    uint64_t last_access, started, busy_until;
    /* The latest operation, in the log's time. Its length is the longest under any rival. */
    uint64_t elapsed, length;
    uint64_t wait; /* since the last access */

    uint8_t modes;
    uint16_t divisor; /* what has not been written counts as 0, which takes longest */
};

/* Time */

static void spend(struct cart_clock *clock, uint64_t cycles)
{
    clock->now += cycles * BUS_NORMAL_TICKS;
    for (; clock->now >= clock->next_refresh; clock->next_refresh += BUS_REFRESH_PERIOD)
        clock->now += BUS_REFRESH_TICKS;
}

/* Returns the tick at which Suzy sees it. */
static uint64_t spend_on_access(struct cart_clock *clock, const struct log_step *step,
                                uint64_t cycles_before)
{
    bool reads = step->kind == STEP_READ;
    spend(clock, cycles_before + ACCESS_CYCLES - 1);
    clock->now += BUS_NORMAL_TICKS;
    if (reads) /* a refresh is due at an even tick of the console's */
        clock->now +=
            bus_suzy_wait_ticks((uint8_t)step->place.address, clock->now - clock->next_refresh);
    uint64_t tick = clock->now;
    spend(clock, reads ? ACCESS_CYCLES : 0);
    return tick;
}

static uint64_t tick_of(const struct planner *planner, const struct log_step *step,
                        uint64_t cycles_before)
{
    struct cart_clock trial = planner->clock;
    return spend_on_access(&trial, step, cycles_before);
}

static void synchronise(struct planner *planner)
{
    planner->clock = (struct cart_clock){0, SYNC_TO_REFRESH_TICKS};
    planner->last_access = planner->started = planner->busy_until = 0;
    planner->elapsed = planner->length = 0;
}

/* An access that the log makes while the block may be busy is not made late, and one that it makes
 * afterwards is not made early. */
static unsigned idle_cycles_for(const struct planner *planner, const struct log_step *step,
                                unsigned load_cycles)
{
    bool reads = step->kind == STEP_READ;
    unsigned idle = 0;
    if (planner->elapsed < planner->length) {
        uint64_t elapsed = planner->elapsed;
        if (reads && step->place.address == ML_SPRSYS &&
            planner->length >= math_divide_ticks(UINT16_MAX) &&
            elapsed > planner->length - DIVIDE_MARGIN_TICKS)
            elapsed = planner->length - DIVIDE_MARGIN_TICKS;
        while (tick_of(planner, step, load_cycles + idle + 1) <= planner->started + elapsed)
            idle++;
        return idle;
    }
    uint64_t target = planner->last_access + planner->wait;
    if (target < planner->started + planner->length)
        target = planner->started + planner->length;
    for (unsigned leap = 1024; leap; leap /= 2)
        while (tick_of(planner, step, load_cycles + idle + leap - 1) < target)
            idle += leap;
    return idle;
}

/* Keeps the refresh out of the multiply that a write of so many cycles will start. */
static unsigned idle_cycles_to_dodge(const struct planner *planner, unsigned cycles)
{
    unsigned longest = math_multiply_ticks(MATH_SMAC, MODE_TICKS_EITHER);
    for (unsigned idle = 0;; idle++) {
        struct cart_clock trial = planner->clock;
        spend(&trial, cycles + idle);
        if (trial.next_refresh > trial.now + longest + 2 * BUS_NORMAL_TICKS)
            return idle;
    }
}

/* Acts */

static struct act *add_act(struct planner *planner, const struct log_step *step)
{
    struct act *act = array_add(planner->schedule);
    *act = (struct act){.step = *step, .starts_run = planner->starts_run};
    planner->starts_run = false;
    planner->run_bytes += ACT_BYTES;
    return act;
}

static void wait_until_done(struct planner *planner)
{
    add_act(planner, &(struct log_step){.kind = STEP_WAIT_DONE});
    synchronise(planner);
    planner->wait = 0;
}

static bool is_idle(const struct planner *planner)
{
    return planner->last_access >= planner->busy_until;
}

static void end_run_if_due(struct planner *planner)
{
    if (planner->x_is_loaded ||
        planner->run_bytes < (is_idle(planner) ? USUAL_RUN_BYTES : LONGEST_RUN_BYTES))
        return;
    if (!is_idle(planner))
        wait_until_done(planner);
    synchronise(planner);
    planner->run_bytes = 0;
    planner->starts_run = true;
}

static void name_byte(struct log_step *step)
{
    unsigned address = step->place.address;
    char letter = math_letter((uint8_t)address);
    if (letter)
        snprintf(step->name, sizeof step->name, "%c", letter);
    else if (address == ML_SPRSYS || address == SUZY_PLACE_SPRGO)
        snprintf(step->name, sizeof step->name, "%s", address == ML_SPRSYS ? "SPRSYS" : "SPRGO");
    else
        snprintf(step->name, sizeof step->name, "%04X", address);
}

static struct log_step byte_of(const struct log_step *step, unsigned index)
{
    struct log_step byte = {.kind = step->kind,
                            .place = {.address = step->place.address + index, .bits = 8},
                            .value = step->value >> 8 * index & 0xFF,
                            .mask = step->mask >> 8 * index & 0xFF};
    name_byte(&byte);
    return byte;
}

static bool starts_operation(unsigned address)
{
    return address == ML_MATHA || address == ML_MATHE;
}

static void follow_write(struct planner *planner, unsigned address, uint8_t value)
{
    if (address == ML_SPRSYS)
        planner->modes = value & (ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE);
    else if ((address | MATH_MIRROR) == ML_MATHP)
        planner->divisor = value;
    else if ((address | MATH_MIRROR) == ML_MATHN)
        planner->divisor = (uint16_t)(value << 8 | (planner->divisor & 0xFF));
    if (!starts_operation(address))
        return;
    planner->length = address == ML_MATHE ? math_divide_ticks(planner->divisor)
                                          : math_multiply_ticks(planner->modes, MODE_TICKS_EITHER);
    planner->started = planner->last_access;
    planner->elapsed = 0;
    if (planner->busy_until < planner->started + planner->length)
        planner->busy_until = planner->started + planner->length;
}

/* The next access of a case, and the log's time until then. NULL after `wait done` or the end. */
static const struct log_step *next_access(const struct log_step *step, const struct log_step *end,
                                          uint64_t *wait)
{
    *wait = 0;
    for (step++; step < end && step->kind == STEP_WAIT; step++)
        *wait += step->value;
    bool is_access = step < end && step->kind != STEP_WAIT_DONE;
    return is_access && step->place.address != SUZY_PLACE_SPRGO ? step : NULL;
}

/* The time since the last access is printed if the log asked for it, or if it can matter. */
static struct act *add_access(struct planner *planner, const struct log_step *step, unsigned idle,
                              bool loads_x)
{
    bool reads = step->kind == STEP_READ, stores_x = planner->x_is_loaded;
    unsigned bytes = step->place.bits / 8, load_cycles = reads || stores_x ? 0 : LOAD_CYCLES;
    uint64_t tick =
        spend_on_access(&planner->clock, step, idle + load_cycles + (loads_x ? LOAD_CYCLES : 0));
    if (planner->wait || !is_idle(planner))
        add_act(planner,
                &(struct log_step){.kind = STEP_WAIT, .value = tick - planner->last_access});
    planner->schedule->meets_busy_block |=
        tick < planner->busy_until || planner->elapsed < planner->length;
    for (unsigned i = 0; i < bytes; i++) {
        planner->last_access = i ? spend_on_access(&planner->clock, step, load_cycles) : tick;
        if (!reads)
            follow_write(planner, step->place.address + i, (uint8_t)(step->value >> 8 * i));
    }
    planner->wait = 0;
    planner->x_is_loaded = loads_x;
    planner->run_bytes += idle / DELAY_MOST_ROUNDS;

    struct act *act = add_act(planner, step);
    act->idle_cycles = idle;
    act->loads_x = loads_x;
    act->stores_x = stores_x;
    return act;
}

static void plan_access(struct planner *planner, const struct log_step *step,
                        const struct log_step *end)
{
    bool reads = step->kind == STEP_READ;
    unsigned bytes = step->place.bits / 8;
    uint64_t next_wait;
    const struct log_step *next = next_access(step, end, &next_wait);
    bool is_watched = !reads && starts_operation(step->place.address + bytes - 1) && next;
    bool hurries = is_watched && next->kind == STEP_WRITE && next_wait < QUICKEST_WRITE_TICKS;

    unsigned load_cycles = reads || planner->x_is_loaded ? 0 : LOAD_CYCLES;
    unsigned idle = idle_cycles_for(planner, step, load_cycles);
    bool is_busy = tick_of(planner, step, load_cycles + idle) < planner->busy_until;
    hurries &= !is_busy;
    if (is_watched && !is_busy)
        idle += idle_cycles_to_dodge(planner, idle + bytes * (LOAD_CYCLES + ACCESS_CYCLES) +
                                                  (hurries ? LOAD_CYCLES : 0));
    if (!is_busy && bytes > 1) {
        add_access(planner, step, idle, hurries)->origin = step;
        return;
    }
    for (unsigned i = 0; i < bytes; i++) {
        struct log_step byte = byte_of(step, i);
        struct act *act = add_access(planner, &byte, i ? 0 : idle, hurries);
        act->origin = step;
        act->shift = 8 * i;
    }
}

static void plan_drawing(struct planner *planner, const struct log_step *step)
{
    struct log_step go = byte_of(step, 0);
    go.value = SPRGO_START;
    planner->schedule->meets_busy_block |= planner->elapsed < planner->length;
    if (!is_idle(planner))
        wait_until_done(planner);
    add_act(planner, &go);
    synchronise(planner);
    planner->wait = 0;
}

void schedule_case(struct schedule *schedule, const struct log_step *steps, size_t count)
{
    struct planner planner = {.schedule = schedule};
    schedule->count = 0;
    schedule->meets_busy_block = false;
    synchronise(&planner);
    for (const struct log_step *step = steps; step < steps + count; step++) {
        end_run_if_due(&planner);
        if (step->kind == STEP_CASE) {
            add_act(&planner, step);
        } else if (step->kind == STEP_WAIT) {
            planner.elapsed += step->value;
            planner.wait += step->value;
            planner.wait = planner.wait < LONGEST_WAIT_TICKS ? planner.wait : LONGEST_WAIT_TICKS;
        } else if (step->kind == STEP_WAIT_DONE) {
            wait_until_done(&planner);
        } else if (step->place.address == SUZY_PLACE_SPRGO && step->value & SPRGO_START) {
            plan_drawing(&planner, step);
        } else {
            plan_access(&planner, step, steps + count);
        }
    }
}
