/* The SNES's registers, apart from those of the math units in <mathland/snes.h>. */
#ifndef SNES_BENCH_REGISTERS_H
#define SNES_BENCH_REGISTERS_H

#include "core/snes/units.h"

enum {
    SNES_B_BUS = 0x2100, /* the page that DMA has on one side */
    SNES_INIDISP = 0x2100,
    SNES_BGMODE = 0x2105,
    SNES_BG1SC = 0x2107,
    SNES_BG12NBA = 0x210B,
    SNES_BG1HOFS = 0x210D,
    SNES_BG4VOFS = 0x2114,
    SNES_VMAIN = 0x2115,
    SNES_VMADDL = 0x2116,
    SNES_VMADDH = 0x2117,
    SNES_VMDATAL = 0x2118,
    SNES_VMDATAH = 0x2119,
    SNES_TM = 0x212C,
    SNES_TS = 0x212D,
    SNES_SETINI = 0x2133,
    SNES_SLHV = 0x2137,
    SNES_VMDATALREAD = 0x2139,
    SNES_VMDATAHREAD = 0x213A,
    SNES_OPHCT = 0x213C,
    SNES_OPVCT = 0x213D,
    SNES_STAT77 = 0x213E,
    SNES_STAT78 = 0x213F,
    SNES_APUIO0 = 0x2140,
    SNES_WMDATA = 0x2180,
    SNES_WMADDL = 0x2181,
    SNES_WMADDH = 0x2183,
    SNES_JOYSER0 = 0x4016,
    SNES_JOYSER1 = 0x4017,
    SNES_NMITIMEN = 0x4200,
    SNES_WRIO = 0x4201,
    SNES_HTIMEL = 0x4207,
    SNES_VTIMEH = 0x420A,
    SNES_MDMAEN = 0x420B,
    SNES_HDMAEN = 0x420C,
    SNES_MEMSEL = 0x420D,
    SNES_RDNMI = 0x4210,
    SNES_TIMEUP = 0x4211,
    SNES_HVBJOY = 0x4212,
    SNES_RDIO = 0x4213,
    SNES_JOY1L = 0x4218,
    SNES_JOY4H = 0x421F,
    SNES_DMA_FIRST = 0x4300,
    SNES_DMA_LAST = 0x437F,
};

/* The SNESdev wiki's name for a register, or NULL. */
const char *snes_register_name(uint16_t address);
/* Why a read is not as on a console: "but the bench lacks the palette". Or NULL. */
const char *snes_register_lack(uint32_t address);

static inline bool snes_is_sound_port(uint32_t address)
{
    return address >= SNES_APUIO0 && address < SNES_WMDATA;
}

static inline bool snes_is_pad_port(uint32_t address)
{
    return address == SNES_JOYSER0 || address == SNES_JOYSER1 ||
           (address >= SNES_JOY1L && address <= SNES_JOY4H);
}

static inline bool snes_is_alu_input(uint16_t address)
{
    return address >= ML_SNES_WRMPYA && address <= ML_SNES_WRDIVB;
}

static inline bool snes_starts_operation(uint16_t address)
{
    return address == ML_SNES_WRMPYB || address == ML_SNES_WRDIVB;
}

static inline bool snes_uses_mode7_latch(uint16_t address)
{
    return address == ML_SNES_M7HOFS || address == ML_SNES_M7VOFS ||
           (address >= ML_SNES_M7A && address <= ML_SNES_M7Y);
}

#endif
