/* The CPU alone, on 64 KB of plain RAM. */
#ifndef CPU_FLAT_H
#define CPU_FLAT_H

#include "core/cpu/cpu.h"

enum { FLAT_RAM_SIZE = 0x10000 };

struct flat {
    struct cpu cpu;
    struct cpu_bus bus;
    struct cpu_page top_page;
    uint8_t ram[FLAT_RAM_SIZE];
};

/* Keeps the RAM. */
void flat_start(struct flat *flat, uint16_t pc, bool has_bit_instructions);
/* Runs at least one instruction, and returns the ticks taken. */
unsigned flat_run(struct flat *flat, unsigned ticks);

#endif
