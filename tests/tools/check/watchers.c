/* Operations, the words for an access and the debug port; and that watching changes nothing. */
#include "harness/suite.h"
#include "support/text/phrase.h"
#include "tools/check/hazards.h"
#include "tools/check/script.h"
#include "tools/history/operations.h"
#include "tools/run/debug_port.h"
#include "tools/trace/narration.h"
#include "tools/trace/trace.h"
#include <stdlib.h>
#include <string.h>

static void keep_operation(void *history, uint16_t place, const struct math_record *record)
{
    math_history_add(history, place, record);
}

START_TEST(every_operation_is_announced_and_the_latest_are_kept)
{
    /* 256 rounds of: STY B, STZ A, wait, DEY, BNE. */
    struct script script = script_load("SYS=00 CD=0003 :A000 :8C54FC9C55FC wait :88D0F2 "
                                       "NP=0002 GH=0009 F=00 @E=00");
    static struct math_history history;
    struct operation_watch *watch =
        operation_watch_new(script.console.lynx, keep_operation, &history);
    script_run(&script);

    const struct math_entry *latest = math_history_item(&history, 0);
    ck_assert_uint_eq(latest->number, 257);
    ck_assert_uint_eq(latest->place, script.mark);
    ck_assert_uint_eq(latest->record.result, 4);
    ck_assert_uint_eq(math_history_item(&history, 255)->record.result, 255 * 3);
    ck_assert_ptr_null(math_history_item(&history, 256));
    operation_watch_free(watch);
    test_console_free(script.console);
}
END_TEST

static char heard[1024];

static void hear(void *context, const char *line)
{
    (void)context;
    phrase_add(&(struct phrase){heard, sizeof heard, ""}, "%s|", line);
}

static void hear_effect(void *lynx, const struct bus_access *access)
{
    char text[MATH_EFFECT_SIZE];
    if (math_effect(lynx, access, text))
        hear(NULL, text);
}

START_TEST(effects_in_words)
{
    static const char *const cases[][2] = {
        {"D=01 C=02 FCB0 FC04=00", "wrote D; C cleared|wrote C|"},
        {"SYS=80 CD=FFFD D=05", "wrote C; CD latched as negative, and now holds $0003|"
                                "wrote D; C cleared; CD's sign latch stays negative|"},
        {"CD=00FF AB=0002", "wrote A; started mul 2 x 255 = 510, 44 ticks|"},
        {"SYS=C0 CD=8000 AB=0001", "54 ticks; $8000 counts as +32768, not -32768|"},
        {"P=00 E=01 D", " ticks early|"},
        {"P=00 E=01 idle idle SYS M=00", "not busy|wrote M; L cleared; overflow bit cleared|"},
        {"P=00 E=01 idle idle FC12", "read D by its sprite address; overflow bit lost|"},
    };
    struct script script = script_load(cases[_i][0]);
    ml_lynx *lynx = script.console.lynx;
    heard[0] = '\0';
    struct observer observer = {.context = lynx, .before_suzy_access = hear_effect};
    observer_add(lynx, &observer);
    script_run(&script);
    size_t length = strlen(cases[_i][1]);
    ck_assert_str_eq(heard + (strlen(heard) > length ? strlen(heard) - length : 0), cases[_i][1]);
    test_console_free(script.console);
}
END_TEST

START_TEST(debug_port_messages)
{
    static const char *const cases[][2] = {
        {"FDC1=48 FDC2=0F FDC0=00 FDC1=21 FDC0=01 FDC0=01 FDC1=48", "H0F!|"},
        {"FDC1=41 FDC1=0D FDC1=0A FDC1=42 FDC1=0A FDC0=01", "A|B|"},
        {"FDC1=1B FDC1=FF FDC0=01", "\\x1B\\xFF|"},
        {":A94F8580A94B85816482 FDC3=80 FDC4=00 FDC0=01", "OK|"}, /* a string at $80 */
        {"FFF9=0A FDC1=41 FDC0=01", ""},                          /* RAM is in Mikey's place */
    };
    struct script script = script_load(cases[_i][0]);
    heard[0] = '\0';
    struct debug_port *port = debug_port_new(script.console.lynx, hear, NULL);
    script_run(&script);
    ck_assert_str_eq(heard, cases[_i][1]);
    debug_port_free(port);
    test_console_free(script.console);
}
END_TEST

START_TEST(watching_changes_nothing)
{
    static const char text[] =
        "SYS=C0 JKLM=FFFFFFFF CD=FFFD AB=FFFB H wait irq FC04 SYS :8580 draw "
        "M FDC1=41 FDC0=01 handler NP=0003 E=01";
    struct script plain = script_load(text), watched = script_load(text);
    ml_lynx *lynx = watched.console.lynx;
    struct trace_plan plan = {.kinds = TRACE_MATH | TRACE_CPU | TRACE_BUS, .stream = tmpfile()};
    struct trace *trace = _i ? trace_new(lynx, &plan) : NULL;
    struct hazard_check *check = hazard_check_new(lynx, NULL, NULL);
    struct debug_port *port = debug_port_new(lynx, hear, NULL);

    test_run_for(plain.console.lynx, 10000);
    test_run_for(lynx, 10000);
    ck_assert_uint_gt(hazard_check_findings(check)->count, 1);
    ck_assert(test_same_state(plain.console.lynx, lynx));

    debug_port_free(port);
    hazard_check_free(check);
    trace_free(trace);
    fclose(plan.stream);
    test_console_free(plain.console);
    test_console_free(watched.console);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("watchers");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, every_operation_is_announced_and_the_latest_are_kept);
    tcase_add_loop_test(tests, effects_in_words, 0, 7);
    tcase_add_loop_test(tests, debug_port_messages, 0, 5);
    tcase_add_loop_test(tests, watching_changes_nothing, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
