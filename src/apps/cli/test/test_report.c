#include "apps/cli/test/test_report.h"

#include "support/os/terminal.h"
#include "support/text/json.h"
#include "support/text/text.h"

enum { LONGEST_NOTE = 2048, MOST_JSON_NOTES = 100 };

void report_begin(struct test_report *report, bool json)
{
    *report = (struct test_report){.json = json, .tests = json ? json_array() : NULL};
    if (!json)
        puts("TAP version 13");
}

static void print_tap_result(size_t number, enum test_result result, const char *cart,
                             const char *name, const char *reason)
{
    static const struct {
        const char *word, *directive;
        enum colour colour;
    } looks[] = {
        [TEST_PASS] = {"ok", "", COLOUR_GREEN},
        [TEST_FAIL] = {"not ok", "", COLOUR_RED},
        [TEST_SKIP] = {"ok", " # SKIP", COLOUR_YELLOW},
        [TEST_TODO] = {"not ok", " # TODO", COLOUR_YELLOW},
    };
    printf("%s%s%s %zu - ", colour(stdout, looks[result].colour), looks[result].word,
           colour(stdout, COLOUR_OFF), number);
    text_print_tap(stdout, cart);
    fputs(*name ? ": " : "", stdout);
    text_print_tap(stdout, name);
    fputs(looks[result].directive, stdout);
    if (*looks[result].directive && reason && *reason) {
        putchar(' ');
        text_print(stdout, reason);
    }
    putchar('\n');
}

void report_result(struct test_report *report, enum test_result result, const char *cart,
                   const char *name, const char *reason)
{
    static const char *const names[] = {
        [TEST_PASS] = "pass", [TEST_FAIL] = "fail", [TEST_SKIP] = "skip", [TEST_TODO] = "todo"};
    report->count++;
    report->totals[result]++;
    if (!report->json) {
        print_tap_result(report->count, result, cart, name, reason);
        return;
    }
    report->last = json_pack("{so so ss s[]}", "cart", json_safe_text(cart), "name",
                             json_safe_text(name), "result", names[result], "notes");
    json_array_append_new(report->tests, report->last);
    if (reason && *reason)
        report_note(report, "%s", reason);
}

void report_note(struct test_report *report, const char *format, ...)
{
    char note[LONGEST_NOTE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    if (!report->json) {
        fputs("# ", stdout);
        text_print(stdout, note);
        putchar('\n');
        return;
    }
    json_t *notes = json_object_get(report->last, "notes");
    if (notes && json_array_size(notes) < MOST_JSON_NOTES)
        json_array_append_new(notes, json_safe_text(note));
}

void report_end(struct test_report *report, bool interrupted)
{
    const size_t *totals = report->totals;
    if (report->json) {
        json_print_line(json_pack(
            "{so sI sI sI sI sb}", "tests", report->tests, "passed", (json_int_t)totals[TEST_PASS],
            "failed", (json_int_t)totals[TEST_FAIL], "skipped", (json_int_t)totals[TEST_SKIP],
            "todo", (json_int_t)totals[TEST_TODO], "interrupted", interrupted));
    } else if (interrupted) {
        puts("Bail out! Interrupted.");
    } else {
        printf("1..%zu\n# %zu passed, %zu failed\n", report->count, totals[TEST_PASS],
               totals[TEST_FAIL]);
    }
}
