#include "core/lynx/observer.h"

#include "core/lynx/console.h"
#include <string.h>

static bool is_light(const uint8_t *map, size_t first, size_t end)
{
    uint8_t wanted = 0;
    for (size_t address = first; address < end; address++)
        wanted |= map[address];
    return !(wanted & ~cpu_light_watches(first));
}

void observers_refresh(ml_lynx *lynx)
{
    uint8_t *restrict all = lynx->watched;
    memset(all, 0, sizeof lynx->watched);
    lynx->suzy_observed = lynx->math_waits_observed = lynx->dma_observed = false;
    for (const struct observer *o = lynx->observers; o; o = o->next) {
        const uint8_t *restrict watched = o->watched;
        lynx->suzy_observed |= o->before_suzy_access != NULL;
        lynx->math_waits_observed |= o->before_suzy_access && !o->ignores_math_waits;
        lynx->dma_observed |= o->dma != NULL;
        if (watched)
            for (size_t address = 0; address < ML_RAM_SIZE; address++)
                all[address] |= watched[address];
    }
    for (size_t address = 0; address < ML_RAM_SIZE; address++)
        lynx->watched_and_writes[address] = all[address] | CPU_CYCLE_WRITE;
    bool light = !lynx->dma_observed && is_light(all, 0, CPU_DECODED_START) &&
                 is_light(all, CPU_DECODED_START, ML_RAM_SIZE);
    lynx->hooks = !lynx->observers ? NO_HOOKS : light ? LIGHT_HOOKS : ALL_HOOKS;
    lynx->math_waits_observed |= !light || all[ML_SPRSYS];
    shortcuts_choose(lynx);
    cpu_end_run(&lynx->bus);
}

void observer_add(ml_lynx *lynx, struct observer *observer)
{
    struct observer **link = &lynx->observers;
    while (*link)
        link = &(*link)->next;
    observer->next = NULL;
    *link = observer;
    observers_refresh(lynx);
}

void observer_remove(ml_lynx *lynx, struct observer *observer)
{
    struct observer **link = &lynx->observers;
    while (*link && *link != observer)
        link = &(*link)->next;
    if (*link)
        *link = observer->next;
    observers_refresh(lynx);
}

static bool wants(const struct observer *observer, uint16_t address, unsigned kind)
{
    return observer->watched && observer->watched[address] & kind;
}

static bool tell_arrival(void *context)
{
    ml_lynx *lynx = context;
    const struct cpu *cpu = &lynx->machine.cpu;
    if (lynx->announced_at == cpu->now && lynx->announced_address == cpu->pc)
        return true;
    lynx->announced_at = cpu->now;
    lynx->announced_address = cpu->pc;
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->arrival && wants(o, cpu->pc, CPU_WATCH_ARRIVAL))
            o->arrival(o->context, cpu->pc);
    return !lynx->stop_requested;
}

static void tell_cycle(void *context, enum cpu_cycle kind, uint16_t address, uint8_t value,
                       uint8_t old)
{
    const ml_lynx *lynx = context;
    struct bus_access access = describe_access(lynx, kind, address, value, old);
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->access && wants(o, address, kind))
            o->access(o->context, &access);
}

static void tell_flow(void *context, enum cpu_flow kind)
{
    const ml_lynx *lynx = context;
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->flow)
            o->flow(o->context, kind, lynx->bus.instruction_address);
}

void observers_connect(ml_lynx *lynx)
{
    lynx->bus.watched = lynx->watched;
    lynx->bus.arrival = tell_arrival;
    lynx->bus.cycle = tell_cycle;
    lynx->bus.flow = tell_flow;
    observers_refresh(lynx);
}

void observers_tell_sprites_own_bus(ml_lynx *lynx, bool owning)
{
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->sprites_own_bus)
            o->sprites_own_bus(o->context, owning);
}

static void tell_dma(const ml_lynx *lynx, bool refresh, uint16_t address, uint64_t end_tick)
{
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->dma)
            o->dma(o->context, refresh, address, end_tick);
}

void observers_tell_dma(ml_lynx *lynx, unsigned ticks, uint64_t start)
{
    const struct display *display = &lynx->machine.mikey.display;
    unsigned byte = display->fetched - BURST_BYTES;
    for (uint64_t now = start; now < start + ticks; byte += BUS_FETCH_BYTES) {
        if (ticks == BUS_BURST_TICKS)
            tell_dma(lynx, false, display_byte_address(display, byte), now += BUS_FETCH_TICKS);
        tell_dma(lynx, true, (uint16_t)(lynx->refreshes_told++ * 0x0101), now += BUS_REFRESH_TICKS);
    }
}

bool observers_want_sprite_accesses(const ml_lynx *lynx)
{
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->sprite_access)
            return true;
    return false;
}

void observers_tell_sprite_step(const ml_lynx *lynx)
{
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->sprite_step)
            o->sprite_step(o->context);
}

void observers_tell_sprite_access(ml_lynx *lynx, uint16_t address, unsigned count, bool write)
{
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->sprite_access)
            o->sprite_access(o->context, address, count, write);
}
