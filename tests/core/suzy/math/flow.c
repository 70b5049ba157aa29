/* math_flow.h against the hardware: two blocks that differ only in tagged parts are given the same
 * accesses, and must go on differing only in tagged parts. */
#include "core/suzy/math_flow.h"

/* After math.h, whose parameters would hide its `now`. */
#include "core/suzy/math/block.h"

static unsigned value_of(const ml_suzy_math *math, unsigned part)
{
    switch (part) {
    case PART_CD_SIGN:
        return math->cd_negative;
    case PART_SIGNED:
    case PART_ACCUMULATE:
        return math->modes;
    case PART_OVERFLOW:
        return math->flags & ML_SPRSYS_MATHBIT;
    case PART_CARRY:
        return math->flags & (ML_SPRSYS_LAST_CARRY | ML_SPRSYS_UNSAFE);
    case PART_TICKS:
        return (unsigned)(math->operation.done_at - math->operation.started);
    default:
        return math_byte(math->cells[part / 2], part);
    }
}

static uint8_t random_offset(uint64_t *seed)
{
    for (;;) {
        uint8_t offset = (uint8_t)(test_random(seed) >> 24);
        if (offset == (uint8_t)ML_SPRSYS ||
            (math_is_cell(offset) && math_parts_read(offset, 0xFF) & PARTS_LETTERS))
            return offset;
    }
}

static uint8_t random_byte(uint64_t *seed)
{
    uint64_t random = test_random(seed);
    return (random >> 16) % 4 ? (uint8_t)(random >> 32) : (random >> 40) % 2 ? 0xFF : 0;
}

START_TEST(only_tagged_parts_differ)
{
    uint64_t seed = 11;
    part_set ever_differed = 0;
    value_tag tags[MATH_PART_COUNT] = {0};
    ml_suzy_math other = *block;
    for (int step = 0; step < 100000; step++) {
        uint8_t offset = random_offset(&seed), value = random_byte(&seed);
        bool differs = offset != (uint8_t)ML_SPRSYS && step % 8 == 0;
        now += math_divide_ticks(0);
        math_tags_write(tags, offset, differs, block->modes, (enum tag_rule)_i);
        ml_suzy_math_write(block, offset, value, now);
        ml_suzy_math_write(&other, offset, differs ? random_byte(&seed) : value, now);
        for (unsigned part = 0; part < MATH_PART_COUNT; part++) {
            if (value_of(block, part) == value_of(&other, part))
                continue;
            if (!tags[part])
                ck_abort_msg("step %d: part %u differs after a write to $%02X", step, part, offset);
            ever_differed |= PART(part);
        }
    }
    ck_assert(ever_differed ==
              (PARTS_LETTERS | PART(PART_CD_SIGN) | math_parts_read((uint8_t)ML_SPRSYS, 0xFF)));
}
END_TEST

/* The other half: a tracker that tagged everything would pass the test above. */
START_TEST(tags_go_no_further_than_values)
{
    enum { OF_CD = 1, OF_SIGN = 2, OF_L = 4, OF_NP = 8, OF_MODES = 16 };
    value_tag tags[MATH_PART_COUNT] = {[PART_CD_SIGN] = OF_SIGN, [2 * MATH_LM + 1] = OF_L};
    tags_give(tags, PARTS_CD, OF_CD);
    tags_give(tags, PARTS_NP, OF_NP);
    tags_give(tags, PARTS_MODES, OF_MODES);

    ck_assert_uint_eq(math_tags_write(tags, (uint8_t)ML_MATHA, 0, MATH_MUL, KEEP_ALL), OF_MODES);
    ck_assert_uint_eq(tags_of(tags, PARTS_EFGH, KEEP_ALL), OF_CD);
    ck_assert_uint_eq(tags_of(tags, math_parts_read((uint8_t)ML_SPRSYS, 0xFF), KEEP_ALL), 0);

    math_tags_write(tags, (uint8_t)ML_MATHD, 0, MATH_SMAC, KEEP_ALL);
    math_tags_write(tags, (uint8_t)ML_MATHA, 0, MATH_SMAC, KEEP_ALL);
    ck_assert_uint_eq(tags[2 * MATH_LM], OF_SIGN);
    ck_assert_uint_eq(tags[PART_OVERFLOW], OF_SIGN | OF_L);
    ck_assert_uint_eq(tags_of(tags, PARTS_NP | PARTS_JK, KEEP_FIRST), OF_NP);

    ck_assert_uint_eq(math_tags_write(tags, (uint8_t)ML_MATHE, 0, MATH_SMAC, KEEP_ALL), 0);
    ck_assert_uint_eq(tags_of(tags, PARTS_LM, KEEP_ALL), OF_SIGN | OF_NP);
    ck_assert_uint_eq(tags_of(tags, PARTS_JK, KEEP_ALL), 0);
    ck_assert_uint_eq(tags[PART_TICKS], OF_NP);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("math flow");
    TCase *tests = block_case(suite);
    tcase_add_loop_test(tests, only_tagged_parts_differ, KEEP_ALL, KEEP_FIRST + 1);
    tcase_add_test(tests, tags_go_no_further_than_values);
    return suite;
}
