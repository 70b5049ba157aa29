#include "core/lynx/polling.h"

#include "core/lynx/console.h"
#include "core/lynx/decoder.h"

enum {
    LONGEST_LOOP = 8, /* instructions */
    MOST_CYCLES = 8 * LONGEST_LOOP,
    LEAST_PATIENCE_TICKS = 128,
    MOST_PATIENCE_TICKS = 1 << 16,
    SUSPICIONS = 3,
    /* The most that the display and a timer's slot can add to a round, beyond doubling it. */
    STALL_TICKS = 2 * (BUS_BURST_TICKS + 1) + TICKS_PER_MICROSECOND,
};

struct cycle {
    unsigned ticks;   /* in a round that nothing disturbs */
    bool opens_page;  /* for the next */
    uint16_t address; /* if it is one of Mikey's; otherwise 0 */
};

/* One round of a loop, as tried on a copy of the CPU. */
struct rehearsal {
    ml_lynx *lynx;
    struct cpu cpu;
    bool spoiled;          /* it changed something, or someone would have noticed it */
    uint64_t steady_until; /* when a value that it read may change */
    const struct cycle *timer_read;
    struct cycle *first, *end;
};

/* The clock's limit is always past, so this comes before every cycle. */
static bool try_cut_in(void *context, bool page_open)
{
    struct rehearsal *rehearsal = context;
    if (rehearsal->end > rehearsal->first)
        rehearsal->end[-1].opens_page = page_open;
    *rehearsal->end++ = (struct cycle){.ticks = BUS_PAGE_MODE_TICKS};
    return page_open;
}

static uint8_t try_read(void *context, uint16_t address)
{
    struct rehearsal *rehearsal = context;
    struct cycle *cycle = rehearsal->end - 1;
    struct read_forecast read = decoder_forecast_read(rehearsal->lynx, address);
    rehearsal->steady_until = earlier(rehearsal->steady_until, read.steady_until);
    if (read.waits_for_slot) {
        rehearsal->spoiled |= rehearsal->timer_read != NULL;
        rehearsal->timer_read = cycle;
    }
    cycle->ticks += read.wait_ticks;
    cycle->address = machine_reaches_mikey(&rehearsal->lynx->machine, address) ? address : 0;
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
    ((struct rehearsal *)context)->cpu.page_open = page_open;
    return false;
}

void polling_connect(ml_lynx *lynx)
{
    struct cpu_bus *bus = &lynx->rehearsal_bus;
    bus->ram = lynx->machine.ram;
    bus->code = try_code;
    bus->yield = try_yield;
    bus->cut_in = try_cut_in;
    bus->hooks = ALL_HOOKS;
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
           a->p == b->p && a->poll == b->poll;
}

static bool comes_round(struct rehearsal *rehearsal)
{
    struct machine *m = &rehearsal->lynx->machine;
    struct cpu_bus *bus = &rehearsal->lynx->rehearsal_bus;
    bus->context = rehearsal;
    bus->irq_seen = console_irq_is_low(rehearsal->lynx, m->cpu.now);
    if (m->mikey.interrupts && !bus->irq_seen)
        return false;
    clock_start(&bus->clock, m->cpu.now, 0);
    for (unsigned i = 0; i < LONGEST_LOOP; i++) {
        cpu_run(&rehearsal->cpu, bus);
        if (rehearsal->spoiled || rehearsal->steady_until <= m->cpu.now ||
            (m->mikey.interrupts && cpu_accepts_interrupt(&rehearsal->cpu, false)))
            return false;
        rehearsal->end[-1].opens_page = rehearsal->cpu.page_open;
        if (same_registers(&rehearsal->cpu, &m->cpu))
            return true;
    }
    return false;
}

/* Adds what it costs to find the page closed, and returns the ticks of the round. */
static unsigned close_round(const struct rehearsal *rehearsal)
{
    unsigned ticks = 0;
    const struct cycle *before = rehearsal->end - 1;
    for (struct cycle *cycle = rehearsal->first; cycle < rehearsal->end; before = cycle++) {
        cycle->ticks += !before->opens_page;
        ticks += cycle->ticks;
    }
    return ticks;
}

/* The rounds between two of the display's requests are alike, counted from any cycle, but a timer's
 * slot makes them so only from its read on. The others are gone through cycle by cycle. */
static void skip_rounds(const struct rehearsal *rehearsal, unsigned round, uint64_t limit)
{
    ml_lynx *lynx = rehearsal->lynx;
    struct cpu *cpu = &lynx->machine.cpu;
    const struct cycle *first = rehearsal->first, *end = rehearsal->end;
    const struct cycle *timer_read = rehearsal->timer_read,
                       *anchor = timer_read ? timer_read : end - 1;
    unsigned period = timer_read ? round + -round % TICKS_PER_MICROSECOND : round;
    uint64_t last_start = limit - earlier(limit, STALL_TICKS + 2 * round);
    /* `now` is ahead by the tick that the next cycle takes beyond its usual ones, if it does. */
    uint64_t now = cpu->now + end[-1].opens_page - cpu->page_open, resumed = now;
    uint64_t attention = lynx->bus.attention;
    while (now < last_start) {
        for (const struct cycle *cycle = first; cycle < end; cycle++) {
            now += cycle->ticks;
            if (cycle == anchor) {
                if (timer_read)
                    now += bus_mikey_wait_ticks((uint8_t)cycle->address, now);
                uint64_t quiet_until = earlier(attention, last_start);
                if (now < quiet_until)
                    now += (unsigned)(quiet_until - now - 1) / period * period;
            }
            if (LIKELY(now < attention))
                continue;
            cpu->now = now;
            cpu->page_open = cycle->opens_page;
            if (cycle->address && now >= lynx->next_event)
                console_handle_events(lynx);
            console_catch_up(lynx);
            now = resumed = cpu->now + cycle->opens_page - cpu->page_open;
            attention = lynx->bus.attention;
        }
    }
    if (now != resumed) {
        cpu->now = now;
        cpu->page_open = end[-1].opens_page;
    }
}

void polling_skip(ml_lynx *lynx, uint64_t until)
{
    struct polling *polling = &lynx->polling;
    const struct machine *m = &lynx->machine;
    uint64_t start = m->cpu.now;
    struct cycle cycles[MOST_CYCLES];
    struct rehearsal rehearsal = {
        .lynx = lynx, .cpu = m->cpu, .steady_until = NEVER, .first = cycles, .end = cycles};
    if (!comes_round(&rehearsal)) {
        polling->patience =
            (unsigned)earlier(2 * polling->patience + LEAST_PATIENCE_TICKS, MOST_PATIENCE_TICKS);
        polling->next_look = start + polling->patience;
        return;
    }

    unsigned round = close_round(&rehearsal);
    uint64_t limit = earlier(earlier(until, rehearsal.steady_until), mikey_next_signal(&m->mikey));
    if (rehearsal.timer_read)
        limit = earlier(limit, m->mikey.next_event);
    skip_rounds(&rehearsal, round, limit);
    polling->skipped_ticks += m->cpu.now - start;
    /* After a change, the loop needs a round or two to settle. */
    polling->patience = 0;
    polling->last_loop = m->cpu.pc;
    polling->suspicions = SUSPICIONS;
    polling->next_look = limit + 2 * round;
}
