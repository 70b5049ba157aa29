/* What an ml_snes_math holds. Zeroed and then reset, it is ready for use. */
#ifndef SNES_UNITS_H
#define SNES_UNITS_H

#include "alu.h"
#include "ppu.h"

struct ml_snes_math {
    struct snes_alu alu;
    struct snes_ppu ppu;
    ml_snes_hazard_handler *handler;
    void *context;
};

static inline bool snes_is_alu_result(uint16_t address)
{
    return address >= ML_SNES_RDDIVL && address <= ML_SNES_RDMPYH;
}

static inline bool snes_is_ppu_result(uint16_t address)
{
    return address >= ML_SNES_MPYL && address <= ML_SNES_MPYH;
}

#endif
