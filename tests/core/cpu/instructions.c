/* What the instructions compute. */
#include "core/cpu/flat.h"
#include "core/cpu/reference.h"
#include "harness/suite.h"
#include <string.h>

enum { ADC_IMMEDIATE = 0x69, SBC_IMMEDIATE = 0xE9, ORIGIN = 0x0200 };

static struct flat flat;

static void expect_same_registers(const struct reference *r, uint8_t opcode)
{
    const struct cpu *cpu = &flat.cpu;
    if (cpu->pc != r->pc || cpu->a != r->a || cpu->x != r->x || cpu->y != r->y || cpu->s != r->s ||
        cpu->p != r->p)
        ck_abort_msg("opcode %02X: PC A X Y S P are %04X %02X %02X %02X %02X %02X, "
                     "not %04X %02X %02X %02X %02X %02X",
                     opcode, cpu->pc, cpu->a, cpu->x, cpu->y, cpu->s, cpu->p, r->pc, r->a, r->x,
                     r->y, r->s, r->p);
}

/* Often a value at an edge, where flags change and addresses wrap. */
static uint8_t interesting_byte(uint64_t *seed)
{
    static const uint8_t edges[] = {0x00, 0x01, 0x7F, 0x80, 0xFB, 0xFC, 0xFE, 0xFF};
    uint64_t random = test_random(seed);
    return random & 0x100 ? edges[random % sizeof edges] : (uint8_t)random;
}

START_TEST(every_opcode_agrees_with_the_reference)
{
    static uint8_t ram[FLAT_RAM_SIZE];
    uint64_t seed = 65;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        for (size_t i = 0; opcode % 16 == 0 && i < sizeof ram; i++)
            flat.ram[i] = ram[i] = interesting_byte(&seed);
        for (unsigned round = 0; round < 1000; round++) {
            struct reference r = {.ram = ram, .has_bit_instructions = _i};
            r.pc = (uint16_t)(interesting_byte(&seed) << 8);
            r.pc |= interesting_byte(&seed);
            flat_start(&flat, r.pc, _i);
            flat.ram[r.pc] = ram[r.pc] = (uint8_t)opcode;
            flat.cpu.a = r.a = interesting_byte(&seed);
            flat.cpu.x = r.x = interesting_byte(&seed);
            flat.cpu.y = r.y = interesting_byte(&seed);
            flat.cpu.s = r.s = interesting_byte(&seed);
            r.p = (uint8_t)test_random(&seed) | CPU_FLAG_B | CPU_FLAG_UNUSED;
            if ((opcode & 0x60) == 0x60) /* the rows of ADC and SBC */
                r.p &= (uint8_t)~CPU_FLAG_D;
            flat.cpu.p = r.p;
            flat_run(&flat, 0);
            reference_step(&r);
            expect_same_registers(&r, (uint8_t)opcode);
        }
        ck_assert_msg(memcmp(ram, flat.ram, sizeof ram) == 0, "opcode %02X: RAM differs", opcode);
    }
}
END_TEST

static void run_decimal(uint8_t opcode, unsigned a, unsigned operand, bool carry)
{
    flat_start(&flat, ORIGIN, true);
    flat.ram[ORIGIN] = opcode;
    flat.ram[ORIGIN + 1] = (uint8_t)operand;
    flat.cpu.a = (uint8_t)a;
    flat.cpu.p = CPU_FLAG_D | carry;
    flat_run(&flat, 0);
}

static unsigned packed(int number)
{
    return (unsigned)(number / 10 * 16 + number % 10);
}

static void expect_decimal(int number, bool carry)
{
    unsigned a = packed((number + 100) % 100);
    unsigned flags = (a & CPU_FLAG_N) | (a ? 0 : CPU_FLAG_Z) | carry;
    if (flat.cpu.a != a || (flat.cpu.p & (CPU_FLAG_N | CPU_FLAG_Z | CPU_FLAG_C)) != flags)
        ck_abort_msg("%d came out as %02X with flags %02X", number, flat.cpu.a, flat.cpu.p);
}

START_TEST(decimal_mode_is_decimal_arithmetic)
{
    for (int a = 0; a < 100; a++) {
        for (int b = 0; b < 100; b++) {
            run_decimal(ADC_IMMEDIATE, packed(a), packed(b), _i);
            expect_decimal(a + b + _i, a + b + _i > 99);
            run_decimal(SBC_IMMEDIATE, packed(a), packed(b), _i);
            expect_decimal(a - b - !_i, a - b - !_i >= 0);
        }
    }
}
END_TEST

/* The idiom that turns a nibble into an ASCII digit leans on how invalid digits are adjusted. */
START_TEST(decimal_mode_converts_hexadecimal_digits)
{
    run_decimal(ADC_IMMEDIATE, (unsigned)_i, 0x30, _i >= 10);
    ck_assert_int_eq(flat.cpu.a, "0123456789ABCDEF"[_i]);
}
END_TEST

START_TEST(an_interrupt_pushes_b_clear_and_leaves_decimal_mode)
{
    uint16_t vector = _i ? CPU_NMI_VECTOR : CPU_IRQ_VECTOR;
    flat_start(&flat, 0x1234, true);
    flat.ram[vector] = 0x78;
    flat.ram[vector + 1] = 0x56;
    flat.cpu.s = 0xFF;
    flat.cpu.p = CPU_FLAG_D | CPU_FLAG_C;
    cpu_interrupt(&flat.cpu, &flat.bus, _i);
    ck_assert_mem_eq(flat.ram + 0x1FD, "\x29\x34\x12", 3);
    ck_assert_int_eq(flat.cpu.pc, 0x5678);
    ck_assert_int_eq(flat.cpu.p & (CPU_FLAG_D | CPU_FLAG_I), CPU_FLAG_I);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("CPU instructions");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, every_opcode_agrees_with_the_reference, 0, 2);
    tcase_add_loop_test(tests, decimal_mode_is_decimal_arithmetic, 0, 2);
    tcase_add_loop_test(tests, decimal_mode_converts_hexadecimal_digits, 0, 16);
    tcase_add_loop_test(tests, an_interrupt_pushes_b_clear_and_leaves_decimal_mode, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
