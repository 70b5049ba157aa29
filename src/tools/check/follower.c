/* What each operation does to tags. It mirrors core/cpu/operations.h, and
 * tests/tools/check/follower.c holds the two together. */
#include "tools/check/follower_bus.h"

#define OPERATION(name)                                                                            \
    ALWAYS_INLINE void follow_##name(__attribute__((unused)) const struct followed_step *step)

ALWAYS_INLINE value_tag tag_of_bits(byte_tag byte, unsigned bits)
{
    return tagged_bits(byte) & bits ? (value_tag)byte : 0;
}

/* One bit that is sure to be set decides Z. */
ALWAYS_INLINE value_tag tag_of_zero(struct followed_byte byte)
{
    return byte.ones ? 0 : (value_tag)byte.tag;
}

ALWAYS_INLINE byte_tag with_flags(const struct followed_step *step, struct followed_byte result)
{
    step->tags->n = step->tags->z = 0;
    if (UNLIKELY(result.tag)) {
        step->tags->n = tag_of_bits(result.tag, 0x80);
        step->tags->z = tag_of_zero(result);
    }
    return result.tag;
}

/* Logic */

ALWAYS_INLINE struct followed_byte accumulator(const struct followed_step *step)
{
    return known_byte(step, step->tags->a, step->a);
}

enum logic { LOGIC_AND, LOGIC_OR, LOGIC_XOR };

ALWAYS_INLINE struct followed_byte combine(const struct followed_step *step, enum logic logic,
                                           struct followed_byte one, struct followed_byte other)
{
    if (LIKELY(!(one.tag | other.tag)))
        return (struct followed_byte){0};
    unsigned ones = logic == LOGIC_AND  ? one.ones & other.ones
                    : logic == LOGIC_OR ? one.ones | other.ones
                                        : (one.ones & other.zeros) | (one.zeros & other.ones);
    unsigned open = ~(logic == LOGIC_AND ? one.zeros | other.zeros : ones);
    value_tag tag = join(step, tag_of_bits(one.tag, open), tag_of_bits(other.tag, open));
    return (struct followed_byte){byte_tag_of(tag, tagged_bits(one.tag | other.tag) & open), ones,
                                  0};
}

ALWAYS_INLINE void follow_logic(const struct followed_step *step, enum logic logic)
{
    struct followed_byte operand = read_operand(step);
    step->tags->a = with_flags(step, combine(step, logic, accumulator(step), operand));
}

OPERATION(bit)
{
    struct followed_byte operand = read_operand(step);
    step->tags->z = tag_of_zero(combine(step, LOGIC_AND, accumulator(step), operand));
    if (step->mode != IMMEDIATE) {
        step->tags->n = tag_of_bits(operand.tag, CPU_FLAG_N);
        step->tags->v = tag_of_bits(operand.tag, CPU_FLAG_V);
    }
}

/* Arithmetic. A carry only goes upwards. */

ALWAYS_INLINE unsigned from_lowest(unsigned bits)
{
    return bits | -bits;
}

ALWAYS_INLINE void follow_sum(const struct followed_step *step)
{
    struct cpu_tags *tags = step->tags;
    byte_tag operand = read_operand(step).tag;
    if (LIKELY(!(operand | tags->a | tags->c | tags->d))) {
        tags->n = tags->z = tags->v = 0;
        return;
    }
    value_tag tag = join(step, join(step, operand, tags->a), join(step, tags->c, tags->d));
    /* In decimal mode, any bit of a digit may change the others. */
    bool low_digit = tagged_bits(operand | tags->a) & 0x0F || tags->c || tags->d;
    tags->a = byte_tag_of(tag, low_digit ? 0xFF : 0xF0);
    tags->n = tags->z = tags->v = tags->c = tag;
}

ALWAYS_INLINE void follow_compare(const struct followed_step *step, const byte_tag *left_tag,
                                  unsigned value)
{
    struct cpu_tags *tags = step->tags;
    struct followed_byte right = read_operand(step), left = known_byte(step, *left_tag, value);
    tags->n = tags->z = tags->c = 0;
    if (LIKELY(!(left.tag | right.tag)))
        return;
    bool always_above = left.ones >= (uint8_t)~right.zeros;
    bool always_below = (uint8_t)~left.zeros < right.ones;
    tags->n = join(step, left.tag, right.tag);
    tags->z = tag_of_zero(combine(step, LOGIC_XOR, left, right));
    tags->c = always_above || always_below ? 0 : tags->n;
}

ALWAYS_INLINE byte_tag stepped(const struct followed_step *step, byte_tag tag)
{
    if (UNLIKELY(tag))
        tag = byte_tag_of((value_tag)tag, from_lowest(tagged_bits(tag)));
    return with_flags(step, (struct followed_byte){.tag = tag});
}

/* Read, modify, write */

struct modified_byte {
    size_t address;
    struct followed_byte byte;
};

ALWAYS_INLINE struct modified_byte begin_modify(const struct followed_step *step)
{
    if (step->mode == ACCUMULATOR)
        return (struct modified_byte){0, accumulator(step)};
    size_t address = operand_address(step);
    touch(step->follower, TOUCH_MODIFY, address);
    return (struct modified_byte){address, byte_at(step, address)};
}

ALWAYS_INLINE void end_modify(const struct followed_step *step, size_t address, byte_tag tag)
{
    if (step->mode == ACCUMULATOR)
        step->tags->a = tag;
    else
        put_at(step, address, tag);
}

ALWAYS_INLINE void follow_shift(const struct followed_step *step, bool left, bool rotates)
{
    struct modified_byte old = begin_modify(step);
    struct followed_byte result = {0};
    value_tag incoming = rotates ? step->tags->c : 0;
    step->tags->c = 0;
    if (UNLIKELY(old.byte.tag | incoming)) {
        unsigned leaving = left ? 0x80 : 0x01, entering = left ? 0x01 : 0x80;
        unsigned bits = tagged_bits(old.byte.tag);
        result.tag = byte_tag_of(join(step, tag_of_bits(old.byte.tag, ~leaving), incoming),
                                 (left ? bits << 1 : bits >> 1) | (incoming ? entering : 0));
        result.ones = old.byte.ones & ~leaving; /* not in their places, which Z does not mind */
        step->tags->c = tag_of_bits(old.byte.tag, leaving);
    }
    end_modify(step, old.address, with_flags(step, result));
}

ALWAYS_INLINE void follow_increment(const struct followed_step *step)
{
    struct modified_byte old = begin_modify(step);
    end_modify(step, old.address, stepped(step, old.byte.tag));
}

/* Setting bits and clearing them do the same to tags. */
ALWAYS_INLINE void follow_test_and_change(const struct followed_step *step)
{
    struct modified_byte old = begin_modify(step);
    step->tags->z = tag_of_zero(combine(step, LOGIC_AND, accumulator(step), old.byte));
    struct followed_byte unsure = {.tag = old.byte.tag};
    end_modify(step, old.address, combine(step, LOGIC_OR, accumulator(step), unsure).tag);
}

ALWAYS_INLINE void follow_bit_instruction(const struct followed_step *step)
{
    unsigned bit = 1U << bit_of_instruction(step->code[0]);
    if (!step->machine->cpu.has_bit_instructions)
        return;
    if (step->mode == BIT_BRANCH) {
        use(step, USE_BRANCH, tag_of_bits(read_operand(step).tag, bit));
        use(step, USE_JUMP, code_tag(step, 2));
        return;
    }
    struct modified_byte old = begin_modify(step);
    put_at(step, old.address,
           byte_tag_of((value_tag)old.byte.tag, tagged_bits(old.byte.tag) & ~bit));
}

/* The status register, and jumps */

#define FOR_EACH_FLAG(DO) DO(n, N) DO(v, V) DO(d, D) DO(i, I) DO(z, Z) DO(c, C)

static byte_tag status_tag(const struct follower *follower)
{
    const struct cpu_tags *tags = &follower->state.cpu;
    value_tag tag = 0;
    unsigned bits = 0;
#define GATHER(field, flag)                                                                        \
    tag = tags_join(tag, tags->field, follower->rule);                                             \
    bits |= tags->field ? CPU_FLAG_##flag : 0;
    FOR_EACH_FLAG(GATHER)
    return byte_tag_of(tag, bits);
}

OPERATION(plp)
{
    byte_tag status = pull_byte(step, 0).tag;
#define SCATTER(field, flag) step->tags->field = tag_of_bits(status, CPU_FLAG_##flag);
    FOR_EACH_FLAG(SCATTER)
}

ALWAYS_INLINE void follow_return(const struct followed_step *step, unsigned depth)
{
    byte_tag low = pull_byte(step, depth).tag;
    use_both(step, USE_JUMP, low, pull_byte(step, depth + 1).tag);
}

OPERATION(jmp)
{
    unsigned address = operand_word(step, USE_JUMP);
    if (step->mode == ABSOLUTE)
        return;
    if (step->mode == JUMP_X_INDIRECT)
        address = plus_x(step, address);
    byte_tag low = read_at(step, (uint16_t)address).tag;
    use_both(step, USE_JUMP, low, read_at(step, (uint16_t)(address + 1)).tag);
}

OPERATION(jsr)
{
    operand_word(step, USE_JUMP);
    push_tag(step->follower, 0, 0);
    push_tag(step->follower, 1, 0);
}

ALWAYS_INLINE void follow_branch(const struct followed_step *step, value_tag flag)
{
    use(step, USE_BRANCH, flag);
    operand_byte(step, USE_JUMP);
}

/* BRK and interrupts, when they have pushed their three bytes. */
static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    struct follower *follower = context;
    (void)from;
    if (kind != CPU_FLOW_BRK && kind != CPU_FLOW_IRQ && kind != CPU_FLOW_NMI)
        return;
    push_tag(follower, -3U, 0);
    push_tag(follower, -2U, 0);
    push_tag(follower, -1U, status_tag(follower));
    follower->state.cpu.d = follower->state.cpu.i = 0;
}

ALWAYS_INLINE void follow_store(const struct followed_step *step, const byte_tag *tag)
{
    size_t address = operand_address(step);
    touch(step->follower, TOUCH_WRITE, address);
    put_at(step, address, tag ? *tag : 0);
}

#define LOAD(to, byte) step->tags->to = with_flags(step, byte)
#define MOVE(to, from) LOAD(to, known_byte(step, step->tags->from, step->from))

/* clang-format off */
OPERATION(lda) { LOAD(a, read_operand(step)); }
OPERATION(ldx) { LOAD(x, read_operand(step)); }
OPERATION(ldy) { LOAD(y, read_operand(step)); }
OPERATION(sta) { follow_store(step, &step->tags->a); }
OPERATION(stx) { follow_store(step, &step->tags->x); }
OPERATION(sty) { follow_store(step, &step->tags->y); }
OPERATION(stz) { follow_store(step, NULL); }

OPERATION(and) { follow_logic(step, LOGIC_AND); }
OPERATION(ora) { follow_logic(step, LOGIC_OR); }
OPERATION(eor) { follow_logic(step, LOGIC_XOR); }
OPERATION(adc) { follow_sum(step); }
OPERATION(sbc) { follow_sum(step); }
OPERATION(cmp) { follow_compare(step, &step->tags->a, step->a); }
OPERATION(cpx) { follow_compare(step, &step->tags->x, step->x); }
OPERATION(cpy) { follow_compare(step, &step->tags->y, step->y); }

OPERATION(asl) { follow_shift(step, true, false); }
OPERATION(rol) { follow_shift(step, true, true); }
OPERATION(lsr) { follow_shift(step, false, false); }
OPERATION(ror) { follow_shift(step, false, true); }
OPERATION(inc) { follow_increment(step); }
OPERATION(dec) { follow_increment(step); }
OPERATION(tsb) { follow_test_and_change(step); }
OPERATION(trb) { follow_test_and_change(step); }
OPERATION(rmb) { follow_bit_instruction(step); }
OPERATION(smb) { follow_bit_instruction(step); }
OPERATION(bbr) { follow_bit_instruction(step); }
OPERATION(bbs) { follow_bit_instruction(step); }

OPERATION(inx) { step->tags->x = stepped(step, step->tags->x); }
OPERATION(dex) { step->tags->x = stepped(step, step->tags->x); }
OPERATION(iny) { step->tags->y = stepped(step, step->tags->y); }
OPERATION(dey) { step->tags->y = stepped(step, step->tags->y); }
OPERATION(tax) { MOVE(x, a); }
OPERATION(tay) { MOVE(y, a); }
OPERATION(txa) { MOVE(a, x); }
OPERATION(tya) { MOVE(a, y); }
OPERATION(tsx) { LOAD(x, known_byte(step, step->tags->s, step->machine->cpu.s)); }
OPERATION(txs) { use(step, USE_STACK, step->tags->x); step->tags->s = step->tags->x; }

OPERATION(pha) { push_tag(step->follower, 0, step->tags->a); }
OPERATION(phx) { push_tag(step->follower, 0, step->tags->x); }
OPERATION(phy) { push_tag(step->follower, 0, step->tags->y); }
OPERATION(php) { push_tag(step->follower, 0, status_tag(step->follower)); }
OPERATION(pla) { LOAD(a, pull_byte(step, 0)); }
OPERATION(plx) { LOAD(x, pull_byte(step, 0)); }
OPERATION(ply) { LOAD(y, pull_byte(step, 0)); }
OPERATION(rts) { follow_return(step, 0); }
OPERATION(rti) { follow_plp(step); follow_return(step, 1); }
OPERATION(brk) {}
OPERATION(nop) {}

OPERATION(clc) { step->tags->c = 0; }
OPERATION(sec) { step->tags->c = 0; }
OPERATION(cld) { step->tags->d = 0; }
OPERATION(sed) { step->tags->d = 0; }
OPERATION(clv) { step->tags->v = 0; }
OPERATION(cli) { step->tags->i = 0; }
OPERATION(sei) { step->tags->i = 0; }

OPERATION(bra) { follow_branch(step, 0); }
OPERATION(bpl) { follow_branch(step, step->tags->n); }
OPERATION(bmi) { follow_branch(step, step->tags->n); }
OPERATION(bne) { follow_branch(step, step->tags->z); }
OPERATION(beq) { follow_branch(step, step->tags->z); }
OPERATION(bcc) { follow_branch(step, step->tags->c); }
OPERATION(bcs) { follow_branch(step, step->tags->c); }
OPERATION(bvc) { follow_branch(step, step->tags->v); }
OPERATION(bvs) { follow_branch(step, step->tags->v); }
/* clang-format on */

#define OPCODE(byte, operation, mode)                                                              \
    static void follow_##byte(void *context, const uint8_t *code, size_t pc, unsigned a,           \
                              unsigned x, unsigned y)                                              \
    {                                                                                              \
        struct follower *follower = context;                                                       \
        const struct followed_step step = {                                                        \
            follower, &follower->state.cpu, inspect_machine(follower->lynx), code, pc, a, x, y,    \
            mode};                                                                                 \
        touch(follower, TOUCH_RUN, pc);                                                            \
        use(&step, USE_OPCODE, code_tag(&step, 0));                                                \
        follow_##operation(&step);                                                                 \
    }
#include "core/cpu/opcodes.def"
#undef OPCODE

static cpu_step *const steps[] = {
#define OPCODE(byte, operation, mode) [byte] = follow_##byte,
#include "core/cpu/opcodes.def" /* NOLINT(readability-duplicate-include) */
#undef OPCODE
};

void follower_pause(struct follower *follower, bool paused)
{
    inspect_on_steps(follower->lynx, paused ? NULL : steps, follower);
    follower->observer.flow = paused ? NULL : see_flow;
}

void follower_start(struct follower *follower, ml_lynx *lynx)
{
    follower->lynx = lynx;
    follower->observer = (struct observer){.context = follower};
    follower_pause(follower, false);
    observer_add(lynx, &follower->observer);
}

void follower_stop(struct follower *follower)
{
    follower_pause(follower, true);
    observer_remove(follower->lynx, &follower->observer);
}
