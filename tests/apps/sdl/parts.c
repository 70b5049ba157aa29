/* The window's parts that need no SDL: layout, text, rewind, and what the math panel records. */
#include "apps/sdl/layout.h"
#include "apps/sdl/rewind.h"
#include "core/base/ticks.h"
#include "harness/buttons_cart.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "support/os/file.h"
#include "ui/panel/panel.h"

#include <stdlib.h>

static void run_frames(ml_lynx *lynx, unsigned frames)
{
    while (frames--)
        ml_lynx_run_frame(lynx);
}

static struct test_console boot(const char *path)
{
    struct bytes image;
    ck_assert(file_read(test_path(path), MIB, &image, NULL));
    ml_cart *cart = ml_cart_new(image.data, image.size, NULL);
    free(image.data);
    struct test_console console = {cart, ml_lynx_new(cart, ML_LYNX_2, NULL)};
    run_frames(console.lynx, 15);
    return console;
}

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

START_TEST(rewind_returns_to_exact_states)
{
    enum { STATES = 10 };
    struct test_console console = boot(BUTTONS_CART);
    size_t size = ml_lynx_state_size(console.lynx);
    struct rewind *rewind = rewind_new(console.lynx, MIB);
    uint8_t *states[STATES];
    for (int i = 0; i < STATES; i++) {
        states[i] = test_state(console.lynx);
        rewind_record(rewind, console.lynx);
        run_frames(console.lynx, 2);
    }
    for (int i = STATES - 1; i >= 0; i--) {
        ck_assert(rewind_step(rewind, console.lynx));
        uint8_t *state = test_state(console.lynx);
        ck_assert(memcmp(state, states[i], size) == 0);
        free(state);
        free(states[i]);
    }
    ck_assert(!rewind_step(rewind, console.lynx));
    rewind_free(rewind);
    test_console_free(console);
}

START_TEST(rewind_forgets_the_oldest_states_first)
{
    enum { STATES = 30, BUDGET = 8 * KIB };
    struct test_console console = boot(BUTTONS_CART);
    struct rewind *rewind = rewind_new(console.lynx, BUDGET);
    for (int i = 0; i < STATES; i++) {
        rewind_record(rewind, console.lynx);
        run_frames(console.lynx, 2);
    }
    unsigned steps = 0;
    for (uint64_t end = ml_lynx_frames(console.lynx); rewind_step(rewind, console.lynx);)
        ck_assert_uint_eq(ml_lynx_frames(console.lynx), end - 2 * ++steps);
    ck_assert(steps > 1 && steps < STATES);
    rewind_free(rewind);
    test_console_free(console);
}

START_TEST(a_timeline_adds_up_its_stretches)
{
    static struct timeline timeline;
    for (uint64_t i = 0; i < TIMELINE_LENGTH + 5; i++)
        timeline_add(&timeline, 100 * i, 100 * i + 44);
    uint64_t last = 100 * (TIMELINE_LENGTH + 4);
    ck_assert_uint_eq(timeline_busy(&timeline, 0, 500), 0);
    ck_assert_uint_eq(timeline_busy(&timeline, 1040, 1210), 4 + 44 + 10);
    ck_assert_uint_eq(timeline_count(&timeline, 1040, 1210), 2);
    timeline_add(&timeline, last + 10, NEVER);
    ck_assert_uint_eq(timeline_busy(&timeline, last, last + 1000), 1000);
    timeline_cut(&timeline, last + 70);
    ck_assert_uint_eq(timeline_busy(&timeline, last, last + 1000), 70);
}

static int count_ink(const struct recorder *recorder, int height, uint32_t ink)
{
    struct canvas canvas = {0};
    canvas_start(&canvas, PANEL_WIDTH, height, INK_PAPER);
    panel_draw(&canvas, recorder, NULL);
    int count = 0;
    for (int i = 0; i < canvas.width * canvas.height; i++)
        count += canvas.pixels[i] == ink;
    canvas_free(&canvas);
    return count;
}

START_TEST(the_panel_follows_the_demo)
{
    /* Each ball takes ten signed multiplies and a divide, and each line of the floor a divide. */
    enum { OPERATIONS = 16 * 11 + 7 };
    static struct recorder recorder;
    struct test_console console = boot("lynxrom/demo/demo.o");
    recorder_attach(&recorder, console.lynx, NULL);
    run_frames(console.lynx, 10);
    uint64_t start = ml_lynx_ticks(console.lynx);
    run_frames(console.lynx, 1);
    uint64_t end = ml_lynx_ticks(console.lynx);
    ck_assert_uint_eq(timeline_count(&recorder.math, start, end), OPERATIONS);
    ck_assert_uint_eq(timeline_count(&recorder.sprites, start, end), 1);
    ck_assert_uint_eq(recorder.finding_count, 0);
    ck_assert_int_eq(count_ink(&recorder, PANEL_HEIGHT, INK_HAZARD), 0);

    /* A debugger's look ahead returns to the same tick, and must not empty the panel. */
    recorder_detach(&recorder);
    recorder_attach(&recorder, console.lynx, NULL);
    ck_assert_uint_eq(timeline_count(&recorder.math, start, end), OPERATIONS);
    ck_assert_ptr_nonnull(math_history_item(&recorder.history, MATH_HISTORY_LENGTH - 1));
    ck_assert_ptr_null(math_history_item(&recorder.history, MATH_HISTORY_LENGTH));

    ml_lynx_set_buttons(console.lynx, ML_BUTTON_B);
    run_frames(console.lynx, 2);
    recorder_attach(&recorder, console.lynx, NULL);
    ck_assert_ptr_null(math_history_item(&recorder.history, 0));
    ck_assert_uint_gt(recorder.finding_count, 0);
    ck_assert_int_eq(recorder.findings[0].hazard, HAZARD_EARLY_READ);
    ck_assert_int_gt(count_ink(&recorder, PANEL_HEIGHT, INK_HAZARD), 0);
    ck_assert_int_eq(count_ink(&recorder, 1, INK_PAPER), PANEL_WIDTH);

    struct test_console other = test_console_idle();
    recorder_attach(&recorder, other.lynx, NULL);
    ck_assert_uint_eq(recorder.finding_count, 0);
    recorder_detach(&recorder);
    test_console_free(other);
    test_console_free(console);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("the window's parts");
    TCase *cases = tcase_create("parts");
    tcase_add_test(cases, the_picture_is_as_large_as_fits_beside_the_panel);
    tcase_add_loop_test(cases, a_window_made_for_a_scale_shows_that_scale, 0, 2);
    tcase_add_test(cases, text_wraps_at_spaces_and_within_long_words);
    tcase_add_test(cases, rewind_returns_to_exact_states);
    tcase_add_test(cases, rewind_forgets_the_oldest_states_first);
    tcase_add_test(cases, a_timeline_adds_up_its_stretches);
    tcase_add_test(cases, the_panel_follows_the_demo);
    suite_add_tcase(suite, cases);
    return suite;
}
