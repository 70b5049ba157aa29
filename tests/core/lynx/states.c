/* Save states: what is refused, and what earlier releases wrote. */
#include "core/lynx/states.h"
#include "harness/suite.h"
#include <stdlib.h>
#include <string.h>

static struct test_console console;
static uint8_t *state;
static size_t size;

static void set_up(void)
{
    console = busy_console();
    size = ml_lynx_state_size(console.lynx);
    state = test_state(console.lynx);
    test_run_for(console.lynx, 5000);
}

static void tear_down(void)
{
    free(state);
    test_console_free(console);
}

static void expect_refusal(ml_lynx *lynx, size_t length, const char *cause)
{
    ml_error error;
    uint8_t *before = test_state(lynx);
    ck_assert(!ml_lynx_load_state(lynx, state, length, &error));
    ck_assert_msg(strstr(error.message, cause), "%s", error.message);
    uint8_t *after = test_state(lynx);
    ck_assert(memcmp(before, after, ml_lynx_state_size(lynx)) == 0);
    free(before);
    free(after);
}

START_TEST(a_changed_bit_is_refused)
{
    uint64_t seed = 3;
    for (unsigned round = 0; round < 20; round++) {
        size_t at = STATE_HEADER_SIZE + test_random(&seed) % (size - STATE_HEADER_SIZE);
        state[at] ^= 0x10;
        expect_refusal(console.lynx, size, "checksum");
        state[at] ^= 0x10;
    }
}
END_TEST

START_TEST(other_faults_are_named)
{
    expect_refusal(console.lynx, 0, "not a Mathland save state");
    expect_refusal(console.lynx, size - 1, "cut short");

    struct test_console other = test_console_idle();
    expect_refusal(other.lynx, size, "another cart");
    test_console_free(other);

    state[8]++;
    expect_refusal(console.lynx, size, "newer release");
}
END_TEST

START_TEST(a_bad_block_is_refused_though_those_before_it_are_good)
{
    struct state_block blocks[MOST_STATE_BLOCKS] = {0};
    struct state_block late = blocks[state_blocks(state, size, blocks) - 2];
    memset(state + late.start, 0xFF, late.size);
    state_mend_checksum(state, size);
    expect_refusal(console.lynx, size, "is not valid");
}
END_TEST

START_TEST(saving_needs_room_and_loading_allows_more)
{
    ck_assert(!ml_lynx_save_state(console.lynx, state, size - 1, NULL));
    uint8_t *roomy = malloc(size + 100);
    ck_assert(ml_lynx_save_state(console.lynx, roomy, size + 100, NULL));
    ck_assert(ml_lynx_load_state(console.lynx, roomy, size + 100, NULL));
    free(roomy);
}
END_TEST

/* The fixture was written by the first release. Never make it anew: add one for each format. */
START_TEST(format_1_loads_whole_and_finishes_its_divide)
{
    static uint8_t fixture[1 << 18];
    gzFile file = gzopen(test_path("tests/core/lynx/format-1.state.gz"), "rb");
    ck_assert_ptr_nonnull(file);
    size_t length = gzfread(fixture, 1, sizeof fixture, file);
    gzclose(file);

    ml_error error;
    ck_assert_msg(ml_lynx_load_state(console.lynx, fixture, length, &error), "%s", error.message);
    ck_assert(ml_lynx_save_state(console.lynx, state, size, NULL));
    ck_assert(size == length && memcmp(state, fixture, size) == 0);
    ck_assert_int_eq(ml_lynx_ram(console.lynx)[0x80], 0);
    test_run_for(console.lynx, 1000);
    ck_assert_int_eq(ml_lynx_ram(console.lynx)[0x80], 91 / 7);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("States");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_changed_bit_is_refused);
    tcase_add_test(tests, other_faults_are_named);
    tcase_add_test(tests, a_bad_block_is_refused_though_those_before_it_are_good);
    tcase_add_test(tests, saving_needs_room_and_loading_allows_more);
    tcase_add_test(tests, format_1_loads_whole_and_finishes_its_divide);
    suite_add_tcase(suite, tests);
    return suite;
}
