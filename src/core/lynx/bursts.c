/* Starting and ending the CPU's clock, which lets it run through a line's display bursts.
 *
 * The bytes that those bursts will fetch are copied at the start. The pages that hold them are
 * trapped, so that a write to a byte whose burst has not yet come also reaches the copy. */
#include "core/base/compiler.h"
#include "core/lynx/console.h"

_Static_assert((int)CLOCK_BURST_PERIOD == BURST_PERIOD_TICKS &&
                   (int)CLOCK_BURST_TICKS == VIDEO_BURST_TICKS &&
                   (int)CLOCK_REFRESH_TICKS == REFRESH_TICKS &&
                   (int)CLOCK_MOST_BURSTS == LINE_BYTES / BURST_BYTES,
               "the CPU's clock and the display must agree");

void console_store_ram(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    const struct cpu_clock *clock = &lynx->bus.clock;
    lynx->machine.ram[address] = value;
    display_follow_write(&lynx->machine.mikey.display, clock->bursts_by[clock->last_stop], address,
                         value);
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

static bool start_with_bursts(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    struct display *display = &m->mikey.display;
    struct clock_requests requests = {
        .first = display->next_request,
        .first_burst = display->next_burst,
        .until = earlier(earlier(lynx->bus.deadline, m->mikey.next_event),
                         display->last_burst + BURST_PERIOD_TICKS),
    };
    if (!clock_can_hold(m->cpu.now, requests) ||
        requests.first + REFRESH_PERIOD_TICKS < requests.first_burst || lynx->bus.in_call ||
        !m->cpu.page_mode ||
        display_fetch_address(display) < CPU_FIRST_TRAPPED_PAGE * CPU_PAGE_SIZE ||
        !display_fetch_ahead(display, m->ram))
        return false;
    trap_fetched_ahead(lynx, &lynx->pages.screen_trap);
    clock_start_with(&lynx->bus.clock, m->cpu.now, requests);
    return true;
}

void console_start_clock(ml_lynx *lynx)
{
    if (!start_with_bursts(lynx))
        clock_start(&lynx->bus.clock, lynx->machine.cpu.now, lynx->bus.attention);
}

void console_end_clock(ml_lynx *lynx, bool page_open)
{
    struct machine *m = &lynx->machine;
    struct cpu_bus *bus = &lynx->bus;
    unsigned bursts = clock_end(&bus->clock, page_open, &m->cpu.now);
    m->cpu.stream_open = page_open;
    if (!bus->clock.bursts_allowed)
        return;
    trap_fetched_ahead(lynx, NULL);
    display_drop_fetched_ahead(&m->mikey.display);
    if (bus->clock.ticks >= bus->clock.refresh)
        display_pass_bursts(&m->mikey.display, bursts);
    bus->attention =
        earlier(earlier(lynx->next_event, bus->deadline), m->mikey.display.next_request);
}
