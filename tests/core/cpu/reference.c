#include "core/cpu/reference.h"

enum { C = 0x01, Z = 0x02, I = 0x04, D = 0x08, ALWAYS_SET = 0x30, V = 0x40, N = 0x80 };

static void flag(struct reference *r, unsigned mask, bool set)
{
    r->p = (uint8_t)(set ? r->p | mask : r->p & ~mask);
}

static uint8_t result(struct reference *r, int value)
{
    flag(r, Z, (value & 0xFF) == 0);
    flag(r, N, value & 0x80);
    return (uint8_t)value;
}

static uint8_t next(struct reference *r)
{
    return r->ram[r->pc++];
}

static uint16_t word_at(const struct reference *r, unsigned address, unsigned wrap)
{
    return (uint16_t)(r->ram[address & wrap] | r->ram[(address + 1) & wrap] << 8);
}

static uint16_t next_word(struct reference *r)
{
    r->pc += 2;
    return word_at(r, r->pc - 2U, 0xFFFF);
}

static void push(struct reference *r, unsigned value)
{
    r->ram[0x100 + r->s--] = (uint8_t)value;
}

static uint8_t pull(struct reference *r)
{
    return r->ram[0x100 + ++r->s];
}

static void push_word(struct reference *r, unsigned word)
{
    push(r, word >> 8);
    push(r, word);
}

static uint16_t pull_word(struct reference *r)
{
    uint8_t low = pull(r);
    return (uint16_t)(low | pull(r) << 8);
}

/* Opcodes are aaabbbcc. For odd bbb, all groups address memory in the same way. */
static uint8_t *direct_operand(struct reference *r, unsigned bbb, uint8_t index)
{
    uint8_t offset = bbb & 4 ? index : 0;
    return r->ram + (bbb & 2 ? (uint16_t)(next_word(r) + offset) : (uint8_t)(next(r) + offset));
}

static uint8_t *accumulator_operand(struct reference *r, unsigned bbb)
{
    switch (bbb) {
    case 0:
        return r->ram + word_at(r, (unsigned)next(r) + r->x, 0xFF);
    case 2:
        return r->ram + r->pc++;
    case 4:
        return r->ram + (uint16_t)(word_at(r, next(r), 0xFF) + r->y);
    case 6:
        return direct_operand(r, 7, r->y);
    default:
        return direct_operand(r, bbb, r->x);
    }
}

static void compare(struct reference *r, uint8_t left, uint8_t right)
{
    flag(r, C, left >= right);
    result(r, left - right);
}

static void accumulate(struct reference *r, unsigned aaa, uint8_t *m)
{
    int carry = r->p & C;
    if (aaa == 3 || aaa == 7) {
        int exact = aaa == 3 ? r->a + *m + carry : r->a - *m - !carry;
        int with_sign =
            aaa == 3 ? (int8_t)r->a + (int8_t)*m + carry : (int8_t)r->a - (int8_t)*m - !carry;
        flag(r, C, aaa == 3 ? exact > 255 : exact >= 0);
        flag(r, V, with_sign < -128 || with_sign > 127);
        r->a = result(r, exact);
    } else if (aaa == 4) {
        *m = r->a;
    } else if (aaa == 6) {
        compare(r, r->a, *m);
    } else {
        r->a = result(r, aaa == 0 ? r->a | *m : aaa == 1 ? r->a & *m : aaa == 2 ? r->a ^ *m : *m);
    }
}

static void modify(struct reference *r, unsigned aaa, uint8_t *m)
{
    int incoming = aaa & 1 ? r->p & C : 0, old = *m;
    if (aaa < 4)
        flag(r, C, old & (aaa < 2 ? 0x80 : 1));
    *m = result(r, aaa < 2    ? old * 2 + incoming
                   : aaa < 4  ? old / 2 + incoming * 128
                   : aaa == 6 ? old - 1
                              : old + 1);
}

static void branch(struct reference *r, bool taken)
{
    uint8_t offset = next(r);
    if (taken)
        r->pc = (uint16_t)(r->pc + (int8_t)offset);
}

static void bit_instruction(struct reference *r, uint8_t opcode)
{
    uint8_t *m = r->ram + next(r), bit = (uint8_t)(1 << (opcode >> 4 & 7));
    if (opcode & 8)
        branch(r, !(*m & bit) == !(opcode & 0x80));
    else
        *m = opcode & 0x80 ? *m | bit : *m & (uint8_t)~bit;
}

static void call(struct reference *r)
{
    uint8_t low = next(r);
    push_word(r, r->pc);
    r->pc = (uint16_t)(low | next(r) << 8);
}

static void take_brk(struct reference *r)
{
    push_word(r, r->pc + 1U);
    push(r, r->p);
    r->p = (uint8_t)((r->p | I) & ~D);
    r->pc = word_at(r, 0xFFFE, 0xFFFF);
}

/* The opcodes that their bit fields do not explain. */
static bool irregular(struct reference *r, uint8_t opcode)
{
    /* clang-format off */
    switch (opcode) {
    case 0x00: take_brk(r); break;
    case 0x20: call(r); break;
    case 0x40: r->p = pull(r) | ALWAYS_SET; r->pc = pull_word(r); break;
    case 0x60: r->pc = pull_word(r) + 1; break;
    case 0x4C: r->pc = next_word(r); break;
    case 0x6C: r->pc = word_at(r, next_word(r), 0xFFFF); break;
    case 0x7C: r->pc = word_at(r, (unsigned)next_word(r) + r->x, 0xFFFF); break;
    case 0x80: branch(r, true); break;
    case 0x08: push(r, r->p); break;
    case 0x48: push(r, r->a); break;
    case 0xDA: push(r, r->x); break;
    case 0x5A: push(r, r->y); break;
    case 0x28: r->p = pull(r) | ALWAYS_SET; break;
    case 0x68: r->a = result(r, pull(r)); break;
    case 0xFA: r->x = result(r, pull(r)); break;
    case 0x7A: r->y = result(r, pull(r)); break;
    case 0x18: case 0x38: flag(r, C, opcode & 0x20); break;
    case 0x58: case 0x78: flag(r, I, opcode & 0x20); break;
    case 0xD8: case 0xF8: flag(r, D, opcode & 0x20); break;
    case 0xB8: flag(r, V, false); break;
    case 0x1A: modify(r, 7, &r->a); break;
    case 0xE8: modify(r, 7, &r->x); break;
    case 0xC8: modify(r, 7, &r->y); break;
    case 0x3A: modify(r, 6, &r->a); break;
    case 0xCA: modify(r, 6, &r->x); break;
    case 0x88: modify(r, 6, &r->y); break;
    case 0x8A: r->a = result(r, r->x); break;
    case 0x98: r->a = result(r, r->y); break;
    case 0xAA: r->x = result(r, r->a); break;
    case 0xA8: r->y = result(r, r->a); break;
    case 0xBA: r->x = result(r, r->s); break;
    case 0x9A: r->s = r->x; break;
    case 0xA2: r->x = result(r, next(r)); break;
    case 0xA0: r->y = result(r, next(r)); break;
    case 0xE0: compare(r, r->x, next(r)); break;
    case 0xC0: compare(r, r->y, next(r)); break;
    case 0x89: flag(r, Z, !(r->a & next(r))); break;
    case 0x64: case 0x74: *direct_operand(r, opcode >> 2 & 7, r->x) = 0; break;
    case 0x9C: case 0x9E: *direct_operand(r, opcode & 2 ? 7 : 3, r->x) = 0; break;
    case 0xEA: break;
    case 0x02: case 0x22: case 0x42: case 0x62: case 0x82: case 0xC2: case 0xE2:
    case 0x44: case 0x54: case 0xD4: case 0xF4: r->pc += 1; break;
    case 0x5C: case 0xDC: case 0xFC: r->pc += 2; break;
    default: return false;
    }
    /* clang-format on */
    return true;
}

static void group_0(struct reference *r, unsigned aaa, unsigned bbb)
{
    static const uint8_t tested[] = {N, V, C, Z};
    if (bbb == 4) {
        branch(r, !(r->p & tested[aaa / 2]) == !(aaa & 1));
        return;
    }
    uint8_t *m = direct_operand(r, bbb, aaa == 0 ? 0 : r->x);
    if (aaa < 2)
        flag(r, Z, !(r->a & *m));
    if (aaa == 0)
        *m = bbb & 4 ? *m & (uint8_t)~r->a : *m | r->a;
    else if (aaa == 1)
        r->p = (uint8_t)((r->p & ~(N | V)) | (*m & (N | V)));
    else if (aaa == 4)
        *m = r->y;
    else if (aaa == 5)
        r->y = result(r, *m);
    else
        compare(r, aaa == 6 ? r->y : r->x, *m);
}

static void group_2(struct reference *r, unsigned aaa, unsigned bbb)
{
    if (bbb == 4)
        accumulate(r, aaa, r->ram + word_at(r, next(r), 0xFF));
    else if (aaa == 4)
        *direct_operand(r, bbb, r->y) = r->x;
    else if (aaa == 5)
        r->x = result(r, *direct_operand(r, bbb, r->y));
    else
        modify(r, aaa, bbb == 2 ? &r->a : direct_operand(r, bbb, r->x));
}

void reference_step(struct reference *r)
{
    uint8_t opcode = next(r);
    unsigned aaa = opcode >> 5, bbb = opcode >> 2 & 7, cc = opcode & 3;
    if (irregular(r, opcode))
        return;
    if (cc == 0)
        group_0(r, aaa, bbb);
    else if (cc == 1)
        accumulate(r, aaa, accumulator_operand(r, bbb));
    else if (cc == 2)
        group_2(r, aaa, bbb);
    else if (bbb & 1 && r->has_bit_instructions)
        bit_instruction(r, opcode);
}
