/* What `mathland snes` prints when the run has ended. */
#include "apps/cli/snes/snes.h"

#include "apps/cli/memory_range.h"
#include "support/text/json.h"
#include "support/text/message.h"
#include "support/text/text.h"
#include "tools/check/finding_print.h"
#include <inttypes.h>
#include <stdlib.h>

enum { BYTES_A_LINE = 16 };

/* The register that a stuck program reads: its name, or else its address. */
static const char *polled_name(const struct snes_run *run, char text[PLACE_SIZE])
{
    uint32_t address = run->bench->polling.stuck->address;
    const char *name = address <= UINT16_MAX ? snes_register_name((uint16_t)address) : NULL;
    snprintf(text, PLACE_SIZE, "$%06X", (unsigned)address);
    return name ? name : text;
}

/* Text */

static void print_dump(const struct snes_run *run, const struct snes_dump *dump)
{
    for (uint32_t at = 0; at < dump->length; at += BYTES_A_LINE) {
        uint8_t bytes[BYTES_A_LINE];
        uint32_t count = dump->length - at < BYTES_A_LINE ? dump->length - at : BYTES_A_LINE;
        for (uint32_t i = 0; i < count; i++)
            snes_bench_peek(run->bench, dump->address + at + i, &bytes[i]);
        char *line = bytes_as_text(bytes, count);
        fprintf(run->results, "%06X: %s\n", (unsigned)(dump->address + at), line);
        free(line);
    }
}

static void print_text(const struct snes_run *run)
{
    if (option_given(run->arguments, "--text")) {
        char *text = snes_video_text(&run->bench->video);
        fputs(text, run->results);
        if (!*text)
            tell_user("--text: the screen's backgrounds hold no text");
        free(text);
    }
    for (size_t i = 0; i < run->dump_count; i++)
        print_dump(run, &run->dumps[i]);
    if (run->operations > 0) {
        findings_print_list(run->results, &run->findings, run->symbols);
        findings_print_total(run->results, &run->findings, run->operations);
    }
}

/* JSON */

static json_t *registers_json(const struct cpu816 *cpu)
{
    return json_pack("{si si si si si si si sb}", "a", cpu->a, "x", cpu->x, "y", cpu->y, "s",
                     cpu->s, "d", cpu->d, "b", cpu->data_bank, "p", cpu->p, "emulation",
                     cpu->emulation);
}

static json_t *dumps_json(const struct snes_run *run)
{
    json_t *dumps = json_array();
    for (size_t i = 0; i < run->dump_count; i++) {
        const struct snes_dump *dump = &run->dumps[i];
        json_t *bytes = json_array();
        uint8_t byte = 0;
        for (uint32_t at = 0;
             at < dump->length && snes_bench_peek(run->bench, dump->address + at, &byte); at++)
            json_array_append_new(bytes, json_integer(byte));
        json_array_append_new(dumps,
                              json_pack("{si so}", "address", (int)dump->address, "bytes", bytes));
    }
    return dumps;
}

static void print_json(const struct snes_run *run)
{
    static const char *const layouts[] = {"bare", "lorom", "hirom"};
    static const char *const ends[] = {
        [SNES_RUNNING] = "interrupted", [SNES_TIME_UP] = "seconds",  [SNES_ARRIVED] = "until",
        [SNES_STOPPED] = "stp",         [SNES_CODE_ENDED] = "end",   [SNES_IDLE] = "idle",
        [SNES_POLLING] = "waiting",     [SNES_NO_HANDLER] = "crash", [SNES_NO_CODE] = "crash",
    };
    const struct snes_bench *bench = run->bench;
    char polled[PLACE_SIZE];
    json_t *report = json_pack("{so ss ss ss? sI sI sf si so so}", "rom",
                               json_safe_text(run->arguments->operands[0]), "layout",
                               layouts[bench->rom.layout], "stop", ends[run->end], "waits_for",
                               run->end == SNES_POLLING ? polled_name(run, polled) : NULL, "cycles",
                               (json_int_t)bench->cycle, "clocks", (json_int_t)bench->beam.clock,
                               "seconds", snes_seconds(bench), "pc", (int)cpu816_place(&bench->cpu),
                               "registers", registers_json(&bench->cpu), "dumps", dumps_json(run));
    if (option_given(run->arguments, "--text")) {
        char *text = snes_video_text(&bench->video);
        json_object_set_new(report, "text", json_string(text));
        free(text);
    }
    if (option_given(run->arguments, "--check"))
        json_object_update_new(
            report, json_pack("{sI so so}", "operations", (json_int_t)run->operations, "hazards",
                              findings_json(&run->findings, FINDING_HAZARD, run->symbols), "notes",
                              findings_json(&run->findings, FINDING_NOTE, run->symbols)));
    json_print_line(report);
}

/* How it ended */

static void explain_polling(const struct snes_run *run)
{
    const struct snes_poll *poll = run->bench->polling.stuck;
    const char *lack = snes_register_lack(poll->address);
    char place[PLACE_SIZE], name[PLACE_SIZE];
    if (!lack)
        lack = run->bench->rom.has_dsp ? "but the bench has no DSP" : "where nothing can be read";
    tell_user("stopped at %s: the program waits for %s, %s",
              place_text(run->symbols, poll->place, place), polled_name(run, name), lack);
}

static void explain_crash(const struct snes_run *run)
{
    const struct snes_bench *bench = run->bench;
    const char *path = file_name(run->arguments->operands[0]);
    const char *advice = bench->rom.layout == SNES_BARE
                             ? "check that it is 65C816 code, linked for $8000 and assembled for "
                               "the registers' widths"
                             : "--trace cpu shows how it came there";
    char place[PLACE_SIZE];
    place_text(run->symbols, bench->place, place);
    if (run->end == SNES_NO_CODE)
        tell_user("%s: the program went from %s to $%06X, where there is no code; %s", path, place,
                  (unsigned)cpu816_place(&bench->cpu), advice);
    else if (bench->cpu.opcode == OP816_brk_SIGNATURE || bench->cpu.opcode == OP816_cop_SIGNATURE)
        tell_user("%s: the %s at %s has no handler; %s", path,
                  bench->cpu.opcode == OP816_brk_SIGNATURE ? "BRK" : "COP", place, advice);
    else
        tell_user("%s: an %s came after %s, and has no handler; interrupts need a ROM image with "
                  "their vectors set",
                  path, bench->thread->entered_by == VECTOR816_NMI ? "NMI" : "IRQ", place);
}

static enum status explain_end(const struct snes_run *run)
{
    const struct snes_bench *bench = run->bench;
    const char *until = option_value(run->arguments, "--until");
    char place[PLACE_SIZE];
    place_text(run->symbols, bench->place, place);
    if (run->end == SNES_POLLING || run->end == SNES_NO_HANDLER || run->end == SNES_NO_CODE) {
        (run->end == SNES_POLLING ? explain_polling : explain_crash)(run);
        return STATUS_UNUSABLE;
    }
    const uint16_t *lacks = bench->polling.lacks;
    for (unsigned i = 0; i < SNES_LACKS && lacks[i]; i++)
        tell_user("the program read %s, %s", snes_register_name(lacks[i]),
                  snes_register_lack(lacks[i]));

    const char *how = run->end == SNES_STOPPED      ? "stopped with STP at"
                      : run->end == SNES_IDLE       ? "came to rest at"
                      : run->end == SNES_CODE_ENDED ? "ended with"
                                                    : "is at";
    if (until && run->end != SNES_ARRIVED && run->end != SNES_RUNNING) {
        tell_user("%s was not reached: after %.3g s the program %s %s; check the address%s", until,
                  snes_seconds(bench), how, place,
                  run->end == SNES_TIME_UP ? ", or allow more time with --seconds" : "");
        return STATUS_FAILED;
    }
    if (run->json || run->end == SNES_RUNNING)
        return STATUS_OK;
    if (run->end == SNES_ARRIVED)
        tell_user("reached %s after %" PRIu64 " cycle%s", until, bench->cycle,
                  plural(bench->cycle));
    else if (run->end == SNES_CODE_ENDED)
        tell_user("the code ended after %" PRIu64 " cycles, at %s", bench->cycle, place);
    else if (run->end != SNES_TIME_UP)
        tell_user("the program %s %s, after %" PRIu64 " cycles", how, place, bench->cycle);
    else if (!option_given(run->arguments, "--seconds"))
        tell_user("stopped at %.3g s; --seconds or --until sets another end", snes_seconds(bench));
    return STATUS_OK;
}

enum status snes_report(const struct snes_run *run)
{
    if (run->json)
        print_json(run);
    else
        print_text(run);
    fflush(stdout);
    enum status status = explain_end(run);
    bool is_empty = option_given(run->arguments, "--check") && run->operations == 0;
    if (is_empty)
        tell_user("nothing was checked: the run read no result of a multiply or divide");
    bool fails = is_empty || findings_distinct(&run->findings, FINDING_HAZARD) > 0;
    return status == STATUS_OK && fails ? STATUS_FAILED : status;
}
