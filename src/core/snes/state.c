/* A state is a tag and then each field in turn, little-endian. The rest is zero. */
#include "units.h"

#include <string.h>

enum { STATE_TAG = 'S' | 'N' << 8 | 'M' << 16 | '1' << 24 };

/* Writes to `out`, or else reads from `in`. */
struct cursor {
    const uint8_t *in;
    uint8_t *out;
};

static uint64_t transfer(struct cursor *cursor, uint64_t value, unsigned size)
{
    uint64_t result = 0;
    for (unsigned shift = 0; shift < 8 * size; shift += 8) {
        uint8_t byte = cursor->out ? (*cursor->out++ = (uint8_t)(value >> shift)) : *cursor->in++;
        result |= (uint64_t)byte << shift;
    }
    return result;
}

static bool transfer_all(struct cursor *cursor, ml_snes_math *math)
{
    struct snes_alu *alu = &math->alu;
    struct snes_ppu *ppu = &math->ppu;
    uint16_t *const words[] = {&alu->wrdiv, &alu->rddiv, &alu->rdmpy, &ppu->a,
                               &ppu->b,     &ppu->c,     &ppu->d,     &ppu->x,
                               &ppu->y,     &ppu->hofs,  &ppu->vofs,  &ppu->half_dots};
    uint8_t *const bytes[] = {&alu->wrmpya, &alu->steps_left, &ppu->latch, &ppu->select,
                              &ppu->line};
    bool tagged = transfer(cursor, STATE_TAG, sizeof(uint32_t)) == STATE_TAG;
    alu->done_at = transfer(cursor, alu->done_at, sizeof alu->done_at);
    alu->shifter = (uint32_t)transfer(cursor, alu->shifter, sizeof alu->shifter);
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        *words[i] = (uint16_t)transfer(cursor, *words[i], sizeof(uint16_t));
    for (size_t i = 0; i < sizeof bytes / sizeof bytes[0]; i++)
        *bytes[i] = (uint8_t)transfer(cursor, *bytes[i], 1);
    alu->dividing = transfer(cursor, alu->dividing, 1);
    ppu->drawing = transfer(cursor, ppu->drawing, 1);
    return tagged && alu->steps_left <= (alu->dividing ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS);
}

void ml_snes_math_save(const ml_snes_math *math, uint8_t state[ML_SNES_STATE_SIZE])
{
    if (!state)
        return;
    memset(state, 0, ML_SNES_STATE_SIZE);
    if (!math)
        return;
    ml_snes_math copy = *math;
    transfer_all(&(struct cursor){.out = state}, &copy);
}

bool ml_snes_math_load(ml_snes_math *math, const uint8_t state[ML_SNES_STATE_SIZE])
{
    if (!math || !state)
        return false;
    ml_snes_math loaded = *math;
    if (!transfer_all(&(struct cursor){.in = state}, &loaded))
        return false;
    *math = loaded;
    return true;
}
