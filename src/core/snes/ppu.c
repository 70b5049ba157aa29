#include "ppu.h"

#include <stddef.h>

enum {
    M7SEL_FLIP_X = 0x01,
    M7SEL_FLIP_Y = 0x02,
    POSITION_BITS = 13,
    ORIGIN_MASK = 0x3FF,
    RENDERER_DROPPED_BITS = 3,
};

void snes_ppu_power_on(struct snes_ppu *ppu)
{
    *ppu = (struct snes_ppu){.a = UINT16_MAX, .b = UINT16_MAX, .latch = UINT8_MAX};
}

static uint16_t *latched_register(struct snes_ppu *ppu, uint16_t address)
{
    uint16_t *const matrix[] = {&ppu->a, &ppu->b, &ppu->c, &ppu->d, &ppu->x, &ppu->y};
    if (address >= ML_SNES_M7A && address <= ML_SNES_M7Y)
        return matrix[address - ML_SNES_M7A];
    return address == ML_SNES_M7HOFS ? &ppu->hofs : address == ML_SNES_M7VOFS ? &ppu->vofs : NULL;
}

/* There is no first or second write: each one joins its byte to the one before, whichever
 * register that was meant for. */
void snes_ppu_write(struct snes_ppu *ppu, uint16_t address, uint8_t value)
{
    uint16_t *target = latched_register(ppu, address);
    if (target) {
        *target = (uint16_t)(value << 8 | ppu->latch);
        ppu->latch = value;
    } else if (address == ML_SNES_M7SEL) {
        ppu->select = value;
    }
}

static int32_t sign_extend(unsigned value, unsigned bits)
{
    unsigned sign = 1U << (bits - 1);
    return (int32_t)(value & (sign - 1)) - (int32_t)(value & sign);
}

/* The scroll less the centre, cut to ten bits and a sign. */
static int32_t origin(uint16_t scroll, uint16_t centre)
{
    int32_t offset = sign_extend(scroll, POSITION_BITS) - sign_extend(centre, POSITION_BITS);
    return offset < 0 ? offset | ~ORIGIN_MASK : offset & ORIGIN_MASK;
}

static int32_t on_screen(const struct snes_ppu *ppu, unsigned position, unsigned flip)
{
    return (uint8_t)(ppu->select & flip ? ~position : position);
}

/* Six products set a line up, and then two go to each dot. */
static int32_t renderer_product(const struct snes_ppu *ppu)
{
    int32_t a = sign_extend(ppu->a, 16), b = sign_extend(ppu->b, 16);
    int32_t c = sign_extend(ppu->c, 16), d = sign_extend(ppu->d, 16);
    int half_dot = ppu->half_dots + SNES_FIRST_HALF_DOT;
    if (half_dot >= 0)
        return (half_dot % 2 ? c : a) * on_screen(ppu, (unsigned)half_dot / 2, M7SEL_FLIP_X);

    int32_t x = origin(ppu->hofs, ppu->x), y = origin(ppu->vofs, ppu->y);
    int32_t line = on_screen(ppu, ppu->line, M7SEL_FLIP_Y);
    const int32_t setup[-SNES_FIRST_HALF_DOT] = {a * x, d * y, b * y, c * x, b * line, d * line};
    return setup[ppu->half_dots];
}

uint32_t snes_ppu_product(const struct snes_ppu *ppu)
{
    if (ppu->drawing)
        return (uint32_t)renderer_product(ppu) >> RENDERER_DROPPED_BITS;
    return (uint32_t)(sign_extend(ppu->a, 16) * sign_extend(ppu->b >> 8U, 8));
}
