/* The worked examples of the SNESdev wiki's pages on multiplication and division, and of the
 * "Hardware math" tutorial, with the 65C816's cycles. None may raise a hazard. */
#include "core/base/compiler.h"
#include "core/snes/host.h"
#include "harness/suite.h"

enum { IMMEDIATE = 2, NOP = 2, BEFORE_ABSOLUTE = 3, BEFORE_LONG = 4, ABSOLUTE_Y_WIDE = 5 };

static struct host cpu;

static void forbid_hazard(void *context, const ml_snes_hazard *hazard)
{
    (void)context;
    ck_abort_msg("%s at %04X", hazard->name, hazard->address);
}

static void set_up(void)
{
    cpu = (struct host){.math = ml_snes_math_new()};
    ml_snes_math_on_hazard(cpu.math, forbid_hazard, NULL);
}

static void tear_down(void)
{
    ml_snes_math_free(cpu.math);
}

/* LDA #value, STA address */
static void store(uint16_t address, unsigned value)
{
    cpu.cycle += IMMEDIATE + BEFORE_ABSOLUTE;
    host_write(&cpu, address, value);
}

static unsigned lda(uint16_t address)
{
    cpu.cycle += BEFORE_ABSOLUTE;
    return host_read(&cpu, address, 1);
}

static void expect_bytes(uint16_t address, unsigned count, unsigned expected)
{
    for (unsigned i = 0; i < count; i++) {
        unsigned byte = lda((uint16_t)(address + i));
        ck_assert_uint_eq(byte, expected >> 8 * i & 0xFF);
    }
}

static const struct {
    unsigned a, b, product;
} multiplies[] = {{0x2A, 0x81, 0x152A}, {0xFF, 0xFF, 0xFE01}};

START_TEST(multiply)
{
    store(0x4202, multiplies[_i].a);
    store(0x4203, multiplies[_i].b);
    cpu.cycle += 4 * NOP;
    expect_bytes(0x4216, 2, multiplies[_i].product);
}
END_TEST

static const struct {
    unsigned dividend, divisor, quotient, remainder;
} divides[] = {
    {0x0100, 2, 0x0080, 0}, {0x0101, 2, 0x0080, 1},      {6, 3, 2, 0},
    {8, 3, 2, 2},           {0x1234, 0, 0xFFFF, 0x1234},
};

START_TEST(divide)
{
    store(0x4204, divides[_i].dividend);
    store(0x4205, divides[_i].dividend >> 8);
    store(0x4206, divides[_i].divisor);
    cpu.cycle += 8 * NOP;
    expect_bytes(0x4214, 2, divides[_i].quotient);
    expect_bytes(0x4216, 2, divides[_i].remainder);
}
END_TEST

static const struct {
    unsigned a, b, product;
} signed_multiplies[] = {
    {0x8AD0, 0x09, 0xFBE150}, /* -30000 x 9 */
    {0xFFFF, 0xFF, 0x000001}, /* -1 x -1 */
    {0x0001, 0x80, 0xFFFF80}, /* 128 is out of M7B's range */
    {0x00FF, 0x02, 0x0001FE}, /* STA M7A, STZ M7A gives an unsigned byte */
};

START_TEST(signed_multiply)
{
    store(0x211B, signed_multiplies[_i].a);
    store(0x211B, signed_multiplies[_i].a >> 8);
    store(0x211C, signed_multiplies[_i].b);
    expect_bytes(0x2134, 3, signed_multiplies[_i].product);
}
END_TEST

START_TEST(the_reading_instruction_counts_towards_the_wait)
{
    unsigned before_read = _i ? BEFORE_LONG : BEFORE_ABSOLUTE;
    host_multiply(&cpu, 0xFF, 0xFF);
    cpu.cycle += (_i ? 4 : 5) + before_read;
    ck_assert_uint_eq(host_read(&cpu, ML_SNES_RDMPYL, 2), 0xFE01);
    host_divide(&cpu, 0xFFFF, 1);
    cpu.cycle += (_i ? 12 : 13) + before_read;
    ck_assert_uint_eq(host_read(&cpu, ML_SNES_RDDIVL, 2), 0xFFFF);
}
END_TEST

START_TEST(eight_numbers_with_a_load_as_the_wait)
{
    static const unsigned numbers[] = {0xFF, 0, 1, 0x80, 0x7F, 0x55, 0xAA, 0xFE};
    enum { FACTOR = 0xC9, STX_DIRECT_WIDE = 4 };
    store(0x4202, FACTOR);
    for (size_t i = 0; i < 8; i++) {
        cpu.cycle += BEFORE_ABSOLUTE;
        host_write(&cpu, 0x4203, numbers[i]);
        cpu.cycle += ABSOLUTE_Y_WIDE;
        unsigned product = lda(0x4216);
        product |= host_read(&cpu, 0x4217, 1) << 8;
        ck_assert_uint_eq(product, (uintmax_t)FACTOR * numbers[i]);
        cpu.cycle += STX_DIRECT_WIDE;
    }
}
END_TEST

START_TEST(each_zero_atop_wrmpya_saves_a_cycle)
{
    unsigned a = 0xFFU >> _i;
    host_multiply(&cpu, a, 0xFF);
    cpu.cycle += 8 - (unsigned)_i;
    ck_assert_uint_eq(host_read(&cpu, ML_SNES_RDMPYL, 2), (uintmax_t)a * 0xFF);
}
END_TEST

START_TEST(a_multiply_replaces_the_quotient)
{
    ck_assert(divide_is_right(&cpu, 0xABCD, 1));
    store(0x4202, 3);
    store(0x4203, 0x42);
    cpu.cycle += 4 * NOP;
    expect_bytes(0x4214, 2, 0x0042);
    expect_bytes(0x4216, 2, 3 * 0x42);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("SNES examples");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, set_up, tear_down);
    tcase_add_loop_test(all, multiply, 0, COUNT_OF(multiplies));
    tcase_add_loop_test(all, divide, 0, COUNT_OF(divides));
    tcase_add_loop_test(all, signed_multiply, 0, COUNT_OF(signed_multiplies));
    tcase_add_loop_test(all, the_reading_instruction_counts_towards_the_wait, 0, 2);
    tcase_add_test(all, eight_numbers_with_a_load_as_the_wait);
    tcase_add_loop_test(all, each_zero_atop_wrmpya_saves_a_cycle, 0, 9);
    tcase_add_test(all, a_multiply_replaces_the_quotient);
    suite_add_tcase(suite, all);
    return suite;
}
