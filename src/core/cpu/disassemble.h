/* Decodes 65SC02 instructions, from the table that also drives execution. */
#ifndef CPU_DISASSEMBLE_H
#define CPU_DISASSEMBLE_H

#include "core/cpu/modes.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CPU_LONGEST_INSTRUCTION = 3 };

/* Returns a name to print in place of an address, or NULL. */
typedef const char *cpu_address_namer(void *context, uint16_t address);

/* As on a Lynx II. */
enum mode cpu_mode_of(uint8_t opcode);
unsigned cpu_instruction_length(uint8_t opcode, bool has_bit_instructions);
/* Writes text such as "sta MATHA" and returns the instruction's length. `namer` may be NULL. */
unsigned cpu_disassemble(const uint8_t bytes[CPU_LONGEST_INSTRUCTION], uint16_t address,
                         bool has_bit_instructions, cpu_address_namer *namer, void *context,
                         char *text, size_t size);

#endif
