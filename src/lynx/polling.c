#include "lynx/polling.h"

#include "lynx/console.h"
#include "lynx/decoder.h"

enum {
    LONGEST_LOOP = 8, /* instructions */
    MOST_STRETCHES = 2 * LONGEST_LOOP,
    LEAST_PATIENCE_TICKS = 128,
    MOST_PATIENCE_TICKS = 1 << 16,
    SUSPICIONS = 3,
    /* The most that the display and a timer's slot can add to a round, beyond doubling it. */
    STALL_TICKS = VIDEO_BURST_TICKS + 1 + REFRESH_TICKS + TICKS_PER_MICROSECOND,
};

/* The part of a round up to a point where the display may take the bus: the end of an instruction,
 * or an access that the console decodes. */
struct stretch {
    unsigned ticks;
    bool stream_open;
    uint16_t timer; /* the address of a timer whose slot is then awaited, or 0 */
};

/* One round of a loop, as tried on a copy of the CPU. */
struct trial {
    ml_lynx *lynx;
    struct cpu cpu;
    bool spoiled;          /* it changed something, or someone would have noticed it */
    uint64_t steady_until; /* when a value that it read may change */
    bool reads_timer, opens_stream;
    uint64_t stretch_start;
    unsigned stretch_count;
    struct stretch *stretches;
};

static uint64_t trial_tick(const struct trial *trial)
{
    const struct cpu_clock *clock = &trial->lynx->trial_bus.clock;
    return clock->origin + clock->ticks;
}

static void end_stretch(struct trial *trial, bool stream_open, uint16_t timer)
{
    if (trial->stretch_count == MOST_STRETCHES) {
        trial->spoiled = true;
        return;
    }
    unsigned ticks = (unsigned)(trial_tick(trial) - trial->stretch_start);
    trial->stretches[trial->stretch_count++] = (struct stretch){ticks, stream_open, timer};
    trial->stretch_start += ticks;
    trial->reads_timer |= timer != 0;
    trial->opens_stream |= stream_open;
}

static uint8_t try_read(void *context, uint16_t address)
{
    struct trial *trial = context;
    struct read_forecast read = decoder_forecast_read(trial->lynx, address);
    trial->steady_until = earlier(trial->steady_until, read.steady_until);
    trial->spoiled |= read.waits_for_slot && trial->reads_timer;
    end_stretch(trial, false, read.waits_for_slot ? address : 0);
    trial->lynx->trial_bus.clock.ticks += read.wait_ticks;
    return ml_lynx_peek(trial->lynx, address);
}

static void try_write(void *context, uint16_t address, uint8_t value)
{
    (void)address, (void)value;
    ((struct trial *)context)->spoiled = true;
}

/* Code that runs from hardware registers may change as time passes. */
static uint32_t try_code(void *context, uint16_t address)
{
    struct trial *trial = context;
    trial->spoiled |=
        decoder_is_hardware(trial->lynx, address) || decoder_is_hardware(trial->lynx, address + 2);
    return trial->lynx->bus.code(trial->lynx, address);
}

static void try_cycle(void *context, enum cpu_cycle kind, uint16_t address, uint8_t value,
                      uint8_t old)
{
    struct trial *trial = context;
    trial->spoiled |= (trial->lynx->watched[address] & kind) != 0;
    if (kind == CPU_CYCLE_WRITE && value != old && address < CPU_DECODED_START) {
        trial->lynx->machine.ram[address] = old;
        trial->spoiled = true;
    }
}

static bool try_arrival(void *context)
{
    ((struct trial *)context)->spoiled = true;
    return false;
}

static void try_flow(void *context, enum cpu_flow kind)
{
    struct trial *trial = context;
    (void)kind;
    trial->spoiled |= trial->lynx->observers != NULL;
}

static bool try_yield(void *context, bool page_open)
{
    (void)context, (void)page_open;
    return false;
}

void polling_connect(ml_lynx *lynx)
{
    struct cpu_bus *bus = &lynx->trial_bus;
    bus->ram = lynx->machine.ram;
    bus->code = try_code;
    bus->yield = try_yield;
    bus->watched = lynx->watched_and_writes;
    bus->arrival = try_arrival;
    bus->cycle = try_cycle;
    bus->flow = try_flow;
    cpu_page_fill(&lynx->pages.trial, try_read, try_write);
    cpu_bus_open(bus, &lynx->pages.trial);
}

static bool same_registers(const struct cpu *a, const struct cpu *b)
{
    return a->pc == b->pc && a->a == b->a && a->x == b->x && a->y == b->y && a->s == b->s &&
           a->p == b->p && a->stream_open == b->stream_open && a->poll == b->poll;
}

static bool comes_round(struct trial *trial)
{
    struct machine *m = &trial->lynx->machine;
    struct cpu_bus *bus = &trial->lynx->trial_bus;
    bus->context = trial;
    cpu_bus_set_page_mode(bus, m->cpu.page_mode);
    clock_start(&bus->clock, m->cpu.now, 0);
    for (unsigned i = 0; i < LONGEST_LOOP; i++) {
        cpu_run(&trial->cpu, bus);
        end_stretch(trial, trial->cpu.stream_open, 0);
        if (trial->spoiled || trial->steady_until <= m->cpu.now ||
            (m->mikey.interrupts && cpu_accepts_interrupt(&trial->cpu, false)))
            return false;
        if (same_registers(&trial->cpu, &m->cpu))
            return true;
    }
    return false;
}

/* With no timer read and no page to lose, the display delays the CPU by the same time wherever in a
 * round it comes. It never takes half of the time, so half of what is left can be spent at once. */
static void skip_in_bulk(ml_lynx *lynx, unsigned round, uint64_t limit)
{
    const uint64_t *now = &lynx->machine.cpu.now;
    while (*now + STALL_TICKS + 2 * round < limit)
        console_spend(lynx, (limit - *now - STALL_TICKS - 1) / (2 * round) * round, false);
}

/* Otherwise only the rounds between two of its requests are alike. A timer's slot makes them so
 * from its read on. */
static void skip_between_requests(const struct trial *trial, unsigned round, uint64_t limit)
{
    ml_lynx *lynx = trial->lynx;
    uint64_t *now = &lynx->machine.cpu.now;
    unsigned period = trial->reads_timer ? round + -round % TICKS_PER_MICROSECOND : round;
    uint64_t last_start = limit - earlier(limit, STALL_TICKS + 2 * round);
    while (*now < last_start) {
        for (unsigned i = 0; i < trial->stretch_count; i++) {
            const struct stretch *stretch = &trial->stretches[i];
            console_spend(lynx, stretch->ticks, stretch->stream_open);
            if (stretch->timer)
                *now += mikey_wait_ticks((uint8_t)stretch->timer, *now);
            uint64_t quiet_until = earlier(lynx->bus.attention, last_start);
            if (trial->reads_timer ? stretch->timer != 0 : i == 0)
                while (*now + period < quiet_until)
                    *now += period;
        }
    }
}

void polling_skip(ml_lynx *lynx, uint64_t until)
{
    struct polling *polling = &lynx->polling;
    const struct machine *m = &lynx->machine;
    uint64_t start = m->cpu.now;
    struct stretch stretches[MOST_STRETCHES];
    struct trial trial = {.lynx = lynx,
                          .cpu = m->cpu,
                          .steady_until = NEVER,
                          .stretch_start = start,
                          .stretches = stretches};
    if (!comes_round(&trial)) {
        polling->patience =
            (unsigned)earlier(2 * polling->patience + LEAST_PATIENCE_TICKS, MOST_PATIENCE_TICKS);
        polling->next_look = start + polling->patience;
        return;
    }

    unsigned round = (unsigned)(trial_tick(&trial) - start);
    uint64_t limit = earlier(earlier(until, trial.steady_until), mikey_next_signal(&m->mikey));
    if (trial.reads_timer)
        limit = earlier(limit, m->mikey.next_event);
    if (trial.reads_timer || trial.opens_stream)
        skip_between_requests(&trial, round, limit);
    else
        skip_in_bulk(lynx, round, limit);
    polling->skipped_ticks += m->cpu.now - start;
    /* After a change, the loop needs a round or two to settle. */
    polling->patience = 0;
    polling->last_loop = m->cpu.pc;
    polling->suspicions = SUSPICIONS;
    polling->next_look = limit + 2 * round;
}
