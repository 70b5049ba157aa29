#include "core/lynx/sleep.h"

#include "core/base/compiler.h"
#include "core/base/ticks.h"
#include "core/lynx/console.h"
#include "core/lynx/observer.h"

static bool interrupt_pending(const ml_lynx *lynx)
{
    return (lynx->machine.mikey.interrupts != 0 || lynx->machine.nmi_pending) && !lynx->bus.in_call;
}

static bool can_sleep(const ml_lynx *lynx)
{
    const struct sprites *sprites = &lynx->machine.suzy.sprites;
    return sprites->working && sprites->bus_enabled && lynx->machine.sleep.acknowledged &&
           !interrupt_pending(lynx);
}

void sleep_request(ml_lynx *lynx)
{
    lynx->machine.sleep.asleep = can_sleep(lynx);
    if (lynx->machine.sleep.asleep)
        cpu_end_run(&lynx->bus);
}

void sleep_acknowledge(ml_lynx *lynx)
{
    lynx->machine.sleep.acknowledged = true;
}

static void hand_over_bus(ml_lynx *lynx)
{
    if (lynx->observers)
        observers_tell_sprites_own_bus(lynx, true);
    math_yield_to_sprites(&lynx->machine.suzy.math);
    lynx->machine.sleep.suzy_has_bus = true;
}

static void wake(ml_lynx *lynx)
{
    if (!lynx->machine.suzy.sprites.working)
        lynx->machine.sleep.acknowledged = false;
    lynx->machine.sleep.asleep = false;
    lynx->machine.sleep.suzy_has_bus = false;
    lynx->machine.cpu.page_open = false;
    if (lynx->observers)
        observers_tell_sprites_own_bus(lynx, false);
}

static void report_access(void *lynx, uint16_t address, unsigned count, bool write)
{
    observers_tell_sprite_access(lynx, address, count, write);
}

/* Suzy can let go only between her bus cycles. */
ALWAYS_INLINE uint32_t ticks_due(const struct sprite_time *debt, bool letting_go)
{
    return letting_go ? debt->ticks % GRANT_INTERVAL_TICKS : debt->ticks;
}

/* Lets those ticks pass, up to `until`, and serves the display's requests among them. One that has
 * begun is finished, so that the CPU never wakes in the middle of it. */
ALWAYS_INLINE void pay_debt(ml_lynx *lynx, uint64_t until, bool letting_go)
{
    struct machine *m = &lynx->machine;
    struct sprite_time debt = m->suzy.sprites.debt;
    uint64_t now = m->cpu.now;
    while (now < until) {
        uint64_t end = earlier(now + ticks_due(&debt, letting_go), until);
        uint64_t pause = earlier(later(m->mikey.display.next_request, now), end);
        debt.ticks -= (uint32_t)(pause - now);
        now = pause;
        if (now == end)
            break;
        unsigned lent = console_serve_display(lynx, now);
        sprite_time_lend(&debt, lent);
        debt.ticks -= lesser(debt.ticks, lent);
        now += lent;
    }
    m->suzy.sprites.debt = debt;
    m->cpu.now = now;
}

static bool may_go_on(const ml_lynx *lynx, uint64_t until)
{
    return lynx->machine.cpu.now < until && !lynx->stop_requested;
}

/* This and `draw` return whether Suzy still has the bus. */
static bool let_go(ml_lynx *lynx, uint64_t until)
{
    if (may_go_on(lynx, until))
        pay_debt(lynx, until, true);
    return !may_go_on(lynx, until);
}

static bool draw(ml_lynx *lynx, uint64_t until)
{
    struct machine *m = &lynx->machine;
    struct sprite_bus *bus = &lynx->sprite_bus;
    while (may_go_on(lynx, until)) {
        if (m->suzy.sprites.debt.ticks == 0) {
            uint64_t undisturbed = earlier(until, m->mikey.display.next_request);
            if (UNLIKELY(bus->report)) {
                observers_tell_sprite_step(lynx);
                undisturbed = 0; /* an observer may ask to stop after any step */
            }
            if (!sprites_work(&m->suzy.sprites, bus, &m->cpu.now, undisturbed))
                return false;
            if (lynx->stop_requested)
                break;
        }
        pay_debt(lynx, until, false);
    }
    return true;
}

void sleep_run(ml_lynx *lynx, uint64_t until)
{
    struct sprites *sprites = &lynx->machine.suzy.sprites;
    if (lynx->machine.cpu.now < until && !lynx->machine.sleep.suzy_has_bus)
        hand_over_bus(lynx);

    struct sprite_bus *bus = &lynx->sprite_bus;
    sprite_bus_open(bus, sprites, lynx->machine.ram, lynx->machine.suzy.math.cells);
    if (lynx->observers && observers_want_sprite_accesses(lynx)) {
        bus->report = report_access;
        bus->context = lynx;
    }

    if (!(UNLIKELY(interrupt_pending(lynx)) ? let_go(lynx, until) : draw(lynx, until)))
        wake(lynx);
}

void sleep_archive(struct sleep *sleep, struct archive *archive)
{
    archive_bool(archive, &sleep->asleep);
    archive_bool(archive, &sleep->acknowledged);
    archive_bool(archive, &sleep->suzy_has_bus);
    archive_require(archive, sleep->asleep || !sleep->suzy_has_bus);
}
