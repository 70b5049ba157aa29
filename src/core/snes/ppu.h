/* The PPU's multiplier, which belongs to Mode 7 and serves the CPU when that is not being drawn.
 *
 *   $211B M7A   signed 16 bits     $2134-6 MPY   M7A x the high byte of M7B, at once
 *   $211C M7B   signed 16 bits     $210D-E, $211A, $211D-$2120   the rest of Mode 7's geometry
 *
 * The renderer's products follow Martin Korth's fullsnes, and have not been checked on a console.
 */
#ifndef SNES_PPU_H
#define SNES_PPU_H

#include <mathland/snes.h>

enum { SNES_FIRST_HALF_DOT = -6, SNES_LAST_HALF_DOT = 673 };

struct snes_ppu {
    uint16_t a, b, c, d, x, y, hofs, vofs;
    uint8_t latch, select;
    bool drawing;
    uint16_t half_dots; /* since SNES_FIRST_HALF_DOT */
    uint8_t line;
};

void snes_ppu_power_on(struct snes_ppu *ppu);
void snes_ppu_write(struct snes_ppu *ppu, uint16_t address, uint8_t value);
/* MPY is the low 24 bits. */
uint32_t snes_ppu_product(const struct snes_ppu *ppu);

#endif
