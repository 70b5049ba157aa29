/* Starting and ending the CPU's clock (cpu/clock.h), and choosing the loop that runs by it.
 *
 * The fast loops know only of a line's ten bursts. Whatever else can come inside an instruction is
 * a *surprise*: a refresh, any other use of the RAM by the display, or an IRQ. The fast loops stop
 * short of one, and the loop that goes cycle by cycle takes the CPU past it.
 *
 * The bytes that the bursts will fetch are copied at the start. The pages that hold them are
 * trapped, so that a write to a byte whose burst has not yet come also reaches the copy. */
#include "core/base/compiler.h"
#include "core/lynx/console.h"

enum {
    /* An instruction's last cycle but one starts sooner than this, even in `inc TIM0CNT,x`. */
    SURPRISE_MARGIN = 56 + MIKEY_IRQ_LEAD_TICKS,
    /* Unless someone is watching, a refresh that comes after the stream can wait for the
     * instruction's end, or for its access to the hardware. */
    REFRESH_MARGIN = MOST_OPENINGS * BUS_NORMAL_TICKS,
    /* A cycle that starts sooner than this before an IRQ cannot be the one before it is seen. */
    IRQ_WATCH_TICKS = BUS_NORMAL_TICKS + MIKEY_IRQ_LEAD_TICKS,
};

void console_store_ram(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    const struct cpu_clock *clock = &lynx->bus.clock;
    lynx->machine.ram[address] = value;
    unsigned bursts = clock_bursts_before(clock, clock_access_start(clock)) - lynx->bursts_passed;
    display_follow_write(&lynx->machine.mikey.display, bursts, address, value);
}

/* Writes from CPU_DECODED_START up come to the console anyway. */
static void trap_fetched_ahead(ml_lynx *lynx, const struct cpu_page *trap)
{
    const struct display *display = &lynx->machine.mikey.display;
    unsigned first = display_fetch_address(display), last = first + display->fetched_ahead - 1;
    if (first < CPU_DECODED_START)
        lynx->bus.pages[first / CPU_PAGE_SIZE] = trap;
    if (last < CPU_DECODED_START)
        lynx->bus.pages[last / CPU_PAGE_SIZE] = trap;
}

/* Mikey's next event, the deadline, or `margin` before a surprising event. */
ALWAYS_INLINE uint64_t end_of_fast_run(const ml_lynx *lynx, unsigned margin)
{
    const struct mikey *mikey = &lynx->machine.mikey;
    uint64_t line_length = mikey->timers.counter[LINE_TIMER].borrows.period;
    uint64_t surprise =
        display_turns_quietly(&mikey->display, mikey->next_line, line_length, SURPRISE_MARGIN)
            ? mikey_next_signal(mikey)
            : mikey->next_event;
    return earlier(lynx->next_event, later(surprise, margin) - margin);
}

static bool start_with_bursts(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    struct display *display = &m->mikey.display;
    struct cpu_clock *clock = &lynx->bus.clock;
    if (display->next_request != display->next_burst || display->next_burst == NEVER)
        return false;
    unsigned passed = BUS_BURSTS_PER_LINE - display_bursts_left(display);
    if (display->next_burst - m->cpu.now - 1 >=
            (passed ? CLOCK_BURST_GAP - 1 : CLOCK_LONGEST_WAIT) ||
        display_fetch_address(display) < CPU_FIRST_TRAPPED_PAGE * CPU_PAGE_SIZE ||
        !display_fetch_ahead(display, m->ram))
        return false;
    uint64_t until = end_of_fast_run(lynx, SURPRISE_MARGIN + BUS_BURST_TICKS);
    if (until <= m->cpu.now) {
        display->fetched_ahead = 0;
        return false;
    }
    clock_start_in_line(clock, m->cpu.now, display->next_burst - passed * BUS_BURST_PERIOD, passed);
    clock->limit = clock_ticks_in_line(clock, until);
    lynx->bursts_passed = passed;
    trap_fetched_ahead(lynx, &lynx->pages.screen_trap);
    return true;
}

static bool start_without_bursts(ml_lynx *lynx)
{
    const struct machine *m = &lynx->machine;
    const struct display *display = &m->mikey.display;
    bool only_time_matters = display->next_burst == NEVER && lynx->hooks == NO_HOOKS;
    unsigned margin = only_time_matters ? REFRESH_MARGIN : SURPRISE_MARGIN;
    uint64_t until = earlier(end_of_fast_run(lynx, SURPRISE_MARGIN),
                             later(display->next_request, margin) - margin);
    clock_start(&lynx->bus.clock, m->cpu.now, until);
    return m->cpu.now < until;
}

void console_start_clock(ml_lynx *lynx)
{
    const struct machine *m = &lynx->machine;
    struct cpu_bus *bus = &lynx->bus;
    uint64_t now = lynx->cycle_start = m->cpu.now;
    bus->irq_seen = console_irq_is_low(lynx, now);
    bus->hooks = lynx->hooks;
    if (bus->in_call) {
        clock_start(&bus->clock, now, bus->attention);
        return;
    }
    bool irq_steady = bus->irq_seen || !m->mikey.interrupts;
    if (bus->hooks != ALL_HOOKS && irq_steady && now + SURPRISE_MARGIN < bus->deadline &&
        (start_with_bursts(lynx) || start_without_bursts(lynx)))
        return;
    bus->hooks = ALL_HOOKS;
    uint64_t irq_watch = later(mikey_next_signal(&m->mikey), IRQ_WATCH_TICKS) - IRQ_WATCH_TICKS;
    clock_start(&bus->clock, now, irq_steady ? earlier(bus->attention, irq_watch) : 0);
}

void console_end_clock(ml_lynx *lynx, bool page_open)
{
    struct machine *m = &lynx->machine;
    struct display *display = &m->mikey.display;
    struct cpu_bus *bus = &lynx->bus;
    m->cpu.now = clock_tick(&bus->clock, bus->clock.ticks, bus->clock.ticks);
    m->cpu.page_open = page_open;
    if (!display->fetched_ahead)
        return;
    trap_fetched_ahead(lynx, NULL);
    display_drop_fetched_ahead(display);
    display_pass_bursts(display,
                        clock_bursts_before(&bus->clock, bus->clock.ticks) - lynx->bursts_passed);
    bus->attention = earlier(earlier(lynx->next_event, bus->deadline), display->next_request);
}
