/* What each of the 65SC02's operations does. opcodes.def pairs them with addressing modes. */
#ifndef CPU_OPERATIONS_H
#define CPU_OPERATIONS_H

#include "core/cpu/cycles.h"

/* All operations have one signature, though those with a single mode ignore it. */
#define OPERATION(name)                                                                            \
    ALWAYS_INLINE void op_##name(struct core *c, __attribute__((unused)) enum mode mode)

ALWAYS_INLINE uint8_t with_flags(struct core *c, unsigned result)
{
    c->nz = (uint8_t)result;
    return (uint8_t)result;
}

ALWAYS_INLINE uint8_t implied(struct core *c, unsigned result)
{
    idle_on_next_byte(c);
    return with_flags(c, result);
}

ALWAYS_INLINE void set_flag(struct core *c, unsigned flag, bool set)
{
    c->modes = (c->modes & ~flag) | (set ? flag : 0);
}

/* Arithmetic */

ALWAYS_INLINE void add(struct core *c, uint8_t value)
{
    unsigned sum = c->a + value + c->carry;
    c->overflow = (c->a ^ sum) & (value ^ sum);
    c->carry = sum >> 8;
    c->a = with_flags(c, sum);
}

/* These two follow the 65C02 as Bruce Clark describes it, for invalid digits too. */
ALWAYS_INLINE void add_decimal(struct core *c, uint8_t value)
{
    unsigned low = (c->a & 15U) + (value & 15U) + c->carry;
    if (low > 9)
        low = ((low + 6) & 15) + 0x10;
    unsigned sum = (c->a & 0xF0U) + (value & 0xF0U) + low;
    c->overflow = (c->a ^ sum) & (value ^ sum);
    c->carry = sum >= 0xA0;
    c->a = with_flags(c, c->carry ? sum + 0x60 : sum);
}

ALWAYS_INLINE void subtract_decimal(struct core *c, uint8_t value)
{
    bool low_borrow = (c->a & 15) < (value & 15U) + !c->carry;
    add(c, (uint8_t)~value);
    c->a = with_flags(c, c->a - (c->carry ? 0 : 0x60U) - (low_borrow ? 6 : 0U));
}

/* Decimal mode takes one more cycle. Unknown: whether it can be in page mode. */
ALWAYS_INLINE bool idle_if_decimal(struct core *c)
{
    if (LIKELY(!(c->modes & CPU_FLAG_D)))
        return false;
    idle_at(c, next_address(c));
    return true;
}

ALWAYS_INLINE void compare(struct core *c, enum mode mode, unsigned left)
{
    uint8_t right = load_operand(c, mode);
    c->carry = left >= right;
    with_flags(c, left - right);
}

OPERATION(adc)
{
    uint8_t value = load_operand(c, mode);
    if (idle_if_decimal(c))
        add_decimal(c, value);
    else
        add(c, value);
}

OPERATION(sbc)
{
    uint8_t value = load_operand(c, mode);
    if (idle_if_decimal(c))
        subtract_decimal(c, value);
    else
        add(c, (uint8_t)~value);
}

OPERATION(bit)
{
    uint8_t value = load_operand(c, mode);
    bool negative = mode == IMMEDIATE ? is_negative(c) : value & CPU_FLAG_N;
    c->nz = (unsigned)negative << 15 | ((value & c->a) != 0);
    if (mode != IMMEDIATE)
        c->overflow = (unsigned)value << 1;
}

/* Read, modify, write */

ALWAYS_INLINE void shift_left(struct core *c, enum mode mode, unsigned incoming)
{
    struct modified operand = begin_modify(c, mode);
    c->carry = operand.value >> 7;
    end_modify(c, mode, operand, with_flags(c, (unsigned)operand.value << 1 | incoming));
}

ALWAYS_INLINE void shift_right(struct core *c, enum mode mode, unsigned incoming)
{
    struct modified operand = begin_modify(c, mode);
    c->carry = operand.value & 1;
    end_modify(c, mode, operand, with_flags(c, operand.value >> 1 | incoming << 7));
}

ALWAYS_INLINE void increment(struct core *c, enum mode mode, uint8_t step)
{
    struct modified operand = begin_modify(c, mode);
    end_modify(c, mode, operand, with_flags(c, (unsigned)operand.value + step));
}

ALWAYS_INLINE void test_and_change_bits(struct core *c, enum mode mode, bool set)
{
    struct modified operand = begin_modify(c, mode);
    c->nz = (unsigned)is_negative(c) << 15 | ((operand.value & c->a) != 0);
    end_modify(c, mode, operand, set ? operand.value | c->a : operand.value & ~c->a);
}

/* Interrupts */

/* Ends the run after this instruction if an IRQ is waiting, so that the console can decide. */
ALWAYS_INLINE void heed_irq(struct core *c)
{
    if (c->bus->irq_asserted)
        cpu_end_run(c->bus);
}

ALWAYS_INLINE void poll_oddly(struct core *c, enum cpu_poll poll)
{
    c->cpu->poll = (uint8_t)poll;
    c->polled_oddly = true;
}

/* Measured (lynx-tests cpu): CLI, SEI and PLP look for an IRQ before they change I. */
ALWAYS_INLINE void poll_before_mask_changes(struct core *c)
{
    poll_oddly(c, c->modes & CPU_FLAG_I ? CPU_POLL_MASKED : CPU_POLL_UNMASKED);
    heed_irq(c);
}

ALWAYS_INLINE void push_address(struct core *c, uint16_t address)
{
    push(c, (uint8_t)(address >> 8));
    push(c, (uint8_t)address);
}

ALWAYS_INLINE uint16_t pull_address(struct core *c)
{
    uint8_t low = pull(c);
    return (uint16_t)(low | pull(c) << 8);
}

ALWAYS_INLINE void enter_handler(struct core *c, uint16_t vector, enum cpu_flow kind)
{
    push_address(c, next_address(c));
    push(c, kind == CPU_FLOW_BRK ? status(c) : status(c) & (uint8_t)~CPU_FLAG_B);
    set_flag(c, CPU_FLAG_I, true);
    set_flag(c, CPU_FLAG_D, false);
    jump(c, read_pair(c, vector, vector + 1));
    poll_oddly(c, CPU_POLL_NONE);
    tell_flow(c, kind);
}

OPERATION(brk)
{
    if (c->bus->in_call) {
        c->fetched = 0;
        c->bus->met_brk = true;
        cpu_end_run(c->bus);
        return;
    }
    store_stream_tick(c, 1);
    tell_alarm(c);
    fetch_operand(c);
    enter_handler(c, CPU_IRQ_VECTOR, CPU_FLOW_BRK);
}

/* The stack, calls and jumps */

ALWAYS_INLINE void push_register(struct core *c, unsigned value)
{
    idle_on_next_byte(c);
    push(c, value);
}

ALWAYS_INLINE uint8_t first_pull(struct core *c)
{
    idle_on_next_byte(c);
    idle_at(c, stack_top(c));
    return pull(c);
}

OPERATION(plp)
{
    uint8_t p = first_pull(c);
    poll_before_mask_changes(c);
    set_status(c, p);
}

OPERATION(rti)
{
    set_status(c, first_pull(c));
    leap(c, pull_address(c));
    heed_irq(c);
    tell_flow(c, CPU_FLOW_RTI);
}

OPERATION(jsr)
{
    uint8_t low = fetch_operand(c);
    idle_at(c, stack_top(c));
    push_address(c, next_address(c));
    /* The pushes come first, and may have overwritten the last byte. */
    uint8_t high = next_address(c) < CPU_DECODED_START ? c->ram[next_address(c)] : c->code[2];
    fetch_operand(c);
    leap(c, (uint16_t)(low | high << 8));
    tell_flow(c, CPU_FLOW_CALL);
}

OPERATION(rts)
{
    uint8_t low = first_pull(c);
    uint16_t address = (uint16_t)(low | pull(c) << 8);
    idle_at(c, address);
    leap(c, address + 1);
    tell_flow(c, CPU_FLOW_RETURN);
}

OPERATION(jmp)
{
    uint16_t address = fetch_address(c);
    if (mode != ABSOLUTE) {
        idle_on_last_byte(c);
        address = on_path(c, (uint16_t)(address + (mode == JUMP_X_INDIRECT ? c->x : 0)));
        address = read_pair(c, address, address + 1);
    }
    leap(c, address);
}

ALWAYS_INLINE void branch(struct core *c, bool taken)
{
    int8_t displacement = (int8_t)fetch_operand(c);
    if (!taken)
        return;
    uint16_t target = (uint16_t)(next_address(c) + displacement);
    idle_on_next_byte(c);
    end_stream(c);
    if ((target ^ next_address(c)) > 0xFF)
        idle_at(c, next_address(c));
    jump(c, target);
}

/* Undefined opcodes, and the Lynx II's bit instructions */

enum { EIGHT_CYCLE_NOP_IDLES = 5 };

OPERATION(nop)
{
    if (mode == IMPLIED) {
        idle_on_next_byte(c);
    } else if (mode == ONE_CYCLE) {
        poll_oddly(c, CPU_POLL_NONE); /* measured: lynx-tests cpu */
    } else if (mode == EIGHT_CYCLES) {
        uint16_t address = fetch_address(c);
        end_stream(c); /* here, so that GCC sees that the loop has no stream to pay for */
        for (unsigned i = 0; i < EIGHT_CYCLE_NOP_IDLES; i++)
            idle_at(c, address | 0xFF00);
    } else {
        load_operand(c, mode);
    }
}

ALWAYS_INLINE void bit_instruction(struct core *c, enum mode mode, bool set)
{
    unsigned bit = 1U << bit_of_instruction(c->code[0]);
    if (!c->cpu->has_bit_instructions) {
        op_nop(c, ONE_CYCLE);
        return;
    }
    struct modified operand = begin_modify(c, ZERO_PAGE);
    if (mode == BIT_BRANCH)
        branch(c, ((operand.value & bit) != 0) == set);
    else
        end_modify(c, mode, operand, set ? operand.value | bit : operand.value & ~bit);
}

/* The rest are one line each, and read best as a table. */
/* clang-format off */
OPERATION(lda) { c->a = with_flags(c, load_operand(c, mode)); }
OPERATION(ldx) { c->x = with_flags(c, load_operand(c, mode)); }
OPERATION(ldy) { c->y = with_flags(c, load_operand(c, mode)); }
OPERATION(sta) { store_operand(c, mode, c->a); }
OPERATION(stx) { store_operand(c, mode, c->x); }
OPERATION(sty) { store_operand(c, mode, c->y); }
OPERATION(stz) { store_operand(c, mode, 0); }

OPERATION(and) { c->a = with_flags(c, c->a & load_operand(c, mode)); }
OPERATION(ora) { c->a = with_flags(c, c->a | load_operand(c, mode)); }
OPERATION(eor) { c->a = with_flags(c, c->a ^ load_operand(c, mode)); }
OPERATION(cmp) { compare(c, mode, c->a); }
OPERATION(cpx) { compare(c, mode, c->x); }
OPERATION(cpy) { compare(c, mode, c->y); }

OPERATION(asl) { shift_left(c, mode, false); }
OPERATION(rol) { shift_left(c, mode, c->carry); }
OPERATION(lsr) { shift_right(c, mode, false); }
OPERATION(ror) { shift_right(c, mode, c->carry); }
OPERATION(inc) { increment(c, mode, 1); }
OPERATION(dec) { increment(c, mode, 0xFF); }
OPERATION(tsb) { test_and_change_bits(c, mode, true); }
OPERATION(trb) { test_and_change_bits(c, mode, false); }
OPERATION(rmb) { bit_instruction(c, mode, false); }
OPERATION(smb) { bit_instruction(c, mode, true); }
OPERATION(bbr) { bit_instruction(c, mode, false); }
OPERATION(bbs) { bit_instruction(c, mode, true); }

OPERATION(inx) { c->x = implied(c, c->x + 1U); }
OPERATION(dex) { c->x = implied(c, c->x - 1U); }
OPERATION(iny) { c->y = implied(c, c->y + 1U); }
OPERATION(dey) { c->y = implied(c, c->y - 1U); }
OPERATION(tax) { c->x = implied(c, c->a); }
OPERATION(tay) { c->y = implied(c, c->a); }
OPERATION(txa) { c->a = implied(c, c->x); }
OPERATION(tya) { c->a = implied(c, c->y); }
OPERATION(tsx) { c->x = implied(c, c->s); }
OPERATION(txs) { idle_on_next_byte(c); c->s = c->x; }

OPERATION(pha) { push_register(c, c->a); }
OPERATION(phx) { push_register(c, c->x); }
OPERATION(phy) { push_register(c, c->y); }
OPERATION(php) { push_register(c, status(c)); }
OPERATION(pla) { c->a = with_flags(c, first_pull(c)); }
OPERATION(plx) { c->x = with_flags(c, first_pull(c)); }
OPERATION(ply) { c->y = with_flags(c, first_pull(c)); }

OPERATION(clc) { idle_on_next_byte(c); c->carry = false; }
OPERATION(sec) { idle_on_next_byte(c); c->carry = true; }
OPERATION(cld) { idle_on_next_byte(c); set_flag(c, CPU_FLAG_D, false); }
OPERATION(sed) { idle_on_next_byte(c); set_flag(c, CPU_FLAG_D, true); }
OPERATION(clv) { idle_on_next_byte(c); c->overflow = 0; }
OPERATION(cli) { idle_on_next_byte(c); poll_before_mask_changes(c); set_flag(c, CPU_FLAG_I, false); }
OPERATION(sei) { idle_on_next_byte(c); poll_before_mask_changes(c); set_flag(c, CPU_FLAG_I, true); }

OPERATION(bra) { branch(c, true); }
OPERATION(bpl) { branch(c, !is_negative(c)); }
OPERATION(bmi) { branch(c, is_negative(c)); }
OPERATION(bne) { branch(c, !is_zero(c)); }
OPERATION(beq) { branch(c, is_zero(c)); }
OPERATION(bcc) { branch(c, !c->carry); }
OPERATION(bcs) { branch(c, c->carry); }
OPERATION(bvc) { branch(c, !(c->overflow & 0x80)); }
OPERATION(bvs) { branch(c, c->overflow & 0x80); }
/* clang-format on */

#endif
