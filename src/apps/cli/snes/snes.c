#include "apps/cli/snes/snes.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/message.h"
#include "support/text/number.h"
#include <stdlib.h>
#include <string.h>

enum { USUAL_SECONDS = 10, FILE_LIMIT = 64 * MIB };

static bool load_program(struct snes_run *run, ml_error *error)
{
    const char *path = run->arguments->operands[0];
    const char *label_path = option_value(run->arguments, "--symbols");
    struct snes_rom rom;
    if (!file_read(path, FILE_LIMIT, &run->file, error))
        return false;
    if (!snes_rom_recognise(run->file.data, run->file.size, &rom, error))
        return file_blame(error, path);
    if (rom.save_ram_size == 0 && option_given(run->arguments, "--save-ram"))
        return file_error(error, path,
                          "its header declares no save RAM, so --save-ram has nothing to write; "
                          "set the byte at $00FFD8");
    if (rom.coprocessor)
        tell_user("%s: its header asks for %s, which the bench lacks", file_name(path),
                  rom.coprocessor);
    if (label_path && !far_labels_load(label_path, &run->label_file, error))
        return false;
    ml_error unread;
    if (!label_path && !far_labels_load_beside(path, &run->label_file, &unread))
        tell_user("going on without labels: %s", unread.message);
    run->bench = snes_bench_new(&rom);
    run->labels = snes_labels_new(&run->label_file, &run->bench->rom);
    return true;
}

static bool read_dump(const struct snes_run *run, const char *text, struct snes_dump *dump,
                      ml_error *error)
{
    const char *colon = strrchr(text, ':');
    if (!colon)
        return error_set(error, "'%.60s' has no length; write ADDR:LEN, as in 7E0010:16", text);
    char *start = allocate_text("%.*s", (int)(colon - text), text);
    uint64_t length = 0;
    bool ok = snes_labels_parse(run->labels, start, &dump->address, error) &&
              parse_count(colon + 1, CPU816_ADDRESS_MASK, &length, error);
    free(start);
    if (!ok)
        return false;
    if (length == 0)
        return error_set(error, "'%.60s' covers no bytes", text);
    dump->length = (uint32_t)length;
    uint8_t byte;
    for (uint32_t address = dump->address; address < dump->address + dump->length; address++)
        if (address > CPU816_ADDRESS_MASK || !snes_bench_peek(run->bench, address, &byte))
            return error_set(error,
                             "'%.60s' covers $%06X, which holds neither memory nor a math result",
                             text, (unsigned)address);
    return true;
}

static bool read_dumps(struct snes_run *run, ml_error *error)
{
    run->dumps = allocate(run->arguments->option_count + 1, sizeof *run->dumps);
    size_t position = 0;
    for (const char *text; (text = option_next(run->arguments, "--dump", &position));)
        if (!read_dump(run, text, &run->dumps[run->dump_count++], error))
            return file_blame(error, "--dump");
    return true;
}

static bool read_end(struct snes_run *run, ml_error *error)
{
    const char *seconds = option_value(run->arguments, "--seconds");
    const char *until = option_value(run->arguments, "--until");
    uint64_t ticks = (uint64_t)USUAL_SECONDS * ML_TICKS_PER_SECOND;
    if (seconds && !parse_seconds(seconds, &ticks, error))
        return file_blame(error, "--seconds");
    run->last_clock = ticks / ML_TICKS_PER_SECOND * SNES_CLOCKS_PER_SECOND +
                      ticks % ML_TICKS_PER_SECOND * SNES_CLOCKS_PER_SECOND / ML_TICKS_PER_SECOND;
    return !until || snes_labels_parse(run->labels, until, &run->until, error) ||
           file_blame(error, "--until");
}

static bool check_outputs(struct snes_run *run, ml_error *error)
{
    const char *save = option_value(run->arguments, "--save-ram");
    bool saves_to_stdout = save && names_standard_output(save);
    if (saves_to_stdout && (run->json || run->trace_plan.kinds))
        return error_set(
            error, "two kinds of output would be mixed on standard output; give --save-ram a file");
    run->results = saves_to_stdout ? stderr : stdout;
    struct file_guard *guard = guard_new();
    if (run->label_file.path)
        guard_add_input(guard, run->label_file.path, "the label file");
    bool ok = check_files(run->arguments, guard, error);
    guard_free(guard);
    return ok;
}

static bool check_flags(const struct arguments *arguments, ml_error *error)
{
    return !option_given(arguments, "--small-factors") || option_given(arguments, "--check") ||
           error_set(error, "--small-factors changes only what --check reports; add --check");
}

static bool prepare(struct snes_run *run, ml_error *error)
{
    const char *traces = option_value(run->arguments, "--trace");
    return check_flags(run->arguments, error) &&
           (!traces || trace_parse(traces, NULL, &run->trace_plan, error)) &&
           load_program(run, error) && read_end(run, error) && read_dumps(run, error) &&
           check_outputs(run, error);
}

/* A frame at a time, so that Ctrl-C or a closed pipe ends it. */
static enum snes_end run_program(struct snes_run *run)
{
    struct snes_bench *bench = run->bench;
    const uint32_t *until = option_given(run->arguments, "--until") ? &run->until : NULL;
    enum snes_end end = SNES_RUNNING;
    while (end == SNES_RUNNING && !interrupt_pending() && !ferror(stdout)) {
        uint64_t pause = bench->beam.clock + SNES_FRAME_CLOCKS;
        if (bench->beam.clock >= run->last_clock)
            return snes_bench_give_up(bench);
        end = snes_bench_run(bench, pause < run->last_clock ? pause : run->last_clock, until);
    }
    return end;
}

static enum status carry_out(struct snes_run *run)
{
    struct snes_check *check = NULL;
    if (option_given(run->arguments, "--check"))
        check = snes_check_new(run->bench, option_given(run->arguments, "--small-factors"));
    if (run->trace_plan.kinds)
        snes_trace_start(run);
    interrupt_catch();
    run->end = run_program(run);
    if (check)
        run->findings = snes_check_finish(check);

    const char *save = option_value(run->arguments, "--save-ram");
    ml_error error;
    bool saved = !save ||
                 file_write(save, run->bench->save_ram, run->bench->rom.save_ram_size, &error) ||
                 complain(&error);
    enum status status = snes_report(run);
    return saved ? status : STATUS_UNUSABLE;
}

static enum status run_snes(const struct arguments *arguments)
{
    struct snes_run run = {.arguments = arguments, .json = option_given(arguments, "--json")};
    ml_error error;
    enum status status = prepare(&run, &error) ? carry_out(&run) : refuse(&error);
    free(run.findings.items);
    free(run.dumps);
    snes_labels_free(run.labels);
    far_labels_free(&run.label_file);
    snes_bench_free(run.bench);
    free(run.file.data);
    return status;
}

static const struct command_option options[] = {
    {.name = "--seconds",
     .value = "S",
     .help = "stop after this much of the console's time (default 10)"},
    {.name = "--until",
     .value = "ADDR",
     .help = "stop when the CPU comes to this label or address"},
    {.name = "--check", .help = "report math hazards, and waits that are longer than they need be"},
    {.name = "--small-factors",
     .help = "let --check accept a read that relies on WRMPYA's top bits being zero"},
    {.name = "--trace", .value = "KINDS", .help = "trace math, cpu or bus, or a list: math,cpu"},
    {.name = "--dump",
     .value = "ADDR:LEN",
     .help = "print memory at the end; LEN is decimal unless it has $ or 0x",
     .repeats = true},
    {.name = "--text", .help = "print the text on the screen at the end"},
    {.name = "--save-ram",
     .value = "FILE",
     .help = "write the cart's save RAM here at the end",
     .file = FILE_WRITTEN},
    {.name = "--symbols",
     .value = "FILE",
     .help = "read labels from here instead of from beside the ROM",
     .file = FILE_READ},
    {0},
};

const struct command snes_command = {
    .name = "snes",
    .operands = "ROM",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Run 65C816 code on the SNES's math units",
    .options = options,
    .shared_options = TAKES_JSON,
    .notes = "This is a test bench, with no picture, sound or controllers. ROM is a LoROM or\n"
             "HiROM image. A file under 32 KiB is bare code: it is put at $008000, starts there\n"
             "in native mode with 8-bit registers, and ends at STP or at its own end.\n"
             "\n"
             "Examples:\n"
             "  mathland snes multiply.bin --check --dump 0:2\n"
             "  mathland snes multiply.bin --trace math,cpu\n"
             "  mathland snes tests.sfc --until done --text\n",
    .run = run_snes,
};
