/* A session as a front end without a command line has it. */
#include "tools/session/session.h"
#include "harness/suite.h"
#include "support/media/rotation.h"
#include <string.h>

START_TEST(errors_name_the_option_and_no_flag)
{
    ml_error error;
    ck_assert(!session_open(test_path("tests/carts/cli/puppet.o"),
                            &(struct session_options){.model = "3"}, &error));
    ck_assert_ptr_eq(strstr(error.message, "model: '3'"), error.message);
}

START_TEST(a_half_turn_swaps_opposite_corners)
{
    enum { PIXELS = ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT };
    static uint32_t picture[PIXELS] = {1, [ML_SCREEN_WIDTH - 1] = 2}, scratch[PIXELS];
    const uint32_t *turned = upright_picture(picture, ML_ROTATE_HALF, scratch);
    ck_assert_uint_eq(upright_width(ML_ROTATE_HALF), ML_SCREEN_WIDTH);
    ck_assert_uint_eq(turned[PIXELS - 1], 1);
    ck_assert_uint_eq(turned[PIXELS - ML_SCREEN_WIDTH], 2);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("session");
    TCase *all = tcase_create("all");
    tcase_add_test(all, errors_name_the_option_and_no_flag);
    tcase_add_test(all, a_half_turn_swaps_opposite_corners);
    suite_add_tcase(suite, all);
    return suite;
}
