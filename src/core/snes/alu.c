#include "alu.h"

/* The results' values at power-on are unknown. */
void snes_alu_power_on(struct snes_alu *alu)
{
    *alu = (struct snes_alu){.wrmpya = UINT8_MAX, .wrdiv = UINT16_MAX};
}

/* RDDIV starts as B:A, and gives up A's bits from the bottom. */
static void multiply_step(struct snes_alu *alu)
{
    if (alu->rddiv & 1)
        alu->rdmpy = (uint16_t)(alu->rdmpy + alu->shifter);
    alu->rddiv >>= 1;
    alu->shifter <<= 1;
}

/* The quotient's bits push out whatever RDDIV held. A zero divisor always fits, which is why it
 * gives $FFFF and leaves the dividend as the remainder. */
static void divide_step(struct snes_alu *alu)
{
    alu->shifter >>= 1;
    bool fits = alu->rdmpy >= alu->shifter;
    if (fits)
        alu->rdmpy = (uint16_t)(alu->rdmpy - alu->shifter);
    alu->rddiv = (uint16_t)(alu->rddiv << 1 | fits);
}

static void step_until(struct snes_alu *alu, uint64_t steps_left)
{
    for (; alu->steps_left > steps_left; alu->steps_left--) {
        if (alu->dividing)
            divide_step(alu);
        else
            multiply_step(alu);
    }
}

void snes_alu_advance(struct snes_alu *alu, uint64_t cycle)
{
    step_until(alu, cycle < alu->done_at ? alu->done_at - cycle : 0);
}

static void start(struct snes_alu *alu, bool dividing, uint32_t shifter, uint64_t cycle)
{
    alu->dividing = dividing;
    alu->shifter = shifter;
    alu->steps_left = dividing ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS;
    alu->done_at = cycle + 1 + alu->steps_left;
}

/* Nothing restarts a busy unit: the write only loads RDMPY, and the old steps go on with it. The
 * cycle of the last step still counts as busy, yet WRMPYB already reaches RDDIV in it. Measured:
 * muldiv_tests, and undisbeliever's wrmpyb-in-flight as reported in bsnes issue 256. */
void snes_alu_write(struct snes_alu *alu, uint16_t address, uint8_t value, uint64_t cycle)
{
    snes_alu_advance(alu, cycle + 1);
    bool busy = cycle < alu->done_at;
    switch (address) {
    case ML_SNES_WRMPYA:
        alu->wrmpya = value;
        break;
    case ML_SNES_WRMPYB:
        alu->rdmpy = 0;
        if (alu->steps_left == 0)
            alu->rddiv = (uint16_t)(value << 8 | alu->wrmpya);
        if (!busy)
            start(alu, false, value, cycle);
        break;
    case ML_SNES_WRDIVL:
        alu->wrdiv = (uint16_t)((alu->wrdiv & 0xFF00) | value);
        break;
    case ML_SNES_WRDIVH:
        alu->wrdiv = (uint16_t)(value << 8 | (alu->wrdiv & 0x00FF));
        break;
    case ML_SNES_WRDIVB:
        alu->rdmpy = alu->wrdiv;
        if (!busy)
            start(alu, true, (uint32_t)value << SNES_DIVIDE_STEPS, cycle);
        break;
    default:
        break;
    }
}

void snes_alu_refresh(struct snes_alu *alu, uint64_t cycle)
{
    snes_alu_advance(alu, cycle);
    if (alu->steps_left == 0)
        return;
    snes_alu_advance(alu, cycle + SNES_REFRESH_STEPS);
    alu->done_at = cycle + alu->steps_left;
}

/* A product is complete once the last of WRMPYA's ones has been used. */
unsigned snes_alu_steps_to_settle(const struct snes_alu *alu, uint16_t address)
{
    unsigned steps = alu->steps_left;
    if (!alu->dividing && address >= ML_SNES_RDMPYL)
        while (steps > 0 && !(alu->rddiv >> (steps - 1) & 1))
            steps--;
    return steps;
}
