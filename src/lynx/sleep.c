#include "lynx/sleep.h"

#include "base/ticks.h"
#include "lynx/console.h"
#include "lynx/observer.h"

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
    math_yield_to_sprites(&lynx->machine.suzy.math, lynx->machine.cpu.now);
    lynx->machine.sleep.suzy_has_bus = true;
}

static void wake(ml_lynx *lynx)
{
    if (!lynx->machine.suzy.sprites.working)
        lynx->machine.sleep.acknowledged = false;
    lynx->machine.sleep.asleep = false;
    lynx->machine.sleep.suzy_has_bus = false;
    lynx->machine.cpu.stream_open = false;
    if (lynx->observers)
        observers_tell_sprites_own_bus(lynx, false);
}

static void report_access(void *lynx, uint16_t address, unsigned count, bool write)
{
    observers_tell_sprite_access(lynx, address, count, write);
}

void sleep_run(ml_lynx *lynx, uint64_t until)
{
    struct sprites *sprites = &lynx->machine.suzy.sprites;
    struct display *display = &lynx->machine.mikey.display;
    uint64_t *now = &lynx->machine.cpu.now;
    if (*now < until && !lynx->machine.sleep.suzy_has_bus)
        hand_over_bus(lynx);

    struct sprite_bus *bus = &lynx->sprite_bus;
    sprite_bus_open(bus, sprites, lynx->machine.ram, lynx->machine.suzy.math.cells);
    if (lynx->observers && observers_want_sprite_accesses(lynx)) {
        bus->report = report_access;
        bus->context = lynx;
    }

    bool interrupted = interrupt_pending(lynx);
    while (*now < until && !lynx->stop_requested) {
        /* Suzy can let go only between her bus cycles. */
        uint32_t due =
            interrupted ? sprites->debt.ticks % GRANT_INTERVAL_TICKS : sprites->debt.ticks;
        if (due == 0) {
            /* An observer may ask to stop after any step. */
            uint64_t undisturbed = bus->report ? 0 : earlier(until, display->next_request);
            if (interrupted || !sprites_work(sprites, bus, now, undisturbed)) {
                wake(lynx);
                return;
            }
            due = sprites->debt.ticks;
            if (due == 0 || lynx->stop_requested)
                continue;
        }
        if (display->next_request <= *now) {
            sprite_time_lend(&sprites->debt, console_serve_display(lynx, false));
        } else {
            uint64_t paid = earlier(due, earlier(until, display->next_request) - *now);
            sprites->debt.ticks -= (uint32_t)paid;
            *now += paid;
        }
    }
}

void sleep_archive(struct sleep *sleep, struct archive *archive)
{
    archive_bool(archive, &sleep->asleep);
    archive_bool(archive, &sleep->acknowledged);
    archive_bool(archive, &sleep->suzy_has_bus);
    archive_require(archive, sleep->asleep || !sleep->suzy_has_bus);
}
