/* The 5A22's multiplier and divider: one shifter and one adder, which take a step each CPU cycle
 * and work directly on the two result registers.
 *
 *   $4202 WRMPYA   $4204-5 WRDIV    $4214-5 RDDIV  the quotient; WRMPYB after a multiply
 *   $4203 WRMPYB   $4206   WRDIVB   $4216-7 RDMPY  the product, or the remainder
 *
 * Steps are taken when someone looks. Not modelled: the effect of DMA on the count of cycles. */
#ifndef SNES_ALU_H
#define SNES_ALU_H

#include <mathland/snes.h>

enum {
    SNES_MULTIPLY_STEPS = 8, /* measured, as is the next (the muldiv_tests ROMs) */
    SNES_DIVIDE_STEPS = 16,
    SNES_REFRESH_STEPS = 5, /* inferred from one dump: 40 master clocks, at 8 a step */
};

struct snes_alu {
    uint8_t wrmpya;
    uint16_t wrdiv, rddiv, rdmpy;
    uint32_t shifter;
    bool dividing;
    uint8_t steps_left; /* they fall in the last cycles before done_at */
    uint64_t done_at;
};

void snes_alu_power_on(struct snes_alu *alu);
/* Takes the steps of all cycles before this one. */
void snes_alu_advance(struct snes_alu *alu, uint64_t cycle);
void snes_alu_write(struct snes_alu *alu, uint16_t address, uint8_t value, uint64_t cycle);
void snes_alu_refresh(struct snes_alu *alu, uint64_t cycle);
/* How many more steps may change the result register at this address. */
unsigned snes_alu_steps_to_settle(const struct snes_alu *alu, uint16_t address);

#endif
