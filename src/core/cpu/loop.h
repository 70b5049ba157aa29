/* The CPU's loop. Each loop_*.c compiles it once, after defining LOOP_NAME and LOOP_HOOKS.
 *
 * Every opcode ends in a jump of its own to the next. One shared `switch` was up to a third
 * slower, by an amount that changed with the code's alignment. */
#if defined __GNUC__ && !defined __clang__
/* As GCC's manual advises for computed gotos; and each opcode starts a block of fetched code. */
#pragma GCC optimize("no-gcse", "no-crossjumping", "align-jumps=32")
#endif

#include "core/cpu/operations.h"
#include <string.h>

enum {
    CODE_CYCLES = CPU_CYCLE_OPCODE | CPU_CYCLE_OPERAND | CPU_CYCLE_DUMMY,
    PLAIN_CODE_END = CPU_DECODED_START - 2, /* an instruction that starts earlier is all in RAM */
    /* Code that starts earlier cannot run on to there in one run of the clock. */
    NEAR_CODE_END = PLAIN_CODE_END - CLOCK_SPAN / BUS_PAGE_MODE_TICKS,
};

ALWAYS_INLINE uint32_t four_bytes(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Only jumps test the PC. Near the end of RAM, the limit is brought forward instead, to a tick
 * before which the CPU cannot run on to PLAIN_CODE_END. */
ALWAYS_INLINE void hold_short_of_hardware(const struct core *c)
{
    struct cpu_clock *clock = &c->bus->clock;
    size_t room = c->pc < PLAIN_CODE_END ? PLAIN_CODE_END - c->pc : 0;
    clock->held_limit = clock->limit;
    clock->limit = (size_t)earlier(clock->limit, c->ticks + room * BUS_PAGE_MODE_TICKS);
}

/* `spare` holds an instruction that is not in plain RAM. */
ALWAYS_INLINE void look_at_code(struct core *c, uint8_t spare[3])
{
    c->code = c->ram + c->pc;
    if (LIKELY(c->pc < NEAR_CODE_END))
        return;
    if (c->hooks != ALL_HOOKS)
        hold_short_of_hardware(c);
    if (c->pc < PLAIN_CODE_END)
        return;
    store_tick(c, c->ticks);
    if (UNLIKELY(c->pc < CPU_CHIPS_END))
        tell_alarm(c);
    uint32_t bytes = c->bus->code(c->bus->context, (uint16_t)c->pc);
    for (unsigned i = 0; i < 3; i++)
        spare[i] = (uint8_t)(bytes >> 8 * i);
    c->code = spare;
}

/* Returns false if a watcher stops the CPU before the instruction. */
ALWAYS_INLINE bool announce(struct core *c)
{
    if (c->hooks == NO_HOOKS)
        return true;
    c->bus->instruction_address = (uint16_t)c->pc;
    if (c->hooks == ALL_HOOKS)
        c->code_watched = c->pc > UINT16_MAX - 3 ||
                          four_bytes(c->bus->watched + c->pc) & CODE_CYCLES * 0x01010101U;
    if (!is_watched(c, CPU_WATCH_ARRIVAL, (uint16_t)c->pc))
        return true;
    store_core(c, c->ticks);
    return c->bus->arrival(c->bus->context);
}

ALWAYS_INLINE void begin_instruction(struct core *c)
{
    begin_stream(c);
    c->jumped = c->polled_oddly = false;
    if (c->hooks != ALL_HOOKS)
        c->page_open = false; /* `ticks` has taken it in */
    fetch(c, CPU_CYCLE_OPCODE);
}

/* Returns true, with the next instruction ready, unless something may come between the two. */
ALWAYS_INLINE bool end_instruction(struct core *c)
{
    const struct cpu_clock *clock = &c->bus->clock;
    if (c->hooks != ALL_HOOKS && c->streaming) {
        size_t price = stream_price(c, c->streamed);
        c->page_open = price - stream_price(c, c->streamed - 1) == BUS_PAGE_MODE_TICKS;
        c->ticks += price;
    } else if (c->hooks != ALL_HOOKS) {
        c->ticks++;
    }
    go_on_at(c, c->pc + c->fetched);
    if (c->hooks == ALL_HOOKS || c->polled_oddly || UNLIKELY(c->ticks >= clock->limit) ||
        (c->jumped && UNLIKELY(c->pc >= NEAR_CODE_END)) ||
        is_watched(c, CPU_WATCH_ARRIVAL, (uint16_t)c->pc))
        return false;
    if (c->hooks != NO_HOOKS)
        c->bus->instruction_address = (uint16_t)c->pc;
    c->code = c->ram + c->pc;
    return true;
}

/* Returns false if the run is over. */
ALWAYS_INLINE bool between_instructions(struct core *c)
{
    /* Otherwise GCC keeps the limit in a register at every instruction, for use here. */
    volatile struct cpu_clock *clock = &c->bus->clock;
    if (c->hooks != ALL_HOOKS)
        c->ticks -= !c->page_open;
    go_on_at(c, (uint16_t)c->pc);
    if (clock->held_limit && clock->limit)
        clock->limit = clock->held_limit;
    clock->held_limit = 0;
    if (c->ticks < clock->limit)
        return true;
    clock->ticks = c->ticks;
    if (c->hooks == NO_HOOKS)
        c->bus->instruction_address = (uint16_t)c->pc;
    bool goes_on = c->bus->yield(c->bus->context, c->page_open);
    c->ticks = clock->ticks;
    c->page_open = c->cpu->page_open;
    c->prices = cpu_prices(c->cpu, c->bus);
    return goes_on;
}

enum loop_end LOOP_NAME(struct cpu *cpu, struct cpu_bus *bus)
{
    static const void *const opcodes[] = {
#define OPCODE(byte, operation, mode) [byte] = &&opcode_##byte,
#include "core/cpu/opcodes.def"
#undef OPCODE
    };
    if (!bus->opcodes[LOOP_HOOKS][0])
        memcpy(bus->opcodes[LOOP_HOOKS], opcodes, sizeof opcodes);
    uint8_t spare[3];
    struct core c = load_core(cpu, bus, LOOP_HOOKS);
    c.prices = cpu_prices(cpu, bus);
    while (!(c.pc == CPU_END_OF_CALL && bus->in_call) && announce(&c)) {
        cpu->poll = CPU_POLL_AS_FLAGGED;
        look_at_code(&c, spare);
        if (c.hooks != ALL_HOOKS)
            c.ticks += !c.page_open;
        goto * bus->opcodes[LOOP_HOOKS][*c.code];

        /* A branch has an end for each way that it can go, so that the host predicts them apart. */
#define OPCODE(byte, operation, mode)                                                              \
    opcode_##byte : tell_step(&c, byte);                                                           \
    begin_instruction(&c);                                                                         \
    op_##operation(&c, mode);                                                                      \
    if (((mode) == RELATIVE || (mode) == IMMEDIATE) && c.streaming) {                              \
        if (end_instruction(&c))                                                                   \
            goto * bus->opcodes[LOOP_HOOKS][*c.code];                                              \
    } else if (end_instruction(&c)) {                                                              \
        goto * bus->opcodes[LOOP_HOOKS][*c.code];                                                  \
    }                                                                                              \
    goto between;
#include "core/cpu/opcodes.def" /* NOLINT(readability-duplicate-include) */
#undef OPCODE

    between:;
        bool goes_on = between_instructions(&c);
        if (!goes_on || bus->hooks != c.hooks) {
            store_registers(&c);
            return goes_on ? LOOP_HANDED_OVER : LOOP_YIELDED;
        }
    }
    store_registers(&c);
    bus->clock.ticks = c.ticks;
    return LOOP_STOPPED;
}
