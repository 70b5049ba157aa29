/* The assembly language of the SH-3's multiply unit. */
#ifndef LOGS_SH3_SYNTAX_H
#define LOGS_SH3_SYNTAX_H

#include "core/sh3/instructions.h"
#include <mathland/lynx.h>

enum { SH3_TEXT_SIZE = 32 };

/* The first instruction whose mnemonic starts the text, in any letter case; or NULL. */
const struct sh3_instruction *sh3_find_mnemonic(const char *text);
/* Takes assembly in any letter case, or a four-digit opcode. */
bool sh3_assemble(const char *text, uint32_t *opcode, ml_error *error);
/* The opcode must be one of the unit's. Returns `text`. */
const char *sh3_disassemble(uint16_t opcode, char text[SH3_TEXT_SIZE]);
/* Reads the number of R0 to R15 and returns what follows it, or NULL. */
const char *sh3_register_number(const char *digits, unsigned *number);

/* The instruction with R1 for Rm and R2 for Rn. */
static inline uint16_t sh3_with_r1_and_r2(const struct sh3_instruction *instruction)
{
    return (uint16_t)(instruction->opcode |
                      ((1 << SH3_M_SHIFT | 2 << SH3_N_SHIFT) & ~instruction->mask));
}

#endif
