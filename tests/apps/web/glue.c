/* The page's C without a browser, where the sanitizers can see it. page.test.js tests the whole. */
#include "harness/suite.h"

#include "apps/web/web.h"
#include "harness/buttons_cart.h"

#include <jansson.h>
#include <mathland/lynx.h>
#include <stdlib.h>
#include <string.h>

static unsigned held, frames, last_frame;
static double seconds_played;
static size_t pairs_played;

void page_print(const char *line, enum page_voice voice)
{
    ck_assert_msg(voice != PAGE_COMPLAINT, "%s", line);
}

void page_sync_saves(const char *path)
{
    (void)path;
}

void page_expect_output(const char *path)
{
    (void)path;
}

unsigned page_frame(double seconds, const int16_t *sound, size_t pairs)
{
    (void)sound;
    frames++;
    seconds_played += seconds;
    pairs_played += pairs;
    return held;
}

bool page_interrupted(void)
{
    return frames >= last_frame;
}

static json_t *parse(char *answer)
{
    json_t *value = json_loads(answer, 0, NULL);
    free(answer);
    ck_assert_ptr_nonnull(value);
    return value;
}

/* Frees the request. */
static json_t *ask(char *(*function)(const char *), json_t *request)
{
    char *text = json_dumps(request, 0);
    json_t *answer = parse(function(text));
    free(text);
    json_decref(request);
    return answer;
}

static bool opens(const char *cart, const char *rotate)
{
    json_t *answer = ask(web_open, json_pack("{ss ss ss}", "cart", test_path(cart), "rotate",
                                             rotate, "eeprom", "none"));
    bool opened = !json_object_get(answer, "error");
    json_decref(answer);
    return opened;
}

static void play(unsigned count)
{
    last_frame = frames + count;
    web_command("continue", false);
    last_frame = UINT32_MAX;
}

static uint32_t middle_colour(void)
{
    const struct canvas *screen = web_screen();
    return screen->pixels[screen->height / 2 * screen->width + screen->width / 2];
}

START_TEST(playing_turns_the_pad_with_the_picture)
{
    ck_assert(opens(BUTTONS_CART, "half"));
    held = ML_BUTTON_UP;
    play(60);
    ck_assert_uint_eq(middle_colour(), SHOWS_DOWN);
    ck_assert_double_eq_tol((double)pairs_played / ML_SAMPLE_RATE, seconds_played, 0.01);

    ck_assert(!opens("README.md", ""));
    held = ML_BUTTON_A;
    play(5);
    ck_assert_uint_eq(middle_colour(), SHOWS_A);
    ck_assert_int_gt(web_panel()->width, 0);
    web_close();
}
END_TEST

START_TEST(the_listing_always_has_the_pc)
{
    ck_assert(opens("lynxrom/demo/demo.lnx", ""));
    play(60);
    for (int step = 0; step < 300; step++) {
        web_command(step == 299      ? "set pc = 0"
                    : step % 50 == 9 ? "reverse-stepi"
                                     : "stepi 7",
                    true);
        json_t *view = parse(web_view()), *row;
        size_t index, found = 0;
        json_array_foreach(json_object_get(view, "code"), index, row)
        {
            found += (size_t)json_equal(json_object_get(row, "address"),
                                        json_object_get(json_object_get(view, "cpu"), "pc"));
        }
        ck_assert_uint_eq(found, 1);
        json_decref(view);
    }
    json_t *found = ask(web_complete, json_pack("{ss}", "line", "catch ma"));
    ck_assert_str_eq(json_string_value(json_object_get(found, "kept")), "catch ");
    json_decref(found);
    web_close();
}
END_TEST

static json_t *inspect(const char *view, const char *of)
{
    return ask(web_inspect, json_pack("{ss ss}", "view", view, "of", of));
}

static size_t length_of(const json_t *object, const char *list)
{
    return json_array_size(json_object_get(object, list));
}

START_TEST(the_views_leave_the_console_as_it_was)
{
    ck_assert(opens("lynxrom/demo/demo.lnx", ""));
    play(90);
    web_command("set {$80} = $1234", false);
    web_command("display/d {$80}", false);
    json_t *before = parse(web_view()), *memory = inspect("memory", "$80");
    json_t *variables = inspect("variables", ""), *profile = inspect("frames", "");
    json_t *sprites = inspect("sprites", "");
    int low, high;
    const char *name, *value;
    ck_assert(!json_unpack(memory, "{s[ii]}", "bytes", &low, &high));
    ck_assert_int_eq(high << 8 | low, 0x1234);
    ck_assert(!json_unpack(variables, "{s[{ss ss}]}", "watches", "name", &name, "value", &value));
    ck_assert_str_eq(name, "{$80}");
    ck_assert_str_eq(value, "4660");
    ck_assert_uint_gt(length_of(profile, "timeline"), 10);
    ck_assert_uint_gt(length_of(sprites, "sprites"), 0);
    ck_assert_int_gt(web_drawing("{\"sprite\": 1}")->width, 0);
    ck_assert_int_eq(web_drawing("{\"sprite\": 99999}")->width, 0);
    ck_assert_int_eq(web_drawing("{\"collisions\": true}")->width, ML_SCREEN_WIDTH);
    json_t *after = parse(web_view());
    ck_assert(json_equal(before, after));
    json_decref(json_pack("[oooooo]", before, memory, variables, profile, sprites, after));
    web_close();
}
END_TEST

START_TEST(only_a_rebuild_keeps_the_breakpoints_and_watches)
{
    ck_assert(opens("lynxrom/examples/dot-product.lnx", ""));
    web_command("set $limit = 0", false);
    web_command("break main if A >= $limit", false);
    web_command("display total", false);
    for (int is_rebuild = 1; is_rebuild >= 0; is_rebuild--) {
        json_decref(ask(web_open, json_pack("{ss ss sb}", "cart",
                                            test_path("lynxrom/examples/dot-product.lnx"), "eeprom",
                                            "none", "isRebuild", is_rebuild)));
        play(120);
        json_t *view = parse(web_view()), *variables = inspect("variables", "");
        const char *place;
        ck_assert(!json_unpack(view, "{s[{ss}]}", "calls", "text", &place));
        ck_assert_int_eq(strstr(place, "<_main>") != NULL, is_rebuild);
        ck_assert_int_eq((int)length_of(view, "breakpoints"), is_rebuild);
        ck_assert_int_eq((int)length_of(variables, "watches"), is_rebuild);
        json_decref(json_pack("[oo]", view, variables));
    }
    web_close();
}
END_TEST

START_TEST(a_look_at_a_cart_gives_what_its_save_is_found_by)
{
    json_t *answer =
        ask(web_look, json_pack("{ss ss}", "cart", test_path(BUTTONS_CART), "eeprom", "93c86"));
    const char *crc, *name;
    int size;
    ck_assert(
        !json_unpack(answer, "{ss ss si}", "crc", &crc, "saveName", &name, "saveSize", &size));
    ck_assert_uint_eq(strlen(crc), 8);
    ck_assert_ptr_nonnull(strstr(name, "buttons.sav"));
    ck_assert_int_eq(size, 2048);
    json_decref(answer);
}
END_TEST

START_TEST(a_divide_ends_with_its_quotient_and_remainder)
{
    json_t *answer = ask(web_operate, json_pack("{ss s[ss] sb}", "operation", "div", "operands",
                                                "1000", "7", "decimal", true));
    json_t *ticks = json_object_get(answer, "ticks");
    int quotient, remainder;
    ck_assert_int_eq(json_unpack(json_array_get(ticks, json_array_size(ticks) - 1), "{s[{si}{si}]}",
                                 "registers", "read", &quotient, "read", &remainder),
                     0);
    ck_assert_int_eq(quotient, 1000 / 7);
    ck_assert_int_eq(remainder, 1000 % 7);
    json_decref(answer);
}
END_TEST

START_TEST(a_file_that_is_no_log_gets_no_verdict)
{
    json_t *answer = ask(web_judge, json_pack("{s[s]}", "logs", test_path("LICENSE")));
    ck_assert_str_eq(json_string_value(json_object_get(answer, "result")), "unusable");
    ck_assert_ptr_nonnull(strstr(json_string_value(json_object_get(answer, "report")), "LICENSE"));
    json_decref(answer);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("web");
    TCase *cases = tcase_create("glue");
    tcase_add_test(cases, playing_turns_the_pad_with_the_picture);
    tcase_add_test(cases, the_listing_always_has_the_pc);
    tcase_add_test(cases, the_views_leave_the_console_as_it_was);
    tcase_add_test(cases, only_a_rebuild_keeps_the_breakpoints_and_watches);
    tcase_add_test(cases, a_look_at_a_cart_gives_what_its_save_is_found_by);
    tcase_add_test(cases, a_divide_ends_with_its_quotient_and_remainder);
    tcase_add_test(cases, a_file_that_is_no_log_gets_no_verdict);
    suite_add_tcase(suite, cases);
    return suite;
}
