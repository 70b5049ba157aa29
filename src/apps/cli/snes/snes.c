#include "apps/cli/snes/snes.h"

#include "apps/cli/parts.h"
#include "core/base/error.h"
#include "program/symbols/address.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/message.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include "tools/input/player.h"
#include <stdlib.h>
#include <string.h>

enum { USUAL_SECONDS = 10, FILE_LIMIT = 64 * MIB };

static bool load_symbols(struct snes_run *run, ml_error *error)
{
    struct address_space space = snes_address_space(&run->bench->rom);
    const char *given = option_value(run->arguments, "--symbols");
    char *beside = given ? NULL : symbols_find_beside(run->arguments->operands[0]);
    run->symbols = symbols_load_in(&space, given ? given : beside, error);
    if (!run->symbols && beside) {
        tell_user("going on without labels: %s", error->message);
        run->symbols = symbols_load_in(&space, NULL, error);
    }
    free(beside);
    return run->symbols != NULL;
}

static bool load_program(struct snes_run *run, ml_error *error)
{
    const char *path = run->arguments->operands[0];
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
    run->bench = snes_bench_new(&rom);
    return load_symbols(run, error);
}

static bool load_script(struct snes_run *run, const char *path, ml_error *error)
{
    struct line_reader *lines = lines_open(path, INPUT_LONGEST_LINE, error);
    if (!lines)
        return false;
    run->script = input_script_parse(lines, path, snes_buttons, SNES_PADS, error);
    lines_close(lines);
    run->bench->pads.are_scripted = true;
    if (run->script && (run->script->state || run->script->save))
        return file_error(error, path, "'state' and 'save' are only for a Lynx; remove that line");
    return run->script != NULL;
}

/* $7E:0010 is $7E0010. */
static bool read_address(const struct snes_run *run, const char *text, uint32_t *address,
                         ml_error *error)
{
    const char *colon = find_lone_colon(text);
    unsigned overlay;
    if (!colon)
        return parse_address(text, run->symbols, CPU816_ADDRESS_MASK, address, &overlay, error);
    char *digits = allocate_text("%.*s", (int)(colon - text), text);
    uint64_t bank = 0;
    bool ok = parse_hex(digits, 8, &bank, error) &&
              parse_address(colon + 1, run->symbols, UINT16_MAX, address, &overlay, error);
    free(digits);
    *address |= (uint32_t)bank << 16;
    return ok;
}

static bool read_dump(const struct snes_run *run, const char *text, struct snes_dump *dump,
                      ml_error *error)
{
    const char *colon = find_lone_colon(text);
    if (!colon)
        return error_set(error, "'%.60s' has no length; write ADDR:LEN, as in 7E0010:16", text);
    char *start = allocate_text("%.*s", (int)(colon - text), text);
    bool ok = read_address(run, start, &dump->address, error) &&
              parse_length(colon + 1, run->symbols, CPU816_ADDRESS_MASK, &dump->length, error);
    free(start);
    if (!ok)
        return false;
    if (dump->length == 0)
        return error_set(error, "'%.60s' covers no bytes", text);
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
    return !until || read_address(run, until, &run->until, error) || file_blame(error, "--until");
}

static bool check_outputs(struct snes_run *run, ml_error *error)
{
    const char *save = option_value(run->arguments, "--save-ram");
    bool saves_to_stdout = save && names_standard_output(save);
    if (saves_to_stdout && (run->json || run->trace.plan.kinds))
        return error_set(
            error, "two kinds of output would be mixed on standard output; give --save-ram a file");
    run->results = saves_to_stdout ? stderr : stdout;
    struct file_guard *guard = guard_new();
    if (symbols_path(run->symbols))
        guard_add_input(guard, symbols_path(run->symbols), "the label file");
    bool ok = check_files(run->arguments, guard, error);
    guard_free(guard);
    return ok;
}

static bool prepare(struct snes_run *run, ml_error *error)
{
    const char *traces = option_value(run->arguments, "--trace");
    const char *script = option_value(run->arguments, "--input");
    if (option_given(run->arguments, "--small-factors") &&
        !option_given(run->arguments, "--check")) {
        error_set(error, "--small-factors changes only what --check reports; add --check");
        return false;
    }
    return (!traces || trace_parse(traces, NULL, &run->trace.plan, error)) &&
           load_program(run, error) && (!script || load_script(run, script, error)) &&
           read_end(run, error) && read_dumps(run, error) && check_outputs(run, error);
}

/* A frame at a time, so that Ctrl-C or a closed pipe ends it. */
static enum snes_end run_program(struct snes_run *run)
{
    struct snes_bench *bench = run->bench;
    const uint32_t *until = option_given(run->arguments, "--until") ? &run->until : NULL;
    struct input_player player = {.script = run->script, .done = !run->script};
    bool is_timed = option_given(run->arguments, "--seconds");
    bool obeys_end = run->script && run->script->has_end && !is_timed && !until;
    enum snes_end end = SNES_RUNNING;
    while (end == SNES_RUNNING && !interrupt_pending() && !ferror(stdout)) {
        input_player_reach(&player, (uint64_t)(snes_seconds(bench) * ML_TICKS_PER_SECOND));
        memcpy(bench->pads.held, player.held, sizeof bench->pads.held);
        uint64_t last = is_timed || player.done ? run->last_clock : UINT64_MAX;
        uint64_t pause = ++player.frames.count * SNES_FRAME_CLOCKS;
        if (bench->beam.clock >= last || (obeys_end && player.done))
            return snes_bench_give_up(bench);
        end = snes_bench_run(bench, pause < last ? pause : last, until);
    }
    return end;
}

static enum status carry_out(struct snes_run *run)
{
    struct snes_check *check = NULL;
    if (option_given(run->arguments, "--check"))
        check = snes_check_new(run->bench, &run->findings,
                               option_given(run->arguments, "--small-factors"));
    run->trace.plan = (struct trace_plan){.kinds = run->trace.plan.kinds,
                                          .format = run->json ? TRACE_AS_JSON : TRACE_AS_TEXT,
                                          .stream = stdout,
                                          .symbols = run->symbols};
    if (run->trace.plan.kinds)
        snes_trace_start(&run->trace, run->bench);
    interrupt_catch();
    run->end = run_program(run);
    if (check)
        run->operations = snes_check_finish(check);

    const char *save = option_value(run->arguments, "--save-ram");
    char *part = save && run->end == SNES_RUNNING && file_exists(save) ? part_path(save) : NULL;
    ml_error error;
    bool saved = !save ||
                 file_write(part ? part : save, run->bench->save_ram, run->bench->rom.save_ram_size,
                            &error) ||
                 complain(&error);
    free(part);
    enum status status = snes_report(run);
    return saved ? status : STATUS_UNUSABLE;
}

static enum status run_snes(const struct arguments *arguments)
{
    struct snes_run run = {.arguments = arguments, .json = option_given(arguments, "--json")};
    ml_error error;
    enum status status = prepare(&run, &error) ? carry_out(&run) : refuse(&error);
    findings_free(&run.findings);
    free(run.dumps);
    input_script_free(run.script);
    symbols_free(run.symbols);
    snes_bench_free(run.bench);
    free(run.file.data);
    return status;
}

static const struct command_option options[] = {
    {"--seconds", "S", "stop after this much of the console's time (default 10)",
     .kind = OPTION_NUMBER},
    {"--until", "ADDR", .help = "stop when the CPU comes to this label or address"},
    {"--input", "SCRIPT", "press the pads' buttons as the script says", .file = FILE_READ},
    {.name = "--check", .help = "report math hazards, and waits that are longer than they need be"},
    {.name = "--small-factors",
     .help = "let --check accept a read that relies on WRMPYA's top bits being zero"},
    {"--trace", "KINDS", "what to trace", .choices = CHOICES("math", "cpu", "bus"),
     .is_list = true},
    {"--dump", "ADDR:LEN", "print memory at the end; LEN is decimal unless it has $ or 0x",
     .repeats = true},
    {.name = "--text", .help = "print the text on the screen at the end"},
    {"--save-ram", "FILE", "write the cart's save RAM here at the end", .file = FILE_WRITTEN},
    {"--symbols", "FILE", "read labels from here instead of from beside the ROM",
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
    .notes = "This is a test bench, with no picture, and a stand-in for the sound processor.\n"
             "ROM is a LoROM or HiROM image. A file under 32 KiB is bare code: it is put at\n"
             "$008000, starts there in native mode with 8-bit registers, and ends at STP or at\n"
             "its own end.\n"
             "\n"
             "Examples:\n"
             "  mathland snes multiply.bin --check --dump 0:2\n"
             "  mathland snes multiply.bin --trace math,cpu\n"
             "  mathland snes game.sfc --input play.txt --check\n"
             "  mathland snes tests.sfc --until done --text\n",
    .run = run_snes,
};
