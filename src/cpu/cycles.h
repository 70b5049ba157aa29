/* The CPU's bus cycles and addressing modes: what each access costs, and at which tick it falls.
 *
 * Everything here is inlined into the loop with the mode and `hooks` as constants, so that
 * `struct core` lives in the host's registers and unused branches vanish. */
#ifndef CPU_CYCLES_H
#define CPU_CYCLES_H

#include "base/compiler.h"
#include "cpu/cpu.h"
#include "cpu/modes.h"

/* What a cycle in the instruction stream costs, by its address within 16 bytes. Specified:
 * Epyx 4.1.3. Measured (lynx-tests' page-mode guide): page mode does not reach across them. The
 * rows go on for the rest of an instruction that does. */
enum { PAGE_MODE_SPAN = 16 };
static const uint64_t normal_costs[] = {5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5};
static const uint64_t page_mode_costs[] = {5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 4, 4};

/* Which of the watchers' hooks are compiled in. */
enum hooks { NO_HOOKS, LIGHT_HOOKS, ALL_HOOKS };

void cpu_loop_plain(struct cpu *cpu, struct cpu_bus *bus);
void cpu_loop_light(struct cpu *cpu, struct cpu_bus *bus);
void cpu_loop_full(struct cpu *cpu, struct cpu_bus *bus);

struct core {
    uint64_t now;
    size_t pc;                  /* of the current instruction */
    unsigned fetched;           /* how many of its bytes have been used */
    uint32_t code;              /* its bytes, lowest first */
    const uint64_t *costs;      /* for the next stream cycle: normal ones after a data cycle */
    const uint64_t *open_costs; /* for a stream cycle that follows another */
    uint8_t a, x, y;
    bool carry;
    /* Z is set if the low byte is 0, and N if bit 7 of either byte is. S, V, D and I stay in cpu.
     */
    unsigned nz;
    uint8_t *ram;
    struct cpu *cpu;
    struct cpu_bus *bus;
    enum hooks hooks;
    bool code_watched; /* the watch map may have a bit for the instruction's bytes */
};

void cpu_tell_look(const struct cpu_bus *bus, enum cpu_cycle kind, uint16_t address);

ALWAYS_INLINE uint16_t next_address(const struct core *c)
{
    return (uint16_t)(c->pc + c->fetched);
}

ALWAYS_INLINE bool is_zero(const struct core *c)
{
    return !(c->nz & 0xFF);
}

ALWAYS_INLINE bool is_negative(const struct core *c)
{
    return c->nz & 0x8080;
}

ALWAYS_INLINE uint8_t status(const struct core *c)
{
    return (uint8_t)((c->cpu->p & (CPU_FLAG_V | CPU_FLAG_D | CPU_FLAG_I)) | CPU_FLAG_UNUSED |
                     CPU_FLAG_B | (is_negative(c) ? CPU_FLAG_N : 0) |
                     (is_zero(c) ? CPU_FLAG_Z : 0) | c->carry);
}

ALWAYS_INLINE void set_status(struct core *c, uint8_t p)
{
    c->cpu->p = p;
    c->carry = p & CPU_FLAG_C;
    c->nz = (p & 0x80U) << 8 | !(p & CPU_FLAG_Z);
}

ALWAYS_INLINE const uint64_t *open_costs_of(const struct cpu *cpu)
{
    return cpu->page_mode ? page_mode_costs : normal_costs;
}

ALWAYS_INLINE struct core load_core(struct cpu *cpu, struct cpu_bus *bus, enum hooks hooks)
{
    struct core c = {
        .now = cpu->now,
        .pc = cpu->pc,
        .costs = cpu->stream_open ? open_costs_of(cpu) : normal_costs,
        .open_costs = open_costs_of(cpu),
        .a = cpu->a,
        .x = cpu->x,
        .y = cpu->y,
        .ram = bus->ram,
        .cpu = cpu,
        .bus = bus,
        .hooks = hooks,
        .code_watched = hooks == ALL_HOOKS,
    };
    set_status(&c, cpu->p);
    return c;
}

ALWAYS_INLINE void store_core(const struct core *c)
{
    /* Otherwise GCC merges these stores, and packs the registers for them at every instruction. */
    volatile struct cpu *cpu = c->cpu;
    cpu->now = c->now;
    cpu->pc = next_address(c);
    cpu->stream_open = c->costs != normal_costs;
    cpu->a = c->a;
    cpu->x = c->x;
    cpu->y = c->y;
    cpu->p = status(c);
}

ALWAYS_INLINE bool is_watched(const struct core *c, unsigned kind, uint16_t address)
{
    bool hooked =
        c->hooks == ALL_HOOKS || (c->hooks == LIGHT_HOOKS && kind & cpu_light_watches(address));
    return hooked && UNLIKELY(c->bus->watched[address] & kind);
}

ALWAYS_INLINE void tell_cycle(const struct core *c, enum cpu_cycle kind, uint16_t address,
                              uint8_t value, uint8_t old)
{
    if (is_watched(c, kind, address)) {
        store_core(c);
        c->bus->cycle(c->bus->context, kind, address, value, old);
    }
}

/* For a cycle whose byte the CPU has no need to read. */
ALWAYS_INLINE void tell_look(const struct core *c, enum cpu_cycle kind, uint16_t address)
{
    c->cpu->now = c->now;
    cpu_tell_look(c->bus, kind, address);
}

ALWAYS_INLINE void tell_flow(const struct core *c, enum cpu_flow kind)
{
    if (c->hooks != NO_HOOKS) {
        store_core(c);
        c->bus->flow(c->bus->context, kind);
    }
}

/* The byte at an address, without a cycle. */
ALWAYS_INLINE uint8_t look(const struct core *c, uint16_t address)
{
    if (LIKELY(address < CPU_DECODED_START))
        return c->ram[address];
    c->cpu->now = c->now;
    return (uint8_t)c->bus->code(c->bus->context, address);
}

/* Cycles that read the instruction stream */

/* The cycle that reads byte `index` of the instruction, or the byte after it. */
ALWAYS_INLINE void stream_cycle(struct core *c, enum cpu_cycle kind, unsigned index)
{
    uint16_t address = (uint16_t)(c->pc + index);
    c->now += c->costs[c->pc % PAGE_MODE_SPAN + index];
    c->costs = c->open_costs;
    if (c->hooks == ALL_HOOKS && UNLIKELY(c->code_watched))
        tell_look(c, kind, address);
}

ALWAYS_INLINE uint8_t fetch(struct core *c, enum cpu_cycle kind)
{
    stream_cycle(c, kind, c->fetched);
    return (uint8_t)(c->code >> 8 * c->fetched++);
}

ALWAYS_INLINE uint8_t fetch_operand(struct core *c)
{
    return fetch(c, CPU_CYCLE_OPERAND);
}

ALWAYS_INLINE uint16_t fetch_address(struct core *c)
{
    fetch_operand(c);
    fetch_operand(c);
    return (uint16_t)(c->code >> 8);
}

ALWAYS_INLINE void tell_dummy(const struct core *c, uint16_t address)
{
    if (is_watched(c, CPU_CYCLE_DUMMY, address))
        tell_look(c, CPU_CYCLE_DUMMY, address);
}

/* A dummy cycle that reads the instruction stream is a page-mode cycle like any other. Inferred
 * from 42Bastian's timings of NOP, PHA and LDA zp,x, and his photographs of raster loops. */
ALWAYS_INLINE void idle_on_next_byte(struct core *c)
{
    stream_cycle(c, CPU_CYCLE_DUMMY, c->fetched);
}

ALWAYS_INLINE void idle_on_last_byte(struct core *c)
{
    stream_cycle(c, CPU_CYCLE_DUMMY, c->fetched - 1);
}

ALWAYS_INLINE void go_on_at(struct core *c, size_t address)
{
    c->pc = address;
    c->fetched = 0;
}

/* Measured by 42Bastian: even a jump to the next instruction ends page mode. */
ALWAYS_INLINE void jump(struct core *c, uint16_t target)
{
    go_on_at(c, target);
    c->costs = normal_costs;
}

/* Data cycles */

ALWAYS_INLINE void data_cycle(struct core *c)
{
    c->now += CPU_NORMAL_CYCLE_TICKS;
    c->costs = normal_costs;
}

ALWAYS_INLINE void idle_at(struct core *c, uint16_t address)
{
    data_cycle(c);
    tell_dummy(c, address);
}

ALWAYS_INLINE void prepare_decoded_access(const struct core *c)
{
    c->cpu->now = c->now;
    if (c->hooks != NO_HOOKS)
        c->cpu->a = c->a; /* the mask of a BIT or an AND: it tells what a read is after */
}

ALWAYS_INLINE uint8_t read_as(struct core *c, enum cpu_cycle kind, uint16_t address)
{
    uint8_t value;
    data_cycle(c);
    if (LIKELY(address < CPU_DECODED_START)) {
        value = c->ram[address];
    } else {
        prepare_decoded_access(c);
        value = c->bus->read(c->bus->context, address);
        c->now = c->cpu->now;
    }
    tell_cycle(c, kind, address, value, 0);
    return value;
}

ALWAYS_INLINE uint8_t read_byte(struct core *c, uint16_t address)
{
    return read_as(c, CPU_CYCLE_READ, address);
}

ALWAYS_INLINE uint16_t read_pair(struct core *c, uint16_t low_address, uint16_t high_address)
{
    uint8_t low = read_byte(c, low_address);
    return (uint16_t)(low | read_byte(c, high_address) << 8);
}

/* `low` promises that the address is in the zero page or the stack. */
ALWAYS_INLINE void write_byte(struct core *c, uint16_t address, uint8_t value, bool low)
{
    data_cycle(c);
    uint8_t old = is_watched(c, CPU_CYCLE_WRITE, address) ? look(c, address) : 0;
    if (low || LIKELY(address < CPU_DECODED_START && !c->bus->trapped[address / CPU_PAGE_SIZE])) {
        c->ram[address] = value;
    } else {
        prepare_decoded_access(c);
        c->bus->write(c->bus->context, address, value);
        c->now = c->cpu->now;
        c->open_costs = open_costs_of(c->cpu);
    }
    tell_cycle(c, CPU_CYCLE_WRITE, address, value, old);
}

ALWAYS_INLINE uint16_t stack_top(const struct core *c)
{
    return CPU_STACK_PAGE | c->cpu->s;
}

ALWAYS_INLINE void push(struct core *c, uint8_t value)
{
    uint16_t address = stack_top(c);
    c->cpu->s--;
    write_byte(c, address, value, true);
}

ALWAYS_INLINE uint8_t pull(struct core *c)
{
    c->cpu->s++;
    return read_byte(c, stack_top(c));
}

/* Addressing modes */

/* Indexing takes a cycle when it crosses a page, and for some instructions always. */
ALWAYS_INLINE uint16_t indexed(struct core *c, uint16_t base, uint8_t index, bool always_idle)
{
    if (always_idle || (base & 0xFF) + index > 0xFF)
        idle_on_last_byte(c);
    return (uint16_t)(base + index);
}

ALWAYS_INLINE uint8_t zero_page_indexed(struct core *c, uint8_t index)
{
    uint8_t base = fetch_operand(c);
    idle_on_next_byte(c); /* inferred: 42Bastian's LDA zp,x takes just as long as his ADC abs */
    return (uint8_t)(base + index);
}

ALWAYS_INLINE uint16_t zero_page_pointer(struct core *c, uint8_t address)
{
    return read_pair(c, address, (uint8_t)(address + 1));
}

ALWAYS_INLINE uint16_t effective_address(struct core *c, enum mode mode, bool always_idle)
{
    switch (mode) {
    case ZERO_PAGE:
        return fetch_operand(c);
    case ZERO_PAGE_X:
        return zero_page_indexed(c, c->x);
    case ZERO_PAGE_Y:
        return zero_page_indexed(c, c->y);
    case X_INDIRECT:
        return zero_page_pointer(c, zero_page_indexed(c, c->x));
    case INDIRECT:
        return zero_page_pointer(c, fetch_operand(c));
    case INDIRECT_Y:
        return indexed(c, zero_page_pointer(c, fetch_operand(c)), c->y, always_idle);
    case ABSOLUTE_X:
        return indexed(c, fetch_address(c), c->x, always_idle);
    case ABSOLUTE_Y:
        return indexed(c, fetch_address(c), c->y, always_idle);
    default:
        return fetch_address(c);
    }
}

ALWAYS_INLINE uint8_t load_operand(struct core *c, enum mode mode)
{
    return mode == IMMEDIATE ? fetch_operand(c) : read_byte(c, effective_address(c, mode, false));
}

ALWAYS_INLINE void store_operand(struct core *c, enum mode mode, uint8_t value)
{
    write_byte(c, effective_address(c, mode, true), value, is_in_zero_page(mode));
}

/* The two halves of a read-modify-write, which reads its operand twice. */
struct modified {
    uint16_t address;
    uint8_t value;
};

ALWAYS_INLINE struct modified begin_modify(struct core *c, enum mode mode, bool always_idle)
{
    if (mode == ACCUMULATOR) {
        idle_on_next_byte(c);
        return (struct modified){0, c->a};
    }
    uint16_t address = effective_address(c, mode, always_idle);
    uint8_t value = read_byte(c, address);
    read_as(c, CPU_CYCLE_DUMMY, address);
    return (struct modified){address, value};
}

ALWAYS_INLINE void end_modify(struct core *c, enum mode mode, struct modified operand,
                              unsigned result)
{
    if (mode == ACCUMULATOR)
        c->a = (uint8_t)result;
    else
        write_byte(c, operand.address, (uint8_t)result, is_in_zero_page(mode));
}

#endif
