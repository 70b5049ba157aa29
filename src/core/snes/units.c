/* The two units as the CPU's bus sees them, and the hazards of using them. */
#include "units.h"

#include <stdlib.h>

static const ml_snes_hazard hazards[] = {
    {.kind = ML_SNES_EARLY_READ,
     .name = "early-read",
     .effect = "the read gives an intermediate result",
     .remedy = "leave 8 cycles between WRMPYB and the read, and 16 after WRDIVB"},
    {.kind = ML_SNES_RESTART,
     .name = "restart",
     .effect = "nothing starts, and the running operation's result is corrupted",
     .remedy = "leave 8 cycles after WRMPYB, and 16 after WRDIVB, before writing either again"},
    {.kind = ML_SNES_MODE7_READ,
     .name = "mode7-read",
     .effect = "the read gives one of the renderer's products",
     .remedy = "multiply during vertical or forced blank, or use the 5A22's multiplier"},
};

static void report(const ml_snes_math *math, ml_snes_hazard_kind kind, uint16_t address,
                   uint64_t cycle, unsigned cycles_early)
{
    if (!math->handler)
        return;
    ml_snes_hazard hazard = hazards[kind];
    hazard.address = address;
    hazard.cycle = cycle;
    hazard.cycles_early = cycles_early;
    math->handler(math->context, &hazard);
}

ml_snes_math *ml_snes_math_new(void)
{
    ml_snes_math *math = calloc(1, sizeof *math);
    if (math)
        ml_snes_math_reset(math);
    return math;
}

void ml_snes_math_free(ml_snes_math *math)
{
    free(math);
}

void ml_snes_math_reset(ml_snes_math *math)
{
    if (!math)
        return;
    snes_alu_power_on(&math->alu);
    snes_ppu_power_on(&math->ppu);
}

uint8_t ml_snes_math_peek(const ml_snes_math *math, uint16_t address, uint64_t cycle)
{
    if (!math)
        return UINT8_MAX;
    if (snes_is_ppu_result(address))
        return (uint8_t)(snes_ppu_product(&math->ppu) >> 8 * (address - ML_SNES_MPYL));
    if (!snes_is_alu_result(address))
        return UINT8_MAX;
    struct snes_alu alu = math->alu;
    snes_alu_advance(&alu, cycle);
    return (uint8_t)((address >= ML_SNES_RDMPYL ? alu.rdmpy : alu.rddiv) >> 8 * (address & 1));
}

uint8_t ml_snes_math_read(ml_snes_math *math, uint16_t address, uint64_t cycle)
{
    if (!math)
        return UINT8_MAX;
    snes_alu_advance(&math->alu, cycle);
    unsigned early =
        snes_is_alu_result(address) ? snes_alu_steps_to_settle(&math->alu, address) : 0;
    if (early)
        report(math, ML_SNES_EARLY_READ, address, cycle, early);
    if (snes_is_ppu_result(address) && math->ppu.drawing)
        report(math, ML_SNES_MODE7_READ, address, cycle, 0);
    return ml_snes_math_peek(math, address, cycle);
}

void ml_snes_math_write(ml_snes_math *math, uint16_t address, uint8_t value, uint64_t cycle)
{
    if (!math)
        return;
    if ((address == ML_SNES_WRMPYB || address == ML_SNES_WRDIVB) && cycle < math->alu.done_at)
        report(math, ML_SNES_RESTART, address, cycle, (unsigned)(math->alu.done_at - cycle));
    snes_alu_write(&math->alu, address, value, cycle);
    snes_ppu_write(&math->ppu, address, value);
}

uint64_t ml_snes_math_done_at(const ml_snes_math *math)
{
    return math ? math->alu.done_at : 0;
}

void ml_snes_math_refresh(ml_snes_math *math, uint64_t cycle)
{
    if (math)
        snes_alu_refresh(&math->alu, cycle);
}

void ml_snes_math_draw_mode7(ml_snes_math *math, int half_dot, unsigned line)
{
    if (!math)
        return;
    if (half_dot < SNES_FIRST_HALF_DOT || half_dot > SNES_LAST_HALF_DOT)
        half_dot = half_dot < 0 ? SNES_FIRST_HALF_DOT : SNES_LAST_HALF_DOT;
    math->ppu.drawing = true;
    math->ppu.half_dots = (uint16_t)(half_dot - SNES_FIRST_HALF_DOT);
    math->ppu.line = (uint8_t)line;
}

void ml_snes_math_end_mode7(ml_snes_math *math)
{
    if (math)
        math->ppu.drawing = false;
}

void ml_snes_math_on_hazard(ml_snes_math *math, ml_snes_hazard_handler *handler, void *context)
{
    if (!math)
        return;
    math->handler = handler;
    math->context = context;
}
