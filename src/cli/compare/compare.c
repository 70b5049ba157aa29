/* mathland compare: replays hardware logs, and reports the reads that differ. */
#include "cli/compare/compare.h"

#include "os/file.h"
#include "os/installed.h"
#include "os/memory.h"
#include "text/message.h"

#include <stdlib.h>
#include <string.h>

static void tell_at(const char *file, unsigned long line, const char *kind, const char *text)
{
    fflush(stdout); /* keeps the order where both streams go to one place */
    if (!file)
        tell_user("%s%s", kind, text);
    else if (!line)
        tell_user("%s: %s%s", file, kind, text);
    else
        tell_user("%s:%lu: %s%s", file, line, kind, text);
}

void compare_note(void *context, const struct log_position *position, const char *text)
{
    (void)context;
    tell_at(position->file, position->line, "note: ", text);
}

void compare_fault(struct compare_job *job, const struct log_fault *fault)
{
    struct summary *summary = &job->summary;
    tell_at(fault->file, fault->line, "", fault->error.message);
    summary->faults = reallocate(summary->faults, summary->fault_count + 1, sizeof *fault);
    summary->faults[summary->fault_count++] = *fault;
}

struct line_reader *compare_open(struct compare_job *job, const char *path)
{
    struct log_fault fault = {0};
    struct line_reader *lines = lines_open(path, LOG_LONGEST_LINE, &fault.error);
    if (!lines)
        compare_fault(job, &fault);
    return lines;
}

static void on_source(void *context, const char *source)
{
    struct summary *summary = &((struct compare_job *)context)->summary;
    for (size_t i = 0; i < summary->source_count; i++)
        if (strcmp(summary->sources[i], source) == 0)
            return;
    if (*source && summary->source_count < MOST_SOURCES)
        summary->sources[summary->source_count++] = allocate_text("%s", source);
}

/* With --fit, the verdict speaks for the mismatches that an assumption may explain. */
static void on_mismatch(void *context, const struct mismatch *mismatch)
{
    struct compare_job *job = context;
    if (!job->fit || !mismatch->assumption_count)
        job->form->mismatch(mismatch, job->reported++);
}

static void replay_all(struct compare_job *job)
{
    struct replay *replay =
        replay_new(&job->settings, job->fit,
                   &(struct replay_listener){on_source, on_mismatch, compare_note, job});
    for (size_t i = 0; i < job->arguments->operand_count; i++) {
        const char *path = job->paths[i];
        struct line_reader *lines = compare_open(job, path);
        struct log_fault fault;
        if (lines && !replay_log(replay, lines, file_name(path), &fault))
            compare_fault(job, &fault);
        lines_close(lines);
    }
    job->summary.tally = replay_tally(replay);
    if (!job->summary.fault_count)
        job->summary.verdict_count = replay_verdicts(replay, job->summary.verdicts);
    replay_free(replay);
}

static enum status conclude(struct compare_job *job)
{
    struct summary *summary = &job->summary;
    summary->unexplained = summary->verdict_count ? 0 : summary->tally.mismatches;
    for (size_t i = 0; i < summary->verdict_count; i++)
        summary->unexplained += summary->verdicts[i].unexplained;
    summary->status = summary->fault_count   ? STATUS_UNUSABLE
                      : summary->unexplained ? STATUS_FAILED
                                             : STATUS_OK;
    job->form->finish(summary, job->reported);
    for (size_t i = 0; i < summary->source_count; i++)
        free(summary->sources[i]);
    free(summary->faults);
    return summary->status;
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
    bool ran = true;
    if (option_given(job->arguments, "--cart"))
        ran = compare_with_cart(job);
    else
        replay_all(job);
    enum status status = ran ? conclude(job) : STATUS_UNUSABLE;
    for (size_t i = 0; i < count; i++)
        free(job->paths[i]);
    free(job->paths);
    return status;
}

static const char *cart_option_given(const struct arguments *arguments)
{
    static const char *const names[] = {"--seconds", "--partial", "--model", "--bios",
                                        "--symbols", "--rotate",  "--eeprom"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (option_given(arguments, names[i]))
            return names[i];
    return NULL;
}

static enum status compare(const struct arguments *arguments)
{
    struct session_options options = option_session(arguments);
    if (options.assumption_count > SESSION_MAX_ASSUMPTIONS)
        return refuse_usage(arguments, "--assume may be given at most %d times",
                            SESSION_MAX_ASSUMPTIONS);
    struct compare_job job = {
        .arguments = arguments,
        .settings = {options.assumptions, options.assumption_count},
        .fit = option_given(arguments, "--fit"),
        .form = option_given(arguments, "--json") ? &json_report : &text_report,
    };
    ml_error error;
    if (!settings_check(&job.settings, &error))
        return refuse(&error);

    if (!option_given(arguments, "--cart") && cart_option_given(arguments))
        return refuse_usage(arguments, "%s applies only with --cart", cart_option_given(arguments));
    return run_job(&job);
}

const struct command compare_command = {
    .name = "compare",
    .operands = "LOG...",
    .fewest_operands = 1,
    .most_operands = ANY_NUMBER,
    .summary = "Check the emulation against logs from real hardware",
    .options =
        (const struct command_option[]){
            {.name = "--fit", .help = "say which values of each assumption the logs support"},
            {.name = "--cart",
             .value = "CART",
             .help = "run CART, and compare its ComLynx output with each LOG, line by line"},
            {.name = "--seconds",
             .value = "S",
             .help = "with --cart: wait S emulated seconds for each line (default 10)"},
            {.name = "--partial",
             .help = "with --cart: a LOG may end before the cart's output does"},
            {0},
        },
    .shared_options = TAKES_SESSION | TAKES_JSON,
    .notes = "A LOG is a hardware log, a CSV or TSV table, or a probe's screen typed in.\n"
             "'-' is standard input. The exit status is 0 if all reads match, 1 on a mismatch,\n"
             "and 2 if a LOG cannot be understood or holds no reads. With --fit, it is 0 if\n"
             "some combination of assumptions explains every read.\n\n"
             "Examples:\n"
             "  mathland compare suzy-measured.log     (an installed log)\n"
             "  mathland compare --fit my-lynx.log\n"
             "  mathland compare --cart probe-timing.lnx my-timing.log\n",
    .run = compare,
};
