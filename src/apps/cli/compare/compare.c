/* mathland compare: replays hardware logs, and reports the reads that differ. For captures, see
 * captures.c. */
#include "apps/cli/bus.h"
#include "apps/cli/compare/captures.h"
#include "apps/cli/compare/json.h"
#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/number.h"
#include "tools/logs/cart_replay.h"

#include <stdlib.h>

enum { DEFAULT_PATIENCE_SECONDS = 10 };

struct compare_job {
    const struct arguments *arguments;
    struct replay_options options;
    struct log_listener listener;
    struct report_style style;
    char **paths; /* one for each operand, which may name an installed log */
    bool as_json, is_capture;
    uint64_t reported;
};

static void show_mismatch(void *context, const struct mismatch *mismatch)
{
    struct compare_job *job = context;
    if (job->as_json)
        compare_json_mismatch(mismatch, job->reported++);
    else
        report_mismatch(stdout, &job->style, mismatch);
}

static void show_difference(void *context, const struct line_difference *difference)
{
    struct compare_job *job = context;
    if (job->as_json)
        compare_json_difference(difference, job->reported++);
    else
        report_difference(stdout, &job->style, difference);
}

static void show_remark(void *context, enum remark_kind kind, const struct log_remark *remark)
{
    const struct compare_job *job = context;
    if (!job->as_json)
        fflush(stdout); /* keeps the order where both streams go to one place */
    fputs("mathland: ", stderr);
    report_remark(stderr, &job->style, kind, remark);
}

static enum status show_summary(const struct compare_job *job, const struct log_summary *summary)
{
    static const enum status statuses[] = {
        [LOG_AGREES] = STATUS_OK, [LOG_DIFFERS] = STATUS_FAILED, [LOG_UNUSABLE] = STATUS_UNUSABLE};
    enum status status = statuses[summary->result];
    if (job->as_json)
        compare_json_finish(summary, &job->style, (int)status, job->reported);
    else
        report_summary(stdout, &job->style, summary);
    return status;
}

static enum status compare_with_chips(const struct compare_job *job)
{
    struct replay *replay = replay_new(&job->options, &job->listener);
    for (size_t i = 0; i < job->arguments->operand_count; i++) {
        struct log_remark fault = {0};
        struct line_reader *lines = lines_open(job->paths[i], LOG_LONGEST_LINE, &fault.error);
        if (lines)
            replay_log(replay, lines, file_name(job->paths[i]));
        else
            replay_add_fault(replay, &fault);
        lines_close(lines);
    }
    enum status status = show_summary(job, replay_conclude(replay));
    replay_free(replay);
    return status;
}

static enum status replay_on_cart(const struct compare_job *job, const struct session *session,
                                  uint64_t patience)
{
    const struct arguments *arguments = job->arguments;
    struct cart_replay_options options = {job->options, patience,
                                          option_given(arguments, "--partial")};
    struct cart_replay *replay = cart_replay_new(session->lynx, &options, &job->listener);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        struct log_remark fault = {0};
        struct line_reader *lines = lines_open(job->paths[i], LOG_LONGEST_LINE, &fault.error);
        if (lines)
            cart_replay_log(replay, lines, file_name(job->paths[i]));
        else
            cart_replay_add_fault(replay, &fault);
        lines_close(lines);
    }
    enum status status = show_summary(job, cart_replay_conclude(replay));
    cart_replay_free(replay);
    return status;
}

static enum status compare_with_cart(const struct compare_job *job)
{
    const struct arguments *arguments = job->arguments;
    uint64_t patience = (uint64_t)DEFAULT_PATIENCE_SECONDS * ML_TICKS_PER_SECOND;
    ml_error error;
    const char *seconds = option_value(arguments, "--seconds");
    if (seconds && !parse_seconds(seconds, &patience, &error))
        return refuse_usage(arguments, "--seconds: %s", error.message);
    struct session_options of_session = option_session(arguments);
    of_session.without_save = true;
    struct session *session = session_open(option_value(arguments, "--cart"), &of_session, &error);
    if (!session)
        return refuse(&error);
    enum status status = job->is_capture ? compare_capture(arguments, session, patience)
                                         : replay_on_cart(job, session, patience);
    session_close(session);
    return status;
}

static enum status run_job(struct compare_job *job)
{
    size_t count = job->arguments->operand_count;
    job->paths = allocate(count, sizeof *job->paths);
    for (size_t i = 0; i < count; i++) {
        const char *name = job->arguments->operands[i];
        char *installed = installed_log(name);
        job->paths[i] = installed ? installed : allocate_text("%s", name);
    }
    enum status status = option_given(job->arguments, "--cart") ? compare_with_cart(job)
                         : job->is_capture ? compare_capture(job->arguments, NULL, 0)
                                           : compare_with_chips(job);
    for (size_t i = 0; i < count; i++)
        free(job->paths[i]);
    free(job->paths);
    return status;
}

/* `names` ends with NULL. */
static const char *first_given(const struct arguments *arguments, const char *const *names)
{
    while (*names && !option_given(arguments, *names))
        names++;
    return *names;
}

static bool options_agree(const struct arguments *arguments)
{
    static const char *const for_carts[] = {"--seconds", "--partial", "--model",
                                            "--bios",    "--symbols", "--rotate",
                                            "--eeprom",  "--audin",   NULL},
                             *const for_chips[] = {"--decimal", "--skip-damaged", NULL};
    bool with_cart = option_given(arguments, "--cart");
    const char *misplaced = first_given(arguments, with_cart ? for_chips : for_carts);
    if (misplaced)
        refuse_usage(arguments, "%s applies only %s --cart", misplaced,
                     with_cart ? "without" : "with");
    return !misplaced;
}

static bool has_capture(const struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (waveform_has_extension(arguments->operands[i]))
            return true;
    return option_given(arguments, "--channel");
}

static bool suits_capture(const struct arguments *arguments)
{
    static const char *const for_logs[] = {"--fit", "--decimal", "--skip-damaged", "--partial",
                                           NULL};
    const char *misplaced = first_given(arguments, for_logs);
    if (misplaced)
        refuse_usage(arguments, "%s applies to logs, and not to a capture", misplaced);
    else if (arguments->operand_count > 1)
        refuse_usage(arguments, "a capture is compared alone; give one at a time");
    return !misplaced && arguments->operand_count == 1;
}

static enum status compare(const struct arguments *arguments)
{
    struct session_options options = option_session(arguments);
    if (options.assumption_count > SESSION_MAX_ASSUMPTIONS)
        return refuse_usage(arguments, "--assume may be given at most %d times",
                            SESSION_MAX_ASSUMPTIONS);
    struct compare_job job = {
        .arguments = arguments,
        .options = {.settings = {options.assumptions, options.assumption_count},
                    .fit = option_given(arguments, "--fit"),
                    .decimal = option_given(arguments, "--decimal"),
                    .skip_damaged = option_given(arguments, "--skip-damaged")},
        .listener = {show_mismatch, show_difference, show_remark, &job},
        .style = {.bold = colour(stdout, COLOUR_BOLD),
                  .good = colour(stdout, COLOUR_GREEN),
                  .bad = colour(stdout, COLOUR_RED),
                  .plain = colour(stdout, COLOUR_OFF),
                  .before_setting = "--assume ",
                  .for_decimal = "give --decimal",
                  .for_skipping = "give --skip-damaged",
                  .for_partial = "give --partial",
                  .for_patience = "raise --seconds"},
        .as_json = option_given(arguments, "--json"),
        .is_capture = has_capture(arguments),
    };
    ml_error error;
    if (!settings_check(&job.options.settings, &error))
        return refuse(&error);
    if (job.is_capture && !suits_capture(arguments))
        return STATUS_UNUSABLE;
    return options_agree(arguments) ? run_job(&job) : STATUS_UNUSABLE;
}

const struct command compare_command = {
    .name = "compare",
    .operands = "LOG... | CAPTURE",
    .fewest_operands = 1,
    .most_operands = ANY_NUMBER,
    .summary = "Check the emulation against logs or captures from real hardware",
    .options =
        (const struct command_option[]){
            {.name = "--fit", .help = "say which values of each assumption the logs support"},
            {.name = "--decimal",
             .help = "values are decimal and may be signed, unless after $ or 0x"},
            {.name = "--skip-damaged",
             .help = "judge by the whole cases of a damaged or incomplete LOG"},
            {.name = "--cart",
             .value = "CART",
             .help =
                 "run CART, and compare its ComLynx output with each LOG, or its bus with CAPTURE",
             .kind = OPTION_PATH},
            {.name = "--seconds",
             .value = "S",
             .help =
                 "with --cart: wait S emulated seconds for each line, or a capture (default 10)",
             .kind = OPTION_NUMBER},
            {.name = "--partial",
             .help = "with --cart: a LOG may end before the cart's output does"},
            CHANNEL_OPTION,
            {0},
        },
    .shared_options = TAKES_SESSION | TAKES_ANY_ASSUMPTION | TAKES_JSON,
    .notes =
        "A LOG is a hardware log, a CSV or TSV table, or a probe's screen typed in.\n"
        "'-' is standard input. The exit status is 0 if all reads match, 1 on a mismatch,\n"
        "and 2 if a LOG is damaged, cannot be understood or holds no reads. With --fit,\n"
        "it is 0 if some combination of assumptions explains every read.\n"
        "A CAPTURE is a logic analyser's .dsl, .sr or .vcd file: see 'mathland bus --help'.\n\n"
        "Examples:\n"
        "  mathland compare suzy-measured.log     (an installed log)\n"
        "  mathland compare --fit my-lynx.log\n"
        "  mathland compare --cart probe-timing.lnx my-timing.log\n"
        "  mathland compare lynx.dsl\n",
    .run = compare,
};
