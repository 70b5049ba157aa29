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

#endif
