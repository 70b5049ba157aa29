/* Each assumption under each of its values. The expected values follow from the definitions in
 * doc/suzy-math.md; none is from a console. */
#include "core/base/compiler.h"
#include "core/suzy/math/block.h"
#include <stdio.h>
#include <string.h>

enum { REMAINDER, EARLY_READ, QBERT, OVERFLOW_LOSS, MODE_TICKS, POWER_ON, ASSUMPTIONS };

/* Selects value `value` of an assumption, 0 being the default. */
static void assume_value(ml_suzy_math *math, unsigned index, int value)
{
    const ml_assumption *assumption = ml_suzy_math_assumption(index);
    char setting[64];
    snprintf(setting, sizeof setting, "%s=%s", assumption->name, assumption->values[value]);
    ck_assert(ml_suzy_math_assume(math, setting, NULL, 0));
}

static unsigned rests_on(unsigned address, unsigned bits)
{
    return ml_suzy_math_rests_on(block, (uint16_t)address, (uint8_t)bits, now);
}

START_TEST(remainder_exact_or_shifted)
{
    static const uint32_t small[] = {6, 12}, large[] = {0x9001, 0x2002};
    assume_value(block, REMAINDER, _i);
    divide(0x10000, 10);
    ck_assert_uint_eq(get32(JKLM), small[_i]);
    ck_assert_uint_eq(rests_on(ML_MATHM, 0xFF), 1 << REMAINDER);
    ck_assert_uint_eq(rests_on(ML_MATHK, 0xFF) | rests_on(ML_MATHD, 0xFF), 0);
    divide(0x9001, 0xF000);
    ck_assert_uint_eq(get32(JKLM), large[_i]);
}
END_TEST

/* Half way through, the low byte of AB has been used. */
START_TEST(early_product)
{
    static const uint32_t seen[] = {0x1234 * 0x100, 0x34 * 0x100, 6};
    assume_value(block, EARLY_READ, _i);
    multiply(0, 2, 3);
    start_multiply(0, 0x1234, 0x100);
    now += 22;
    ck_assert_uint_eq(get32(EFGH), seen[_i]);
    ck_assert_uint_eq(rests_on(ML_MATHH, 0xFF), 1 << EARLY_READ);
    finish();
    ck_assert_uint_eq(get32(EFGH), 0x123400);
    ck_assert_uint_eq(rests_on(ML_MATHH, 0xFF), 0);
}
END_TEST

/* A divisor of 2^15 takes 17 steps, of which 8 fit in half the time. */
START_TEST(early_quotient)
{
    static const uint32_t seen[] = {0x1FDB9, 0x1FDB9 >> 9, 0x00020003};
    assume_value(block, EARLY_READ, _i);
    multiply(0, 2, 3);
    put16(NP, 0x8000);
    put32(EFGH, 0xFEDCBA98);
    now += 88;
    ck_assert_uint_eq(get32(ABCD), seen[_i]);
}
END_TEST

START_TEST(qbert_root)
{
    static const uint32_t abcd[] = {0x01003400 / 4, 0x01123400 / 4, 0x12340100};
    static const unsigned ticks[] = {176 + 14 * 13, 176 + 14 * 13, 22};
    assume_value(block, QBERT, _i);
    put16(NP, 4);
    start_multiply(0, 0x1234, 0x100);
    now += 22;
    put8(ML_MATHE, 1);
    ck_assert_uint_eq(finish(), ticks[_i]);
    ck_assert_uint_eq(get32(ABCD), abcd[_i]);
    ck_assert(rests_on(ML_MATHD, 0xFF) & 1 << QBERT);
}
END_TEST

static bool survives(void (*event)(void))
{
    overflow_the_sum();
    event();
    return flags() & OVERFLOW;
}

static void read_math(void)
{
    get32(JKLM);
    ml_suzy_math_peek(block, HOFF, now);
}

static void read_scb(void)
{
    get8(HOFF);
}

static void write_scb(void)
{
    put8(HOFF, 0);
}

static void draw(void)
{
    ml_suzy_math_sprites_drawn(block, now);
}

static void add_nothing(void)
{
    multiply(ACCUMULATE, 0, 0);
}

START_TEST(overflow_loss)
{
    enum { SCB_ACCESS, SPRITE_RUN, NEXT_OPERATION };
    assume_value(block, OVERFLOW_LOSS, _i);
    ck_assert(survives(read_math));
    ck_assert_uint_eq(rests_on(ML_SPRSYS, OVERFLOW), 0);
    ck_assert_int_eq(survives(read_scb), _i != SCB_ACCESS);
    ck_assert_uint_eq(rests_on(ML_SPRSYS, OVERFLOW), 1 << OVERFLOW_LOSS);
    ck_assert_int_eq(survives(write_scb), _i != SCB_ACCESS);
    ck_assert_int_eq(survives(draw), _i != SCB_ACCESS && _i != SPRITE_RUN);
    ck_assert_int_eq(survives(add_nothing), _i != NEXT_OPERATION);
}
END_TEST

START_TEST(mode_ticks)
{
    static const unsigned with_one_mode[] = {54, 44, 49};
    assume_value(block, MODE_TICKS, _i);
    ck_assert_uint_eq(multiply(0, 1, 1), 44);
    ck_assert_uint_eq(multiply(SIGNED, 1, 1), with_one_mode[_i]);
    ck_assert_uint_eq(multiply(ACCUMULATE, 1, 1), with_one_mode[_i]);
    ck_assert_uint_eq(multiply(SIGNED | ACCUMULATE, 1, 1), 54);
}
END_TEST

static uint32_t powers_on_with(const char *setting)
{
    assume(setting);
    ml_suzy_math_reset(block);
    return get32(JKLM);
}

START_TEST(power_on)
{
    ck_assert_uint_eq(get32(JKLM), 0);
    ck_assert_uint_eq(rests_on(ML_MATHM, 0xFF), 1 << POWER_ON);
    ck_assert_uint_eq(powers_on_with("power-on=ones"), UINT32_MAX);
    uint32_t first = powers_on_with("power-on=random:16");
    ck_assert_uint_ne(powers_on_with("power-on=random:17"), first);
    ck_assert_uint_eq(powers_on_with(" Power_On = RANDOM:0x10 "), first);
}
END_TEST

START_TEST(bad_settings_say_why)
{
    static const char *const cases[][2] = {
        {"", "unknown assumption ''; choose remainder, "},
        {"remainder", "needs a value, as NAME=VALUE; choose exact or shifted"},
        {"qbert=\033[2J", "has no value '?[2J'; choose partial, final or ignored"},
        {"power-on=random:", "random:SEED, where SEED is a number"},
        {"power-on=random:-1", "random:SEED"},
        {"power-on=random:99999999999999999999", "random:SEED"},
        {"power-on=ones:1", "has no value 'ones:1'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char message[200], tiny[4];
        ck_assert(!ml_suzy_math_assume(block, cases[i][0], message, sizeof message));
        ck_assert_msg(strstr(message, cases[i][1]), "%s", message);
        ck_assert(!ml_suzy_math_assume(block, cases[i][0], tiny, sizeof tiny));
    }
}
END_TEST

/* One random step on both blocks. Returns whether they then read alike at the address, or else
 * say that the difference rests on the assumption. */
static bool step_both(ml_suzy_math *rival, unsigned index, uint64_t *seed)
{
    static const uint16_t addresses[] = {
        ML_MATHD, ML_MATHC, ML_MATHB, ML_MATHA, ML_MATHP, ML_MATHN, ML_MATHH,  ML_MATHG, ML_MATHF,
        ML_MATHE, ML_MATHM, ML_MATHL, ML_MATHK, ML_MATHJ, HOFF,     ML_SPRSYS, ML_SPRSYS};
    uint64_t random = test_random(seed);
    uint16_t address = addresses[random % COUNT_OF(addresses)];
    uint8_t value = (random >> 8) % 4 ? (uint8_t)(random >> 16) : 0;

    now += (random >> 24) % 4 ? (random >> 32) % 24 : (random >> 32) % 500;
    if (random >> 63) {
        put8(address, value);
        ml_suzy_math_write(rival, address, value, now);
        return true;
    }
    uint8_t differing =
        ml_suzy_math_peek(block, address, now) ^ ml_suzy_math_peek(rival, address, now);
    return !differing || (rests_on(address, differing) &
                          ml_suzy_math_rests_on(rival, address, differing, now) & 1U << index);
}

/* `compare` tells users that a mismatch cannot be due to an assumption. This holds it to that. */
START_TEST(every_difference_is_owned_up_to)
{
    uint64_t seed = 6;
    for (int value = 1; ml_suzy_math_assumption((unsigned)_i)->values[value]; value++) {
        ml_suzy_math *rival = ml_suzy_math_new();
        assume_value(rival, (unsigned)_i, value);
        for (int run = 0; run < 3000; run++) {
            ml_suzy_math_reset(block);
            ml_suzy_math_reset(rival);
            for (int step = 0; step < 60; step++)
                if (!step_both(rival, (unsigned)_i, &seed))
                    ck_abort_msg("value %d, run %d, step %d", value, run, step);
        }
        ml_suzy_math_free(rival);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("math assumptions");
    TCase *tests = block_case(suite);
    tcase_add_loop_test(tests, remainder_exact_or_shifted, 0, 2);
    tcase_add_loop_test(tests, early_product, 0, 3);
    tcase_add_loop_test(tests, early_quotient, 0, 3);
    tcase_add_loop_test(tests, qbert_root, 0, 3);
    tcase_add_loop_test(tests, overflow_loss, 0, 4);
    tcase_add_loop_test(tests, mode_ticks, 0, 3);
    tcase_add_test(tests, power_on);
    tcase_add_test(tests, bad_settings_say_why);
    tcase_add_loop_test(tests, every_difference_is_owned_up_to, 0, ASSUMPTIONS);
    return suite;
}
