#include "instructions.h"

#include <stddef.h>

/* The cycles are specified: Renesas's figures, from Oleg Endo's summary of the SH instruction set.
 * The latency is the top of the range given there. */
const struct sh3_instruction sh3_instructions[SH3_INSTRUCTION_COUNT] = {
    {"mul.l rM,rN", 0x0007, 0xF00F, SH3_MUL_L, 2, 4},
    {"muls.w rM,rN", 0x200F, 0xF00F, SH3_MULS_W, 2, 3},
    {"mulu.w rM,rN", 0x200E, 0xF00F, SH3_MULU_W, 2, 3},
    {"dmuls.l rM,rN", 0x300D, 0xF00F, SH3_DMULS_L, 2, 5},
    {"dmulu.l rM,rN", 0x3005, 0xF00F, SH3_DMULU_L, 2, 5},
    {"mac.l @rM+,@rN+", 0x000F, 0xF00F, SH3_MAC_L, 2, 5},
    {"mac.w @rM+,@rN+", 0x400F, 0xF00F, SH3_MAC_W, 2, 5},
    {"clrmac", 0x0028, 0xFFFF, SH3_CLRMAC, 1, 1},
    {"sets", 0x0058, 0xFFFF, SH3_SETS, 1, 1},
    {"clrs", 0x0048, 0xFFFF, SH3_CLRS, 1, 1},
    {"lds rN,mach", 0x400A, 0xF0FF, SH3_LDS, 1, 1},
    {"lds rN,macl", 0x401A, 0xF0FF, SH3_LDS, 1, 1},
    {"lds.l @rN+,mach", 0x4006, 0xF0FF, SH3_LDS_L, 1, 1},
    {"lds.l @rN+,macl", 0x4016, 0xF0FF, SH3_LDS_L, 1, 1},
    {"sts mach,rN", 0x000A, 0xF0FF, SH3_STS, 1, 1},
    {"sts macl,rN", 0x001A, 0xF0FF, SH3_STS, 1, 1},
    {"sts.l mach,@-rN", 0x4002, 0xF0FF, SH3_STS_L, 1, 1},
    {"sts.l macl,@-rN", 0x4012, 0xF0FF, SH3_STS_L, 1, 1},
};

const struct sh3_instruction *sh3_decode(uint16_t opcode)
{
    for (size_t i = 0; i < SH3_INSTRUCTION_COUNT; i++)
        if ((opcode & sh3_instructions[i].mask) == sh3_instructions[i].opcode)
            return &sh3_instructions[i];
    return NULL;
}
