/* Runs the probe under every value of every assumption. --fit must recover that value, from the
 * log and from the screen, whose pixels are read back with the cart's own font. */
#include "harness/console.h"
#include "harness/suite.h"
#include "program/symbols/symbols.h"
#include "tools/logs/outcome.h"
#include "tools/session/session.h"

#include <mathland/suzy_math.h>
#include <stdio.h>
#include <string.h>

enum { CELL_WIDTH = 4, CELL_HEIGHT = 6, GLYPH_WIDTH = 3, GLYPH_HEIGHT = 5 };

struct text {
    char bytes[4096];
    size_t size;
};

static void append(void *context, uint8_t byte)
{
    struct text *text = context;
    ck_assert(text->size < sizeof text->bytes - 1);
    text->bytes[text->size++] = (char)byte;
}

static uint8_t character_at(const uint32_t *cell, const uint8_t *font)
{
    uint8_t rows[GLYPH_HEIGHT] = {0};
    for (size_t y = 0; y < GLYPH_HEIGHT; y++)
        for (size_t x = 0; x < GLYPH_WIDTH; x++)
            rows[y] = (uint8_t)(rows[y] << 1 | (cell[y * ML_SCREEN_WIDTH + x] != 0));
    uint8_t c = ' ';
    while (c <= 'Z' && memcmp(rows, font + (c - ' ') * GLYPH_HEIGHT, GLYPH_HEIGHT) != 0)
        c++;
    return c;
}

static void read_screen(const struct session *session, struct text *text)
{
    uint16_t font;
    ck_assert(symbols_find(session->symbols, "font", &font));
    for (size_t y = 0; y < ML_SCREEN_HEIGHT; y += CELL_HEIGHT) {
        for (size_t x = 0; x < ML_SCREEN_WIDTH; x += CELL_WIDTH)
            append(text, character_at(ml_lynx_picture(session->lynx) + y * ML_SCREEN_WIDTH + x,
                                      ml_lynx_ram(session->lynx) + font));
        append(text, '\n');
    }
}

static void run_probe(const char *cart, const struct session_options *options, struct text *log,
                      struct text *screen)
{
    enum { MOST_SLICES = 50, SLICE_TICKS = ML_TICKS_PER_SECOND / 10 };
    ml_error error;
    struct session *session = session_open(test_path(cart), options, &error);
    ck_assert_msg(session, "%s", error.message);
    ml_lynx_on_serial(session->lynx, append, log);
    for (unsigned i = 0; i < MOST_SLICES && !strstr(log->bytes, "# end of log\n"); i++)
        test_run_for(session->lynx, SLICE_TICKS);
    test_run_for(session->lynx, 2 * SLICE_TICKS);
    read_screen(session, screen);
    session_close(session);
}

static void expect_recovered(const struct text *text, const struct settings *truth)
{
    struct outcome outcome =
        outcome_of(text->bytes, text->size, &(struct replay_options){.fit = true});
    ck_assert_msg(outcome.understood, "line %lu: %s", outcome.fault.line,
                  outcome.fault.error.message);
    ck_assert_uint_eq(outcome.verdict.unexplained, 0);
    for (unsigned i = 0; ml_suzy_math_assumption(i); i++) {
        const struct assumption_verdict *verdict = &outcome.verdict.assumptions[i];
        const char *value = settings_value(truth, ml_suzy_math_assumption(i));
        value = value ? value : verdict->values[0].value;
        ck_assert_msg(verdict->fitting == 1 &&
                          strncmp(verdict->best, value, strlen(verdict->best)) == 0,
                      "%s is %s, not %s", verdict->name, value, verdict->best);
    }
}

static void expect_probe_settles(const char *cart, const struct session_options *options)
{
    struct text log = {0}, screen = {0};
    struct settings truth = {options->assumptions, options->assumption_count};
    run_probe(cart, options, &log, &screen);
    expect_recovered(&log, &truth);
    expect_recovered(&screen, &truth);
}

START_TEST(each_rival_is_recovered)
{
    const ml_assumption *assumption = ml_suzy_math_assumption((unsigned)_i);
    for (const char *const *rival = assumption->values + 1; *rival; rival++) {
        char setting[64];
        snprintf(setting, sizeof setting, "%s=%s", assumption->name, *rival);
        expect_probe_settles(
            "lynxrom/probes/probe-assume.o",
            &(struct session_options){.assumptions = {setting}, .assumption_count = 1});
    }
}
END_TEST

START_TEST(the_cart_boots_on_both_models)
{
    expect_probe_settles("lynxrom/probes/probe-assume.lnx",
                         &(struct session_options){.model = _i ? "lynx1" : "lynx2"});
}
END_TEST

START_TEST(rivals_do_not_hide_one_another)
{
    expect_probe_settles(
        "lynxrom/probes/probe-assume.lnx",
        &(struct session_options){.assumptions = {"remainder=shifted", "early-read=stale",
                                                  "qbert=final", "overflow-loss=next-operation",
                                                  "mode-ticks=split", "power-on=random:77"},
                                  .assumption_count = 6});
}
END_TEST

Suite *test_suite(void)
{
    int assumptions = 0;
    while (ml_suzy_math_assumption((unsigned)assumptions))
        assumptions++;
    Suite *suite = suite_create("probes");
    TCase *tests = tcase_create("probe-assume");
    tcase_add_loop_test(tests, each_rival_is_recovered, 0, assumptions);
    tcase_add_loop_test(tests, the_cart_boots_on_both_models, 0, 2);
    tcase_add_test(tests, rivals_do_not_hide_one_another);
    suite_add_tcase(suite, tests);
    return suite;
}
