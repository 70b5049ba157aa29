#include "apps/cli/run/run.h"

#include "apps/cli/parts.h"
#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/os/pty.h"
#include "support/os/terminal.h"
#include "support/text/message.h"
#include "tools/run/debug_port.h"
#include <stdlib.h>
#include <string.h>

enum { SOUND_CHUNK_PAIRS = 1024 };

static bool read_dumps(struct run *run, ml_error *error)
{
    run->dumps = allocate(run->arguments->option_count, sizeof *run->dumps);
    size_t position = 0;
    for (const char *text; (text = option_next(run->arguments, "--dump", &position));)
        if (!range_parse_extent(text, run->rig.sessions[0]->symbols, &run->dumps[run->dump_count++],
                                error))
            return file_blame(error, "--dump");
    return true;
}

static bool read_trace_options(struct run *run, ml_error *error)
{
    const char *kinds = option_value(run->arguments, "--trace");
    const char *format = option_value(run->arguments, "--trace-format");
    if (!kinds)
        return (!format && !option_given(run->arguments, "--trace-file")) ||
               error_set(error, "nothing is traced; add --trace math, cpu or bus");
    if (!format && option_given(run->arguments, "--json"))
        format = "json";
    return trace_parse(kinds, format, &run->trace_plan, error);
}

static bool check_count(const struct run *run, const char *name, ml_error *error)
{
    return option_count(run->arguments, name) <= run->rig.count ||
           error_set(error, "%s is given more often than there are consoles", name);
}

static bool file_takes_stdout(const struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->option_count; i++) {
        const struct given_option *given = &arguments->options[i];
        if ((given->option->file == FILE_WRITTEN || given->option->file == FILE_STATE_WRITTEN) &&
            names_standard_output(given->value))
            return true;
    }
    return false;
}

/* Standard output holds one kind of thing, so that another program can read it. */
static bool share_out_streams(struct run *run, ml_error *error)
{
    bool file_uses_stdout = file_takes_stdout(run->arguments);
    bool json = option_given(run->arguments, "--json");
    bool traces = run->trace_plan.kinds && !option_given(run->arguments, "--trace-file");
    enum trace_format format = run->trace_plan.format;
    if ((file_uses_stdout && (json || traces)) || (json && traces && format != TRACE_AS_JSON))
        return error_set(error, "two kinds of output would be mixed on standard output; send one "
                                "of them to a file");
    if (!json)
        run->results = file_uses_stdout || (traces && format != TRACE_AS_TEXT) ? stderr : stdout;
    cart_text_open(&run->serial, traces && !json ? stderr : run->results);
    if (json)
        cart_text_open(&run->debug_text, NULL);
    run->debug_port =
        debug_port_new(run->rig.lynx, cart_text_put_line, json ? &run->debug_text : &run->serial);
    return true;
}

static bool start_trace(struct run *run, ml_error *error)
{
    struct trace_plan *plan = &run->trace_plan;
    const char *path = option_value(run->arguments, "--trace-file");
    if (!plan->kinds)
        return true;
    if (path && !file_writer_open(&run->trace_file, path, error))
        return false;
    plan->stream = path ? run->trace_file.stream : stdout;
    plan->symbols = run->rig.sessions[0]->symbols;
    plan->cart_name = path_base(run->rig.sessions[0]->path);
    run->trace = trace_new(run->rig.lynx, plan);
    return true;
}

static bool connect_serial(struct run *run, ml_error *error)
{
    const char *device = option_value(run->arguments, "--serial");
    if (!device) {
        rig_on_serial(&run->rig, cart_text_put, &run->serial);
        return true;
    }
    if (strcmp(device, "pty") != 0)
        return error_set(error, "--serial: '%.60s' is not known; use pty", device);
    run->pty = pty_open(run->rig.lynx, error);
    if (!run->pty)
        return false;
    ml_lynx_set_pin(run->rig.lynx, ML_PIN_COMLYNX_PLUG, true);
    if (!run->rig.has_stop)
        run->rig.plan.ticks = 0;
    tell_user("ComLynx is on %s", pty_path(run->pty));
    return true;
}

static bool prepare(struct run *run, ml_error *error)
{
    const struct arguments *arguments = run->arguments;
    const char *wav = option_value(arguments, "--wav");
    if (!read_trace_options(run, error) ||
        !rig_open(&run->rig, arguments, arguments->operands[0], true, error) ||
        !read_dumps(run, error) || !check_count(run, "--screenshot", error) ||
        !check_count(run, "--save-state", error) || !share_out_streams(run, error))
        return false;
    interrupt_catch();
    return (!wav || wav_open(&run->wav, wav, error)) && start_trace(run, error) &&
           connect_serial(run, error) &&
           profiling_start(&run->profiling, arguments, run->rig.sessions[0], error);
}

static bool record_sound(struct run *run)
{
    int16_t pairs[SOUND_CHUNK_PAIRS * 2];
    ml_error error;
    size_t count;
    while ((count = ml_lynx_read_sound(run->rig.lynx, pairs, SOUND_CHUNK_PAIRS)))
        if (!wav_add(&run->wav, pairs, count, &error))
            return complain(&error);
    return true;
}

static bool after_slice(void *context)
{
    struct run *run = context;
    if (run->pty)
        pty_exchange(run->pty);
    run->failed = run->wav.file.stream && !record_sound(run);
    return fflush(stdout) == 0 && !ferror(stdout) && !run->failed;
}

/* One failure, which the user is told, does not stop the rest. */
static bool write_states_and_screenshots(const struct run *run)
{
    bool ok = true;
    size_t states = 0, screenshots = 0;
    for (size_t i = 0; i < run->rig.count; i++) {
        struct session *session = run->rig.sessions[i];
        ml_error error;
        const char *path = option_next(run->arguments, "--save-state", &states);
        ok &= !path || session_save_state(session, path, &error) || complain(&error);
        path = option_next(run->arguments, "--screenshot", &screenshots);
        ok &= !path || session_screenshot(session, path, &error) || complain(&error);
    }
    return ok;
}

static bool finish_files(struct run *run)
{
    ml_error error;
    bool ok = !run->failed;
    trace_free(run->trace);
    run->trace = NULL;
    /* On a pseudo-terminal with no stop condition, Ctrl-C is the only end that there is. */
    bool is_endless = run->pty && !run->rig.has_stop;
    bool is_cut_short = run->end == RUN_STOPPED || (run->end == RUN_INTERRUPTED && !is_endless);
    ok &= profiling_finish(&run->profiling, is_cut_short);
    if (is_cut_short) {
        part_spare_former(&run->trace_file);
        part_spare_former(&run->wav.file);
    }
    if (run->trace_file.stream)
        ok &= file_writer_commit(&run->trace_file, &error) || complain(&error);
    if (run->wav.file.stream && !run->failed)
        ok &= wav_commit(&run->wav, &error) || complain(&error);
    return write_states_and_screenshots(run) && ok;
}

static bool release(struct run *run)
{
    pty_close(run->pty);
    trace_free(run->trace);
    debug_port_free(run->debug_port);
    file_writer_discard(&run->trace_file);
    wav_discard(&run->wav);
    cart_text_close(&run->serial);
    cart_text_close(&run->debug_text);
    free(run->dumps);
    profiling_free(&run->profiling);
    return rig_close(&run->rig);
}

static enum status carry_out(struct run *run)
{
    run->rig.plan.after_slice = after_slice;
    run->rig.plan.context = run;
    run->end = run_console(&run->rig.plan);
    if (!run->serial.raw)
        cart_text_end_line(&run->serial);
    bool written = finish_files(run);
    enum status status = run_report(run);
    return written ? status : STATUS_UNUSABLE;
}

static enum status run_cart(const struct arguments *arguments)
{
    struct run run = {.arguments = arguments};
    ml_error error;
    enum status status = prepare(&run, &error) ? carry_out(&run) : refuse(&error);
    return release(&run) ? status : STATUS_UNUSABLE;
}

static const struct command_option options[] = {
    {.name = "--screenshot",
     .value = "FILE",
     .help = "save the last complete picture as a PNG; once for each console",
     .repeats = true,
     .file = FILE_WRITTEN},
    {.name = "--wav", .value = "FILE", .help = "record the sound", .file = FILE_WRITTEN},
    {.name = "--dump",
     .value = "ADDR:LEN",
     .help = "print memory at the end; LEN is decimal unless it has $ or 0x",
     .repeats = true},
    {.name = "--save-state",
     .value = "FILE",
     .help = "save a state at the end; once for each console",
     .repeats = true,
     .file = FILE_STATE_WRITTEN},
    {.name = "--trace",
     .value = "KINDS",
     .help = "what to trace",
     .choices = CHOICES("math", "cpu", "bus"),
     .is_list = true},
    {.name = "--trace-format",
     .value = "FORMAT",
     .help = "the trace's form; text by default, a log for 'mathland compare', or the bus as a VCD",
     .choices = CHOICES("text", "json", "log", "vcd")},
    {.name = "--trace-file", .value = "FILE", .help = "write the trace here", .file = FILE_WRITTEN},
    {.name = "--profile",
     .help = "show which functions and lines took the time, and which frames were late"},
    {.name = "--frame-mark",
     .value = "PLACE",
     .help = "a game frame ends here, and not when another buffer is shown"},
    {.name = "--timeline",
     .value = "FILE",
     .help = "write the frames and calls as Trace Event JSON, for Perfetto",
     .file = FILE_WRITTEN},
    {.name = "--serial",
     .value = "pty",
     .help = "put ComLynx on a pseudo-terminal, and run at a console's speed",
     .choices = CHOICES("pty")},
    {0},
};

const struct command run_command = {
    .name = "run",
    .operands = "CART",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Run a cart without a window",
    .options = options,
    .shared_options = TAKES_RIG | TAKES_SESSION | TAKES_SAVE | TAKES_JSON,
    .notes = "The run ends at the first stop condition that is met, or after 10 seconds if\n"
             "there is none. What the cart sends over ComLynx goes to standard output.\n"
             "\n"
             "Examples:\n"
             "  mathland run game.lnx --seconds 5 --screenshot title.png\n"
             "  mathland run game.lnx --until done --dump result:4\n"
             "  mathland run game.lnx --check\n",
    .run = run_cart,
};
