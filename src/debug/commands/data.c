/* Commands that show and change values. */
#include "debug/commands/commands.h"

#include "os/memory.h"
#include "text/number.h"
#include "text/text.h"
#include <stdlib.h>
#include <string.h>

/* `label` goes before the line. */
static bool show_expression(struct shell *shell, const char *label, char *text)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct format format;
    struct value value;
    unsigned uses = 0;
    if (!shell_cut_format(shell, &text, "xdutc", &format) ||
        !evaluate_text(text, AS_VALUE, shell->session->symbols, &scope, &value, &uses,
                       &shell->error))
        return false;

    uint16_t address = (uint16_t)value.number;
    if (format.letter || uses != USES_SYMBOL || value.number != address ||
        !symbols_nearest(shell->session->symbols, address)) {
        say(shell, "%s%s = %s", label, text, formatted_words(value, format.letter).text);
        return true;
    }
    /* Whoever prints a label is most often after what is stored there. */
    struct value byte = {ml_lynx_peek(scope.lynx, address), 1};
    struct value word = {byte.number | ml_lynx_peek(scope.lynx, (uint16_t)(address + 1)) << 8, 2};
    say(shell, "%s%s = %s", label, text, place_words(shell, address).text);
    say(shell, "   [%s] = %s", text, value_words(byte).text);
    say(shell, "   {%s} = %s", text, value_words(word).text);
    return true;
}

static bool print(struct shell *shell, char *arguments)
{
    return show_expression(shell, "", arguments);
}

static bool assign(struct shell *shell, const char *name, int64_t value)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct target target;
    struct expression *expression =
        expression_parse(name, AS_VALUE, shell->session->symbols, &shell->error);
    bool found = expression && expression_target(expression, &scope, &target, &shell->error);
    expression_free(expression);
    const struct stop *stop =
        found ? debugger_assign(shell->debugger, &target, value, &shell->error) : NULL;
    if (stop)
        show_notes(shell, stop, "");
    return stop != NULL;
}

static bool set(struct shell *shell, char *arguments)
{
    char *equals = strchr(arguments, '=');
    if (!equals || equals == arguments || equals[1] == '=')
        return error_set(&shell->error, "say what to set to what, as in: set A = 5");
    *equals = '\0';
    char *name = text_trim(arguments);
    if (strncmp(name, "var ", strlen("var ")) == 0)
        cut_word(&name);
    uint16_t pc = shell_machine(shell)->cpu.pc;
    struct value value;
    if (!shell_evaluate(shell, equals + 1, &value) || !assign(shell, name, value.number))
        return false;
    if (shell_machine(shell)->cpu.pc != pc)
        show_position(shell, SHOW_FUNCTION);
    return true;
}

/* For "LEFT == RIGHT", what the left side is. */
static struct words explain_failure(struct shell *shell, char *text)
{
    struct words words = {""};
    struct value value;
    text[strcspn(text, "=!<>")] = '\0';
    text = text_trim(text);
    if (shell_evaluate(shell, text, &value))
        snprintf(words.text, sizeof words.text, "; %.60s = %.60s", text, value_words(value).text);
    return words;
}

static bool assert_true(struct shell *shell, char *arguments)
{
    struct value value;
    if (!shell_evaluate(shell, arguments, &value))
        return false;
    if (value.number != 0)
        return true;
    char quote[101];
    text_safe(quote, sizeof quote, arguments);
    struct words reason = explain_failure(shell, arguments);
    shell->failure = OUTCOME_FAILED;
    return error_set(&shell->error, "assertion failed: %s%s", quote, reason.text);
}

static bool show_display(struct shell *shell, const struct display_item *item)
{
    char label[16], *text = allocate_text("%s", item->text);
    snprintf(label, sizeof label, "%u: ", item->id);
    bool shown = show_expression(shell, label, text);
    free(text);
    return shown;
}

void show_displays(struct shell *shell)
{
    for (const struct display_item *item = shell->displays;
         item < shell->displays + shell->display_count; item++)
        if (!show_display(shell, item))
            say(shell, "%u: %s: %s", item->id, item->text, shell->error.message);
}

static bool display(struct shell *shell, char *arguments)
{
    struct display_item item = {shell->last_display_id + 1, arguments};
    if (*arguments == '\0') {
        show_displays(shell);
        return true;
    }
    if (shell->display_count == DISPLAY_LIMIT)
        return error_set(&shell->error, "there are %d displays, which is the limit", DISPLAY_LIMIT);
    if (!show_display(shell, &item))
        return false;
    shell->displays[shell->display_count++] =
        (struct display_item){++shell->last_display_id, allocate_text("%s", arguments)};
    return true;
}

static bool undisplay(struct shell *shell, char *arguments)
{
    uint64_t id = 0;
    if (*arguments && !parse_decimal(arguments, INT32_MAX, &id, &shell->error))
        return false;
    size_t count = shell->display_count;
    shell->display_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (*arguments && shell->displays[i].id != id)
            shell->displays[shell->display_count++] = shell->displays[i];
        else
            free(shell->displays[i].text);
    }
    return !*arguments || shell->display_count < count ||
           error_set(&shell->error, "there is no display %" PRIu64, id);
}

static bool show_registers(struct shell *shell)
{
    const struct cpu *cpu = &shell_machine(shell)->cpu;
    const uint8_t registers[] = {cpu->a, cpu->x, cpu->y};
    for (size_t i = 0; i < sizeof registers; i++)
        say(shell, "%c       %s", "AXY"[i], value_words((struct value){registers[i], 1}).text);
    say(shell, "S       $%02X", cpu->s);
    say(shell, "P       $%02X  %s", cpu->p, &strrchr(register_words(cpu).text, ' ')[1]);
    say(shell, "PC      %s", place_and_line_words(shell, cpu->pc).text);
    say(shell, "ticks   %" PRIu64, cpu->now);
    say(shell, "frames  %" PRIu64, ml_lynx_frames(shell->session->lynx));
    return true;
}

static const char print_details[] =
    "Formats: x hexadecimal, d signed, u unsigned, t binary, c character.\n"
    "'help expressions' gives the terms. For example: print/d EFGH";

static const char examine_details[] =
    "The formats are those of 'print', s for strings and i for instructions. The sizes are b, h\n"
    "and w, for 1, 2 and 4 bytes. ADDRESS:LENGTH and FIRST..LAST also give the amount.\n"
    "Enter shows what follows. For example: x/4dh table";

static const char set_details[] =
    "Memory and hardware registers are written as the CPU would write them, so 'set MATHA = 0'\n"
    "starts a multiply. A math group takes the value as it is, and starts nothing.\n"
    "For example: set A = 5, set {count} = -1, set CD = 100";

static const struct shell_command commands[] = {
    {"print", "[/FORMAT] EXPRESSION", "Show a value", .run = print, .argument = TAKES_EXPRESSION,
     .repetition = REPEATS_WHOLE, .aliases = "p", .details = print_details},
    {"x", "[/COUNT FORMAT SIZE] [ADDRESS]", "Show memory", .run = examine,
     .argument = TAKES_EXPRESSION, .repetition = REPEATS_ONWARDS, .details = examine_details},
    {"set", "TARGET = EXPRESSION", "Change a register, memory or a math group", .run = set,
     .argument = TAKES_EXPRESSION, .details = set_details},
    {"assert", "EXPRESSION", "Fail if a value is 0", .run = assert_true,
     .argument = TAKES_EXPRESSION},
    {"display", "[/FORMAT] [EXPRESSION]", "Show a value at every stop", .run = display,
     .argument = TAKES_EXPRESSION},
    {"undisplay", "[N]", "Stop showing a value, or all of them", .run = undisplay,
     .argument = TAKES_TEXT},
    {"info registers", "", "Show the CPU's registers", .act = show_registers,
     .aliases = "registers regs"},
    {0},
};

const struct command_group data_commands = {"data", "Showing and changing values", commands};
