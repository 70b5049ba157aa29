/* How the commands put places, values and stops into words. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/phrase.h"
#include "support/text/text.h"
#include "tools/check/finding_print.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void say(const struct shell *shell, const char *format, ...)
{
    char line[2 * SHELL_LINE_LIMIT];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    for (size_t end = strlen(line); end > 0 && line[end - 1] == ' '; end--)
        line[end - 1] = '\0';
    size_t size = sizeof "\\xNN" * (strlen(line) + 1);
    char *safe = allocate(size, 1);
    shell->print(shell->print_context, text_safe(safe, size, line), false);
    free(safe);
}

void say_lines(const struct shell *shell, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\n");
        say(shell, "%.*s", (int)length, text);
        text += length + (text[length] == '\n');
    }
}

FILE *shell_begin_text(struct shell *shell)
{
    return memory_stream_open(&shell->collected);
}

void shell_end_text(struct shell *shell)
{
    char *text = memory_stream_close(&shell->collected);
    say_lines(shell, text);
    free(text);
}

static struct phrase phrase_of(struct words *words, const char *separator)
{
    return (struct phrase){words->text, sizeof words->text, separator};
}

struct words place_words(const struct shell *shell, uint16_t address)
{
    struct words words;
    place_text(shell->session->symbols, address, words.text);
    return words;
}

struct words code_place_words(const struct shell *shell, struct code_place place)
{
    const struct symbols *symbols = shell->session->symbols;
    const struct symbols *view = place.overlay ? symbols_view(symbols, place.overlay) : symbols;
    struct words words;
    struct source_line line;
    place_text(view, place.address, words.text);
    struct phrase phrase = phrase_of(&words, " ");
    if (symbols_line_at(view, place.address, &line))
        phrase_add(&phrase, "at %s:%u", path_base(line.file), line.number);
    if (place.overlay)
        phrase_add(&phrase, "in overlay %s", symbols_overlay_name(symbols, place.overlay));
    return words;
}

struct words place_and_line_words(const struct shell *shell, uint16_t address)
{
    return code_place_words(shell, (struct code_place){address, NO_OVERLAY});
}

struct words duration_words(int64_t ticks)
{
    struct words words;
    snprintf(words.text, sizeof words.text, "%" PRId64 " tick%s (%.2f us)", ticks,
             plural((uint64_t)ticks), (double)ticks / TICKS_PER_MICROSECOND);
    return words;
}

struct words register_words(const struct cpu *cpu)
{
    struct words words;
    uint8_t p = cpu->p;
    snprintf(words.text, sizeof words.text, "A=%02X X=%02X Y=%02X S=%02X %c%c%c%c%c%c", cpu->a,
             cpu->x, cpu->y, cpu->s, p & CPU_FLAG_N ? 'N' : '-', p & CPU_FLAG_V ? 'V' : '-',
             p & CPU_FLAG_D ? 'D' : '-', p & CPU_FLAG_I ? 'I' : '-', p & CPU_FLAG_Z ? 'Z' : '-',
             p & CPU_FLAG_C ? 'C' : '-');
    return words;
}

const char *breakpoint_noun(enum trigger trigger, bool temporary)
{
    if (trigger == ON_ARRIVAL)
        return temporary ? "Temporary breakpoint" : "Breakpoint";
    return is_watch(trigger) ? "Watchpoint" : "Catchpoint";
}

unsigned show_instruction(const struct shell *shell, uint16_t address, const char *remark)
{
    struct instruction_view view = view_instruction(shell->session, address);
    say(shell, "%s %-20s %-8s  %-16s %s", address == shell_machine(shell)->cpu.pc ? "=>" : "  ",
        place_words(shell, address).text, view.code, view.text, remark);
    return view.length;
}

/* Stops */

void show_notes(const struct shell *shell, const struct stop *stop, const char *prefix)
{
    for (size_t i = 0; i < stop->note_count && stop->note_count <= NOTE_LIMIT; i++)
        say(shell, "   %s%s", prefix, stop->notes[i]);
}

static void show_variable_change(const struct shell *shell, const struct breakpoint *watch,
                                 const struct hit *hit)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct typed_value part;
    char *name = allocate_text("%s", watch->place);
    view_variable_part(&watch->variable, hit->part.address, &scope, &part, &name);
    part = hit->part;
    value_from_bytes(&part, hit->old_bytes);
    char *old = value_text(&part, (struct value_format){0}, &scope);
    value_from_bytes(&part, hit->new_bytes);
    char *new = value_text(&part, (struct value_format){0}, &scope);
    bool is_part = strcmp(name, watch->place) != 0;
    say(shell, "   %s%schanged from %s to %s", is_part ? name : "", is_part ? " " : "", old, new);
    free(new);
    free(old);
    free(name);
}

static void show_bytes_touched(const struct shell *shell, const struct hit *hit)
{
    struct scope scope = debugger_scope(shell->debugger);
    const struct touch *touch = &hit->touch;
    const char *name = hardware_register_name(touch->address);
    struct words what = place_words(shell, touch->address);
    char *old = value_text(&(struct typed_value){touch->old, .bytes = hit->bytes},
                           (struct value_format){0}, &scope);
    char *new = value_text(&(struct typed_value){touch->value, .bytes = hit->bytes},
                           (struct value_format){0}, &scope);
    if (hit->trigger == ON_VALUE)
        say(shell, "   changed from %s to %s", old, new);
    else if (!hit->write)
        say(shell, "   %s was read: %s", name ? name : what.text, new);
    else if (name)
        say(shell, "   %s was written: %s", name, new);
    else
        say(shell, "   %s was written: from %s to %s", what.text, old, new);
    free(new);
    free(old);
}

static void show_touch(const struct shell *shell, const struct hit *hit, const char *title,
                       bool backwards)
{
    const struct breakpoint *watch =
        breakpoints_find(debugger_breakpoints(shell->debugger), hit->id);
    say(shell, "%s: %s", title, watch->place);
    if (hit->of_variable)
        show_variable_change(shell, watch, hit);
    else
        show_bytes_touched(shell, hit);
    if (hit->cause == BY_SUZY)
        say(shell, "   by Suzy, drawing the sprite at %s",
            place_words(shell, shell_machine(shell)->suzy.math.cells[SPR_SCBADR]).text);
    else if (backwards)
        say(shell, "   by the instruction below, which has been undone");
    else
        say(shell, "   by %s", place_and_line_words(shell, hit->instruction).text);
}

static void show_interrupt(const struct shell *shell, const struct hit *hit, const char *title)
{
    struct words sources = {""};
    struct phrase phrase = phrase_of(&sources, ", ");
    for (unsigned bit = 0; bit < TIMER_COUNT; bit++)
        if (hit->cause >> bit & 1)
            phrase_add(&phrase, "%s", interrupt_source_name(bit));
    say(shell, "%s (irq): %s interrupted %s", title, sources.text,
        place_and_line_words(shell, hit->instruction).text);
}

static void show_operation(const struct shell *shell, const struct hit *hit, const char *title)
{
    char text[MATH_TEXT_SIZE];
    say(shell, "%s (%s): %s", title, trigger_name(hit->trigger),
        math_format_record(&hit->operation.record, text));
    say(shell, "   started by %s", place_and_line_words(shell, hit->instruction).text);
}

static void show_hit(struct shell *shell, const struct hit *hit, bool backwards)
{
    char title[64];
    snprintf(title, sizeof title, "%s %u", breakpoint_noun(hit->trigger, hit->temporary), hit->id);
    if (hit->fault.message[0])
        say(shell, "%s stops because its condition failed: %s", title, hit->fault.message);
    if (hit->call_is_over) {
        say(shell, "%s is deleted, because the call that its variable belongs to has returned.",
            title);
    } else if (hit->trigger == ON_ARRIVAL) {
        say(shell, "%s, %s", title, place_and_line_words(shell, hit->instruction).text);
    } else if (is_watch(hit->trigger)) {
        show_touch(shell, hit, title, backwards);
    } else if (hit->trigger == ON_SPRITE) {
        struct scb scb = scb_decode(shell_machine(shell)->ram, hit->touch.address);
        say(shell, "%s (sprite):", title);
        show_scb(shell, hit->touch.address, &scb);
    } else if (hit->trigger == ON_IRQ) {
        show_interrupt(shell, hit, title);
    } else if (hit->trigger == ON_BRK) {
        say(shell, "%s (brk): BRK #$%02" PRIX64 " at %s", title, hit->touch.value,
            place_and_line_words(shell, hit->instruction).text);
    } else if (hit->trigger == ON_HAZARD) {
        FILE *stream = shell_begin_text(shell);
        if (hit->id)
            fprintf(stream, "%s: ", title);
        finding_print(stream, &hit->hazard, shell->session->symbols);
        shell_end_text(shell);
    } else {
        show_operation(shell, hit, title);
    }
}

void show_hits(struct shell *shell, const struct stop *stop, bool backwards)
{
    for (size_t i = 0; i < stop->hit_count; i++)
        show_hit(shell, &stop->hits[i], backwards);
}

bool show_source_line(const struct shell *shell, const char *file, unsigned number)
{
    const char *text = debugger_source_line(shell->debugger, file, number);
    if (text)
        say(shell, "%-7u %s", number, text);
    return text != NULL;
}

static void show_pc(const struct shell *shell, unsigned style)
{
    const struct machine *machine = shell_machine(shell);
    uint16_t pc = machine->cpu.pc;
    struct source_line line;
    bool has_line = symbols_line_at(shell->session->symbols, pc, &line);
    if (machine->sleep.asleep)
        say(shell, "The CPU is asleep while Suzy draws.");
    if (has_line && style & SHOW_FUNCTION)
        say(shell, "%s", place_and_line_words(shell, pc).text);
    bool has_text = has_line && show_source_line(shell, line.file, line.number);
    if (!has_text || !(style & SHOW_LINE_ONLY) || !line.is_c || pc != line.start)
        show_instruction(shell, pc, register_words(&machine->cpu).text);
}

void show_position(struct shell *shell, unsigned style)
{
    if (!shell->hides_position)
        show_pc(shell, style);
    show_displays(shell);

    free(shell->listed_file);
    shell->listed_file = NULL;
    shell->next_disassembled = shell_machine(shell)->cpu.pc;
}
