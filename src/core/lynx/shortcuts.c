/* Short ways to the registers that programs use most, with a callback for each address.
 *
 * Each does what decoder_read or decoder_write would, but leaves the CPU's clock running. So it
 * serves only while nothing is due, and for an access that leaves the display's bursts alone. A run
 * in slices of one tick takes none of them, and tests/core/lynx/busy.c requires the same state from
 * both. */
#include "core/base/compiler.h"
#include "core/lynx/console.h"
#include "core/lynx/decoder.h"

static bool is_quiet(const ml_lynx *lynx)
{
    return LIKELY(lynx->bus.clock.ticks < lynx->bus.clock.limit);
}

/* Suzy */

enum { SUZY_WAIT_TICKS = BUS_SUZY_READ_TICKS - BUS_NORMAL_TICKS };

static NOINLINE uint8_t read_suzy_plainly(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    uint8_t offset = (uint8_t)address;
    if (!is_quiet(lynx))
        return decoder_read(lynx, address);
    lynx->beyond_math |= is_cart_port(offset);
    lynx->machine.cpu.now = clock_access_tick(&lynx->bus.clock);
    lynx->bus.clock.ticks += bus_suzy_wait_ticks(offset, lynx->machine.cpu.now);
    return decoder_read_suzy(lynx, address);
}

static NOINLINE void write_suzy_plainly(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    uint8_t offset = (uint8_t)address;
    if (!is_quiet(lynx) || offset > SUZY_SPRSYS) {
        decoder_write(lynx, address, value);
        return;
    }
    lynx->machine.cpu.now = clock_access_tick(&lynx->bus.clock);
    decoder_write_suzy(lynx, address, value);
}

/* Of the rest, only those with "observed" in their names tell observers of the access. */

static bool math_is_free(const ml_lynx *lynx)
{
    return is_quiet(lynx) && LIKELY(!lynx->machine.suzy.sprites.working);
}

static uint64_t wait_for_suzy(ml_lynx *lynx)
{
    uint64_t now = clock_access_tick(&lynx->bus.clock);
    lynx->bus.clock.ticks += SUZY_WAIT_TICKS;
    return now + SUZY_WAIT_TICKS;
}

static void tell_observers(ml_lynx *lynx, enum cpu_cycle kind, uint16_t address, uint8_t value,
                           uint64_t now)
{
    lynx->machine.cpu.now = now;
    observers_tell_suzy_access(lynx, kind, address, value);
}

enum { READ_LENGTH = 3 };

/* For a loop of two instructions, of which the first is under way. */
static bool would_miss_rounds(const ml_lynx *lynx)
{
    uint16_t start = lynx->bus.instruction_address;
    return lynx->math_waits_observed || lynx->watched[start] ||
           lynx->watched[(uint16_t)(start + READ_LENGTH)];
}

/* A loop that only waits for the math block goes straight to its last round. Returns the tick of
 * the read. */
ALWAYS_INLINE uint64_t wait_for_status(ml_lynx *lynx)
{
    const struct ml_suzy_math *math = &lynx->machine.suzy.math;
    struct cpu_clock *clock = &lynx->bus.clock;
    uint64_t now = wait_for_suzy(lynx);
    if (!math_busy(math, now) || !cpu_is_in_bmi_loop(&lynx->bus) ||
        (lynx->observers && would_miss_rounds(lynx)))
        return now;
    const struct stream_prices *prices = cpu_prices(&lynx->machine.cpu, &lynx->bus);
    uint8_t read = (uint8_t)lynx->bus.instruction_address, branch = read + READ_LENGTH;
    do {
        size_t start = cpu_after_three_fetches(prices, branch, clock->ticks);
        start = cpu_after_three_fetches(prices, read, start);
        if (start + BUS_NORMAL_TICKS >= clock->limit)
            break;
        clock->ticks = start + BUS_SUZY_READ_TICKS;
        now = clock_tick(clock, start, clock->ticks);
    } while (math_busy(math, now));
    return now;
}

static uint8_t read_sprsys(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx))
        return decoder_read(lynx, address);
    return suzy_status(&lynx->machine.suzy, wait_for_status(lynx));
}

static uint8_t read_observed_sprsys(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx))
        return decoder_read(lynx, address);
    tell_observers(lynx, CPU_CYCLE_READ, address, 0, wait_for_status(lynx));
    return suzy_status(&lynx->machine.suzy, lynx->machine.cpu.now);
}

static uint8_t read_cell(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!math_is_free(lynx))
        return read_suzy_plainly(lynx, address);
    return math_read_cell(&lynx->machine.suzy.math, (uint8_t)address, wait_for_suzy(lynx));
}

static uint8_t read_observed_cell(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!math_is_free(lynx))
        return read_suzy_plainly(lynx, address);
    tell_observers(lynx, CPU_CYCLE_READ, address, 0, wait_for_suzy(lynx));
    return math_read_cell(&lynx->machine.suzy.math, (uint8_t)address, lynx->machine.cpu.now);
}

ALWAYS_INLINE void write_cell(ml_lynx *lynx, uint16_t address, uint8_t value, math_write_rule *rule,
                              bool observed)
{
    if (!math_is_free(lynx)) {
        write_suzy_plainly(lynx, address, value);
        return;
    }
    uint64_t now = clock_access_tick(&lynx->bus.clock);
    if (observed)
        tell_observers(lynx, CPU_CYCLE_WRITE, address, value, now);
    rule(&lynx->machine.suzy.math, (uint8_t)address, value, now);
}

static void write_letter(void *context, uint16_t address, uint8_t value)
{
    write_cell(context, address, value, math_registers[(uint8_t)address].write, false);
}

static void write_observed_letter(void *context, uint16_t address, uint8_t value)
{
    write_cell(context, address, value, math_registers[(uint8_t)address].write, true);
}

static void write_unlettered(void *context, uint16_t address, uint8_t value)
{
    write_cell(context, address, value, math_write_unlettered, false);
}

static void write_suzy_control(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx)) {
        decoder_write(lynx, address, value);
        return;
    }
    suzy_write_control(&lynx->machine.suzy, (uint8_t)address, value);
}

/* Mikey */

/* An access may have to wait for its counter's slot. */
static bool is_quiet_for_a_slot(const ml_lynx *lynx)
{
    return LIKELY(lynx->bus.clock.ticks + TICKS_PER_MICROSECOND < lynx->bus.clock.limit);
}

static uint64_t wait_for_slot(ml_lynx *lynx, uint16_t address)
{
    uint64_t now = clock_access_tick(&lynx->bus.clock);
    unsigned wait = bus_mikey_wait_ticks((uint8_t)address, now);
    lynx->bus.clock.ticks += wait;
    return now + wait;
}

/* What the clock's limit and the price of page mode rest on. */
struct outlook {
    uint64_t next_signal;
    bool irq_asserted;
};

static struct outlook outlook(const ml_lynx *lynx)
{
    return (struct outlook){mikey_next_signal(&lynx->machine.mikey), lynx->bus.irq_asserted};
}

/* An access that changes it leaves the rest to the instruction's end. */
static void heed_events(ml_lynx *lynx, struct outlook was)
{
    struct outlook is = outlook(lynx);
    if (is.next_signal < was.next_signal || is.irq_asserted != was.irq_asserted ||
        lynx->machine.mikey.interrupt_since == lynx->machine.cpu.now || !lynx->bus.deadline)
        lynx->bus.clock.limit = 0;
}

static uint8_t read_mikey_plainly(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!is_quiet_for_a_slot(lynx))
        return decoder_read(lynx, address);
    struct outlook was = outlook(lynx);
    lynx->machine.cpu.now = wait_for_slot(lynx, address);
    uint8_t value = decoder_read_mikey(lynx, (uint8_t)address);
    heed_events(lynx, was);
    return value;
}

static void write_mikey_plainly(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    if (!is_quiet_for_a_slot(lynx)) {
        decoder_write(lynx, address, value);
        return;
    }
    struct outlook was = outlook(lynx);
    lynx->machine.cpu.now = wait_for_slot(lynx, address);
    decoder_write_mikey(lynx, (uint8_t)address, value);
    heed_events(lynx, was);
}

/* A read that could find the frame timer lagging has a line's start in it, and is not quiet. */
static uint8_t read_count(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!is_quiet_for_a_slot(lynx))
        return decoder_read(lynx, address);
    unsigned offset = address % MIKEY_AUDIO_FIRST;
    return timers_read_count(&lynx->machine.mikey.timers, offset / 4,
                             wait_for_slot(lynx, (uint16_t)offset));
}

static uint8_t read_palette(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx))
        return decoder_read(lynx, address);
    return display_read_palette(&lynx->machine.mikey.display, address % (2 * PEN_COUNT));
}

static void write_green(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    if (is_quiet(lynx))
        display_write_palette(&lynx->machine.mikey.display, address % PEN_COUNT, value,
                              clock_access_tick(&lynx->bus.clock));
    else
        decoder_write(lynx, address, value);
}

static void write_blue_red(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    if (is_quiet(lynx))
        display_write_palette(&lynx->machine.mikey.display, PEN_COUNT + address % PEN_COUNT, value,
                              clock_access_tick(&lynx->bus.clock));
    else
        decoder_write(lynx, address, value);
}

static void write_sleep(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx)) {
        decoder_write(lynx, address, value);
        return;
    }
    if ((uint8_t)address == MIKEY_SDONEACK)
        sleep_acknowledge(lynx);
    else
        sleep_request(lynx);
}

/* RAM and ROM */

static uint8_t read_memory_page(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx))
        return decoder_read(lynx, address);
    return decoder_peek_memory(lynx, address);
}

static void write_memory_page(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    if (!is_quiet(lynx) || address == MAPCTL_ADDRESS) {
        decoder_write(lynx, address, value);
        return;
    }
    lynx->beyond_math = true;
    console_store_ram(lynx, address, value);
}

/* The pages */

void shortcuts_choose(ml_lynx *lynx)
{
    const struct machine *m = &lynx->machine;
    struct cpu_bus *bus = &lynx->bus;
    bus->pages[SUZY_PAGE] = m->mapctl & MAPCTL_HIDE_SUZY ? &lynx->pages.memory
                            : lynx->suzy_observed        ? &lynx->pages.observed_suzy
                                                         : &lynx->pages.suzy;
    bus->pages[MIKEY_PAGE] = m->mapctl & MAPCTL_HIDE_MIKEY ? &lynx->pages.memory
                             : bus->in_call                ? &lynx->pages.anything
                                                           : &lynx->pages.mikey;
}

static void fill_suzy_pages(struct cpu_page *page, struct cpu_page *observed)
{
    cpu_page_fill(observed, read_suzy_plainly, write_suzy_plainly);
    observed->read[SUZY_SPRSYS] = read_observed_sprsys;
    cpu_page_fill(page, read_suzy_plainly, write_suzy_plainly);
    page->read[SUZY_SPRSYS] = read_sprsys;
    page->write[SUZY_SPRSYS] = page->write[SUZY_SPRGO] = write_suzy_control;
    for (unsigned offset = 0; offset < MATH_END; offset++) {
        page->write[offset] = math_registers[offset].write ? write_letter : write_unlettered;
        if (!bus_suzy_read_is_slow((uint8_t)offset)) {
            page->read[offset] = read_cell;
            observed->read[offset] = read_observed_cell;
        }
        if (math_registers[offset].write)
            observed->write[offset] = write_observed_letter;
    }
}

static void fill_mikey_page(struct cpu_page *page)
{
    cpu_page_fill(page, read_mikey_plainly, write_mikey_plainly);
    for (unsigned timer = 0; timer < TIMER_COUNT; timer++)
        page->read[4 * timer + TIMER_CNT] = read_count;
    for (unsigned offset = MIKEY_PALETTE_FIRST; offset < MIKEY_PALETTE_END; offset++) {
        page->read[offset] = read_palette;
        page->inert[offset] = true;
    }

    /* These may move the display's bursts, or call the host. */
    page->write[MIKEY_DISPCTL] = decoder_write;
    for (unsigned which = TIMER_BKUP; which <= TIMER_CTLB; which++)
        page->write[4 * LINE_TIMER + which] = page->write[4 * FRAME_TIMER + which] = decoder_write;
    for (unsigned address = DEBUG_PORT_FIRST; address <= DEBUG_PORT_LAST; address++)
        page->write[(uint8_t)address] = decoder_write;

    page->write[MIKEY_SDONEACK] = page->write[MIKEY_CPUSLEEP] = write_sleep;
    for (unsigned pen = 0; pen < PEN_COUNT; pen++) {
        page->write[MIKEY_PALETTE_FIRST + pen] = write_green;
        page->write[MIKEY_PALETTE_FIRST + PEN_COUNT + pen] = write_blue_red;
    }
}

void shortcuts_connect(ml_lynx *lynx)
{
    lynx->bus.ram = lynx->machine.ram;
    lynx->bus.context = lynx;
    lynx->bus.code = decoder_read_code;
    lynx->bus.yield = console_yield;
    lynx->bus.cut_in = console_cut_in;
    fill_suzy_pages(&lynx->pages.suzy, &lynx->pages.observed_suzy);
    fill_mikey_page(&lynx->pages.mikey);
    cpu_page_fill(&lynx->pages.memory, read_memory_page, write_memory_page);
    cpu_page_fill(&lynx->pages.anything, decoder_read, decoder_write);
    cpu_page_fill(&lynx->pages.screen_trap, NULL, console_store_ram);
    cpu_bus_open(&lynx->bus, &lynx->pages.memory);
}
