/* A second 65C02, for comparison. It shares nothing with src/core/cpu: it decodes opcodes by their
 * bit fields, follows the data sheet's descriptions, and knows nothing of time. */
#ifndef CPU_REFERENCE_H
#define CPU_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

struct reference {
    uint8_t *ram;
    uint16_t pc;
    uint8_t a, x, y, s, p;
    bool has_bit_instructions;
};

/* Does not know decimal arithmetic. */
void reference_step(struct reference *r);

#endif
