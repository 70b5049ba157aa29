/* Commands that show the program: its instructions, source and symbols. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LISTED_LINES = 10, LISTED_INSTRUCTIONS = 12, LONGEST_FUNCTION = 256 };

/* Disassembly */

/* Goes on to `last`, or for `count` instructions, whichever comes first. */
static void show_code(struct shell *shell, unsigned address, unsigned last, unsigned count)
{
    for (; address <= last && count > 0; count--) {
        struct instruction_view view = view_instruction(shell->session, (uint16_t)address);
        if (view.label)
            say(shell, "%s:", view.label);
        if (view.line.is_c && view.line.start == address)
            show_source_line(shell, view.line.file, view.line.number);
        address += show_instruction(shell, (uint16_t)address, "");
    }
    shell->next_disassembled = (uint16_t)address;
}

/* All of the function around the address, if that is short and its instructions lead there. */
static bool show_function(struct shell *shell, uint16_t address)
{
    const struct symbols *symbols = shell->session->symbols;
    const struct symbol *function = symbols_function(symbols, address);
    if (!function)
        return false;
    unsigned last = address, at = function->address;
    while (last < UINT16_MAX && symbols_function(symbols, (uint16_t)(last + 1)) == function)
        last++;
    while (at < address)
        at += view_instruction(shell->session, (uint16_t)at).length;
    if (at != address || last - function->address >= LONGEST_FUNCTION)
        return false;
    show_code(shell, function->address, last, LONGEST_FUNCTION);
    return true;
}

/* gdb's START,END leaves out END; START,+LENGTH counts bytes. */
static bool disassemble_between(struct shell *shell, const char *start, char *end_text)
{
    struct code_place from, to = {0};
    uint64_t length = 0;
    end_text = text_trim(end_text);
    if (!shell_locate(shell, start, &from))
        return false;
    uint16_t first = (uint16_t)from.address;
    if (*end_text == '+' ? !shell_count(shell, end_text + 1, 1, ML_RAM_SIZE - first, &length)
                         : !shell_locate(shell, end_text, &to))
        return false;
    if (*end_text != '+' && to.address > first)
        length = (uint64_t)(to.address - first);
    if (length == 0)
        return error_set(&shell->error, "the end must come after the start");
    show_code(shell, first, first + (unsigned)length - 1, ML_RAM_SIZE);
    return true;
}

static bool disassemble(struct shell *shell, char *arguments)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct code_place place = {.address = shell->next_disassembled};
    struct address_range range;
    char *comma = strchr(arguments, ',');
    if (comma) {
        *comma = '\0';
        return disassemble_between(shell, text_trim(arguments), comma + 1);
    }
    bool goes_on = strcmp(arguments, "+") == 0;
    if (location_of_memory(arguments, &scope, &range, NULL) && range.sized) {
        show_code(shell, range.first, range.last, ML_RAM_SIZE);
        return true;
    }
    if (!goes_on && !shell_locate(shell, arguments, &place))
        return false;
    if (!symbols_overlay_is_loaded(scope.symbols, place.overlay))
        return error_set(&shell->error, "%.60s is in the overlay %.60s, which is not in memory",
                         arguments, symbols_overlay_name(scope.symbols, place.overlay));
    if (goes_on || !show_function(shell, (uint16_t)place.address))
        show_code(shell, place.address, UINT16_MAX, LISTED_INSTRUCTIONS);
    return true;
}

/* Source */

static bool show_lines(struct shell *shell, const char *file, unsigned first, unsigned last)
{
    unsigned number = first;
    while (number <= last && show_source_line(shell, file, number))
        number++;
    if (number == first && debugger_source_line(shell->debugger, file, 1))
        return error_set(&shell->error, "%s ends before line %u", path_base(file), first);
    if (number == first)
        return error_set(&shell->error, "cannot read %.120s; name its folder with 'directory'",
                         file);
    char *copy = allocate_text("%s", file);
    free(shell->listed_file);
    shell->listed_file = copy;
    shell->first_listed = first;
    shell->next_listed = number;
    return true;
}

static bool is_line_number(const char *text, unsigned *number)
{
    uint64_t value;
    if (text[0] == '0' || !parse_decimal(text, INT32_MAX, &value, NULL))
        return false;
    *number = (unsigned)value;
    return true;
}

/* Unlike a breakpoint, a listing may name a line that has no code. */
static bool find_line(struct shell *shell, char *text, struct source_line *line)
{
    const struct symbols *symbols = shell->session->symbols;
    const char *colon = find_lone_colon(text);
    unsigned number = 0;
    struct code_place place;
    bool numbered = is_line_number(colon ? colon + 1 : text, &number);
    if (!symbols_source_file(symbols, 0) || (numbered && colon && colon > text)) {
        text[colon ? colon - text : 0] = '\0';
        if (!symbols_find_line(symbols, text, 1, line, &shell->error))
            return false;
    } else if (numbered && shell->listed_file) {
        line->file = shell->listed_file;
    } else if (numbered || *text == '\0') {
        if (!shell_current_line(shell, line))
            return error_set(&shell->error,
                             "the PC is at no known line; give FILE:LINE or a label");
    } else if (!shell_locate(shell, text, &place)) {
        return false;
    } else if (!symbols_line_at(symbols_view(symbols, place.overlay), place.address, line)) {
        return error_set(&shell->error, "%s is at no known line; try 'disassemble'",
                         place_words(shell, (uint16_t)place.address).text);
    }
    if (numbered)
        line->number = number;
    return true;
}

static unsigned lines_before(unsigned number, unsigned count)
{
    return number > count ? number - count : 1;
}

static bool list(struct shell *shell, char *arguments)
{
    bool onwards = *arguments == '\0' || strcmp(arguments, "+") == 0;
    bool backwards = strcmp(arguments, "-") == 0;
    if (shell->listed_file && onwards)
        return show_lines(shell, shell->listed_file, shell->next_listed,
                          shell->next_listed + LISTED_LINES - 1);
    if (shell->listed_file && backwards && shell->first_listed == 1)
        return error_set(&shell->error, "that was the start of %s", path_base(shell->listed_file));
    if (shell->listed_file && backwards)
        return show_lines(shell, shell->listed_file,
                          lines_before(shell->first_listed, LISTED_LINES), shell->first_listed - 1);

    char *comma = onwards || backwards ? NULL : strchr(arguments, ',');
    struct source_line line;
    if (comma || onwards || backwards)
        *(comma ? comma : arguments) = '\0';
    if (!find_line(shell, text_trim(arguments), &line))
        return false;
    unsigned first = comma ? line.number : lines_before(line.number, LISTED_LINES / 2);
    uint64_t last = first + LISTED_LINES - 1;
    return (!comma || shell_count(shell, comma + 1, first, INT32_MAX, &last)) &&
           show_lines(shell, line.file, first, (unsigned)last);
}

static bool add_directory(struct shell *shell, char *arguments)
{
    char *path = read_path(arguments);
    bool added = debugger_add_source_folder(shell->debugger, path, &shell->error);
    free(path);
    if (added)
        show_moved_breakpoints(shell);
    return added;
}

/* Symbols */

static bool show_place(struct shell *shell, char *arguments)
{
    struct code_place place;
    if (!shell_locate(shell, arguments, &place))
        return false;
    const char *name = hardware_register_name((uint16_t)place.address);
    say(shell, "%s %s", code_place_words(shell, place).text, name ? name : "");
    return true;
}

static bool contains(const char *text, const char *part)
{
    for (; *text; text++)
        if (strncasecmp(text, part, strlen(part)) == 0)
            return true;
    return false;
}

static bool list_symbols(struct shell *shell, char *part)
{
    const struct symbols *symbols = shell->session->symbols;
    size_t shown = 0;
    for (size_t i = 0; i < symbols_count(symbols); i++) {
        const struct symbol *symbol = symbols_item(symbols, i);
        if (contains(symbol->name, part)) {
            say(shell, "$%04X  %s%s%s%s%s", symbol->address,
                symbol->file ? path_base(symbol->file) : "", symbol->file ? "::" : "", symbol->name,
                symbol->overlay ? " in overlay " : "",
                symbol->overlay ? symbols_overlay_name(symbols, symbol->overlay) : "");
            shown++;
        }
    }
    if (shown == 0)
        say(shell,
            symbols_count(symbols) ? "No symbol has that in its name." : "No symbols are loaded.");
    return true;
}

static const struct shell_command commands[] = {
    {"disassemble", "[LOCATION | START,END | START,+LENGTH]", "Show instructions",
     .run = disassemble, .argument = TAKES_LOCATION, .repetition = REPEATS_ONWARDS,
     .details = "A short function is shown whole. Enter shows what follows."},
    {"list", "[LINE | LOCATION | FIRST,LAST | -]", "Show source lines", .run = list,
     .argument = TAKES_LOCATION, .repetition = REPEATS_ONWARDS, .aliases = "l",
     .details = "Enter shows what follows, and 'list -' what comes before."},
    {"directory", "FOLDER", "Look for source files there too", .run = add_directory,
     .argument = TAKES_FILE},
    {"info symbol", "[LOCATION]", "Show the address, label and line of a place", .run = show_place,
     .argument = TAKES_LOCATION, .aliases = "info:line info:address"},
    {"info symbols", "[TEXT]", "List the symbols that have the text in their names",
     .run = list_symbols, .argument = TAKES_LOCATION, .aliases = "info:functions info:variables"},
    {0},
};

const struct command_group code_commands = {"code", "Looking at the program", commands};
