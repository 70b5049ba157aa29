/* The unit's instructions: one table for decoding, timing and assembly. */
#ifndef SH3_INSTRUCTIONS_H
#define SH3_INSTRUCTIONS_H

#include <stdbool.h>
#include <stdint.h>

enum sh3_operation {
    SH3_MUL_L, /* the multiplies come first, and those that set only MACL first of all */
    SH3_MULS_W,
    SH3_MULU_W,
    SH3_DMULS_L,
    SH3_DMULU_L,
    SH3_MAC_L,
    SH3_MAC_W,
    SH3_CLRMAC,
    SH3_SETS,
    SH3_CLRS,
    SH3_LDS,
    SH3_LDS_L,
    SH3_STS,
    SH3_STS_L,
};

enum {
    SH3_N_SHIFT = 8,
    SH3_M_SHIFT = 4,
    SH3_REGISTER_COUNT = 16,
    SH3_SELECTS_MACL = 0x0010, /* in an LDS or STS */
    SH3_INSTRUCTION_COUNT = 18,
};

struct sh3_instruction {
    const char *syntax; /* N and M stand for the register numbers in those fields */
    uint16_t opcode, mask;
    enum sh3_operation operation;
    uint8_t issue, latency;
};

extern const struct sh3_instruction sh3_instructions[SH3_INSTRUCTION_COUNT];

/* NULL if the opcode is not the unit's. */
const struct sh3_instruction *sh3_decode(uint16_t opcode);

static inline unsigned sh3_field(uint16_t opcode, unsigned shift)
{
    return (unsigned)(opcode >> shift) % SH3_REGISTER_COUNT;
}

#endif
