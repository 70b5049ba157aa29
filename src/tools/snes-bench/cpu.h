/* The 65C816, from the cycle tables of WDC's data sheet. Each cycle is one call to the bus.
 *
 * An internal cycle has no address here, because the 5A22 keeps it off the bus. ABORT, which the
 * SNES does not wire, is left out. */
#ifndef SNES_BENCH_CPU_H
#define SNES_BENCH_CPU_H

#include <stdbool.h>
#include <stdint.h>

enum { CPU816_ADDRESS_MASK = 0xFFFFFF };

enum cpu816_flag {
    P816_CARRY = 0x01,
    P816_ZERO = 0x02,
    P816_NO_IRQ = 0x04,
    P816_DECIMAL = 0x08,
    P816_SHORT_INDEX = 0x10, /* X; in emulation mode always set, and pushed as B */
    P816_SHORT_A = 0x20,     /* M */
    P816_OVERFLOW = 0x40,
    P816_NEGATIVE = 0x80,
};

/* The native vectors. Those of emulation mode are 16 higher, and there BRK shares IRQ's. */
enum cpu816_vector {
    VECTOR816_NONE = 0,
    VECTOR816_COP = 0xFFE4,
    VECTOR816_BRK = 0xFFE6,
    VECTOR816_NMI = 0xFFEA,
    VECTOR816_RESET = 0xFFEC,
    VECTOR816_IRQ = 0xFFEE,
};

enum cpu816_mode {
    MODE816_IMPLIED,
    MODE816_ACCUMULATOR,
    MODE816_IMMEDIATE_M, /* as wide as A */
    MODE816_IMMEDIATE_X, /* as wide as X and Y */
    MODE816_IMMEDIATE_BYTE,
    MODE816_SIGNATURE, /* a byte that is ignored */
    MODE816_WORD,
    MODE816_DIRECT,
    MODE816_DIRECT_X,
    MODE816_DIRECT_Y,
    MODE816_INDIRECT,
    MODE816_X_INDIRECT,
    MODE816_INDIRECT_Y,
    MODE816_INDIRECT_LONG,
    MODE816_INDIRECT_LONG_Y,
    MODE816_ABSOLUTE,
    MODE816_ABSOLUTE_X,
    MODE816_ABSOLUTE_Y,
    MODE816_LONG,
    MODE816_LONG_X,
    MODE816_STACK,
    MODE816_STACK_INDIRECT_Y,
    MODE816_RELATIVE,
    MODE816_RELATIVE_LONG,
    MODE816_TARGET, /* an absolute address in the program's bank */
    MODE816_VECTOR,
    MODE816_VECTOR_X,
    MODE816_VECTOR_LONG,
    MODE816_BANKS,
};

/* Such as OP816_nop_IMPLIED. */
enum cpu816_opcode {
#define OPCODE(byte, operation, mode) OP816_##operation##_##mode = (byte),
#include "tools/snes-bench/opcodes.def"
#undef OPCODE
};

struct cpu816_bus {
    uint8_t (*fetch)(void *context, uint32_t address); /* of an opcode or its operand */
    uint8_t (*read)(void *context, uint32_t address);
    void (*write)(void *context, uint32_t address, uint8_t value);
    void (*idle)(void *context);
    void *context;
};

struct cpu816 {
    uint16_t a, x, y, s, d, pc;
    uint8_t p, program_bank, data_bank;
    bool emulation;

    bool nmi, irq;              /* the machine sets these; taking an NMI clears the first */
    enum cpu816_vector pending; /* what they asked for as the latest cycle began */
    bool waiting, stopped;      /* by WAI, and by STP */
    uint8_t opcode;             /* the latest */
    struct cpu816_bus bus;
};

/* Runs the reset sequence, which ends by reading the vector. */
void cpu816_reset(struct cpu816 *cpu);
/* Runs one cycle of waiting; or else enters the pending interrupt; or else runs an instruction. */
void cpu816_step(struct cpu816 *cpu);

static inline uint32_t cpu816_place(const struct cpu816 *cpu)
{
    return (uint32_t)cpu->program_bank << 16 | cpu->pc;
}

#endif
