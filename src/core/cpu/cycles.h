/* The CPU's bus cycles and addressing modes: what each access costs, and at which tick it falls.
 *
 * Everything here is inlined into the loop with the mode and `hooks` as constants, so that
 * `struct core` lives in the host's registers and unused branches vanish. */
#ifndef CPU_CYCLES_H
#define CPU_CYCLES_H

#include "core/base/compiler.h"
#include "core/cpu/cpu.h"
#include "core/cpu/modes.h"

enum loop_end { LOOP_YIELDED, LOOP_STOPPED, LOOP_HANDED_OVER };

enum loop_end cpu_loop_plain(struct cpu *cpu, struct cpu_bus *bus);
enum loop_end cpu_loop_light(struct cpu *cpu, struct cpu_bus *bus);
enum loop_end cpu_loop_full(struct cpu *cpu, struct cpu_bus *bus);

/* An instruction starts with its *stream*: up to three cycles that read on from the opcode. Only
 * they can be in page mode. With ALL_HOOKS each is timed as it comes. Otherwise `ticks` stands
 * still until the stream ends, and already has the tick by which the opcode's cycle is slower than
 * page mode, if it is. So no instruction needs to know how the one before it ended. */
struct core {
    size_t ticks;        /* as in the clock */
    size_t pc;           /* of the current instruction */
    const uint8_t *code; /* its bytes */
    unsigned a, x, y, s; /* each is a byte */
    unsigned carry;
    unsigned overflow; /* V is bit 7 */
    unsigned nz;       /* Z is set if the low byte is 0, and N if bit 7 of either byte is */
    unsigned modes;    /* D and I */
    uint8_t *ram;
    struct cpu *cpu;
    struct cpu_bus *bus;
    const struct stream_prices *prices;
    bool page_open; /* kept within an instruction only with ALL_HOOKS */

    /* The compiler works these out for each opcode. */
    enum cpu_hooks hooks;
    unsigned fetched;  /* how many of the instruction's bytes have been used */
    unsigned streamed; /* how many cycles its stream has had */
    bool streaming;    /* and that it has had no others */
    bool jumped;
    bool polled_oddly; /* this instruction has set cpu->poll */

    bool code_watched; /* the watch map may have a bit for the instruction's bytes */
};

void cpu_tell_look(const struct cpu_bus *bus, enum cpu_cycle kind, uint16_t address);

ALWAYS_INLINE uint16_t next_address(const struct core *c)
{
    return (uint16_t)(c->pc + c->fetched);
}

ALWAYS_INLINE uint16_t on_path(const struct core *c, uint16_t address)
{
    if (c->hooks != NO_HOOKS)
        c->bus->path = cpu_path_with(c->bus->path, c->pc << 16 | address);
    return address;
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
    return (uint8_t)(c->modes | (c->overflow >> 1 & CPU_FLAG_V) | CPU_FLAG_UNUSED | CPU_FLAG_B |
                     (is_negative(c) ? CPU_FLAG_N : 0) | (is_zero(c) ? CPU_FLAG_Z : 0) | c->carry);
}

ALWAYS_INLINE void set_status(struct core *c, uint8_t p)
{
    c->modes = p & (CPU_FLAG_D | CPU_FLAG_I);
    c->carry = p & CPU_FLAG_C;
    c->overflow = (unsigned)p << 1;
    c->nz = (p & 0x80U) << 8 | !(p & CPU_FLAG_Z);
}

ALWAYS_INLINE struct core load_core(struct cpu *cpu, struct cpu_bus *bus, enum cpu_hooks hooks)
{
    struct core c = {
        .ticks = bus->clock.ticks,
        .pc = cpu->pc,
        .page_open = cpu->page_open,
        .a = cpu->a,
        .x = cpu->x,
        .y = cpu->y,
        .s = cpu->s,
        .ram = bus->ram,
        .cpu = cpu,
        .bus = bus,
        .hooks = hooks,
        .code_watched = hooks == ALL_HOOKS,
    };
    set_status(&c, cpu->p);
    return c;
}

/* Where the cycle that has just ended started, if it had no wait. With ALL_HOOKS the clock has no
 * bursts, so this need not be exact. */
ALWAYS_INLINE size_t cycle_start(const struct core *c)
{
    return c->ticks - BUS_NORMAL_TICKS;
}

ALWAYS_INLINE void store_tick(const struct core *c, size_t start)
{
    c->cpu->now = clock_tick(&c->bus->clock, start, c->ticks);
}

ALWAYS_INLINE void store_registers(const struct core *c)
{
    /* Otherwise GCC merges these stores, and packs the registers for them at every instruction. */
    volatile struct cpu *cpu = c->cpu;
    cpu->pc = next_address(c);
    cpu->page_open = c->page_open;
    cpu->a = (uint8_t)c->a;
    cpu->x = (uint8_t)c->x;
    cpu->y = (uint8_t)c->y;
    cpu->s = (uint8_t)c->s;
    cpu->p = status(c);
}

ALWAYS_INLINE void store_core(const struct core *c, size_t start)
{
    store_tick(c, start);
    store_registers(c);
}

ALWAYS_INLINE bool is_watched(const struct core *c, unsigned kind, uint16_t address)
{
    bool hooked =
        c->hooks == ALL_HOOKS || (c->hooks == LIGHT_HOOKS && kind & cpu_light_watches(address));
    return hooked && UNLIKELY(c->bus->watched[address] & kind);
}

ALWAYS_INLINE void tell_cycle(const struct core *c, enum cpu_cycle kind, uint16_t address,
                              uint8_t value, uint8_t old, size_t start)
{
    if (is_watched(c, kind, address)) {
        /* A callback may have started the clock anew. */
        store_core(c, (size_t)earlier(start, cycle_start(c)));
        c->bus->cycle(c->bus->context, kind, address, value, old);
    }
}

/* For a cycle whose byte the CPU has no need to read. */
ALWAYS_INLINE void tell_look(const struct core *c, enum cpu_cycle kind, uint16_t address)
{
    store_tick(c, cycle_start(c));
    cpu_tell_look(c->bus, kind, address);
}

ALWAYS_INLINE void tell_flow(const struct core *c, enum cpu_flow kind)
{
    if (c->hooks != NO_HOOKS) {
        store_core(c, cycle_start(c));
        c->bus->flow(c->bus->context, kind);
    }
}

/* For a moment inside the stream, which the faster loops do not time. All three give the same tick:
 * that at which the opcode's cycle would have started in page mode, and 4 for each that has ended.
 */
ALWAYS_INLINE void store_stream_tick(const struct core *c, unsigned cycles)
{
    size_t ahead =
        c->hooks != ALL_HOOKS ? (size_t)cycles * BUS_PAGE_MODE_TICKS : !cycles && !c->page_open;
    c->cpu->now = clock_tick(&c->bus->clock, c->ticks - 1, c->ticks + ahead);
}

ALWAYS_INLINE void tell_step(const struct core *c, uint8_t opcode)
{
    if (c->hooks != NO_HOOKS && c->bus->steps) {
        store_stream_tick(c, 0);
        c->cpu->s = (uint8_t)c->s;
        c->bus->steps[opcode](c->bus->step_context, c->code, c->pc, c->a, c->x, c->y);
    }
}

ALWAYS_INLINE void tell_alarm(const struct core *c)
{
    if (c->bus->alarm) {
        store_registers(c);
        c->bus->alarm(c->bus->context, (uint16_t)c->pc);
    }
}

/* The byte at an address, without a cycle. */
ALWAYS_INLINE uint8_t look(const struct core *c, uint16_t address)
{
    if (LIKELY(address < CPU_DECODED_START))
        return c->ram[address];
    store_tick(c, cycle_start(c));
    return (uint8_t)c->bus->code(c->bus->context, address);
}

/* With ALL_HOOKS: lets others have the bus first, and then takes a cycle. */
ALWAYS_INLINE void take_cycle(struct core *c)
{
    struct cpu_bus *bus = c->bus;
    if (UNLIKELY(c->ticks >= bus->clock.limit)) {
        bus->clock.ticks = c->ticks;
        c->page_open = bus->cut_in(bus->context, c->page_open);
        c->ticks = bus->clock.ticks;
    }
    c->ticks += bus_cycle_ticks(c->page_open);
}

/* The stream */

ALWAYS_INLINE void begin_stream(struct core *c)
{
    c->fetched = c->streamed = 0;
    c->streaming = true;
}

/* The cycle that reads the instruction's next byte. */
ALWAYS_INLINE void stream_cycle(struct core *c, enum cpu_cycle kind)
{
    if (c->hooks == ALL_HOOKS) {
        uint16_t address = next_address(c);
        take_cycle(c);
        c->page_open = c->streaming && c->cpu->page_mode &&
                       bus_leaves_page_open(address, c->streamed == 0, c->bus->irq_seen);
        if (UNLIKELY(c->code_watched))
            tell_look(c, kind, address);
    } else if (!c->streaming) {
        c->ticks += BUS_NORMAL_TICKS;
    }
    c->streamed += c->streaming;
}

/* Without ALL_HOOKS: the price of the stream's first `cycles`. */
ALWAYS_INLINE size_t stream_price(const struct core *c, unsigned cycles)
{
    return cycles ? c->prices->rows[cycles - 1][(uint8_t)c->pc][c->ticks] : 0;
}

ALWAYS_INLINE void end_stream(struct core *c)
{
    if (c->hooks != ALL_HOOKS && c->streaming)
        c->ticks += stream_price(c, c->streamed - 1) + BUS_PAGE_MODE_TICKS;
    c->streaming = c->page_open = false;
}

ALWAYS_INLINE uint8_t fetch(struct core *c, enum cpu_cycle kind)
{
    stream_cycle(c, kind);
    return c->code[c->fetched++];
}

ALWAYS_INLINE uint8_t fetch_operand(struct core *c)
{
    return fetch(c, CPU_CYCLE_OPERAND);
}

ALWAYS_INLINE uint16_t fetch_address(struct core *c)
{
    uint8_t low = fetch_operand(c);
    return (uint16_t)(low | fetch_operand(c) << 8);
}

ALWAYS_INLINE void tell_dummy(const struct core *c, uint16_t address)
{
    if (is_watched(c, CPU_CYCLE_DUMMY, address))
        tell_look(c, CPU_CYCLE_DUMMY, address);
}

/* Measured: a dummy read of the next byte belongs to the stream like any other. */
ALWAYS_INLINE void idle_on_next_byte(struct core *c)
{
    stream_cycle(c, CPU_CYCLE_DUMMY);
}

ALWAYS_INLINE void go_on_at(struct core *c, size_t address)
{
    c->pc = address;
    c->fetched = 0;
}

/* Measured by 42Bastian: even a jump to the next instruction ends page mode. */
ALWAYS_INLINE void jump(struct core *c, uint16_t target)
{
    end_stream(c);
    go_on_at(c, on_path(c, target));
    c->jumped = true;
}

/* A jump that is no branch. After a crash, the latest is the one that went astray. */
ALWAYS_INLINE void leap(struct core *c, uint16_t target)
{
    /* Otherwise GCC packs the two for one store, which takes longer. */
    volatile struct cpu_leap *last = &c->bus->last_leap;
    last->from = (uint16_t)c->pc;
    last->to = target;
    jump(c, target);
}

/* Data cycles */

ALWAYS_INLINE void data_cycle(struct core *c)
{
    end_stream(c);
    if (c->hooks == ALL_HOOKS)
        take_cycle(c);
    else
        c->ticks += BUS_NORMAL_TICKS;
}

ALWAYS_INLINE void idle_at(struct core *c, uint16_t address)
{
    data_cycle(c);
    tell_dummy(c, address);
}

ALWAYS_INLINE const struct cpu_page *page_of(const struct core *c, size_t address)
{
    return c->bus->pages[address / CPU_PAGE_SIZE];
}

ALWAYS_INLINE void before_callback(const struct core *c)
{
    c->bus->clock.ticks = c->ticks;
    if (c->hooks != NO_HOOKS) {
        c->cpu->a = (uint8_t)c->a; /* the mask of a BIT or an AND: it tells what a read is after */
        c->cpu->s = (uint8_t)c->s;
    }
}

ALWAYS_INLINE void after_callback(struct core *c)
{
    c->ticks = c->bus->clock.ticks;
}

ALWAYS_INLINE uint8_t read_as(struct core *c, enum cpu_cycle kind, uint16_t address)
{
    uint8_t value;
    data_cycle(c);
    size_t start = cycle_start(c);
    if (LIKELY(address < CPU_DECODED_START)) {
        value = c->ram[address];
    } else {
        if (c->hooks == NO_HOOKS)
            c->bus->instruction_address = (uint16_t)c->pc;
        before_callback(c);
        value = page_of(c, address)->read[(uint8_t)address](c->bus->context, address);
        after_callback(c);
    }
    tell_cycle(c, kind, address, value, 0, start);
    return value;
}

/* A read whose value is not used. The hardware sees it all the same. */
ALWAYS_INLINE void read_in_vain(struct core *c, uint16_t address)
{
    end_stream(c);
    if (c->hooks == NO_HOOKS &&
        (LIKELY(address < CPU_DECODED_START) || page_of(c, address)->inert[(uint8_t)address]))
        data_cycle(c);
    else
        read_as(c, CPU_CYCLE_DUMMY, address);
}

ALWAYS_INLINE uint8_t read_byte(struct core *c, uint16_t address)
{
    return read_as(c, CPU_CYCLE_READ, address);
}

/* From the zero page or the stack. */
ALWAYS_INLINE uint8_t read_low(struct core *c, uint16_t address)
{
    data_cycle(c);
    tell_cycle(c, CPU_CYCLE_READ, address, c->ram[address], 0, cycle_start(c));
    return c->ram[address];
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
    size_t start = cycle_start(c);
    uint8_t old = is_watched(c, CPU_CYCLE_WRITE, address) ? look(c, address) : 0;
    const struct cpu_page *page = low ? NULL : page_of(c, address);
    if (LIKELY(!page)) {
        c->ram[address] = value;
    } else {
        before_callback(c);
        page->write[(uint8_t)address](c->bus->context, address, value);
        after_callback(c);
    }
    tell_cycle(c, CPU_CYCLE_WRITE, address, value, old, start);
}

ALWAYS_INLINE uint16_t stack_top(const struct core *c)
{
    return (uint16_t)(CPU_STACK_PAGE + c->s);
}

ALWAYS_INLINE void push(struct core *c, unsigned value)
{
    uint16_t address = stack_top(c);
    c->s = (uint8_t)(c->s - 1);
    write_byte(c, address, (uint8_t)value, true);
}

ALWAYS_INLINE uint8_t pull(struct core *c)
{
    c->s = (uint8_t)(c->s + 1);
    return read_low(c, stack_top(c));
}

/* Addressing modes */

ALWAYS_INLINE bool crosses_page(uint16_t base, unsigned index)
{
    return (base & 0xFFU) + index > 0xFF;
}

ALWAYS_INLINE void idle_on_last_byte(struct core *c)
{
    idle_at(c, next_address(c) - 1);
}

/* Indexing takes a cycle when it crosses a page, and for a store always. Measured: within
 * a page, a store spends that cycle reading its target. */
ALWAYS_INLINE uint16_t absolute_indexed(struct core *c, unsigned index, bool always_idle)
{
    uint16_t base = fetch_address(c), address = on_path(c, (uint16_t)(base + index));
    end_stream(c);
    if (crosses_page(base, index))
        idle_on_last_byte(c);
    else if (always_idle)
        read_in_vain(c, address);
    return address;
}

ALWAYS_INLINE uint8_t zero_page_indexed(struct core *c, unsigned index)
{
    uint8_t base = fetch_operand(c);
    idle_on_next_byte(c); /* inferred: 42Bastian's LDA zp,x takes just as long as his ADC abs */
    return (uint8_t)on_path(c, (uint8_t)(base + index));
}

ALWAYS_INLINE uint16_t zero_page_pointer(struct core *c, uint8_t address)
{
    return on_path(c, read_pair(c, address, (uint8_t)(address + 1)));
}

ALWAYS_INLINE uint16_t indirect_indexed(struct core *c, bool always_idle)
{
    uint8_t pointer = fetch_operand(c);
    uint16_t base = zero_page_pointer(c, pointer);
    if (always_idle || crosses_page(base, c->y))
        idle_at(c, (uint8_t)(pointer + 1));
    return on_path(c, (uint16_t)(base + c->y));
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
        return indirect_indexed(c, always_idle);
    case ABSOLUTE_X:
        return absolute_indexed(c, c->x, always_idle);
    case ABSOLUTE_Y:
        return absolute_indexed(c, c->y, always_idle);
    default:
        return fetch_address(c);
    }
}

ALWAYS_INLINE uint8_t load_operand(struct core *c, enum mode mode)
{
    return mode == IMMEDIATE ? fetch_operand(c) : read_byte(c, effective_address(c, mode, false));
}

ALWAYS_INLINE void store_operand(struct core *c, enum mode mode, unsigned value)
{
    write_byte(c, effective_address(c, mode, true), (uint8_t)value, is_in_zero_page(mode));
}

/* The two halves of a read-modify-write, which reads its operand twice. Measured: unlike on other
 * 65C02s, even INC and DEC spend no cycle on indexing within a page. */
struct modified {
    uint16_t address;
    uint8_t value;
};

ALWAYS_INLINE struct modified begin_modify(struct core *c, enum mode mode)
{
    if (mode == ACCUMULATOR) {
        idle_on_next_byte(c);
        return (struct modified){0, (uint8_t)c->a};
    }
    uint16_t address = effective_address(c, mode, false);
    uint8_t value = read_byte(c, address);
    read_in_vain(c, address);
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
