#include "tools/check/overflow_use.h"

#include "core/cpu/disassemble.h"
#include "core/lynx/inspect.h"

enum { LOOK_AHEAD = 10 }; /* instructions on each path */

enum {
    OP_ASL = 0x0A,
    OP_ROL = 0x2A,
    OP_LSR = 0x4A,
    OP_ROR = 0x6A,
    OP_AND_IMMEDIATE = 0x29,
    OP_BIT_IMMEDIATE = 0x89,
    OP_BIT_ABSOLUTE = 0x2C,
    OP_BIT_ABSOLUTE_X = 0x3C,
    OP_LDX_IMMEDIATE = 0xA2,
    OP_LDY_IMMEDIATE = 0xA0,
    OP_LDX_ABSOLUTE = 0xAE,
    OP_LDY_ABSOLUTE = 0xAC,
    OP_TAX = 0xAA,
    OP_TAY = 0xA8,
    OP_TXA = 0x8A,
    OP_TYA = 0x98,
    OP_PHA = 0x48,
    OP_RTS = 0x60,
    OP_BRA = 0x80,
    OP_NOP = 0xEA,
};

/* Eight instructions share eight addressing modes, and a ninth in column 2. The top three bits of
 * the opcode choose among them. */
enum family { ORA, AND, EOR, ADC, STA, LDA, CMP, SBC, NO_FAMILY };

static enum family family_of(uint8_t opcode)
{
    bool regular = (opcode & 0x03) == 0x01 || (opcode & 0x1F) == 0x12;
    return regular && opcode != OP_BIT_IMMEDIATE ? (enum family)(opcode >> 5) : NO_FAMILY;
}

/* Where the bit has got to: a mask for each register. */
struct trail {
    uint16_t pc;
    uint8_t a, x, y, p;
    unsigned steps;
    /* A wait loop leaves the whole of SPRSYS in A. Keeping that is no sign of interest. */
    bool a_left_over;
};

static uint8_t load(struct trail *trail, unsigned mask)
{
    trail->p &= (uint8_t) ~(CPU_FLAG_N | CPU_FLAG_Z);
    trail->p |= (uint8_t)((mask & CPU_FLAG_N) | (mask & 0xFF ? CPU_FLAG_Z : 0));
    return (uint8_t)mask;
}

static void shift(struct trail *trail, unsigned shifted, bool carry)
{
    trail->a = load(trail, shifted);
    trail->p = (uint8_t)((trail->p & ~CPU_FLAG_C) | carry);
}

/* Returns false at an instruction that it does not follow. */
static bool follow(struct trail *trail, uint8_t opcode, uint8_t operand)
{
    unsigned a = trail->a, carry = trail->p & CPU_FLAG_C;
    switch (opcode) {
    case OP_ASL:
    case OP_ROL:
        shift(trail, a << 1 | (opcode == OP_ROL ? carry : 0), a & 0x80);
        return true;
    case OP_LSR:
    case OP_ROR:
        shift(trail, a >> 1 | (opcode == OP_ROR ? carry << 7 : 0), a & 0x01);
        return true;
    case OP_AND_IMMEDIATE:
        trail->a = load(trail, a & operand);
        trail->a_left_over = false;
        return true;
    case OP_BIT_IMMEDIATE:
        trail->p = (uint8_t)((trail->p & ~CPU_FLAG_Z) | (a & operand ? CPU_FLAG_Z : 0));
        return true;
    case OP_TAX:
    case OP_LDX_IMMEDIATE:
        trail->x = load(trail, opcode == OP_TAX ? a : 0);
        return true;
    case OP_TAY:
    case OP_LDY_IMMEDIATE:
        trail->y = load(trail, opcode == OP_TAY ? a : 0);
        return true;
    case OP_TXA:
    case OP_TYA:
        trail->a = load(trail, opcode == OP_TXA ? trail->x : trail->y);
        return true;
    default:
        if (family_of(opcode) == LDA)
            trail->a = load(trail, 0);
        return family_of(opcode) == LDA || family_of(opcode) == STA || opcode == OP_NOP;
    }
}

static bool is_conditional_branch(uint8_t opcode)
{
    return (opcode & 0x1F) == 0x10;
}

static bool is_use(const struct trail *trail, uint8_t opcode)
{
    static const uint8_t tested[] = {CPU_FLAG_N, CPU_FLAG_V, CPU_FLAG_C, CPU_FLAG_Z};
    if (is_conditional_branch(opcode))
        return trail->p & tested[opcode >> 6];
    bool keeps_a = family_of(opcode) == STA || family_of(opcode) == CMP || opcode == OP_PHA ||
                   opcode == OP_RTS;
    return keeps_a && trail->a && !trail->a_left_over;
}

static bool may_test_busy_bit(uint8_t opcode, uint8_t operand)
{
    bool masks = opcode == OP_AND_IMMEDIATE || opcode == OP_BIT_IMMEDIATE;
    return is_conditional_branch(opcode) || (masks && operand & ML_SPRSYS_BUSY);
}

static bool leads_to_use(const ml_lynx *lynx, struct trail trail, bool busy)
{
    while (trail.steps++ < LOOK_AHEAD && (trail.a | trail.x | trail.y | trail.p)) {
        uint8_t opcode = ml_lynx_peek(lynx, trail.pc);
        uint8_t operand = ml_lynx_peek(lynx, (uint16_t)(trail.pc + 1));
        if (is_use(&trail, opcode))
            return true;
        if (busy && may_test_busy_bit(opcode, operand))
            return false;

        trail.pc += (uint16_t)cpu_instruction_length(opcode, true);
        struct trail taken = trail;
        taken.pc = (uint16_t)(trail.pc + (int8_t)operand);
        if (opcode == OP_BRA) {
            trail = taken;
        } else if (is_conditional_branch(opcode)) {
            trail.a_left_over = taken.a_left_over = true;
            if (leads_to_use(lynx, taken, busy))
                return true;
        } else if (!follow(&trail, opcode, operand)) {
            return false;
        }
    }
    return false;
}

bool uses_status_bit(const ml_lynx *lynx, uint16_t place, uint8_t bit, bool busy)
{
    uint8_t opcode = ml_lynx_peek(lynx, place);
    uint8_t a = inspect_machine(lynx)->cpu.a;
    uint8_t selected = busy && a & ML_SPRSYS_BUSY ? 0 : a & bit;
    struct trail trail = {.pc = (uint16_t)(place + cpu_instruction_length(opcode, true)),
                          .a_left_over = busy};

    if (opcode == OP_BIT_ABSOLUTE || opcode == OP_BIT_ABSOLUTE_X)
        trail.p = (bit & CPU_FLAG_V) | (selected ? CPU_FLAG_Z : 0);
    else if (family_of(opcode) == LDA)
        trail.a = load(&trail, bit);
    else if (family_of(opcode) == AND)
        trail.a = load(&trail, selected);
    else if (opcode == OP_LDX_ABSOLUTE)
        trail.x = load(&trail, bit);
    else if (opcode == OP_LDY_ABSOLUTE)
        trail.y = load(&trail, bit);
    return leads_to_use(lynx, trail, busy);
}
