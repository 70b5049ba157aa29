/* A cycle of a Lynx's bus, as far as the pins of its RAM show it: ours, or one from a capture.
 *
 * The RAM has eight address lines. A cycle starts with RAS high for two ticks. A falling RAS then
 * takes the address's high byte, and each falling CAS a low byte:
 *
 *     read, and one in page mode    write    display       refresh   hardware or ROM
 *     RAS  ^^___ ____               ^^___    ^^________    ^^__      ^^^^^
 *     CAS  ^^^_^ ^^_^               ^^^^_    ^^^_^_^_^_    ^^^_      ^^^^^
 *
 * The sprite engine's cycles have the display's shape, with any number of bytes. For hardware the
 * address lines change as for a read, and hold the low byte until the cycle ends. All of this is
 * measured, on Ignacio Sanchez's captures of a Lynx II, but for page mode in the ROM. */
#ifndef TRACE_BUS_H
#define TRACE_BUS_H

#include "core/lynx/observer.h"
#include "tools/trace/trace.h"

/* The bits of a word of levels. Its low byte is the address lines. */
enum { PIN_RAS = 8, PIN_CAS, PIN_COUNT };
enum { STROBES = 1 << PIN_RAS | 1 << PIN_CAS };
enum { PRECHARGE_TICKS = 2 };

extern const char *const pin_names[PIN_COUNT];

enum cycle_kind {
    CYCLE_READ,
    CYCLE_WRITE,
    CYCLE_ACCESS, /* by the CPU to hardware or the ROM, in a direction that the pins do not show */
    CYCLE_DISPLAY,
    CYCLE_REFRESH,
    CYCLE_SPRITES,
    CYCLE_IDLE,
    CYCLE_UNKNOWN,
};

struct bus_cycle {
    enum cycle_kind kind;
    uint16_t address; /* of its first byte */
    bool paged;       /* it goes on in the page of the one before */
    uint64_t start, end;
};

static inline uint64_t cycle_ticks(const struct bus_cycle *cycle)
{
    return cycle->end - cycle->start;
}

const char *cycle_kind_name(enum cycle_kind kind);
/* The words or fields of its line in a trace. */
void cycle_describe(const struct trace_plan *plan, const struct bus_cycle *cycle);

/* Gives a handler the cycles of the CPU, the display and the refresh. It must not move. */
struct bus_watch {
    /* `access` is NULL unless the cycle is the CPU's. */
    void (*handler)(void *context, const struct bus_cycle *cycle, const struct bus_access *access);
    void *context;

    /* The rest is private. */
    ml_lynx *lynx;
    uint64_t free_since;
    struct observer observer;
    uint8_t watched[ML_RAM_SIZE];
};

void bus_watch_start(struct bus_watch *watch, ml_lynx *lynx);
void bus_watch_stop(struct bus_watch *watch);

#endif
