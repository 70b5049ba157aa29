/* Commands that show and change values. */
#include "tools/debug/commands/commands.h"

#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

static void show_value(const struct shell *shell, const char *label, const char *text,
                       const struct typed_value *value, struct value_format format)
{
    struct scope scope = debugger_scope(shell->debugger);
    char *words = value_text(value, format, &scope);
    say(shell, "%s%s = %s", label, text, words);
    free(words);
}

/* Whoever prints a label is most often after what is stored there. */
static void show_label(const struct shell *shell, const char *label, const char *text,
                       struct code_place place)
{
    struct scope scope = debugger_scope(shell->debugger);
    if (!symbols_overlay_is_loaded(scope.symbols, place.overlay)) {
        say(shell, "%s%s = %s, which is not in memory", label, text,
            code_place_words(shell, place).text);
        return;
    }
    say(shell, "%s%s = %s", label, text, place_words(shell, (uint16_t)place.address).text);
    for (unsigned bytes = 1; bytes <= 2; bytes++) {
        struct typed_value value = {
            .bytes = bytes, .home = HOME_MEMORY, .address = (uint16_t)place.address};
        char *name = allocate_text("%c%s%c", " [{"[bytes], text, " ]}"[bytes]);
        value_refresh(&value, &scope);
        show_value(shell, "   ", name, &value, (struct value_format){0});
        free(name);
    }
}

/* `label` goes before the line. */
static bool show_expression(struct shell *shell, const char *label, char *text,
                            enum language language)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct value_format format = {0};
    struct typed_value value;
    scope.language = language;
    if (*text == '/' && !value_format_parse(cut_word(&text) + 1, &format, &shell->error))
        return false;
    struct expression *expression = expression_compile(text, IN_VALUE, &scope, NULL, &shell->error);
    bool evaluated = expression && expression_value(expression, &scope, &value, &shell->error);
    bool is_label =
        evaluated && expression->uses == USES_SYMBOL && !value.type && !format.letter &&
        value.number == (uint16_t)value.number &&
        symbols_nearest(symbols_view(scope.symbols, value.overlay), (uint16_t)value.number);
    expression_free(expression);
    if (is_label)
        show_label(shell, label, text, (struct code_place){(uint16_t)value.number, value.overlay});
    else if (evaluated)
        show_value(shell, label, text, &value, format);
    return evaluated;
}

static bool print(struct shell *shell, char *arguments)
{
    return show_expression(shell, "", arguments, debugger_scope(shell->debugger).language);
}

static bool show_type(struct shell *shell, char *arguments)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct typed_value value;
    scope.language = LANGUAGE_C;
    if (!evaluate_value(arguments, &scope, &value, &shell->error))
        return false;
    if (!value.type)
        return error_set(&shell->error, "%.60s has no C type", arguments);
    char *type = value_type_text(&value);
    say(shell, "type = %s", type);
    free(type);
    return true;
}

static bool assign(struct shell *shell, const char *name, int64_t number)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct typed_value value;
    struct assignment assignment;
    if (!evaluate_value(name, &scope, &value, &shell->error))
        return false;
    if (value.home == HOME_NONE)
        return error_set(&shell->error,
                         "%.50s is not a register; for the memory there, write [%.50s] (a byte) or "
                         "{%.50s} (a word)",
                         name, name, name);
    if (!value_assignment(&value, number, &scope, &assignment, &shell->error))
        return false;
    for (size_t i = 0; i < assignment.count; i++) {
        const struct stop *stop = debugger_assign(shell->debugger, &assignment.writes[i].target,
                                                  assignment.writes[i].number, &shell->error);
        if (!stop)
            return false;
        show_notes(shell, stop, "");
    }
    return true;
}

/* As evaluate_number, but a C name's address does not pass for its value. */
static bool evaluate_strictly(struct shell *shell, const char *text, struct typed_value *value)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct expression *expression = expression_compile(text, IN_VALUE, &scope, NULL, &shell->error);
    bool evaluated = expression && expression_check_truth(expression, &scope, &shell->error) &&
                     expression_number(expression, &scope, value, &shell->error);
    expression_free(expression);
    return evaluated;
}

static bool set_own_variable(struct shell *shell, const char *name, const char *text)
{
    struct typed_value value;
    return evaluate_strictly(shell, text, &value) &&
           own_variable_set(debugger_own_variables(shell->debugger), name, value.number,
                            value.type ? 0 : value.bytes, &shell->error);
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
    const struct variable *builtin = variable_find_dollar(name);
    if (name[0] == '$' && !builtin)
        return set_own_variable(shell, name, equals + 1);
    if (builtin && !builtin->name[1]) /* in gdb, $i and $n would be the user's own */
        say(shell, "%s is the CPU's %s %s.", name, builtin->bytes ? "register" : "flag",
            builtin->name);
    uint16_t pc = shell_machine(shell)->cpu.pc;
    int64_t number;
    if (!shell_number(shell, equals + 1, &number) || !assign(shell, name, number))
        return false;
    if (shell_machine(shell)->cpu.pc != pc)
        show_position(shell, SHOW_FUNCTION);
    return true;
}

static bool name_address(struct shell *shell, char *arguments)
{
    struct lexer lexer = {.text = arguments};
    char name[LEXER_NAME_SIZE];
    struct code_place place;
    if (!lexer_take_name(&lexer, name) || (lexer_peek(&lexer) && !lexer_take(&lexer, "=")))
        return error_set(&shell->error, "say what to name, as in: label multiply = 1A40");
    if (variable_find(name))
        return error_set(&shell->error, "'%s' is a built-in name; choose another", name);
    lexer_peek(&lexer);
    if (!shell_locate(shell, arguments + lexer.at, &place) ||
        !debugger_name_address(shell->debugger, name, (uint16_t)place.address, &shell->error))
        return false;
    say(shell, "%s is $%04X.", name, (unsigned)place.address);
    show_moved_breakpoints(shell);
    return true;
}

/* The length of what comes before the first comparison that is in no brackets. */
static size_t left_side_length(const char *text)
{
    size_t length = 0;
    for (int depth = 0; text[length]; length++) {
        const char *at = text + length;
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
        if (strncmp(at, "->", 2) == 0 || strncmp(at, "<<", 2) == 0 || strncmp(at, ">>", 2) == 0)
            length++;
        else if (depth == 0 && strchr("=!<>", *at))
            break;
    }
    return length;
}

/* For "LEFT == RIGHT", what the left side is. */
static struct words explain_failure(struct shell *shell, char *text)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct words words = {""};
    struct typed_value value;
    text[left_side_length(text)] = '\0';
    text = text_trim(text);
    if (evaluate_number(text, &scope, &value, NULL)) {
        char *number = value_text(&value, (struct value_format){0}, &scope);
        snprintf(words.text, sizeof words.text, "; %.60s = %.60s", text, number);
        free(number);
    }
    return words;
}

static bool assert_true(struct shell *shell, char *arguments)
{
    struct typed_value value;
    if (!evaluate_strictly(shell, arguments, &value))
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
    bool shown = show_expression(shell, label, text, item->language);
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

bool shell_view_display(const struct shell *shell, size_t index, struct display_view *view)
{
    if (index >= shell->display_count)
        return false;
    const struct display_item *item = &shell->displays[index];
    struct scope scope = debugger_scope(shell->debugger);
    char *copy = allocate_text("%s", item->text), *rest = copy;
    *view = (struct display_view){.id = item->id};
    if (*rest == '/')
        value_format_parse(cut_word(&rest) + 1, &view->format, NULL); /* `display` has checked it */
    view->expression = item->text + (rest - copy);
    free(copy);
    scope.language = item->language;
    evaluate_value(view->expression, &scope, &view->value, &view->fault);
    return true;
}

static bool display(struct shell *shell, char *arguments)
{
    struct display_item item = {.id = shell->last_display_id + 1,
                                .text = arguments,
                                .language = debugger_scope(shell->debugger).language};
    if (*arguments == '\0') {
        show_displays(shell);
        return true;
    }
    if (shell->display_count == DISPLAY_LIMIT)
        return error_set(&shell->error, "there are %d displays, which is the limit", DISPLAY_LIMIT);
    if (!show_display(shell, &item))
        return false;
    shell->last_display_id = item.id;
    item.text = allocate_text("%s", arguments);
    shell->displays[shell->display_count++] = item;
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
    struct scope scope = debugger_scope(shell->debugger);
    for (size_t i = 0; i < sizeof registers; i++) {
        struct typed_value value = {.number = registers[i], .bytes = 1};
        char *text = value_text(&value, (struct value_format){0}, &scope);
        say(shell, "%c       %s", "AXY"[i], text);
        free(text);
    }
    say(shell, "S       $%02X", cpu->s);
    say(shell, "P       $%02X  %s", cpu->p, &strrchr(register_words(cpu).text, ' ')[1]);
    say(shell, "PC      %s", place_and_line_words(shell, cpu->pc).text);
    say(shell, "ticks   %" PRIu64, cpu->now);
    say(shell, "frames  %" PRIu64, ml_lynx_frames(shell->session->lynx));
    return true;
}

static const char print_details[] =
    "Formats: x hexadecimal, d signed, u unsigned, t binary, c character; and for fixed\n"
    "point, the bits before and after the point: 8.8, or u8.8 for a number without a sign.\n"
    "'help expressions' gives the terms. For example: print/d EFGH, print/8.8 balls[0].x";

static const char examine_details[] =
    "The formats are those of 'print', s for strings and i for instructions. The sizes are b, h\n"
    "and w, for 1, 2 and 4 bytes. ADDRESS:LENGTH and FIRST..LAST also give the amount.\n"
    "Enter shows what follows. For example: x/4dh table, x/4f8.8 table";

static const char set_details[] =
    "Memory and hardware registers are written as the CPU would write them, so 'set MATHA = 0'\n"
    "starts a multiply. A math group takes the value as it is, and starts nothing.\n"
    "For example: set A = 5, set {count} = -1, set CD = 100, set $start = ticks";

static const char label_details[] =
    "Without a location, it names the present instruction. The name is then used and shown like\n"
    "any other, until the symbols are read again. For example: label multiply = 1A40";

static const struct shell_command commands[] = {
    {"print", "[/FORMAT] EXPRESSION", "Show a value", .run = print, .argument = TAKES_EXPRESSION,
     .repetition = REPEATS_WHOLE, .aliases = "p", .details = print_details},
    {"whatis", "EXPRESSION", "Show a value's C type", .run = show_type,
     .argument = TAKES_EXPRESSION},
    {"x", "[/COUNT FORMAT SIZE] [ADDRESS]", "Show memory", .run = examine,
     .argument = TAKES_EXPRESSION, .repetition = REPEATS_ONWARDS, .details = examine_details},
    {"set", "TARGET = EXPRESSION", "Change a variable, a register or memory", .run = set,
     .argument = TAKES_EXPRESSION, .details = set_details},
    {"label", "NAME [= LOCATION]", "Give an address a name", .run = name_address,
     .argument = TAKES_EXPRESSION, .details = label_details},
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
