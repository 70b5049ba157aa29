/* Going back gives the console, and the panel, exactly as they were. */
#include "core/base/ticks.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "support/os/file.h"
#include "tools/debug/debugger.h"
#include "tools/history/rewind.h"
#include "ui/panel/panel.h"

#include <stdlib.h>
#include <zlib.h>

enum { BOOT_FRAMES = 25, FRAMES = 80, LIMIT = USUAL_HISTORY_MB * MIB };

static struct session *session;

static void open_demo(void)
{
    session = session_open(test_path("lynxrom/demo/demo.o"), &(struct session_options){0}, NULL);
    ck_assert(session);
}

static void close_demo(void)
{
    session_close(session);
}

struct sight {
    uint64_t tick;
    unsigned long state, panel; /* checksums */
    unsigned hazard_pixels;
};

static struct sight look(const struct history *history)
{
    uint8_t *state = test_state(session->lynx);
    struct canvas canvas = {0};
    canvas_start(&canvas, PANEL_WIDTH, 2 * PANEL_HEIGHT, INK_PAPER);
    panel_draw(&canvas, history, 0);
    unsigned pixels = (unsigned)(canvas.width * canvas.height);
    struct sight sight = {ml_lynx_ticks(session->lynx),
                          crc32(0, state, (uInt)ml_lynx_state_size(session->lynx)),
                          crc32(0, (const void *)canvas.pixels, pixels * 4), 0};
    for (unsigned i = 0; i < pixels; i++)
        sight.hazard_pixels += canvas.pixels[i] == INK_HAZARD;
    canvas_free(&canvas);
    free(state);
    return sight;
}

static void expect_sight(const struct history *history, struct sight expected)
{
    struct sight sight = look(history);
    ck_assert_uint_eq(sight.tick, expected.tick);
    ck_assert_uint_eq(sight.state, expected.state);
    ck_assert_uint_eq(sight.panel, expected.panel);
}

static void play(struct rewind *rewind, unsigned frames, unsigned buttons)
{
    while (frames--)
        rewind_run_frame(rewind, buttons);
}

/* With B held, the demo reads its quotients early. */
START_TEST(the_player_rewinds_through_presses_and_a_reset)
{
    enum { PRESS = 40, RELEASE = 45, RESET = 61 };
    struct rewind *rewind = rewind_new(session, LIMIT);
    struct sight sights[FRAMES];
    for (int i = 0; i < FRAMES; i++) {
        if (i == RESET) {
            ml_lynx_reset(session->lynx);
            history_note_jump(rewind->history);
        }
        unsigned buttons = i >= PRESS && i < RELEASE ? ML_BUTTON_B : 0;
        sights[i] = look(rewind->history);
        rewind_run_frame(rewind, buttons);
    }
    ck_assert_uint_eq(sights[PRESS].hazard_pixels, 0);
    ck_assert_uint_gt(sights[RELEASE].hazard_pixels, 0);
    ck_assert_uint_gt(sights[FRAMES - 1].hazard_pixels, 0);

    int frame = FRAMES;
    while (rewind_step(rewind)) {
        int from = frame--;
        while (frame > 0 && sights[frame].tick != ml_lynx_ticks(session->lynx))
            frame--;
        ck_assert_int_le(from - frame, 4);
        /* A snapshot has the buttons of the frame that follows it. */
        ml_lynx_set_buttons(session->lynx, frame > PRESS && frame <= RELEASE ? ML_BUTTON_B : 0);
        expect_sight(rewind->history, sights[frame]);
    }
    ck_assert_int_eq(frame, 0);
    rewind_free(rewind);
}

START_TEST(the_oldest_past_goes_first)
{
    struct rewind *rewind = rewind_new(session, (size_t)SMALLEST_HISTORY_MB * MIB);
    for (unsigned i = 0; i < 3 * FRAMES; i++)
        rewind_run_frame(rewind, i % 2 ? ML_BUTTON_UP : 0);
    ck_assert_uint_le(history_extent(rewind->history).bytes, (size_t)SMALLEST_HISTORY_MB * MIB);
    unsigned steps = 0;
    for (uint64_t end = ml_lynx_frames(session->lynx); rewind_step(rewind);)
        ck_assert_uint_eq(ml_lynx_frames(session->lynx), end - ++steps);
    ck_assert(steps > 10 && steps < 3 * FRAMES - BOOT_FRAMES);
    rewind_free(rewind);
}

START_TEST(the_panel_goes_back_and_forth_with_the_debugger)
{
    enum { STRIDES = 12, INSTRUCTIONS = 4000 };
    const struct step_rule instruction = {0};
    struct debugger *debugger =
        debugger_new(session, &(struct debug_settings){.history_bytes = LIMIT});
    struct history *history = debugger_history(debugger);
    history_watch(history);
    debugger_run_frames(debugger, BOOT_FRAMES);
    debugger_press(debugger, ML_BUTTON_B);
    struct sight sights[STRIDES + 1] = {look(history)};
    for (int i = 1; i <= STRIDES; i++) {
        debugger_step(debugger, instruction, INSTRUCTIONS);
        sights[i] = look(history);
    }
    ck_assert_uint_eq(sights[0].hazard_pixels, 0);
    ck_assert_uint_gt(sights[STRIDES].hazard_pixels, 0);
    for (int i = STRIDES - 1; i >= 0; i--) {
        debugger_step_back(debugger, instruction, INSTRUCTIONS);
        expect_sight(history, sights[i]);
    }
    for (int i = 1; i <= STRIDES; i++) {
        debugger_step(debugger, instruction, INSTRUCTIONS);
        expect_sight(history, sights[i]);
    }
    debugger_free(debugger);
}

START_TEST(the_activity_is_the_demos)
{
    /* Each ball takes ten signed multiplies and a divide, and each line of the floor a divide. */
    enum { OPERATIONS = 16 * 11 + 7 };
    struct rewind *rewind = rewind_new(session, LIMIT);
    const struct history *history = rewind->history;
    play(rewind, BOOT_FRAMES, 0);
    uint64_t start = ml_lynx_ticks(session->lynx);
    play(rewind, 1, 0);
    uint64_t end = ml_lynx_ticks(session->lynx);
    ck_assert_uint_eq(timeline_count(&history->activity->math, start, end), OPERATIONS);
    ck_assert_uint_eq(timeline_count(&history->activity->sprites, start, end), 1);
    ck_assert_ptr_nonnull(math_history_item(&history->operations, MATH_HISTORY_LENGTH - 1));
    ck_assert_ptr_null(math_history_item(&history->operations, MATH_HISTORY_LENGTH));
    ck_assert_uint_eq(history->activity->finding_count, 0);
    play(rewind, 2, ML_BUTTON_B);
    ck_assert_int_eq(hazard_of(history->activity->findings[0].kind), HAZARD_EARLY_READ);

    struct canvas sliver = {0};
    canvas_start(&sliver, PANEL_WIDTH, 1, INK_PAPER);
    panel_draw(&sliver, history, 0);
    for (int x = 0; x < PANEL_WIDTH; x++)
        ck_assert_uint_eq(sliver.pixels[x], INK_PAPER);
    canvas_free(&sliver);
    rewind_free(rewind);
}

START_TEST(a_timeline_adds_up_its_stretches)
{
    static struct timeline timeline;
    for (uint64_t i = 0; i < TIMELINE_LENGTH + 5; i++)
        timeline_add(&timeline, 100 * i, 100 * i + 44);
    uint64_t last = 100 * (TIMELINE_LENGTH + 4);
    timeline_forget_old(&timeline, last);
    ck_assert_uint_eq(timeline_busy(&timeline, 0, 500), 0);
    ck_assert_uint_eq(timeline_count(&timeline, last - TIMELINE_TICKS, last), TIMELINE_TICKS / 100);
    ck_assert_uint_eq(timeline_busy(&timeline, last - 960, last - 790), 4 + 44 + 10);
    timeline_add(&timeline, last + 10, NEVER);
    ck_assert_uint_eq(timeline_busy(&timeline, last, last + 1000), 1000);
    timeline_cut(&timeline, last + 70);
    ck_assert_uint_eq(timeline_busy(&timeline, last, last + 1000), 70);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("history");
    TCase *cases = tcase_create("history");
    tcase_add_checked_fixture(cases, open_demo, close_demo);
    tcase_add_test(cases, the_player_rewinds_through_presses_and_a_reset);
    tcase_add_test(cases, the_oldest_past_goes_first);
    tcase_add_test(cases, the_panel_goes_back_and_forth_with_the_debugger);
    tcase_add_test(cases, the_activity_is_the_demos);
    tcase_add_test(cases, a_timeline_adds_up_its_stretches);
    suite_add_tcase(suite, cases);
    return suite;
}
