/* The 65C816's cycles, stack and addressing modes. Only cpu.c includes this. */
#ifndef SNES_BENCH_MODES_H
#define SNES_BENCH_MODES_H

#include "tools/snes-bench/cpu.h"

/* Cycles */

/* An instruction is followed by the interrupt that was due before its last cycle. So CLI, SEI, PLP,
 * REP and SEP take effect one instruction late. */
static inline void sample_interrupts(struct cpu816 *cpu)
{
    bool irq = cpu->irq && !(cpu->p & P816_NO_IRQ);
    cpu->pending = cpu->nmi ? VECTOR816_NMI : irq ? VECTOR816_IRQ : VECTOR816_NONE;
}

static inline void idle(struct cpu816 *cpu)
{
    sample_interrupts(cpu);
    cpu->bus.idle(cpu->bus.context);
}

static inline unsigned read_byte(struct cpu816 *cpu, uint32_t address)
{
    sample_interrupts(cpu);
    return cpu->bus.read(cpu->bus.context, address & CPU816_ADDRESS_MASK);
}

static inline void write_byte(struct cpu816 *cpu, uint32_t address, unsigned value)
{
    sample_interrupts(cpu);
    cpu->bus.write(cpu->bus.context, address & CPU816_ADDRESS_MASK, (uint8_t)value);
}

static inline unsigned fetch(struct cpu816 *cpu)
{
    uint32_t place = cpu816_place(cpu);
    sample_interrupts(cpu);
    cpu->pc++;
    return cpu->bus.fetch(cpu->bus.context, place);
}

static inline unsigned fetch_word(struct cpu816 *cpu)
{
    unsigned low = fetch(cpu);
    return low | fetch(cpu) << 8;
}

static inline uint32_t fetch_long(struct cpu816 *cpu)
{
    unsigned low = fetch_word(cpu);
    return low | fetch(cpu) << 16;
}

/* The stack. In emulation mode the 6502's instructions keep it in page 1. The 65C816's own let it
 * run freely, and it goes back there when they end. */

static inline void confine_stack(struct cpu816 *cpu)
{
    if (cpu->emulation)
        cpu->s = 0x100 | (cpu->s & 0xFF);
}

static inline void push_freely(struct cpu816 *cpu, unsigned value)
{
    write_byte(cpu, cpu->s--, value);
}

static inline void push_word_freely(struct cpu816 *cpu, unsigned value)
{
    push_freely(cpu, value >> 8);
    push_freely(cpu, value);
}

static inline unsigned pull_freely(struct cpu816 *cpu)
{
    return read_byte(cpu, ++cpu->s);
}

static inline unsigned pull_word_freely(struct cpu816 *cpu)
{
    unsigned low = pull_freely(cpu);
    return low | pull_freely(cpu) << 8;
}

static inline void push(struct cpu816 *cpu, unsigned value, bool wide)
{
    if (wide) {
        push_freely(cpu, value >> 8);
        confine_stack(cpu);
    }
    push_freely(cpu, value);
    confine_stack(cpu);
}

static inline unsigned pull(struct cpu816 *cpu, bool wide)
{
    unsigned value = 0;
    for (unsigned shift = 0; shift <= (wide ? 8 : 0); shift += 8) {
        cpu->s++;
        confine_stack(cpu);
        value |= read_byte(cpu, cpu->s) << shift;
    }
    return value;
}

/* Addressing modes */

/* Where the two bytes of a value are. */
struct location {
    uint32_t low, high;
};

static inline struct location within_bank(unsigned bank, unsigned address)
{
    return (struct location){bank << 16 | (address & 0xFFFF),
                             bank << 16 | ((address + 1) & 0xFFFF)};
}

static inline struct location across_banks(uint32_t address)
{
    return (struct location){address, address + 1};
}

static inline struct location within_page(unsigned address)
{
    return (struct location){address, (address & 0xFF00) | ((address + 1) & 0xFF)};
}

static inline unsigned read_at(struct cpu816 *cpu, struct location at, bool wide)
{
    unsigned low = read_byte(cpu, at.low);
    return wide ? low | read_byte(cpu, at.high) << 8 : low;
}

static inline uint32_t read_long_pointer(struct cpu816 *cpu, unsigned address)
{
    unsigned low = read_at(cpu, within_bank(0, address), true);
    return low | read_byte(cpu, (address + 2) & 0xFFFF) << 16;
}

/* A direct page that does not start on a page costs a cycle. */
static inline unsigned fetch_direct_offset(struct cpu816 *cpu)
{
    unsigned offset = fetch(cpu);
    if (cpu->d & 0xFF)
        idle(cpu);
    return offset;
}

/* One that does, in emulation mode, wraps as the 6502's zero page does. */
static inline struct location direct(const struct cpu816 *cpu, unsigned offset)
{
    if (cpu->emulation && !(cpu->d & 0xFF))
        return within_page(cpu->d | (offset & 0xFF));
    return within_bank(0, cpu->d + offset);
}

static inline struct location direct_indexed(struct cpu816 *cpu, unsigned index)
{
    unsigned offset = fetch_direct_offset(cpu);
    idle(cpu);
    return direct(cpu, offset + index);
}

static inline struct location in_data_bank(const struct cpu816 *cpu, unsigned address)
{
    return across_banks(((uint32_t)cpu->data_bank << 16) + address);
}

/* Only a read, with an 8-bit index that stays in the page, saves the cycle of the addition. */
static inline struct location indexed(struct cpu816 *cpu, unsigned base, unsigned index,
                                      bool writes)
{
    if (writes || !(cpu->p & P816_SHORT_INDEX) || (base ^ (base + index)) >> 8)
        idle(cpu);
    return in_data_bank(cpu, base + index);
}

static inline struct location stack_relative(struct cpu816 *cpu)
{
    unsigned offset = fetch(cpu);
    idle(cpu);
    return within_bank(0, cpu->s + offset);
}

/* In emulation mode this pointer stays in its page wherever the direct page starts. The data sheet
 * does not say so; gilyon's cputest does. */
static inline struct location x_indirect(struct cpu816 *cpu)
{
    struct location pointer = direct_indexed(cpu, cpu->x);
    return in_data_bank(cpu,
                        read_at(cpu, cpu->emulation ? within_page(pointer.low) : pointer, true));
}

static inline unsigned direct_pointer(struct cpu816 *cpu)
{
    return read_at(cpu, direct(cpu, fetch_direct_offset(cpu)), true);
}

/* Runs the cycles that come between the opcode and the data. */
static struct location locate(struct cpu816 *cpu, enum cpu816_mode mode, bool writes)
{
    switch (mode) {
    case MODE816_DIRECT:
        return direct(cpu, fetch_direct_offset(cpu));
    case MODE816_DIRECT_X:
        return direct_indexed(cpu, cpu->x);
    case MODE816_DIRECT_Y:
        return direct_indexed(cpu, cpu->y);
    case MODE816_INDIRECT:
        return in_data_bank(cpu, direct_pointer(cpu));
    case MODE816_X_INDIRECT:
        return x_indirect(cpu);
    case MODE816_INDIRECT_Y:
        return indexed(cpu, direct_pointer(cpu), cpu->y, writes);
    case MODE816_INDIRECT_LONG:
        return across_banks(read_long_pointer(cpu, cpu->d + fetch_direct_offset(cpu)));
    case MODE816_INDIRECT_LONG_Y:
        return across_banks(read_long_pointer(cpu, cpu->d + fetch_direct_offset(cpu)) + cpu->y);
    case MODE816_ABSOLUTE_X:
        return indexed(cpu, fetch_word(cpu), cpu->x, writes);
    case MODE816_ABSOLUTE_Y:
        return indexed(cpu, fetch_word(cpu), cpu->y, writes);
    case MODE816_LONG:
        return across_banks(fetch_long(cpu));
    case MODE816_LONG_X:
        return across_banks(fetch_long(cpu) + cpu->x);
    case MODE816_STACK:
        return stack_relative(cpu);
    case MODE816_STACK_INDIRECT_Y: {
        unsigned base = read_at(cpu, stack_relative(cpu), true);
        return indexed(cpu, base, cpu->y, true);
    }
    default:
        return in_data_bank(cpu, fetch_word(cpu));
    }
}

static unsigned load(struct cpu816 *cpu, enum cpu816_mode mode, bool wide)
{
    if (mode == MODE816_IMMEDIATE_M || mode == MODE816_IMMEDIATE_X)
        return wide ? fetch_word(cpu) : fetch(cpu);
    return read_at(cpu, locate(cpu, mode, false), wide);
}

static void store(struct cpu816 *cpu, enum cpu816_mode mode, unsigned value, bool wide)
{
    struct location at = locate(cpu, mode, true);
    write_byte(cpu, at.low, value);
    if (wide)
        write_byte(cpu, at.high, value >> 8);
}

#endif
