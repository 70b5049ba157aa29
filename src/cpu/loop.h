/* The CPU's loop. Each loop_*.c compiles it once, after defining LOOP_NAME and LOOP_HOOKS.
 *
 * Every opcode ends in a jump of its own to the next. One shared `switch` was up to a third
 * slower, by an amount that changed with the code's alignment. */
#include "cpu/operations.h"

enum {
    CODE_CYCLES = CPU_CYCLE_OPCODE | CPU_CYCLE_OPERAND | CPU_CYCLE_DUMMY,
    PLAIN_CODE_END = CPU_DECODED_START - 2, /* an instruction that starts earlier is all in RAM */
};

ALWAYS_INLINE uint32_t four_bytes(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Takes the whole instruction at once; its cycles are counted as its bytes are used. */
ALWAYS_INLINE void look_at_code(struct core *c)
{
    if (LIKELY(c->pc < PLAIN_CODE_END)) {
        c->code = four_bytes(c->ram + c->pc);
    } else {
        c->cpu->now = c->now;
        c->code = c->bus->code(c->bus->context, (uint16_t)c->pc);
    }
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
    c->cpu->poll = CPU_POLL_AS_FLAGGED;
    fetch(c, CPU_CYCLE_OPCODE);
}

/* Returns true, with the next instruction ready, unless something must come between the two. */
ALWAYS_INLINE bool end_instruction(struct core *c)
{
    go_on_at(c, next_address(c));
    if (c->hooks == ALL_HOOKS || UNLIKELY(c->now >= c->bus->attention) ||
        UNLIKELY(c->pc >= PLAIN_CODE_END) || is_watched(c, CPU_WATCH_ARRIVAL, (uint16_t)c->pc))
        return false;
    if (c->hooks != NO_HOOKS)
        c->bus->instruction_address = (uint16_t)c->pc;
    look_at_code(c);
    return true;
}

/* Returns false once the deadline has come. */
ALWAYS_INLINE bool yield(struct core *c)
{
    c->cpu->now = c->now;
    c->cpu->stream_open = c->costs != normal_costs;
    c->bus->yield(c->bus->context);
    c->now = c->cpu->now;
    return c->now < c->bus->deadline;
}

void LOOP_NAME(struct cpu *cpu, struct cpu_bus *bus)
{
    static const void *const opcodes[] = {
#define OPCODE(byte, operation, mode) [byte] = &&opcode_##byte,
#include "cpu/opcodes.def"
#undef OPCODE
    };
    struct core c = load_core(cpu, bus, LOOP_HOOKS);
    while (!(c.pc == CPU_END_OF_CALL && bus->in_call) && announce(&c)) {
        look_at_code(&c);
        goto *opcodes[(uint8_t)c.code];

#define OPCODE(byte, operation, mode)                                                              \
    opcode_##byte : begin_instruction(&c);                                                         \
    op_##operation(&c, mode);                                                                      \
    if (end_instruction(&c))                                                                       \
        goto *opcodes[(uint8_t)c.code];                                                            \
    goto between_instructions;
#include "cpu/opcodes.def" /* NOLINT(readability-duplicate-include) */
#undef OPCODE

    between_instructions:
        if (c.now >= bus->attention && !yield(&c))
            break;
    }
    store_core(&c);
}
