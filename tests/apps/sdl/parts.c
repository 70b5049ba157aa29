/* The window's parts that need no SDL: layout and text. */
#include "apps/sdl/layout.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "ui/panel/panel.h"

START_TEST(the_picture_is_as_large_as_fits_beside_the_panel)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        ml_rotation rotation = (ml_rotation)(i % 3);
        struct size window = {430 + (int)(test_random(&seed) % 3500),
                              255 + (int)(test_random(&seed) % 2000)};
        struct layout layout = layout_window(window, rotation, i & 1);
        struct box box = layout.picture.box;
        int scale = layout.picture.scale, room = i & 1 ? layout.panel.box.x : window.width;
        ck_assert(box.x >= 0 && box.y >= 0 && box.x + box.width * scale <= room &&
                  box.y + box.height * scale <= window.height);
        ck_assert(box.width * (scale + 1) > room || box.height * (scale + 1) > window.height);
        ck_assert_int_eq(room + layout.panel.box.width * layout.panel.scale, window.width);
    }
}

START_TEST(a_window_made_for_a_scale_shows_that_scale)
{
    for (int scale = 1; scale <= 20; scale++) {
        for (ml_rotation rotation = ML_ROTATE_NONE; rotation <= ML_ROTATE_RIGHT; rotation++) {
            struct size size = layout_size(scale, rotation, _i);
            ck_assert_int_eq(layout_window(size, rotation, _i).picture.scale, scale);
        }
    }
}

START_TEST(text_wraps_at_spaces_and_within_long_words)
{
    char line[32];
    int width = text_width("12345678");
    ck_assert_str_eq(text_wrap("one two three", width, line, sizeof line), "three");
    ck_assert_str_eq(line, "one two");
    ck_assert_str_eq(text_wrap("abcdéfghij", width, line, sizeof line), "ij");
    ck_assert_str_eq(text_wrap("ab", 0, line, sizeof line), "b");
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("the window's parts");
    TCase *cases = tcase_create("parts");
    tcase_add_test(cases, the_picture_is_as_large_as_fits_beside_the_panel);
    tcase_add_loop_test(cases, a_window_made_for_a_scale_shows_that_scale, 0, 2);
    tcase_add_test(cases, text_wraps_at_spaces_and_within_long_words);
    suite_add_tcase(suite, cases);
    return suite;
}
