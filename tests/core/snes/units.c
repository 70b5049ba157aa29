/* The SNES's units between the cycles that the hardware logs cover. */
#include "core/snes/host.h"
#include "harness/suite.h"
#include <string.h>

static struct host host;
static ml_snes_hazard last_hazard;
static unsigned hazard_count;

static void note_hazard(void *context, const ml_snes_hazard *hazard)
{
    (void)context;
    last_hazard = *hazard;
    hazard_count++;
}

static void set_up(void)
{
    host = (struct host){.math = ml_snes_math_new()};
    hazard_count = 0;
    ml_snes_math_on_hazard(host.math, note_hazard, NULL);
}

static void tear_down(void)
{
    ml_snes_math_free(host.math);
}

static unsigned settled(uint16_t address)
{
    host.cycle += 16;
    return host_read(&host, address, 2);
}

static void expect_hazard(ml_snes_hazard_kind kind, uint16_t address, unsigned cycles_early)
{
    ck_assert_uint_eq(hazard_count, 1);
    ck_assert_int_eq(last_hazard.kind, kind);
    ck_assert_uint_eq(last_hazard.address, address);
    ck_assert_uint_eq(last_hazard.cycle, host.cycle - 1);
    ck_assert_uint_eq(last_hazard.cycles_early, cycles_early);
    hazard_count = 0;
}

START_TEST(random_operands_agree_with_arithmetic)
{
    uint64_t seed = 5;
    bool right = true;
    for (int i = 0; i < 20000; i++) {
        uint64_t bits = test_random(&seed);
        uint16_t a = (uint16_t)bits;
        uint8_t b = (uint8_t)(bits >> 16);
        right &= multiply_is_right(&host, a >> 8U, b) && divide_is_right(&host, a, b) &&
                 ppu_product_is_right(&host, a + INT16_MIN, b + INT8_MIN);
    }
    ck_assert(right);
    ck_assert_uint_eq(hazard_count, 0);
}
END_TEST

START_TEST(every_step_has_its_closed_form)
{
    enum { A = 0xB7, B = 0xD9, DIVIDEND = 0xE35B, DIVISOR = 0x0D };
    host_multiply(&host, A, B);
    for (unsigned k = 0; k <= 8; k++)
        ck_assert_uint_eq(host_read(&host, ML_SNES_RDDIVL, 4),
                          (A & ((1U << k) - 1)) * B << 16 | (B << 8 | A) >> k);
    host_divide(&host, DIVIDEND, DIVISOR);
    for (unsigned k = 0; k <= 16; k++) {
        unsigned weight = (unsigned)DIVISOR << (16 - k);
        ck_assert_uint_eq(host_read(&host, ML_SNES_RDDIVL, 4),
                          DIVIDEND % weight << 16 | (uint16_t)(B << k | DIVIDEND / weight));
    }
}
END_TEST

START_TEST(inputs_power_on_as_ones)
{
    ck_assert(multiply_is_right(&host, 1, 1) && ppu_product_is_right(&host, 5, 5));
    ml_snes_math_reset(host.math);
    host.cycle = 0;
    ck_assert_uint_eq(host_read(&host, ML_SNES_MPYL, 3), 1);
    host_write(&host, ML_SNES_WRMPYB, 2);
    ck_assert_uint_eq(settled(ML_SNES_RDMPYL), 0x01FE);
    host_write(&host, ML_SNES_WRDIVB, 0x10);
    ck_assert_uint_eq(settled(ML_SNES_RDDIVL), 0x0FFF);
}
END_TEST

START_TEST(operands_written_while_busy_wait_for_the_next_operation)
{
    host_multiply(&host, 0xF0, 3);
    host_write(&host, ML_SNES_WRMPYA, 5);
    host_write(&host, ML_SNES_WRDIVL, 100);
    host_write(&host, ML_SNES_WRDIVH, 0);
    ck_assert_uint_eq(settled(ML_SNES_RDMPYL), 0x02D0);
    host_write(&host, ML_SNES_WRMPYB, 7);
    ck_assert_uint_eq(settled(ML_SNES_RDMPYL), 35);
    host_write(&host, ML_SNES_WRDIVB, 7);
    ck_assert_uint_eq(settled(ML_SNES_RDDIVL), 14);
    ck_assert_uint_eq(hazard_count, 0);
}
END_TEST

START_TEST(wrmpyb_in_the_last_cycle_loads_rddiv_and_starts_nothing)
{
    host_multiply(&host, 0x12, 0x34);
    host.cycle += _i ? 8 : 7;
    if (_i) {
        host_divide(&host, 1000, 7);
        host.cycle += 15;
    }
    host_write(&host, ML_SNES_WRMPYB, 0x56);
    expect_hazard(ML_SNES_RESTART, ML_SNES_WRMPYB, 1);
    ck_assert_uint_eq(settled(ML_SNES_RDMPYL), 0);
    ck_assert_uint_eq(settled(ML_SNES_RDDIVL), 0x5612);
}
END_TEST

START_TEST(wrdivb_in_the_last_cycle_reloads_the_dividend_and_starts_nothing)
{
    host_divide(&host, 1000, 7);
    host_write(&host, ML_SNES_WRDIVH, 0x55);
    host.cycle += 14;
    host_write(&host, ML_SNES_WRDIVB, 3);
    expect_hazard(ML_SNES_RESTART, ML_SNES_WRDIVB, 1);
    ck_assert_uint_eq(settled(ML_SNES_RDMPYL), 0x55E8);
    ck_assert_uint_eq(settled(ML_SNES_RDDIVL), 142);
}
END_TEST

START_TEST(the_cycle_after_the_last_starts_afresh)
{
    host_multiply(&host, 0x12, 0x34);
    host.cycle += 8;
    ck_assert_uint_eq(ml_snes_math_done_at(host.math), host.cycle);
    host_write(&host, ML_SNES_WRMPYB, 2);
    ck_assert_uint_eq(settled(ML_SNES_RDMPYL), 0x24);
    ck_assert_uint_eq(hazard_count, 0);
}
END_TEST

START_TEST(early_reads_say_how_early)
{
    host_multiply(&host, 0x1F, 0xFF);
    host.cycle += 2;
    ml_snes_math_peek(host.math, ML_SNES_RDMPYL, host.cycle);
    host_read(&host, ML_SNES_RDMPYH, 1);
    expect_hazard(ML_SNES_EARLY_READ, ML_SNES_RDMPYH, 3);
    host_read(&host, ML_SNES_RDDIVL, 1);
    expect_hazard(ML_SNES_EARLY_READ, ML_SNES_RDDIVL, 5);
    host.cycle += 8;
    host_divide(&host, 1, 1);
    host.cycle += 15;
    host_read(&host, ML_SNES_RDMPYL, 1);
    expect_hazard(ML_SNES_EARLY_READ, ML_SNES_RDMPYL, 1);
}
END_TEST

START_TEST(a_refresh_is_worth_five_steps)
{
    host_multiply(&host, 0xFF, 0xFF);
    host.cycle++;
    ml_snes_math_refresh(host.math, host.cycle);
    ck_assert_uint_eq(ml_snes_math_done_at(host.math), host.cycle + 2);
    ck_assert_uint_eq(host_read(&host, ML_SNES_RDMPYL, 2), 0x3EC1); /* $3F x $FF */
    ml_snes_math_refresh(host.math, host.cycle);
    ck_assert_uint_eq(ml_snes_math_done_at(host.math), host.cycle);
    ck_assert_uint_eq(host_read(&host, ML_SNES_RDMPYL, 2), 0xFE01);
}
END_TEST

START_TEST(the_latch_is_shared)
{
    for (uint16_t address = 0x2100; address < 0x2140; address++) {
        bool shares =
            address == 0x210D || address == 0x210E || (address >= 0x211B && address <= 0x2120);
        host_write(&host, ML_SNES_M7A, 0x34);
        host_write(&host, address, 0x78);
        host_write(&host, ML_SNES_M7A, 0x12);
        host_write(&host, ML_SNES_M7B, 1);
        ck_assert_uint_eq(host_read(&host, ML_SNES_MPYL, 3), shares ? 0x1278 : 0x1234);
    }
}
END_TEST

static void expect_renderer(int half_dot, int product)
{
    ml_snes_math_draw_mode7(host.math, half_dot, 100);
    ck_assert_uint_eq(host_read(&host, ML_SNES_MPYL, 3), (unsigned)(product / 8) & 0xFFFFFF);
}

/* The products are those listed in fullsnes. */
START_TEST(mode_7_shows_the_renderers_products)
{
    enum { A = 0x0100, B = -0x0208, C = 0x7FF8, D = -8, X = 20, Y = -30 };
    const int matrix[] = {A, B, C, D, 80, 1024 + 40};
    for (uint16_t i = 0; i < 6; i++)
        host_write_twice(&host, ML_SNES_M7A + i, matrix[i]);
    host_write_twice(&host, ML_SNES_M7HOFS, 0xE000 + 1024 + 100); /* both cut to size */
    host_write_twice(&host, ML_SNES_M7VOFS, 10);

    const int products[] = {A * X, D * Y, B * Y, C * X, B * 100, D * 100, 0, 0, A, C};
    for (int i = 0; i < 10; i++)
        expect_renderer(i - 6, products[i]);
    expect_renderer(2 * 300 + 1, C * (300 - 256));
    host_write(&host, ML_SNES_M7SEL, 3);
    expect_renderer(-2, B * (255 - 100));
    expect_renderer(2, A * 254);

    hazard_count = 0;
    host_read(&host, ML_SNES_MPYM, 1);
    expect_hazard(ML_SNES_MODE7_READ, ML_SNES_MPYM, 0);
    ml_snes_math_end_mode7(host.math);
    ck_assert_uint_eq(host_read(&host, ML_SNES_MPYL, 3), (A * -3) & 0xFFFFFF);
    ck_assert_uint_eq(hazard_count, 0);
}
END_TEST

START_TEST(a_state_resumes_inside_a_divide)
{
    uint8_t state[ML_SNES_STATE_SIZE];
    ck_assert(ppu_product_is_right(&host, -2, 3));
    host_divide(&host, 50000, 7);
    host.cycle += 5;
    host_read(&host, ML_SNES_RDDIVL, 1);
    ml_snes_math_save(host.math, state);
    ml_snes_math_reset(host.math);
    ck_assert(ml_snes_math_load(host.math, state));
    memset(state, 0xFF, sizeof state);
    ck_assert(!ml_snes_math_load(host.math, state));
    ck_assert_uint_eq(ml_snes_math_done_at(host.math), host.cycle + 10);
    ck_assert_uint_eq(settled(ML_SNES_RDDIVL), 50000 / 7);
    ck_assert_uint_eq(host_read(&host, ML_SNES_MPYL, 3), 0xFFFFFA);
}
END_TEST

START_TEST(null_does_no_harm)
{
    uint8_t state[ML_SNES_STATE_SIZE];
    ml_snes_math_reset(NULL);
    ml_snes_math_write(NULL, ML_SNES_WRMPYB, 1, 0);
    ml_snes_math_refresh(NULL, 1);
    ml_snes_math_draw_mode7(NULL, 0, 0);
    ml_snes_math_end_mode7(NULL);
    ml_snes_math_on_hazard(NULL, NULL, NULL);
    ml_snes_math_free(NULL);
    ck_assert_uint_eq(ml_snes_math_read(NULL, ML_SNES_RDMPYL, 2), 0xFF);
    ck_assert_uint_eq(ml_snes_math_peek(NULL, ML_SNES_MPYL, 2), 0xFF);
    ck_assert_uint_eq(ml_snes_math_done_at(NULL), 0);

    ml_snes_math_save(host.math, NULL);
    ml_snes_math_save(host.math, state);
    ck_assert(!ml_snes_math_load(NULL, state));
    ck_assert(!ml_snes_math_load(host.math, NULL));
    ml_snes_math_save(NULL, state);
    ck_assert(!ml_snes_math_load(host.math, state));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("SNES units");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, set_up, tear_down);
    tcase_add_test(all, random_operands_agree_with_arithmetic);
    tcase_add_test(all, every_step_has_its_closed_form);
    tcase_add_test(all, inputs_power_on_as_ones);
    tcase_add_test(all, operands_written_while_busy_wait_for_the_next_operation);
    tcase_add_loop_test(all, wrmpyb_in_the_last_cycle_loads_rddiv_and_starts_nothing, 0, 2);
    tcase_add_test(all, wrdivb_in_the_last_cycle_reloads_the_dividend_and_starts_nothing);
    tcase_add_test(all, the_cycle_after_the_last_starts_afresh);
    tcase_add_test(all, early_reads_say_how_early);
    tcase_add_test(all, a_refresh_is_worth_five_steps);
    tcase_add_test(all, the_latch_is_shared);
    tcase_add_test(all, mode_7_shows_the_renderers_products);
    tcase_add_test(all, a_state_resumes_inside_a_divide);
    tcase_add_test(all, null_does_no_harm);
    suite_add_tcase(suite, all);
    return suite;
}
