/* The rules and quirks that are measured, specified or inferred, one by one. */
#include "core/suzy/math/block.h"

enum { MIRROR = 0x40 };

START_TEST(cells_answer_at_two_addresses)
{
    for (unsigned address = 0xFC00; address < 0xFC30; address++) {
        put8(address, address ^ 0x5A);
        ck_assert_uint_eq(get8(address + MIRROR), (address ^ 0x5A) & 0xFF);
    }
    ck_assert_uint_eq(ml_suzy_math_done_at(block), 0);
}
END_TEST

START_TEST(gaps_hold_nothing)
{
    for (unsigned address = 0xFC30; address < 0xFC40; address++) {
        put8(address, 1);
        put8(address + MIRROR, 1);
        ck_assert_uint_eq(get8(address) & get8(address + MIRROR), 0xFF);
    }
    for (unsigned address = 0xFC00; address < 0xFC30; address++)
        ck_assert_uint_eq(get8(address), 0);
}
END_TEST

START_TEST(low_byte_clears_high_byte)
{
    for (unsigned address = 0xFC00; address < 0xFC30; address += 2) {
        for (unsigned mirror = 0; mirror <= MIRROR; mirror += MIRROR) {
            put16(address, 0xABCD);
            put8(address + mirror, 0x12);
            ck_assert_uint_eq(get16(address), 0x0012);
        }
    }
}
END_TEST

START_TEST(sprite_addresses_take_no_sign)
{
    put8(ML_SPRSYS, SIGNED);
    put16(CD - MIRROR, 0xFFFD);
    ck_assert_uint_eq(get16(CD), 0xFFFD);
}
END_TEST

START_TEST(low_byte_alone_keeps_the_sign)
{
    multiply(SIGNED, 5, 0xFFFD);
    put8(ML_MATHD, 5);
    put16(AB, 3);
    finish();
    ck_assert_uint_eq(get32(EFGH), 0xFFFFFFF1);
}
END_TEST

START_TEST(zero_is_negative)
{
    multiply(SIGNED, 5, 0);
    ck_assert_uint_eq(get32(EFGH), 0);
    put8(ML_MATHD, 2);
    put16(AB, 3);
    finish();
    ck_assert_uint_eq(get32(EFGH), (uint32_t)-6);
}
END_TEST

START_TEST(sign_outlives_unsigned_work_and_drawing)
{
    multiply(SIGNED, 1, 0xFFFF);
    multiply(0, 3, 4);
    ck_assert_uint_eq(get32(EFGH), 12);
    ml_suzy_math_sprites_drawn(block, now);
    put8(ML_SPRSYS, SIGNED);
    put8(ML_MATHD, 4);
    put16(AB, 3);
    finish();
    ck_assert_uint_eq(get32(EFGH), (uint32_t)-12);
}
END_TEST

START_TEST(cd_keeps_its_sign_for_repeated_multiplies)
{
    multiply(SIGNED, 5, 0xFFFD);
    put16(AB, 0xFFFE);
    finish();
    ck_assert_uint_eq(get32(EFGH), 6);
}
END_TEST

START_TEST(writing_m_clears_overflow_but_not_carry)
{
    overflow_the_sum();
    ck_assert_uint_eq(flags(), OVERFLOW | CARRY);
    put16(ML_MATHK, 0);
    put8(ML_MATHL, 0);
    ck_assert_uint_eq(flags(), OVERFLOW | CARRY);
    put8(ML_MATHM, 0);
    ck_assert_uint_eq(flags(), CARRY);
}
END_TEST

START_TEST(divide_decides_bit_6_afresh)
{
    divide(1, 0);
    divide(4, 2);
    ck_assert_uint_eq(flags(), 0);
}
END_TEST

START_TEST(every_operation_is_unsafe_until_cleared)
{
    ck_assert_uint_eq(get8(ML_SPRSYS), 0);
    multiply(0, 1, 1);
    put8(ML_SPRSYS, 0);
    ck_assert_uint_eq(get8(ML_SPRSYS), ML_SPRSYS_UNSAFE);
    put8(ML_SPRSYS, ML_SPRSYS_CLEAR_UNSAFE);
    ck_assert_uint_eq(get8(ML_SPRSYS), 0);
    divide(1, 1);
    ck_assert_uint_eq(get8(ML_SPRSYS), ML_SPRSYS_UNSAFE);
}
END_TEST

START_TEST(modes_and_operands_are_taken_at_the_start)
{
    static const char *const settings[] = {"early-read=final", "early-read=partial",
                                           "early-read=stale"};
    assume(settings[_i]);
    start_multiply(0, 0xFFFF, 3);
    put8(ML_SPRSYS, SIGNED | ACCUMULATE);
    put16(CD, 7);
    ck_assert_uint_eq(finish(), 44);
    ck_assert_uint_eq(get32(EFGH), 0x2FFFD);
    ck_assert_uint_eq(get32(JKLM), 0);
    put16(AB, 2);
    finish();
    ck_assert_uint_eq(get32(JKLM), 14);
}
END_TEST

START_TEST(done_at_is_the_first_idle_tick)
{
    now = UINT64_C(1) << 40;
    start_multiply(0, 1, 1);
    ck_assert_uint_eq(ml_suzy_math_done_at(block), now + 44);
    ck_assert(ml_suzy_math_peek(block, ML_SPRSYS, now + 43) & BUSY);
    ck_assert(!(ml_suzy_math_peek(block, ML_SPRSYS, now + 44) & BUSY));
}
END_TEST

START_TEST(reset_stops_an_operation_and_clears_the_flags)
{
    overflow_the_sum();
    start_multiply(SIGNED, 1, 1);
    ml_suzy_math_reset(block);
    now = 0;
    ck_assert_uint_eq(get8(ML_SPRSYS), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("math registers");
    TCase *tests = block_case(suite);
    tcase_add_test(tests, cells_answer_at_two_addresses);
    tcase_add_test(tests, gaps_hold_nothing);
    tcase_add_test(tests, low_byte_clears_high_byte);
    tcase_add_test(tests, sprite_addresses_take_no_sign);
    tcase_add_test(tests, low_byte_alone_keeps_the_sign);
    tcase_add_test(tests, zero_is_negative);
    tcase_add_test(tests, sign_outlives_unsigned_work_and_drawing);
    tcase_add_test(tests, cd_keeps_its_sign_for_repeated_multiplies);
    tcase_add_test(tests, writing_m_clears_overflow_but_not_carry);
    tcase_add_test(tests, divide_decides_bit_6_afresh);
    tcase_add_test(tests, every_operation_is_unsafe_until_cleared);
    tcase_add_loop_test(tests, modes_and_operands_are_taken_at_the_start, 0, 3);
    tcase_add_test(tests, done_at_is_the_first_idle_tick);
    tcase_add_test(tests, reset_stops_an_operation_and_clears_the_flags);
    return suite;
}
