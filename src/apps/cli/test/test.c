#include "apps/cli/rig.h"
#include "apps/cli/test/budgets.h"
#include "apps/cli/test/expect.h"
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "tools/check/check_report.h"
#include "tools/check/finding_print.h"
#include "tools/run/cart_tap.h"
#include "tools/run/debug_port.h"
#include <stdlib.h>
#include <string.h>

enum {
    /* A failure's details follow its result, so the last result is not quite the end. */
    QUIET_TICKS = ML_TICKS_PER_SECOND / 10,
    FIRST_WORD_SECONDS = 60,
};

enum channel { OVER_COMLYNX, THROUGH_DEBUG_PORT, CHANNEL_COUNT };

/* One way in which one console can send TAP. */
struct source {
    struct test_report *report;
    const char *cart;
    struct cart_tap tap;
    struct debug_port *port;
};

/* One cart's turn. */
struct cart_test {
    const struct arguments *arguments;
    const char *cart;
    struct test_report *report;
    struct rig rig;
    struct budgets budgets;
    struct expectations expectations;
    struct source *sources;
    size_t source_count;
    uint64_t start, bytes_heard, last_heard;
};

static bool judges_end_state(const struct cart_test *trial)
{
    return trial->expectations.range_count || trial->expectations.screen ||
           trial->rig.plan.has_address || has_budgets(&trial->budgets);
}

static uint64_t elapsed(const struct cart_test *trial)
{
    return ml_lynx_ticks(trial->rig.lynx) - trial->start;
}

static bool any_tap_begun(const struct cart_test *trial)
{
    for (size_t i = 0; i < trial->source_count; i++)
        if (trial->sources[i].tap.begun)
            return true;
    return false;
}

static bool awaits_tap(void *context)
{
    struct cart_test *trial = context;
    uint64_t bytes = 0;
    bool unfinished = false;
    for (size_t i = 0; i < trial->source_count; i++) {
        const struct cart_tap *tap = &trial->sources[i].tap;
        /* A program may log through the port for ever, after its tests. */
        if (!tap->closed && (tap->begun || i % CHANNEL_COUNT == OVER_COMLYNX))
            bytes += tap->bytes;
        unfinished |= tap->begun && !cart_tap_complete(tap);
    }
    if (bytes != trial->bytes_heard)
        trial->last_heard = elapsed(trial);
    trial->bytes_heard = bytes;
    if (fflush(stdout) != 0 || ferror(stdout) || rig_has_crashed(&trial->rig))
        return false;
    if (!any_tap_begun(trial))
        return trial->rig.has_stop || seconds_of(elapsed(trial)) < FIRST_WORD_SECONDS;
    return unfinished || elapsed(trial) - trial->last_heard < QUIET_TICKS;
}

/* Memory and the screen are judged where `run` would stop with the same options, so that its
 * dumps and screenshots can serve as expectations. A cart's own tests run to their end. */
static enum run_end run_trial(struct cart_test *trial)
{
    struct run_plan plan = trial->rig.plan;
    if (judges_end_state(trial) || trial->rig.check) {
        enum run_end end = run_console(&plan);
        if (trial->rig.has_stop || end != RUN_TIME_UP || !any_tap_begun(trial) ||
            !awaits_tap(trial))
            return end;
    }
    if (!trial->rig.has_stop)
        plan.ticks = (uint64_t)RIG_PATIENT_SECONDS * ML_TICKS_PER_SECOND;
    plan.after_slice = awaits_tap;
    plan.context = trial;
    return run_console(&plan);
}

/* Takes the text of a report, a line at a time. */
static void note_lines(const struct cart_test *trial, struct memory_stream *report)
{
    char *text = memory_stream_close(report);
    for (char *line = text, *end; (end = strchr(line, '\n')); line = end + 1)
        report_note(trial->report, "%.*s", (int)(end - line), line);
    free(text);
}

static void judge_crashes(const struct cart_test *trial)
{
    for (size_t i = 0; i < trial->rig.count; i++) {
        const struct finding *crash = hazard_check_crash(trial->rig.checks[i]);
        if (!crash)
            continue;
        struct memory_stream report;
        memory_stream_open(&report);
        finding_print(report.file, crash, trial->rig.sessions[i]->symbols);
        report_result(trial->report, TEST_FAIL, trial->sources[i * CHANNEL_COUNT].cart,
                      "does not crash", NULL);
        note_lines(trial, &report);
    }
}

static void judge_hazards(const struct cart_test *trial)
{
    const struct hazard_check *check = trial->rig.check;
    const struct findings *findings = hazard_check_findings(check);
    const char *why_void =
        hazard_check_crash(check) ? "the check ended at the crash" : check_why_void(check);
    report_result(trial->report, check_has_passed(check) ? TEST_PASS : TEST_FAIL, trial->cart,
                  "no hazards", NULL);
    struct memory_stream report;
    memory_stream_open(&report);
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].weight != FINDING_CRASH && finding_is_distinct(&findings->items[i]))
            finding_print(report.file, &findings->items[i], trial->rig.sessions[0]->symbols);
    if (why_void)
        fprintf(report.file, "%s\n", why_void);
    else
        check_print_extent(report.file, check);
    note_lines(trial, &report);
}

static void judge(struct cart_test *trial, enum run_end end)
{
    double seconds = seconds_of(elapsed(trial));
    for (size_t i = 0; i < trial->source_count; i++)
        cart_tap_finish(&trial->sources[i].tap, seconds);
    if (trial->rig.plan.has_address) {
        char name[SYMBOL_PLACE_SIZE];
        snprintf(name, sizeof name, "reaches %s", option_value(trial->arguments, "--until"));
        report_result(trial->report, end == RUN_ARRIVED ? TEST_PASS : TEST_FAIL, trial->cart, name,
                      NULL);
        if (end != RUN_ARRIVED)
            report_note(trial->report, "gave up after %g s", seconds);
    }
    budgets_check(&trial->budgets, trial->arguments, trial->cart, trial->report);
    expectations_check(&trial->expectations, trial->arguments, trial->rig.sessions[0], trial->cart,
                       trial->report);
    judge_crashes(trial);
    if (trial->rig.check)
        judge_hazards(trial);
    if (!judges_end_state(trial) && !trial->rig.check && !any_tap_begun(trial) &&
        !rig_has_crashed(&trial->rig)) {
        report_result(trial->report, TEST_FAIL, trial->cart, "reports its tests", NULL);
        report_note(trial->report,
                    "no TAP came over ComLynx or the debug port in %g s; to test a cart that "
                    "sends none, give --expect or --expect-screen",
                    seconds);
    }
}

static void take_result(void *context, enum test_result result, const char *name,
                        const char *reason)
{
    const struct source *source = context;
    report_result(source->report, result, source->cart, name, reason);
}

static void take_note(void *context, const char *text)
{
    const struct source *source = context;
    report_note(source->report, "%s", text);
}

static void listen_to(struct cart_test *trial, ml_lynx *lynx, const char *cart)
{
    for (enum channel channel = 0; channel < CHANNEL_COUNT; channel++) {
        struct source *source = &trial->sources[trial->source_count++];
        source->report = trial->report;
        source->cart = cart;
        source->tap.listener = (struct tap_listener){take_result, take_note, source};
        if (channel == OVER_COMLYNX)
            ml_lynx_on_serial(lynx, cart_tap_put, &source->tap);
        else
            source->port = debug_port_new(lynx, cart_tap_put_line, &source->tap);
    }
}

static void carry_out(struct cart_test *trial)
{
    ml_lynx *lynx = trial->rig.lynx;
    trial->sources = allocate(trial->rig.count * CHANNEL_COUNT, sizeof *trial->sources);
    for (size_t i = 0, position = 0; i < trial->rig.count; i++)
        listen_to(trial, trial->rig.sessions[i]->lynx,
                  i ? option_next(trial->arguments, "--link", &position) : trial->cart);
    trial->start = ml_lynx_ticks(lynx);
    budgets_start(&trial->budgets, lynx);
    enum run_end end = run_trial(trial);
    budgets_finish(&trial->budgets);
    if (end != RUN_INTERRUPTED)
        judge(trial, end);
    for (size_t i = 0; i < trial->source_count; i++)
        debug_port_free(trial->sources[i].port);
    free(trial->sources);
}

static bool try_cart(const struct arguments *arguments, const char *cart,
                     struct test_report *report)
{
    struct cart_test trial = {.arguments = arguments, .cart = cart, .report = report};
    ml_error error;
    bool usable =
        rig_open(&trial.rig, arguments, cart, false, &error) &&
        expectations_read(&trial.expectations, arguments, trial.rig.sessions[0], &error) &&
        budgets_read(&trial.budgets, arguments, trial.rig.sessions[0]->symbols, &error);
    if (usable) {
        carry_out(&trial);
    } else {
        report_result(report, TEST_FAIL, cart, "can be tested", NULL);
        report_note(report, "%s", error.message);
        complain(&error);
    }
    budgets_free(&trial.budgets);
    expectations_free(&trial.expectations);
    return rig_close(&trial.rig) && usable;
}

static enum status test_carts(const struct arguments *arguments)
{
    const char *script = option_value(arguments, "--input");
    if (script && strcmp(script, "-") == 0 && arguments->operand_count > 1)
        return refuse_usage(arguments,
                            "standard input can serve only one cart; put the script in a file");
    struct test_report report;
    report_begin(&report, option_given(arguments, "--json"));
    interrupt_catch();
    bool usable = true;
    for (size_t i = 0; i < arguments->operand_count && !interrupt_pending() && !ferror(stdout); i++)
        usable &= try_cart(arguments, arguments->operands[i], &report);
    report_end(&report, interrupt_pending());
    if (!usable)
        return STATUS_UNUSABLE;
    return report.totals[TEST_FAIL] ? STATUS_FAILED : STATUS_OK;
}

static const struct command_option options[] = {
    {.name = "--expect",
     .value = "ADDR=BYTES",
     .help = "memory at that address or symbol must end up holding these bytes",
     .repeats = true},
    {.name = "--expect-screen",
     .value = "FILE",
     .help = "the screen must end up like this PNG; if it does not, a picture of the difference "
             "goes beside it",
     .file = FILE_READ},
    {.name = "--min-fps",
     .value = "N",
     .help = "every game frame after the first must be this fast"},
    {.name = "--frame-mark",
     .value = "PLACE",
     .help = "a game frame ends here, and not when another buffer is shown"},
    {.name = "--max-ticks",
     .value = "PLACE=N",
     .help = "no call of that function may take longer",
     .repeats = true},
    {0},
};

const struct command test_command = {
    .name = "test",
    .operands = "CART...",
    .fewest_operands = 1,
    .most_operands = ANY_NUMBER,
    .summary = "Run test carts and report as TAP",
    .options = options,
    .shared_options = TAKES_RIG | TAKES_SESSION | TAKES_SAVE | TAKES_JSON,
    .notes = "A cart may send its own results as TAP over ComLynx or through the debug port.\n"
             "Memory and the screen are checked where 'mathland run' would stop. Without\n"
             "--save, a cart starts with a blank save, which is not kept.\n"
             "\n"
             "Examples:\n"
             "  mathland test math\n"
             "  mathland test sum.lnx --until done --expect result=2A00\n"
             "  mathland test game.lnx --frames 300 --expect-screen title.png\n",
    .run = test_carts,
};
