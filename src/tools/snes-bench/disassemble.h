/* Decodes 65C816 instructions, from the table that also drives execution. */
#ifndef SNES_BENCH_DISASSEMBLE_H
#define SNES_BENCH_DISASSEMBLE_H

#include "tools/snes-bench/cpu.h"
#include <stddef.h>

enum { CPU816_LONGEST_INSTRUCTION = 4 };

/* Returns a name to print in place of an address, or NULL. */
typedef const char *cpu816_address_namer(const void *context, uint32_t address);

/* Writes the instruction at the CPU's place, such as "sta WRMPYB", and returns its length. The
 * registers decide the widths, and which addresses are named. `namer` may be NULL. */
unsigned cpu816_disassemble(const uint8_t bytes[CPU816_LONGEST_INSTRUCTION],
                            const struct cpu816 *cpu, cpu816_address_namer *namer,
                            const void *context, char *text, size_t size);

#endif
