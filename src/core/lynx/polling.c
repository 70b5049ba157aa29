#include "core/lynx/polling.h"

#include "core/lynx/console.h"
#include "core/lynx/decoder.h"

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
struct rehearsal {
    ml_lynx *lynx;
    struct cpu cpu;
    bool spoiled;          /* it changed something, or someone would have noticed it */
    uint64_t steady_until; /* when a value that it read may change */
    bool reads_timer, opens_stream;
    uint64_t stretch_start;
    unsigned stretch_count;
    struct stretch *stretches;
};

static uint64_t rehearsal_tick(const struct rehearsal *rehearsal)
{
    const struct cpu_clock *clock = &rehearsal->lynx->rehearsal_bus.clock;
    return clock_tick(clock, clock->ticks, clock->ticks);
}

static void end_stretch(struct rehearsal *rehearsal, bool stream_open, uint16_t timer)
{
    if (rehearsal->stretch_count == MOST_STRETCHES) {
        rehearsal->spoiled = true;
        return;
    }
    unsigned ticks = (unsigned)(rehearsal_tick(rehearsal) - rehearsal->stretch_start);
    rehearsal->stretches[rehearsal->stretch_count++] = (struct stretch){ticks, stream_open, timer};
    rehearsal->stretch_start += ticks;
    rehearsal->reads_timer |= timer != 0;
    rehearsal->opens_stream |= stream_open;
}

static uint8_t try_read(void *context, uint16_t address)
{
    struct rehearsal *rehearsal = context;
    struct read_forecast read = decoder_forecast_read(rehearsal->lynx, address);
    rehearsal->steady_until = earlier(rehearsal->steady_until, read.steady_until);
    rehearsal->spoiled |= read.waits_for_slot && rehearsal->reads_timer;
    end_stretch(rehearsal, false, read.waits_for_slot ? address : 0);
    rehearsal->lynx->rehearsal_bus.clock.ticks += read.wait_ticks;
    return ml_lynx_peek(rehearsal->lynx, address);
}

static void try_write(void *context, uint16_t address, uint8_t value)
{
    (void)address, (void)value;
    ((struct rehearsal *)context)->spoiled = true;
}

/* Code that runs from hardware registers may change as time passes. */
static uint32_t try_code(void *context, uint16_t address)
{
    struct rehearsal *rehearsal = context;
    rehearsal->spoiled |= decoder_is_hardware(rehearsal->lynx, address) ||
                          decoder_is_hardware(rehearsal->lynx, address + 2);
    return rehearsal->lynx->bus.code(rehearsal->lynx, address);
}

static void try_cycle(void *context, enum cpu_cycle kind, uint16_t address, uint8_t value,
                      uint8_t old)
{
    struct rehearsal *rehearsal = context;
    rehearsal->spoiled |= (rehearsal->lynx->watched[address] & kind) != 0;
    if (kind == CPU_CYCLE_WRITE && value != old && address < CPU_DECODED_START) {
        rehearsal->lynx->machine.ram[address] = old;
        rehearsal->spoiled = true;
    }
}

static bool try_arrival(void *context)
{
    ((struct rehearsal *)context)->spoiled = true;
    return false;
}

static void try_flow(void *context, enum cpu_flow kind)
{
    struct rehearsal *rehearsal = context;
    (void)kind;
    rehearsal->spoiled |= rehearsal->lynx->observers != NULL;
}

static bool try_yield(void *context, bool page_open)
{
    (void)context, (void)page_open;
    return false;
}

void polling_connect(ml_lynx *lynx)
{
    struct cpu_bus *bus = &lynx->rehearsal_bus;
    bus->ram = lynx->machine.ram;
    bus->code = try_code;
    bus->yield = try_yield;
    bus->watched = lynx->watched_and_writes;
    bus->arrival = try_arrival;
    bus->cycle = try_cycle;
    bus->flow = try_flow;
    cpu_page_fill(&lynx->pages.rehearsal, try_read, try_write);
    cpu_bus_open(bus, &lynx->pages.rehearsal);
}

static bool same_registers(const struct cpu *a, const struct cpu *b)
{
    return a->pc == b->pc && a->a == b->a && a->x == b->x && a->y == b->y && a->s == b->s &&
           a->p == b->p && a->stream_open == b->stream_open && a->poll == b->poll;
}

static bool comes_round(struct rehearsal *rehearsal)
{
    struct machine *m = &rehearsal->lynx->machine;
    struct cpu_bus *bus = &rehearsal->lynx->rehearsal_bus;
    bus->context = rehearsal;
    cpu_bus_set_page_mode(bus, m->cpu.page_mode);
    clock_start(&bus->clock, m->cpu.now, 0);
    for (unsigned i = 0; i < LONGEST_LOOP; i++) {
        cpu_run(&rehearsal->cpu, bus);
        end_stretch(rehearsal, rehearsal->cpu.stream_open, 0);
        if (rehearsal->spoiled || rehearsal->steady_until <= m->cpu.now ||
            (m->mikey.interrupts && cpu_accepts_interrupt(&rehearsal->cpu, false)))
            return false;
        if (same_registers(&rehearsal->cpu, &m->cpu))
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
static void skip_between_requests(const struct rehearsal *rehearsal, unsigned round, uint64_t limit)
{
    ml_lynx *lynx = rehearsal->lynx;
    struct cpu *cpu = &lynx->machine.cpu;
    const struct stretch *first = rehearsal->stretches, *end = first + rehearsal->stretch_count;
    const struct stretch *anchor = first;
    while (rehearsal->reads_timer && !anchor->timer)
        anchor++;
    unsigned period = rehearsal->reads_timer ? round + -round % TICKS_PER_MICROSECOND : round;
    uint64_t now = cpu->now, last_start = limit - earlier(limit, STALL_TICKS + 2 * round);
    while (now < last_start) {
        for (const struct stretch *stretch = first; stretch < end; stretch++) {
            now += stretch->ticks;
            if (now >= lynx->bus.attention) {
                cpu->now = now;
                cpu->stream_open = stretch->stream_open;
                console_catch_up(lynx);
                now = cpu->now;
            }
            if (stretch != anchor)
                continue;
            if (stretch->timer)
                now += mikey_wait_ticks((uint8_t)stretch->timer, now);
            uint64_t quiet_until = earlier(lynx->bus.attention, last_start);
            while (now + period < quiet_until) /* few enough that a division is slower */
                now += period;
        }
    }
    cpu->now = now;
    cpu->stream_open = end[-1].stream_open;
}

void polling_skip(ml_lynx *lynx, uint64_t until)
{
    struct polling *polling = &lynx->polling;
    const struct machine *m = &lynx->machine;
    uint64_t start = m->cpu.now;
    struct stretch stretches[MOST_STRETCHES];
    struct rehearsal rehearsal = {.lynx = lynx,
                                  .cpu = m->cpu,
                                  .steady_until = NEVER,
                                  .stretch_start = start,
                                  .stretches = stretches};
    if (!comes_round(&rehearsal)) {
        polling->patience =
            (unsigned)earlier(2 * polling->patience + LEAST_PATIENCE_TICKS, MOST_PATIENCE_TICKS);
        polling->next_look = start + polling->patience;
        return;
    }

    unsigned round = (unsigned)(rehearsal_tick(&rehearsal) - start);
    uint64_t limit = earlier(earlier(until, rehearsal.steady_until), mikey_next_signal(&m->mikey));
    if (rehearsal.reads_timer)
        limit = earlier(limit, m->mikey.next_event);
    if (rehearsal.reads_timer || rehearsal.opens_stream)
        skip_between_requests(&rehearsal, round, limit);
    else
        skip_in_bulk(lynx, round, limit);
    polling->skipped_ticks += m->cpu.now - start;
    /* After a change, the loop needs a round or two to settle. */
    polling->patience = 0;
    polling->last_loop = m->cpu.pc;
    polling->suspicions = SUSPICIONS;
    polling->next_look = limit + 2 * round;
}
