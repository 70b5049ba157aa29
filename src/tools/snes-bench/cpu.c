/* What each of the 65C816's operations does. modes.h has the cycles that lead to its operand. */
#include "tools/snes-bench/modes.h"

enum { EMULATION_VECTORS = 0x10 };

/* Registers and flags */

static bool is_set(const struct cpu816 *cpu, enum cpu816_flag flag)
{
    return cpu->p & flag;
}

static bool a_is_wide(const struct cpu816 *cpu)
{
    return !is_set(cpu, P816_SHORT_A);
}

static bool index_is_wide(const struct cpu816 *cpu)
{
    return !is_set(cpu, P816_SHORT_INDEX);
}

static unsigned mask_of(bool wide)
{
    return wide ? 0xFFFF : 0xFF;
}

static unsigned sign_of(bool wide)
{
    return wide ? 0x8000 : 0x80;
}

static void set_flag(struct cpu816 *cpu, enum cpu816_flag flag, bool set)
{
    cpu->p = (uint8_t)(set ? cpu->p | flag : cpu->p & ~flag);
}

static void set_status(struct cpu816 *cpu, unsigned status)
{
    cpu->p = (uint8_t)(cpu->emulation ? status | P816_SHORT_A | P816_SHORT_INDEX : status);
    cpu->x &= (uint16_t)mask_of(index_is_wide(cpu));
    cpu->y &= (uint16_t)mask_of(index_is_wide(cpu));
}

/* Cuts a result to its width, and sets N and Z from it. */
static uint16_t result(struct cpu816 *cpu, unsigned value, bool wide)
{
    value &= mask_of(wide);
    set_flag(cpu, P816_ZERO, value == 0);
    set_flag(cpu, P816_NEGATIVE, value & sign_of(wide));
    return (uint16_t)value;
}

static uint16_t index_result(struct cpu816 *cpu, unsigned value)
{
    return result(cpu, value, index_is_wide(cpu));
}

static unsigned get_a(const struct cpu816 *cpu)
{
    return cpu->a & mask_of(a_is_wide(cpu));
}

/* An 8-bit A leaves the high byte alone. */
static void set_a(struct cpu816 *cpu, unsigned value)
{
    bool wide = a_is_wide(cpu);
    cpu->a = (uint16_t)((cpu->a & ~mask_of(wide)) | result(cpu, value, wide));
}

static unsigned load_for_a(struct cpu816 *cpu, enum cpu816_mode mode)
{
    return load(cpu, mode, a_is_wide(cpu));
}

/* Arithmetic */

/* A subtraction adds the complement. V is taken before the top digit's decimal adjustment. */
static void add(struct cpu816 *cpu, unsigned operand, bool subtracts)
{
    bool wide = a_is_wide(cpu), decimal = cpu->p & P816_DECIMAL, carry = cpu->p & P816_CARRY;
    unsigned a = get_a(cpu), b = subtracts ? ~operand : operand, sum = 0, unadjusted = 0;
    for (unsigned shift = 0; shift < (wide ? 16 : 8); shift += 4) {
        unsigned digit = (a >> shift & 0xF) + (b >> shift & 0xF) + carry;
        unadjusted = digit << shift;
        carry = digit > (decimal && !subtracts ? 9 : 0xF);
        if (decimal && carry != subtracts)
            digit += subtracts ? 0x10 - 6 : 6;
        sum |= (digit & 0xF) << shift;
    }
    set_flag(cpu, P816_OVERFLOW, ~(a ^ b) & (a ^ unadjusted) & sign_of(wide));
    set_flag(cpu, P816_CARRY, carry);
    set_a(cpu, sum);
}

static void compare(struct cpu816 *cpu, enum cpu816_mode mode, unsigned value, bool wide)
{
    unsigned operand = load(cpu, mode, wide);
    set_flag(cpu, P816_CARRY, value >= operand);
    result(cpu, value - operand, wide);
}

static void test_bits(struct cpu816 *cpu, enum cpu816_mode mode)
{
    unsigned operand = load_for_a(cpu, mode), sign = sign_of(a_is_wide(cpu));
    set_flag(cpu, P816_ZERO, !(operand & get_a(cpu)));
    if (mode != MODE816_IMMEDIATE_M) {
        set_flag(cpu, P816_NEGATIVE, operand & sign);
        set_flag(cpu, P816_OVERFLOW, operand & sign >> 1);
    }
}

enum change { SHIFT_LEFT, SHIFT_RIGHT, ROTATE_LEFT, ROTATE_RIGHT, UP, DOWN, SET_BITS, RESET_BITS };

static unsigned changed(struct cpu816 *cpu, enum change change, unsigned value)
{
    bool wide = a_is_wide(cpu), carry = cpu->p & P816_CARRY;
    switch (change) {
    case SHIFT_LEFT:
    case ROTATE_LEFT:
        set_flag(cpu, P816_CARRY, value & sign_of(wide));
        return result(cpu, value << 1 | (change == ROTATE_LEFT && carry), wide);
    case SHIFT_RIGHT:
    case ROTATE_RIGHT:
        set_flag(cpu, P816_CARRY, value & 1);
        return result(cpu, value >> 1 | (change == ROTATE_RIGHT && carry ? sign_of(wide) : 0),
                      wide);
    case UP:
    case DOWN:
        return result(cpu, change == UP ? value + 1 : value - 1, wide);
    default:
        set_flag(cpu, P816_ZERO, !(value & get_a(cpu)));
        return change == SET_BITS ? value | get_a(cpu) : value & ~get_a(cpu);
    }
}

/* The high byte is written back first. */
static void modify(struct cpu816 *cpu, enum cpu816_mode mode, enum change change)
{
    if (mode == MODE816_ACCUMULATOR) {
        set_a(cpu, changed(cpu, change, get_a(cpu)));
        return;
    }
    struct location at = locate(cpu, mode, true);
    unsigned value = changed(cpu, change, read_at(cpu, at, a_is_wide(cpu)));
    idle(cpu);
    if (a_is_wide(cpu))
        write_byte(cpu, at.high, value >> 8);
    write_byte(cpu, at.low, value);
}

/* Control */

static void branch(struct cpu816 *cpu, bool taken)
{
    unsigned offset = fetch(cpu);
    if (!taken)
        return;
    uint16_t target = (uint16_t)(cpu->pc + (offset ^ 0x80) - 0x80);
    idle(cpu);
    if (cpu->emulation && (target ^ cpu->pc) >> 8)
        idle(cpu);
    cpu->pc = target;
}

static uint16_t far_relative(struct cpu816 *cpu)
{
    unsigned offset = fetch_word(cpu);
    idle(cpu);
    return (uint16_t)(cpu->pc + offset);
}

static void jump_through_table(struct cpu816 *cpu, unsigned table)
{
    idle(cpu);
    cpu->pc = (uint16_t)read_at(cpu, within_bank(cpu->program_bank, table + cpu->x), true);
}

static void jump(struct cpu816 *cpu, enum cpu816_mode mode)
{
    unsigned operand = fetch_word(cpu);
    if (mode == MODE816_VECTOR_X)
        jump_through_table(cpu, operand);
    else if (mode == MODE816_VECTOR)
        cpu->pc = (uint16_t)read_at(cpu, within_bank(0, operand), true);
    else
        cpu->pc = (uint16_t)operand;
}

static void go_to(struct cpu816 *cpu, uint32_t place)
{
    cpu->program_bank = (uint8_t)(place >> 16);
    cpu->pc = (uint16_t)place;
}

/* Each call pushes the address of its own last byte. */
static void call(struct cpu816 *cpu, enum cpu816_mode mode)
{
    unsigned low = fetch(cpu);
    if (mode == MODE816_VECTOR_X) {
        push_word_freely(cpu, cpu->pc);
        jump_through_table(cpu, low | fetch(cpu) << 8);
        return;
    }
    unsigned target = low | fetch(cpu) << 8;
    idle(cpu);
    push(cpu, cpu->pc - 1U, true);
    cpu->pc = (uint16_t)target;
}

static void call_long(struct cpu816 *cpu)
{
    uint32_t target = fetch_word(cpu);
    push_freely(cpu, cpu->program_bank);
    idle(cpu);
    target |= fetch(cpu) << 16;
    push_word_freely(cpu, cpu->pc - 1U);
    go_to(cpu, target);
}

/* The first pull of an instruction comes after a second internal cycle. */
static unsigned first_pull(struct cpu816 *cpu, bool wide)
{
    idle(cpu);
    return pull(cpu, wide);
}

static unsigned first_pull_freely(struct cpu816 *cpu, bool wide)
{
    idle(cpu);
    return wide ? pull_word_freely(cpu) : pull_freely(cpu);
}

static void return_from_call(struct cpu816 *cpu)
{
    cpu->pc = (uint16_t)(first_pull(cpu, true) + 1);
    idle(cpu);
}

static void return_from_long_call(struct cpu816 *cpu)
{
    cpu->pc = (uint16_t)(first_pull_freely(cpu, true) + 1);
    cpu->program_bank = (uint8_t)pull_freely(cpu);
}

static void return_from_interrupt(struct cpu816 *cpu)
{
    set_status(cpu, first_pull(cpu, false));
    cpu->pc = (uint16_t)pull(cpu, true);
    if (!cpu->emulation)
        cpu->program_bank = (uint8_t)pull(cpu, false);
}

static void take_vector(struct cpu816 *cpu, enum cpu816_vector vector)
{
    unsigned address = vector;
    if (cpu->emulation)
        address = (vector == VECTOR816_BRK ? VECTOR816_IRQ : vector) + EMULATION_VECTORS;
    set_flag(cpu, P816_NO_IRQ, true);
    set_flag(cpu, P816_DECIMAL, false);
    go_to(cpu, read_at(cpu, within_bank(0, address), true));
}

static void interrupt(struct cpu816 *cpu, enum cpu816_vector vector)
{
    bool by_hardware = vector == VECTOR816_NMI || vector == VECTOR816_IRQ;
    if (by_hardware) {
        read_byte(cpu, cpu816_place(cpu));
        idle(cpu);
    } else {
        fetch(cpu);
    }
    if (!cpu->emulation)
        push(cpu, cpu->program_bank, false);
    push(cpu, cpu->pc, true);
    push(cpu, cpu->emulation && by_hardware ? cpu->p & ~(unsigned)P816_SHORT_INDEX : cpu->p, false);
    take_vector(cpu, vector);
}

/* The rest */

/* Moves one byte, and runs again until A has counted past zero. */
static void move_block(struct cpu816 *cpu, int step)
{
    cpu->data_bank = (uint8_t)fetch(cpu);
    uint32_t source = fetch(cpu) << 16 | cpu->x;
    write_byte(cpu, (uint32_t)cpu->data_bank << 16 | cpu->y, read_byte(cpu, source));
    idle(cpu);
    idle(cpu);
    cpu->x = (uint16_t)((unsigned)(cpu->x + step) & mask_of(index_is_wide(cpu)));
    cpu->y = (uint16_t)((unsigned)(cpu->y + step) & mask_of(index_is_wide(cpu)));
    if (cpu->a-- != 0)
        cpu->pc = (uint16_t)(cpu->pc - 3);
}

static void change_status(struct cpu816 *cpu, bool sets)
{
    unsigned bits = fetch(cpu);
    idle(cpu);
    set_status(cpu, sets ? cpu->p | bits : cpu->p & ~bits);
}

static void exchange_bytes(struct cpu816 *cpu)
{
    idle(cpu);
    cpu->a = (uint16_t)(cpu->a << 8 | cpu->a >> 8);
    result(cpu, cpu->a, false);
}

static void exchange_carry_and_emulation(struct cpu816 *cpu)
{
    bool carry = cpu->p & P816_CARRY;
    set_flag(cpu, P816_CARRY, cpu->emulation);
    cpu->emulation = carry;
    set_status(cpu, cpu->p);
}

static void halt(struct cpu816 *cpu, bool *state)
{
    idle(cpu);
    *state = true;
}

/* Defines an operation. An instruction of one byte has had its first internal cycle by then. */
#define OPERATION(name, effect)                                                                    \
    static void do_##name(struct cpu816 *cpu, enum cpu816_mode mode)                               \
    {                                                                                              \
        (void)cpu, (void)mode;                                                                     \
        effect;                                                                                    \
    }

OPERATION(adc, add(cpu, load_for_a(cpu, mode), false))
OPERATION(and, set_a(cpu, load_for_a(cpu, mode) & get_a(cpu)))
OPERATION(asl, modify(cpu, mode, SHIFT_LEFT))
OPERATION(bcc, branch(cpu, !is_set(cpu, P816_CARRY)))
OPERATION(bcs, branch(cpu, is_set(cpu, P816_CARRY)))
OPERATION(beq, branch(cpu, is_set(cpu, P816_ZERO)))
OPERATION(bit, test_bits(cpu, mode))
OPERATION(bmi, branch(cpu, is_set(cpu, P816_NEGATIVE)))
OPERATION(bne, branch(cpu, !is_set(cpu, P816_ZERO)))
OPERATION(bpl, branch(cpu, !is_set(cpu, P816_NEGATIVE)))
OPERATION(bra, branch(cpu, true))
OPERATION(brk, interrupt(cpu, VECTOR816_BRK))
OPERATION(brl, cpu->pc = far_relative(cpu))
OPERATION(bvc, branch(cpu, !is_set(cpu, P816_OVERFLOW)))
OPERATION(bvs, branch(cpu, is_set(cpu, P816_OVERFLOW)))
OPERATION(clc, set_flag(cpu, P816_CARRY, false))
OPERATION(cld, set_flag(cpu, P816_DECIMAL, false))
OPERATION(cli, set_flag(cpu, P816_NO_IRQ, false))
OPERATION(clv, set_flag(cpu, P816_OVERFLOW, false))
OPERATION(cmp, compare(cpu, mode, get_a(cpu), a_is_wide(cpu)))
OPERATION(cop, interrupt(cpu, VECTOR816_COP))
OPERATION(cpx, compare(cpu, mode, cpu->x, index_is_wide(cpu)))
OPERATION(cpy, compare(cpu, mode, cpu->y, index_is_wide(cpu)))
OPERATION(dec, modify(cpu, mode, DOWN))
OPERATION(dex, cpu->x = index_result(cpu, cpu->x - 1U))
OPERATION(dey, cpu->y = index_result(cpu, cpu->y - 1U))
OPERATION(eor, set_a(cpu, cpu->a ^ load_for_a(cpu, mode)))
OPERATION(inc, modify(cpu, mode, UP))
OPERATION(inx, cpu->x = index_result(cpu, cpu->x + 1U))
OPERATION(iny, cpu->y = index_result(cpu, cpu->y + 1U))
OPERATION(jml, go_to(cpu, mode == MODE816_LONG ? fetch_long(cpu)
                                               : read_long_pointer(cpu, fetch_word(cpu))))
OPERATION(jmp, jump(cpu, mode))
OPERATION(jsl, call_long(cpu))
OPERATION(jsr, call(cpu, mode))
OPERATION(lda, set_a(cpu, load_for_a(cpu, mode)))
OPERATION(ldx, cpu->x = index_result(cpu, load(cpu, mode, index_is_wide(cpu))))
OPERATION(ldy, cpu->y = index_result(cpu, load(cpu, mode, index_is_wide(cpu))))
OPERATION(lsr, modify(cpu, mode, SHIFT_RIGHT))
OPERATION(mvn, move_block(cpu, 1))
OPERATION(mvp, move_block(cpu, -1))
OPERATION(nop, (void)0)
OPERATION(ora, set_a(cpu, cpu->a | load_for_a(cpu, mode)))
OPERATION(pea, push_word_freely(cpu, fetch_word(cpu)))
OPERATION(pei, push_word_freely(cpu, read_at(cpu, within_bank(0, cpu->d + fetch_direct_offset(cpu)),
                                             true)))
OPERATION(per, push_word_freely(cpu, far_relative(cpu)))
OPERATION(pha, push(cpu, cpu->a, a_is_wide(cpu)))
OPERATION(phb, push(cpu, cpu->data_bank, false))
OPERATION(phd, push_word_freely(cpu, cpu->d))
OPERATION(phk, push(cpu, cpu->program_bank, false))
OPERATION(php, push(cpu, cpu->p, false))
OPERATION(phx, push(cpu, cpu->x, index_is_wide(cpu)))
OPERATION(phy, push(cpu, cpu->y, index_is_wide(cpu)))
OPERATION(pla, set_a(cpu, first_pull(cpu, a_is_wide(cpu))))
OPERATION(plb, cpu->data_bank = (uint8_t)result(cpu, first_pull_freely(cpu, false), false))
OPERATION(pld, cpu->d = result(cpu, first_pull_freely(cpu, true), true))
OPERATION(plp, set_status(cpu, first_pull(cpu, false)))
OPERATION(plx, cpu->x = index_result(cpu, first_pull(cpu, index_is_wide(cpu))))
OPERATION(ply, cpu->y = index_result(cpu, first_pull(cpu, index_is_wide(cpu))))
OPERATION(rep, change_status(cpu, false))
OPERATION(rol, modify(cpu, mode, ROTATE_LEFT))
OPERATION(ror, modify(cpu, mode, ROTATE_RIGHT))
OPERATION(rti, return_from_interrupt(cpu))
OPERATION(rtl, return_from_long_call(cpu))
OPERATION(rts, return_from_call(cpu))
OPERATION(sbc, add(cpu, load_for_a(cpu, mode), true))
OPERATION(sec, set_flag(cpu, P816_CARRY, true))
OPERATION(sed, set_flag(cpu, P816_DECIMAL, true))
OPERATION(sei, set_flag(cpu, P816_NO_IRQ, true))
OPERATION(sep, change_status(cpu, true))
OPERATION(sta, store(cpu, mode, cpu->a, a_is_wide(cpu)))
OPERATION(stp, halt(cpu, &cpu->stopped))
OPERATION(stx, store(cpu, mode, cpu->x, index_is_wide(cpu)))
OPERATION(sty, store(cpu, mode, cpu->y, index_is_wide(cpu)))
OPERATION(stz, store(cpu, mode, 0, a_is_wide(cpu)))
OPERATION(tax, cpu->x = index_result(cpu, cpu->a))
OPERATION(tay, cpu->y = index_result(cpu, cpu->a))
OPERATION(tcd, cpu->d = result(cpu, cpu->a, true))
OPERATION(tcs, cpu->s = cpu->a)
OPERATION(tdc, cpu->a = result(cpu, cpu->d, true))
OPERATION(trb, modify(cpu, mode, RESET_BITS))
OPERATION(tsb, modify(cpu, mode, SET_BITS))
OPERATION(tsc, cpu->a = result(cpu, cpu->s, true))
OPERATION(tsx, cpu->x = index_result(cpu, cpu->s))
OPERATION(txa, set_a(cpu, cpu->x))
OPERATION(txs, cpu->s = cpu->x)
OPERATION(txy, cpu->y = index_result(cpu, cpu->x))
OPERATION(tya, set_a(cpu, cpu->y))
OPERATION(tyx, cpu->x = index_result(cpu, cpu->y))
OPERATION(wai, halt(cpu, &cpu->waiting))
OPERATION(wdm, (idle(cpu), cpu->pc++)) /* its second byte is not read: SingleStepTests/65816 */
OPERATION(xba, exchange_bytes(cpu))
OPERATION(xce, exchange_carry_and_emulation(cpu))

static void execute(struct cpu816 *cpu)
{
    static const struct {
        void (*run)(struct cpu816 *cpu, enum cpu816_mode mode);
        enum cpu816_mode mode;
    } opcodes[] = {
#define OPCODE(byte, operation, mode) [byte] = {do_##operation, MODE816_##mode},
#include "tools/snes-bench/opcodes.def"
#undef OPCODE
    };
    cpu->opcode = (uint8_t)fetch(cpu);
    enum cpu816_mode mode = opcodes[cpu->opcode].mode;
    if (mode == MODE816_IMPLIED || mode == MODE816_ACCUMULATOR)
        idle(cpu);
    opcodes[cpu->opcode].run(cpu, mode);
    confine_stack(cpu);
}

/* A masked IRQ also ends the wait, and the program then goes on. Waking takes two cycles. */
static void wait_one_cycle(struct cpu816 *cpu)
{
    if (cpu->nmi || cpu->irq) {
        cpu->waiting = false;
        idle(cpu);
    }
    idle(cpu);
}

/* Reset is an interrupt whose three pushes are reads. */
void cpu816_reset(struct cpu816 *cpu)
{
    *cpu = (struct cpu816){.bus = cpu->bus, .emulation = true, .s = 0x102};
    set_status(cpu, 0);
    read_byte(cpu, 0);
    idle(cpu);
    for (int i = 0; i < 3; i++) {
        read_byte(cpu, cpu->s--);
        confine_stack(cpu);
    }
    take_vector(cpu, VECTOR816_RESET);
}

void cpu816_step(struct cpu816 *cpu)
{
    if (cpu->waiting) {
        wait_one_cycle(cpu);
    } else if (cpu->pending) {
        cpu->nmi &= cpu->pending != VECTOR816_NMI;
        interrupt(cpu, cpu->pending);
    } else {
        execute(cpu);
    }
}
