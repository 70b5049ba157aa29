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
    sprite_time_take_over(&lynx->machine.suzy.sprites.debt, lynx->machine.cpu.now);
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

/* The loan is finished at once, so that the CPU never wakes in the middle of it. Inside a routine
 * that is called, the display takes no time. */
ALWAYS_INLINE void lend_to_display(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    uint64_t release = m->cpu.now, grant = release + SPRITE_GRANT_TICKS;
    unsigned lent = console_serve_display(lynx, grant);
    if (UNLIKELY(lent == 0))
        return;
    m->cpu.now = grant + lent;
    sprite_time_lend(&m->suzy.sprites.debt, release, lent);
}

ALWAYS_INLINE void pay_debt(struct machine *m, uint64_t until)
{
    m->suzy.sprites.debt.ticks -= (uint32_t)(until - m->cpu.now);
    m->cpu.now = until;
}

/* Returns false once Suzy has finished. */
static bool draw(ml_lynx *lynx, uint64_t until)
{
    struct machine *m = &lynx->machine;
    struct sprite_bus *bus = &lynx->sprite_bus;
    while (m->cpu.now < until && !lynx->stop_requested) {
        uint64_t release = later(sprite_release_tick(m->mikey.display.next_request), m->cpu.now);
        uint64_t undisturbed = earlier(until, release + 1);
        uint64_t next_step = m->cpu.now + m->suzy.sprites.debt.ticks;
        if (next_step < undisturbed) {
            pay_debt(m, next_step);
            if (UNLIKELY(bus->report)) {
                /* An observer may ask to stop after any step. */
                observers_tell_sprite_step(lynx);
                if (!sprites_work(&m->suzy.sprites, bus, &m->cpu.now, 0))
                    return false;
                continue;
            }
            if (!sprites_work(&m->suzy.sprites, bus, &m->cpu.now, undisturbed))
                return false;
        }
        pay_debt(m, earlier(release, until));
        if (release < until)
            lend_to_display(lynx);
    }
    return true;
}

/* An interrupt makes the CPU ask for the bus. */
static uint64_t release_for_cpu(const ml_lynx *lynx)
{
    if (LIKELY(!interrupt_pending(lynx)))
        return NEVER;
    return sprite_release_tick(lynx->machine.mikey.interrupt_since + SPRITE_WAKING_TICKS);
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

    uint64_t release = release_for_cpu(lynx), *now = &lynx->machine.cpu.now;
    if (draw(lynx, earlier(until, release))) {
        if (*now < release || *now >= until || lynx->stop_requested)
            return;
        *now = later(*now, release + SPRITE_GRANT_TICKS);
        sprite_time_go_without(&sprites->debt, SPRITE_MAX_DEBT);
    }
    wake(lynx);
}

void sleep_archive(struct sleep *sleep, struct archive *archive)
{
    archive_bool(archive, &sleep->asleep);
    archive_bool(archive, &sleep->acknowledged);
    archive_bool(archive, &sleep->suzy_has_bus);
    archive_require(archive, sleep->asleep || !sleep->suzy_has_bus);
}
