/* Seeded properties: the block against plain arithmetic, and against Epyx's timing. */
#include "core/suzy/math/block.h"

enum { ROUNDS = 20000 };

/* Check's assertions cost a system call each, even when they hold. */
#define require(condition)                                                                         \
    if (!(condition))                                                                              \
    ck_abort_msg("round %d: %s", round, #condition)

/* Every width is as likely as any other, and so are the values around a change of sign. */
static uint32_t draw(uint64_t *seed, unsigned bits)
{
    uint64_t choice = test_random(seed), value = test_random(seed), all = (UINT64_C(1) << bits) - 1;
    if (choice % 8 == 0)
        return (uint32_t)(((value & 1) << (bits - 1)) + (value >> 8) % 5 - 2) & (uint32_t)all;
    return (uint32_t)((value & all) >> (choice % 2 ? (choice >> 8) % bits : 0));
}

/* Epyx 12.1.4: $8000 is positive. */
static int64_t as_signed(uint32_t operand)
{
    return operand > 0x8000 ? (int64_t)operand - 0x10000 : operand;
}

START_TEST(unsigned_products)
{
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        uint32_t ab = draw(&seed, 16), cd = draw(&seed, 16), jklm = draw(&seed, 32);
        put32(JKLM, jklm);
        require(multiply(0, ab, cd) == 44);
        require(get32(EFGH) == ab * cd);
        require(get16(AB) == ab && get16(CD) == cd && get32(JKLM) == jklm);
        require(flags() == 0);
    }
}
END_TEST

START_TEST(signed_products)
{
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        uint32_t ab = draw(&seed, 16), cd = draw(&seed, 16);
        int64_t left = as_signed(ab), right = as_signed(cd);
        multiply(SIGNED, ab, cd);
        require(get32(EFGH) == (uint32_t)(left * right));
        require(get16(AB) == (left < 0 ? -left : left));
        require(get16(CD) == (right < 0 ? -right : right));
        require(flags() == (left * right < 0 ? CARRY : 0));
    }
}
END_TEST

/* The overflow bit is the carry out of 32 bits, and stays until M is written. */
START_TEST(sums)
{
    unsigned modes = _i ? SIGNED | ACCUMULATE : ACCUMULATE;
    uint64_t seed = 3, sum = 0;
    bool overflowed = false;
    for (int round = 0; round < ROUNDS; round++) {
        if (round % 5 == 0) {
            sum = draw(&seed, 32);
            overflowed = false;
            put32(JKLM, (uint32_t)sum);
        }
        uint32_t ab = draw(&seed, 16), cd = draw(&seed, 16);
        uint32_t product = modes & SIGNED ? (uint32_t)(as_signed(ab) * as_signed(cd)) : ab * cd;
        sum = (sum & UINT32_MAX) + product;
        overflowed |= sum > UINT32_MAX;
        require(multiply(modes, ab, cd) == 54);
        require(get32(EFGH) == product && get32(JKLM) == (uint32_t)sum);
        require(!(flags() & OVERFLOW) == !overflowed);
    }
}
END_TEST

START_TEST(quotients)
{
    uint64_t seed = 4;
    for (int round = 0; round < ROUNDS; round++) {
        uint32_t efgh = draw(&seed, 32), np = draw(&seed, 16);
        unsigned zeros = 16;
        for (uint32_t rest = np; rest; rest >>= 1)
            zeros--;
        put8(ML_SPRSYS, draw(&seed, 8));
        put32(JKLM, draw(&seed, 32));
        require(divide(efgh, np) == 176 + 14 * zeros);
        require(get32(EFGH) == efgh && get16(NP) == np);
        if (np == 0) {
            require(get32(ABCD) == UINT32_MAX && flags() == (OVERFLOW | CARRY));
        } else {
            require(get32(ABCD) == efgh / np && get32(JKLM) == efgh % np);
            require(flags() == (efgh % np ? CARRY : 0));
        }
    }
}
END_TEST

/* Whatever a read shows meanwhile, the end is the same, and a partial result only grows. */
START_TEST(partial_results_grow_into_the_answer)
{
    uint64_t seed = 5;
    assume("early-read=partial");
    for (int round = 0; round < ROUNDS / 20; round++) {
        uint32_t left = draw(&seed, _i ? 32 : 16), right = draw(&seed, 16) | 1, so_far = 0;
        put16(_i ? NP : CD, right);
        (_i ? put32 : put16)(_i ? EFGH : AB, left);
        for (; get8(ML_SPRSYS) & BUSY; now++) {
            require(get32(_i ? ABCD : EFGH) >= so_far);
            so_far = get32(_i ? ABCD : EFGH);
        }
        uint32_t answer = _i ? left / right : left * right;
        require(so_far <= answer && get32(_i ? ABCD : EFGH) == answer);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("math arithmetic");
    TCase *tests = block_case(suite);
    tcase_add_test(tests, unsigned_products);
    tcase_add_test(tests, signed_products);
    tcase_add_loop_test(tests, sums, 0, 2);
    tcase_add_test(tests, quotients);
    tcase_add_loop_test(tests, partial_results_grow_into_the_answer, 0, 2);
    return suite;
}
