/* The state of a console's hardware. Tools read it through lynx/inspect.h. */
#ifndef LYNX_MACHINE_H
#define LYNX_MACHINE_H

#include "core/cart/slot.h"
#include "core/cpu/cpu.h"
#include "core/lynx/sleep.h"
#include "core/mikey/mikey.h"
#include "core/suzy/suzy.h"
#include <mathland/lynx.h>

/* A set bit puts RAM in place of the hardware. */
enum {
    MAPCTL_ADDRESS = 0xFFF9,
    MAPCTL_HIDE_SUZY = 0x01,
    MAPCTL_HIDE_MIKEY = 0x02,
    MAPCTL_HIDE_ROM = 0x04,
    MAPCTL_HIDE_VECTORS = 0x08,
    MAPCTL_NO_PAGE_MODE = 0x80,
};

/* Everything that a save state holds. Plain data, so it can be copied. */
struct machine {
    struct cpu cpu;
    ml_model model;
    uint8_t mapctl;
    bool nmi_line, nmi_pending;
    uint8_t howie_reply;
    struct sleep sleep;
    struct suzy suzy;
    struct mikey mikey;
    uint8_t ram[ML_RAM_SIZE];
    struct cart_slot slot;
};

enum { SUZY_PAGE = 0xFC, MIKEY_PAGE = 0xFD, ROM_START = 0xFE00, RESERVED_ADDRESS = 0xFFF8 };

static inline bool machine_reaches_suzy(const struct machine *machine, uint16_t address)
{
    return address >> 8 == SUZY_PAGE && !(machine->mapctl & MAPCTL_HIDE_SUZY);
}

static inline bool machine_reaches_mikey(const struct machine *machine, uint16_t address)
{
    return address >> 8 == MIKEY_PAGE && !(machine->mapctl & MAPCTL_HIDE_MIKEY);
}

static inline bool machine_reaches_rom(const struct machine *machine, uint16_t address)
{
    if (address >= CPU_NMI_VECTOR)
        return !(machine->mapctl & MAPCTL_HIDE_VECTORS);
    return address >= ROM_START && address < RESERVED_ADDRESS &&
           !(machine->mapctl & MAPCTL_HIDE_ROM);
}

/* Whether MAPCTL has put RAM in place of a register of Suzy or Mikey at this address. */
static inline bool machine_hides_register(const struct machine *machine, uint16_t address)
{
    return (address >> 8 == SUZY_PAGE && machine->mapctl & MAPCTL_HIDE_SUZY) ||
           (address >> 8 == MIKEY_PAGE && machine->mapctl & MAPCTL_HIDE_MIKEY);
}

#endif
