#include "tools/trace/bus.h"

#include "core/base/bus_rules.h"
#include "core/lynx/inspect.h"
#include "tools/trace/writer.h"
#include <inttypes.h>
#include <string.h>

const char *const pin_names[PIN_COUNT] = {"A0", "A1", "A2", "A3",  "A4",
                                          "A5", "A6", "A7", "RAS", "CAS"};

const char *cycle_kind_name(enum cycle_kind kind)
{
    static const char *const names[] = {
        [CYCLE_READ] = "read",       [CYCLE_WRITE] = "write",     [CYCLE_ACCESS] = "access",
        [CYCLE_DISPLAY] = "display", [CYCLE_REFRESH] = "refresh", [CYCLE_SPRITES] = "sprites",
        [CYCLE_IDLE] = "idle",       [CYCLE_UNKNOWN] = "unknown",
    };
    return names[kind];
}

void cycle_describe(const struct trace_plan *plan, const struct bus_cycle *cycle)
{
    const char *name = cycle_kind_name(cycle->kind);
    trace_fields(plan, "\"cycle\":\"%s\",\"address\":%u,\"ticks\":%" PRIu64, name, cycle->address,
                 cycle_ticks(cycle));
    trace_words(plan, "%-7s $%04X in %" PRIu64 " ticks", name, cycle->address, cycle_ticks(cycle));
}

/* A write goes to the RAM under the ROM. */
static enum cycle_kind kind_of(const struct machine *machine, const struct bus_access *access)
{
    uint16_t address = access->address;
    if (machine_reaches_suzy(machine, address) || machine_reaches_mikey(machine, address) ||
        address == MAPCTL_ADDRESS)
        return CYCLE_ACCESS;
    if (access->kind == CPU_CYCLE_WRITE)
        return CYCLE_WRITE;
    return machine_reaches_rom(machine, address) ? CYCLE_ACCESS : CYCLE_READ;
}

/* A cycle starts as the one before it ends, unless the CPU has slept between them. */
static void watch_cpu(void *context, const struct bus_access *access)
{
    struct bus_watch *watch = context;
    struct bus_cycle cycle = {.kind = kind_of(inspect_machine(watch->lynx), access),
                              .address = access->address,
                              .start = watch->free_since,
                              .end = access->tick};
    bool may_wait = cycle.kind == CYCLE_ACCESS && cycle.address < ROM_START;
    if (!may_wait && cycle_ticks(&cycle) > BUS_NORMAL_TICKS)
        cycle.start = cycle.end - BUS_NORMAL_TICKS;
    cycle.paged = cycle_ticks(&cycle) == BUS_PAGE_MODE_TICKS;
    watch->free_since = cycle.end;
    watch->handler(watch->context, &cycle, access);
}

static void watch_dma(void *context, bool refresh, uint16_t address, uint64_t end)
{
    struct bus_watch *watch = context;
    struct bus_cycle cycle = {.kind = refresh ? CYCLE_REFRESH : CYCLE_DISPLAY,
                              .address = address,
                              .start = end - (refresh ? BUS_REFRESH_TICKS : BUS_FETCH_TICKS),
                              .end = end};
    watch->free_since = end;
    watch->handler(watch->context, &cycle, NULL);
}

void bus_watch_start(struct bus_watch *watch, ml_lynx *lynx)
{
    enum { EVERY_CYCLE = CPU_WATCH_ARRIVAL - 1 };
    watch->lynx = lynx;
    watch->free_since = ml_lynx_ticks(lynx);
    memset(watch->watched, EVERY_CYCLE, sizeof watch->watched);
    watch->observer = (struct observer){
        .context = watch, .watched = watch->watched, .access = watch_cpu, .dma = watch_dma};
    observer_add(lynx, &watch->observer);
}

void bus_watch_stop(struct bus_watch *watch)
{
    observer_remove(watch->lynx, &watch->observer);
}
