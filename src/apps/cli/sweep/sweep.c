#include "apps/cli/sweep/sweep.h"

#include "apps/cli/parts.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/json.h"
#include "support/text/message.h"
#include <errno.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static const double PROGRESS_INTERVAL_SECONDS = 0.25;

struct sweep_job {
    struct sweep_request request;
    struct file_writer csv;
    atomic_int csv_failure; /* an errno, from the thread that wrote */
    struct grid grid;
    struct sweep_result result;
    FILE *results; /* standard error, if a file goes to standard output */
    bool shows_progress;
    double started, next_progress;
    int progress_width;
};

/* Progress */

static void describe_time_left(double seconds, char *text, size_t size)
{
    if (seconds < 100)
        snprintf(text, size, ", %.0f s left", seconds + 0.5);
    else if (seconds < 100 * 60)
        snprintf(text, size, ", %.0f min left", seconds / 60);
    else
        snprintf(text, size, ", %.1f h left", seconds / 3600);
}

static void replace_progress(struct sweep_job *job, const char *line)
{
    int room = (int)terminal_width(stderr) - 1, length = (int)strlen(line);
    fprintf(stderr, "\r%-*.*s%s", job->progress_width, room, line, length ? "" : "\r");
    fflush(stderr);
    job->progress_width = length < room ? length : room;
}

static bool show_progress(void *context, const struct sweep_progress *progress)
{
    struct sweep_job *job = context;
    double now = clock_seconds();
    if (job->shows_progress && now >= job->next_progress) {
        char line[200], left[40] = "", total[COUNT_TEXT_SIZE], failures[COUNT_TEXT_SIZE];
        double share = (double)progress->done / (double)progress->total;
        if (progress->done)
            describe_time_left((now - job->started) * (1 - share) / share, left, sizeof left);
        snprintf(line, sizeof line, "%.1f%% of %s inputs, %s failed%s", 100 * share,
                 count_text(progress->total, total), count_text(progress->failures, failures),
                 left);
        replace_progress(job, line);
        job->next_progress = now + PROGRESS_INTERVAL_SECONDS;
    }
    return !interrupt_pending() && !job->csv_failure;
}

/* Each call, for the CSV and the plot */

static void write_csv_row(FILE *stream, const struct sweep_plan *plan,
                          const struct sweep_record *record)
{
    const struct attempt *attempt = &record->attempt;
    const struct target_value *target = &attempt->target;
    bool returned = attempt->call.end == CALL_RETURNED;
    bool is_unsigned = is_u64(attempt_type(plan, attempt));
    bool has_value = plan->routine.prototype.result.type.size || plan->claims[0].place;
    for (unsigned i = 0; i < plan->inputs.parameter_count; i++)
        fprintf(
            stream, "%s,",
            value_words(record->input.arguments[i], is_u64(plan->inputs.ranges[i].variable.type))
                .text);
    if (returned && has_value)
        fputs(value_words(attempt->value, is_unsigned).text, stream);
    fputc(',', stream);
    if (target->known && plan->claims[0].kind == CLAIM_APPROXIMATES)
        fprintf(stream, "%.15g", target->real);
    else if (target->known && has_value)
        fputs(value_words(target->exact, is_unsigned).text, stream);
    fputc(',', stream);
    if (returned && target->known && has_value)
        fprintf(stream, "%.15g", attempt->error);
    fprintf(stream, ",%" PRIu64 ",%s\n", attempt->call.ticks, verdict_kind_name(attempt->verdict));
}

static void take_records(void *context, const struct sweep_record *records, size_t count)
{
    struct sweep_job *job = context;
    for (size_t i = 0; job->csv.stream && i < count; i++)
        write_csv_row(job->csv.stream, &job->request.plan, &records[i]);
    if (job->csv.stream && ferror(job->csv.stream) && !job->csv_failure)
        job->csv_failure = errno ? errno : EIO;
    for (size_t i = 0; job->grid.cells && i < count; i++)
        grid_add(&job->grid, &records[i]);
}

static bool start_csv(struct sweep_job *job, const char *path)
{
    const struct inputs *inputs = &job->request.plan.inputs;
    ml_error error;
    if (!file_writer_open(&job->csv, path, &error))
        return complain(&error);
    for (unsigned i = 0; i < inputs->parameter_count; i++)
        fprintf(job->csv.stream, "%s,", inputs->ranges[i].variable.name);
    fputs("result,expected,error,ticks,verdict\n", job->csv.stream);
    return true;
}

static bool start_plot(struct sweep_job *job)
{
    const struct arguments *arguments = job->request.arguments;
    const struct sweep_plan *plan = &job->request.plan;
    const char *measure = option_value(arguments, "--plot-of");
    if (!option_given(arguments, "--plot")) {
        if (!measure)
            return true;
        refuse_usage(arguments, "--plot-of goes with --plot");
    } else if (measure && strcmp(measure, "errors") != 0 && strcmp(measure, "ticks") != 0) {
        refuse_usage(arguments, "--plot-of: '%s' is neither errors nor ticks", measure);
    } else if (measure && strcmp(measure, "errors") == 0 && !job->request.subject.expect &&
               !job->request.subject.approx) {
        refuse_usage(arguments, "a plot of errors needs --expect or --approx");
    } else if (!grid_start(&job->grid, &plan->inputs)) {
        refuse_usage(arguments,
                     "--plot draws over one or two parameters of up to 53 bits, but %u vary; "
                     "--over NAME=VALUE "
                     "holds one still",
                     job->grid.axis_count);
    } else {
        return true;
    }
    return false;
}

static bool start_files(struct sweep_job *job)
{
    const struct arguments *arguments = job->request.arguments;
    const char *csv = option_value(arguments, "--csv"), *plot = option_value(arguments, "--plot");
    int on_stdout = (csv && strcmp(csv, "-") == 0) + (plot && strcmp(plot, "-") == 0);
    if (on_stdout + option_given(arguments, "--json") > 1) {
        tell_user("two kinds of output would be mixed on standard output; send one of them to a "
                  "file");
        return false;
    }
    job->results = on_stdout ? stderr : stdout;
    return start_plot(job) && (!csv || start_csv(job, csv));
}

static bool finish_csv(struct sweep_job *job, bool complete, ml_error *error)
{
    if (job->csv_failure)
        return file_writer_fail(&job->csv, job->csv_failure, error);
    if (!complete)
        part_set_aside(&job->csv);
    return !job->csv.stream || file_writer_commit(&job->csv, error);
}

static bool finish_files(struct sweep_job *job, const struct sweep_summary *summary)
{
    const char *plot = option_value(job->request.arguments, "--plot");
    const char *asked = option_value(job->request.arguments, "--plot-of");
    bool of_errors = asked ? strcmp(asked, "errors") == 0
                           : summary->subject.approx || summary->tally.verdicts[INPUT_WRONG];
    ml_error error;
    bool written = finish_csv(job, summary->complete, &error) || complain(&error);
    char *part = plot && !summary->complete ? part_path(plot) : NULL;
    written &= !plot ||
               write_plot(part ? part : plot, &job->grid, of_errors ? GRID_ERROR : GRID_TICKS,
                          summary, &error) ||
               complain(&error);
    free(part);
    return written;
}

/* The result */

static enum status refuse_formula(const struct sweep_request *request,
                                  const struct sweep_result *result)
{
    const struct claim *claim = result->faulty;
    char call[CALL_TEXT_SIZE];
    call_text(&request->subject, &result->fault_input, call);
    char *message = allocate_text("for %s the expression %s; leave such inputs out with --over or "
                                  "--where, or give them a value with ?:",
                                  call, result->fault.reason);
    point_at(claim->option, claim->text, claim->value_at + result->fault.at, message);
    free(message);
    return STATUS_UNUSABLE;
}

static bool check_any_called(const struct sweep_summary *summary)
{
    if (summary->tally.calls || !summary->complete || summary->shard.count > 1)
        return true;
    tell_user("--where leaves out every input, so nothing was called; widen it");
    return false;
}

static enum status report(const struct arguments *arguments, FILE *stream,
                          const struct sweep_summary *summary)
{
    if (option_given(arguments, "--json"))
        json_print_line(summary_to_json(summary));
    else
        print_summary(stream, summary);
    return summary->tally.failures || !summary->complete || summary_unvaried(summary)
               ? STATUS_FAILED
               : STATUS_OK;
}

static enum status carry_out(struct sweep_job *job)
{
    struct sweep_request *request = &job->request;
    struct sweep_host host = {.context = job,
                              .jobs = request->jobs,
                              .progress = show_progress,
                              .records = job->csv.stream || job->grid.cells ? take_records : NULL};
    struct sweep_result *result = &job->result;
    ml_error error;
    job->shows_progress = is_terminal(stderr);
    job->started = clock_seconds();
    job->next_progress = job->started + PROGRESS_INTERVAL_SECONDS;
    bool ran = sweep_run(&request->plan, &host, result, &error);
    if (job->progress_width)
        replace_progress(job, "");
    if (!ran)
        return refuse(&error);
    if (result->faulty)
        return refuse_formula(request, result);

    struct sweep_summary summary;
    enum status status = STATUS_UNUSABLE;
    summary_make(&summary, &request->subject, &request->plan, result, write_debug_command, request);
    if (check_any_called(&summary)) {
        bool written = finish_files(job, &summary);
        status = report(request->arguments, job->results, &summary);
        status = written ? status : STATUS_UNUSABLE;
    }
    summary_free(&summary);
    return status;
}

static enum status merge(const struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->option_count; i++) {
        const char *name = arguments->options[i].option->name;
        if (strcmp(name, "--merge") != 0 && strcmp(name, "--json") != 0)
            return refuse_usage(arguments, "--merge takes only shards' files and --json, not %s",
                                name);
    }
    struct sweep_summary whole;
    ml_error error;
    enum status status = STATUS_UNUSABLE;
    if (!summary_merge_files(&whole, arguments->operands, arguments->operand_count, &error))
        complain(&error);
    else if (check_any_called(&whole))
        status = report(arguments, stdout, &whole);
    summary_free(&whole);
    return status;
}

static enum status sweep(const struct arguments *arguments)
{
    if (option_given(arguments, "--merge"))
        return merge(arguments);
    if (arguments->operand_count != 2)
        return refuse_usage(arguments, "sweep needs a cart and a prototype in quotes, as in: "
                                       "mathland sweep game.lnx 'int fmul(int a, int b)'");
    struct sweep_job *job = allocate(1, sizeof *job);
    job->request.arguments = arguments;
    enum status status = STATUS_UNUSABLE;
    if (request_open(&job->request)) {
        interrupt_catch();
        if (start_files(job))
            status = carry_out(job);
    }
    file_writer_discard(&job->csv);
    grid_free(&job->grid);
    request_close(&job->request);
    free(job);
    return status;
}

static const struct command_option options[] = {
    {.name = "--expect",
     .value = "[PLACE=]EXPR",
     .help = "the exact result, or what a place holds afterwards, as a C expression in integers",
     .repeats = true},
    {.name = "--assert",
     .value = "EXPR",
     .help = "what must be true of each call; it may use result and after(PLACE)",
     .repeats = true},
    {.name = "--same-as",
     .value = "ROUTINE",
     .help = "require the results and writes of another routine, and compare their ticks"},
    {.name = "--approx",
     .value = "[PLACE=]EXPR",
     .help = "the ideal result, in real numbers",
     .repeats = true},
    {.name = "--tolerance", .value = "T", .help = "the largest error that --approx allows"},
    {.name = "--modulo",
     .value = "N",
     .help = "take the error of --approx round a circle of N",
     .kind = OPTION_INTEGER},
    {.name = "--over",
     .value = "NAME[=FIRST..LAST]",
     .help = "give a parameter these values, or make a variable an input",
     .repeats = true},
    {.name = "--given",
     .value = "NAME[=VALUE]",
     .help = "the caller sets this flag, register or variable, so do not vary it",
     .repeats = true},
    {.name = "--writes",
     .value = "NAME",
     .help = "memory that the routine may change; any other write fails",
     .repeats = true},
    {.name = "--where", .value = "EXPR", .help = "take only the inputs for which this is true"},
    {.name = "--sample",
     .value = "N",
     .help = "take N inputs: edge values, then random ones",
     .kind = OPTION_INTEGER},
    {.name = "--seed",
     .value = "N",
     .help = "take other random inputs; the default is 0",
     .kind = OPTION_INTEGER},
    {.name = "--after",
     .value = "ADDR|SYMBOL",
     .help = "start each call from where the program first gets there; the default is main"},
    {.name = "--cflags", .value = "FLAGS", .help = C_FLAGS_HELP, .holds_options = true},
    {.name = "--max-ticks",
     .value = "N",
     .help = "fail a call that takes longer",
     .kind = OPTION_INTEGER},
    {.name = "--quick",
     .help = "leave out other consoles, hazards, the state at entry and the calling convention"},
    {.name = "--any-console",
     .help = "with --quick: still try each rival assumption, and whatever earlier code could have "
             "left in Suzy"},
    {.name = "--check", .help = "with --quick: still fail a call that has a math hazard"},
    {.name = "--jobs",
     .value = "N",
     .help = "use N threads; the default is one for each core",
     .kind = OPTION_INTEGER},
    {.name = "--shard",
     .value = "K/N",
     .help = "do part K of N, from 1; keep its --json for --merge"},
    {.name = "--merge", .help = "join the shards' JSON files, given in place of CART ROUTINE"},
    {.name = "--plot",
     .value = "FILE",
     .help = "draw the errors, or the ticks if there are none, as a PNG",
     .file = FILE_WRITTEN},
    {.name = "--plot-of",
     .value = "WHAT",
     .help = "what to plot",
     .choices = CHOICES("errors", "ticks")},
    {.name = "--csv", .value = "FILE", .help = "write a row for each call", .file = FILE_WRITTEN},
    {0},
};

const struct command sweep_command = {
    .name = "sweep",
    .operands = "CART ROUTINE",
    .fewest_operands = 1,
    .most_operands = ANY_NUMBER,
    .summary = "Call a routine with every input, and check its results and ticks",
    .options = options,
    .shared_options = TAKES_SESSION | TAKES_JSON,
    .notes = "ROUTINE is a prototype, or a name that the program's C declares.\n"
             "A prototype in C means cc65's calling convention. For assembly, @ gives each\n"
             "place: A, X, Y, C, a label or an address, or several from high to low.\n"
             "Numbers in prototypes, expressions and ranges are decimal, unless they have\n"
             "$ or 0x.\n"
             "\n"
             "Examples:\n"
             "  mathland sweep game.lnx 'int fmul(int a, int b)' --expect 'a * b >> 8'\n"
             "  mathland sweep game.lnx 'u16 mul8(u8 a @A, u8 b @factor) @X:A' \\\n"
             "      --expect 'a * b'\n"
             "  mathland sweep game.lnx split --expect '*hi=v >> 8' --expect '*lo=v & 255'\n"
             "  mathland sweep game.lnx fast_mul --same-as old_mul\n"
             "  mathland sweep game.lnx 's8 sine(u8 t @X) @A' \\\n"
             "      --approx '127 * sin(t * pi / 128)' --tolerance 0.5 --plot sine.png\n"
             "  mathland sweep --merge shard-*.json\n",
    .run = sweep,
};
