/* What a host or a tool asks of the block beyond reads and writes. */
#include "core/suzy/math.h"

/* After math.h, whose parameters would hide its `now`. */
#include "core/suzy/math/block.h"
#include <stdio.h>
#include <string.h>

struct access {
    uint16_t address;
    uint8_t value;
    bool write;
};

static struct access random_access(uint64_t *seed)
{
    static const uint16_t addresses[] = {
        ML_MATHD, ML_MATHC, ML_MATHB, ML_MATHA, ML_MATHP, ML_MATHN, ML_MATHH,  ML_MATHG, ML_MATHF,
        ML_MATHE, ML_MATHM, ML_MATHL, ML_MATHK, ML_MATHJ, HOFF,     ML_SPRSYS, ML_SPRSYS};
    uint64_t random = test_random(seed);
    now += (random >> 24) % 4 ? (random >> 32) % 24 : (random >> 32) % 500;
    return (struct access){addresses[random % (sizeof addresses / sizeof *addresses)],
                           (random >> 8) % 4 ? (uint8_t)(random >> 16) : 0, random >> 63};
}

static unsigned perform(ml_suzy_math *math, struct access access)
{
    if (!access.write)
        return ml_suzy_math_read(math, access.address, now);
    ml_suzy_math_write(math, access.address, access.value, now);
    return 0;
}

/* A sweep does not try the rivals of an assumption that was not touched. */
START_TEST(an_untouched_assumption_changes_nothing)
{
    uint64_t seed = 7;
    unsigned differences = 0;
    for (uint8_t value = 1; ml_suzy_math_assumption((unsigned)_i)->values[value]; value++) {
        for (int run = 0; run < 2000; run++) {
            ml_suzy_math_reset(block);
            ml_suzy_math rival = *block;
            rival.assumed[_i] = value;
            for (int step = 0; step < 200; step++) {
                struct access access = random_access(&seed);
                if (perform(block, access) != perform(&rival, access)) {
                    ck_assert(math_take_touched(block) >> _i & 1);
                    differences++;
                    break;
                }
            }
        }
    }
    ck_assert_uint_gt(differences, 0);
}
END_TEST

START_TEST(a_plain_multiply_touches_nothing)
{
    divide(7, 2);
    ck_assert(math_take_touched(block) & 1 << ASSUME_REMAINDER);
    multiply(0, 3, 5);
    math_take_touched(block);
    multiply(0, 3, 5);
    ck_assert_uint_eq(get32(EFGH), 15);
    ck_assert_uint_eq(math_take_touched(block), 0);
}
END_TEST

START_TEST(a_loaded_block_goes_on_alike)
{
    uint64_t seed = 8;
    uint8_t state[ML_SUZY_MATH_STATE_SIZE];
    ml_suzy_math *copy = ml_suzy_math_new();
    assume("early-read=partial");
    ck_assert(ml_suzy_math_assume(copy, "early-read=partial", NULL, 0));
    for (int step = 0; step < 5000; step++) {
        if (step % 7 == 0) {
            ml_suzy_math_reset(copy);
            ck_assert(ml_suzy_math_save(block, state) && ml_suzy_math_load(copy, state));
        }
        struct access access = random_access(&seed);
        ck_assert_uint_eq(ml_suzy_math_rests_on(copy, access.address, 0xFF, now),
                          ml_suzy_math_rests_on(block, access.address, 0xFF, now));
        ck_assert_uint_eq(perform(copy, access), perform(block, access));
    }
    ml_suzy_math_free(copy);
}
END_TEST

/* A release saved this: 1000 / 7 left a remainder of 6, and at tick 580 the block began to add
 * 5 x -3 to it. Never make it anew: add one for each format. */
START_TEST(version_1_of_the_state_loads)
{
    uint8_t state[ML_SUZY_MATH_STATE_SIZE], saved[ML_SUZY_MATH_STATE_SIZE];
    FILE *file = fopen(test_path("tests/core/suzy/math/version-1/accumulating.state"), "rb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fread(state, 1, sizeof state, file), sizeof state);
    fclose(file);

    ck_assert(ml_suzy_math_load(block, state) && ml_suzy_math_save(block, saved));
    ck_assert_mem_eq(saved, state, sizeof state);
    now = 580;
    ck_assert_uint_eq(finish(), 54);
    ck_assert_int_eq((int32_t)get32(JKLM), 6 - 15);
    ck_assert_uint_eq(ml_suzy_math_rests_on(block, ML_MATHM, 0xFF, now), 1 << ASSUME_REMAINDER);
    put16(AB, 3);
    ck_assert_int_eq((int32_t)get32(EFGH), -9);
}
END_TEST

/* No sprite engine overwrites the cells of a block on its own. */
START_TEST(a_value_that_outlasts_drawing_rests_on_what_it_did)
{
    divide(7, 2);
    ml_suzy_math_sprites_drawn(block, now);
    ck_assert_uint_eq(get32(JKLM), 1);
    ck_assert(ml_suzy_math_rests_on(block, ML_MATHM, 0xFF, now) & 1 << ASSUME_REMAINDER);
}
END_TEST

START_TEST(a_refused_state_changes_nothing)
{
    uint8_t state[ML_SUZY_MATH_STATE_SIZE] = {0};
    multiply(0, 6, 7);
    ck_assert(!ml_suzy_math_load(block, state));
    ck_assert(ml_suzy_math_save(block, state));
    memset(state + 4, 0xFF, sizeof state - 4);
    ck_assert(!ml_suzy_math_load(block, state));
    ck_assert_uint_eq(get32(EFGH), 42);
}
END_TEST

START_TEST(null_is_an_error)
{
    uint8_t state[ML_SUZY_MATH_STATE_SIZE] = {0};
    char message[40];
    ml_suzy_math_reset(NULL);
    ml_suzy_math_write(NULL, ML_MATHA, 0, 0);
    ml_suzy_math_sprites_drawn(NULL, 0);
    ml_suzy_math_free(NULL);
    ck_assert_uint_eq(ml_suzy_math_read(NULL, ML_MATHA, 0), 0xFF);
    ck_assert_uint_eq(ml_suzy_math_peek(NULL, ML_SPRSYS, 0), 0xFF);
    ck_assert_uint_eq(ml_suzy_math_done_at(NULL), 0);
    ck_assert_uint_eq(ml_suzy_math_rests_on(NULL, ML_MATHA, 0xFF, 0), 0);
    ck_assert(!ml_suzy_math_save(NULL, state) && !ml_suzy_math_save(block, NULL));
    ck_assert(!ml_suzy_math_load(NULL, state) && !ml_suzy_math_load(block, NULL));
    ck_assert(!ml_suzy_math_assume(block, NULL, NULL, 0));
    ck_assert(!ml_suzy_math_assume(NULL, "qbert=final", message, sizeof message));
    ck_assert_ptr_nonnull(strstr(message, "NULL"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("math hosting");
    TCase *tests = block_case(suite);
    tcase_add_loop_test(tests, an_untouched_assumption_changes_nothing, 0, ASSUME_POWER_ON);
    tcase_add_test(tests, a_plain_multiply_touches_nothing);
    tcase_add_test(tests, a_loaded_block_goes_on_alike);
    tcase_add_test(tests, version_1_of_the_state_loads);
    tcase_add_test(tests, a_value_that_outlasts_drawing_rests_on_what_it_did);
    tcase_add_test(tests, a_refused_state_changes_nothing);
    tcase_add_test(tests, null_is_an_error);
    return suite;
}
