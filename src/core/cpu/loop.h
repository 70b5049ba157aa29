/* The CPU's loop. Each loop_*.c compiles it once, after defining LOOP_NAME and LOOP_HOOKS.
 *
 * Every opcode ends in a jump of its own to the next. One shared `switch` was up to a third
 * slower, by an amount that changed with the code's alignment. */
#if defined __GNUC__ && !defined __clang__
/* As GCC's manual advises for computed gotos; and each opcode starts a block of fetched code. */
#pragma GCC optimize("no-gcse", "no-crossjumping", "align-jumps=32")
#endif

#include "core/cpu/operations.h"

enum {
    CODE_CYCLES = CPU_CYCLE_OPCODE | CPU_CYCLE_OPERAND | CPU_CYCLE_DUMMY,
    PLAIN_CODE_END = CPU_DECODED_START - 2, /* an instruction that starts earlier is all in RAM */
};

ALWAYS_INLINE uint32_t four_bytes(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* `spare` holds an instruction that is not in plain RAM. */
ALWAYS_INLINE void look_at_code(struct core *c, uint8_t spare[3])
{
    c->code = c->ram + c->pc;
    if (LIKELY(c->pc < PLAIN_CODE_END))
        return;
    c->bus->clock.last_stop = c->last_stop;
    if (UNLIKELY(c->pc < CPU_CHIPS_END))
        tell_alarm(c);
    store_tick(c);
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
    store_core(c);
    return c->bus->arrival(c->bus->context);
}

ALWAYS_INLINE void begin_instruction(struct core *c)
{
    /* Without a surcharge this is a tick early, which misplaces no burst: one that was due at that
     * tick would have found page mode open, and moved the clock on by one. */
    if (c->hooks == NO_HOOKS)
        c->last_stop = c->ticks - 1;
    c->began = c->ticks;
    c->fetched = c->streamed = 0;
    c->polled_oddly = false;
    fetch(c, CPU_CYCLE_OPCODE);
}

/* Returns true, with the next instruction ready, unless something may come between the two. */
ALWAYS_INLINE bool end_instruction(struct core *c)
{
    const struct cpu_clock *clock = &c->bus->clock;
    bool burst_closes_page =
        c->streaming && clock->since_burst[c->ticks] < (uint8_t)(c->ticks - c->last_stop);
    c->last_stop = c->ticks + burst_closes_page;
    c->ticks = c->last_stop + surcharge(c, c->fetched);
    go_on_at(c, c->pc + c->fetched);
    if (c->hooks == ALL_HOOKS || c->polled_oddly || UNLIKELY(c->ticks >= clock->limit) ||
        UNLIKELY(c->pc >= PLAIN_CODE_END) || is_watched(c, CPU_WATCH_ARRIVAL, (uint16_t)c->pc))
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
    go_on_at(c, (uint16_t)c->pc);
    c->ticks -= surcharge(c, 0);
    if (c->ticks >= clock->limit) {
        clock->ticks = c->ticks;
        if (c->hooks == NO_HOOKS)
            c->bus->instruction_address = (uint16_t)c->pc;
        if (!c->bus->yield(c->bus->context, is_page_open(c)))
            return false;
        c->ticks = clock->ticks;
    }
    c->last_stop = c->ticks;
    return true;
}

bool LOOP_NAME(struct cpu *cpu, struct cpu_bus *bus)
{
    static const void *const opcodes[] = {
#define OPCODE(byte, operation, mode) [byte] = &&opcode_##byte,
#include "core/cpu/opcodes.def"
#undef OPCODE
    };
    uint8_t spare[3];
    struct core c = load_core(cpu, bus, LOOP_HOOKS);
    while (!(c.pc == CPU_END_OF_CALL && bus->in_call) && announce(&c)) {
        cpu->poll = CPU_POLL_AS_FLAGGED;
        look_at_code(&c, spare);
        c.ticks += surcharge(&c, 0);
        goto *opcodes[*c.code];

        /* A branch has an end for each way that it can go, so that the host predicts them apart. */
#define OPCODE(byte, operation, mode)                                                              \
    opcode_##byte : tell_step(&c, byte);                                                           \
    begin_instruction(&c);                                                                         \
    op_##operation(&c, mode);                                                                      \
    if ((mode) == RELATIVE && c.streaming) {                                                       \
        if (end_instruction(&c))                                                                   \
            goto *opcodes[*c.code];                                                                \
    } else if (end_instruction(&c)) {                                                              \
        goto *opcodes[*c.code];                                                                    \
    }                                                                                              \
    if (c.streaming)                                                                               \
        goto after_stream_cycle;                                                                   \
    goto after_other_cycle;
#include "core/cpu/opcodes.def" /* NOLINT(readability-duplicate-include) */
#undef OPCODE

    after_stream_cycle:
        c.streaming = true;
        goto between;
    after_other_cycle:
        c.streaming = false;
    between:
        if (!between_instructions(&c)) {
            store_registers(&c);
            return false;
        }
    }
    store_registers(&c);
    bus->clock.ticks = c.ticks;
    return true;
}
