/* Inside the follower: the tags of an instruction's operand, by its addressing mode. All of it is
 * inlined with the mode as a constant, and is quick where nothing has a tag. */
#ifndef CHECK_FOLLOWER_BUS_H
#define CHECK_FOLLOWER_BUS_H

#include "core/cpu/modes.h"
#include "tools/check/follower.h"

/* An instruction that is about to run. */
struct followed_step {
    struct follower *follower;
    struct cpu_tags *tags;
    const struct machine *machine;
    const uint8_t *code;
    size_t pc;
    unsigned a, x, y;
    enum mode mode;
};

/* A byte, as far as it is known: the bits without a tag that are sure to be 1, and to be 0. */
struct followed_byte {
    byte_tag tag;
    unsigned ones, zeros;
};

ALWAYS_INLINE struct followed_byte constant_byte(byte_tag tag, unsigned value)
{
    unsigned sure = (uint8_t)~tagged_bits(tag);
    return (struct followed_byte){tag, value & sure, ~value & sure};
}

ALWAYS_INLINE struct followed_byte known_byte(const struct followed_step *step, byte_tag tag,
                                              unsigned value)
{
    return step->follower->ignores_data ? (struct followed_byte){.tag = tag}
                                        : constant_byte(tag, value);
}

ALWAYS_INLINE value_tag join(const struct followed_step *step, byte_tag first, byte_tag second)
{
    return tags_join((value_tag)first, (value_tag)second, step->follower->rule);
}

ALWAYS_INLINE void use(const struct followed_step *step, enum tag_use how, byte_tag tag)
{
    if (UNLIKELY(tag))
        step->follower->used(step->follower->context, how, (value_tag)tag, 0);
}

ALWAYS_INLINE void use_both(const struct followed_step *step, enum tag_use how, byte_tag first,
                            byte_tag second)
{
    if (UNLIKELY(first | second))
        use(step, how, join(step, first, second));
}

ALWAYS_INLINE void touch(struct follower *follower, enum touch_kind how, size_t address)
{
    const struct followed *state = &follower->state;
    if (UNLIKELY((state->watched[address] | state->watched_everywhere) & how))
        follower->touched(follower->context, how, (uint16_t)address);
}

/* From $FC00 up, where MAPCTL decides. */

static inline byte_tag read_suzy(const struct follower *follower, uint8_t offset)
{
    const value_tag *math = follower->state.cpu.math;
    if (offset != SUZY_SPRSYS)
        return math_is_cell(offset) ? byte_tag_of(math[offset % MATH_MIRROR], 0xFF) : 0;
    value_tag joined = 0;
    unsigned bits = 0;
#pragma GCC unroll 8
    for (unsigned bit = 1; bit <= 0x80; bit <<= 1) {
        value_tag tag = tags_of(math, math_parts_read(SUZY_SPRSYS, (uint8_t)bit), follower->rule);
        joined = tags_join(joined, tag, follower->rule);
        bits |= tag ? bit : 0;
    }
    return byte_tag_of(joined, bits);
}

static NOINLINE byte_tag read_high(const struct follower *follower, uint16_t address)
{
    const struct machine *machine = inspect_machine(follower->lynx);
    if (is_plain_ram(machine, address))
        return machine_reaches_rom(machine, address) ? 0 : follower->state.ram[address];
    byte_tag tag =
        machine_reaches_suzy(machine, address) ? read_suzy(follower, (uint8_t)address) : 0;
    return follower->hardware_read ? follower->hardware_read(follower->context, address, tag) : tag;
}

static NOINLINE void write_high(struct follower *follower, uint16_t address, byte_tag tag)
{
    const struct machine *machine = inspect_machine(follower->lynx);
    if (is_plain_ram(machine, address)) {
        follower->state.ram[address] = tag;
        return;
    }
    if (machine_reaches_suzy(machine, address)) {
        bool misses_modes = address == ML_SPRSYS && !(tagged_bits(tag) & MATH_SMAC);
        value_tag mode = math_tags_write(follower->state.cpu.math, (uint8_t)address,
                                         misses_modes ? 0 : (value_tag)tag,
                                         machine->suzy.math.modes, follower->rule);
        if (mode)
            follower->used(follower->context, USE_MODE, mode, address);
    }
    if (tag)
        follower->used(follower->context, USE_HARDWARE, (value_tag)tag, address);
}

/* Any address */

ALWAYS_INLINE struct followed_byte byte_at(const struct followed_step *step, size_t address)
{
    if (LIKELY(address < CPU_DECODED_START))
        return known_byte(step, step->follower->state.ram[address], step->machine->ram[address]);
    return (struct followed_byte){.tag = read_high(step->follower, (uint16_t)address)};
}

ALWAYS_INLINE struct followed_byte read_at(const struct followed_step *step, size_t address)
{
    touch(step->follower, TOUCH_READ, address);
    return byte_at(step, address);
}

ALWAYS_INLINE void put_at(const struct followed_step *step, size_t address, byte_tag tag)
{
    if (LIKELY(address < CPU_DECODED_START))
        step->follower->state.ram[address] = tag;
    else
        write_high(step->follower, (uint16_t)address, tag);
}

/* A program may have written any byte of an instruction. */
ALWAYS_INLINE byte_tag code_tag(const struct followed_step *step, unsigned index)
{
    const byte_tag *ram = step->follower->state.ram;
    uint16_t address = (uint16_t)(step->pc + index);
    return UNLIKELY(ram[address]) && !machine_reaches_rom(step->machine, address) ? ram[address]
                                                                                  : 0;
}

ALWAYS_INLINE unsigned operand_word(const struct followed_step *step, enum tag_use how)
{
    use_both(step, how, code_tag(step, 1), code_tag(step, 2));
    return step->code[1] | (unsigned)step->code[2] << 8;
}

ALWAYS_INLINE unsigned operand_byte(const struct followed_step *step, enum tag_use how)
{
    use(step, how, code_tag(step, 1));
    return step->code[1];
}

ALWAYS_INLINE unsigned plus_x(const struct followed_step *step, unsigned base)
{
    use(step, USE_ADDRESS, step->tags->x);
    return base + step->x;
}

ALWAYS_INLINE unsigned plus_y(const struct followed_step *step, unsigned base)
{
    use(step, USE_ADDRESS, step->tags->y);
    return base + step->y;
}

ALWAYS_INLINE unsigned pointer_at(const struct followed_step *step, unsigned address)
{
    uint8_t low = (uint8_t)address, high = (uint8_t)(address + 1);
    byte_tag low_tag = read_at(step, low).tag;
    use_both(step, USE_ADDRESS, low_tag, read_at(step, high).tag);
    return step->machine->ram[low] | (unsigned)step->machine->ram[high] << 8;
}

ALWAYS_INLINE size_t operand_address(const struct followed_step *step)
{
    switch (step->mode) {
    case ZERO_PAGE:
    case BIT_BRANCH:
        return operand_byte(step, USE_ADDRESS);
    case ZERO_PAGE_X:
        return (uint8_t)plus_x(step, operand_byte(step, USE_ADDRESS));
    case ZERO_PAGE_Y:
        return (uint8_t)plus_y(step, operand_byte(step, USE_ADDRESS));
    case X_INDIRECT:
        return pointer_at(step, plus_x(step, operand_byte(step, USE_ADDRESS)));
    case INDIRECT:
        return pointer_at(step, operand_byte(step, USE_ADDRESS));
    case INDIRECT_Y:
        return (uint16_t)plus_y(step, pointer_at(step, operand_byte(step, USE_ADDRESS)));
    case ABSOLUTE_X:
        return (uint16_t)plus_x(step, operand_word(step, USE_ADDRESS));
    case ABSOLUTE_Y:
        return (uint16_t)plus_y(step, operand_word(step, USE_ADDRESS));
    default:
        return operand_word(step, USE_ADDRESS);
    }
}

ALWAYS_INLINE struct followed_byte read_operand(const struct followed_step *step)
{
    return step->mode == IMMEDIATE ? constant_byte(code_tag(step, 1), step->code[1])
                                   : read_at(step, operand_address(step));
}

/* The stack. `depth` counts the bytes that the instruction has pushed or pulled before. */

ALWAYS_INLINE void push_tag(struct follower *follower, unsigned depth, byte_tag tag)
{
    size_t address = CPU_STACK_PAGE + (uint8_t)(inspect_machine(follower->lynx)->cpu.s - depth);
    touch(follower, TOUCH_PUSH, address);
    follower->state.ram[address] = tag;
}

ALWAYS_INLINE struct followed_byte pull_byte(const struct followed_step *step, unsigned depth)
{
    size_t address = CPU_STACK_PAGE + (uint8_t)(step->machine->cpu.s + 1 + depth);
    touch(step->follower, TOUCH_PULL, address);
    return byte_at(step, address);
}

#endif
