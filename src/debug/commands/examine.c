/* The `x` command: memory as numbers, text or instructions. */
#include "debug/commands/commands.h"

#include "observers/phrase.h"
#include <string.h>

enum { ROW_BYTES = 16, LONGEST_STRING = 200 };

static uint8_t peek(const struct shell *shell, unsigned address)
{
    return ml_lynx_peek(shell->session->lynx, (uint16_t)address);
}

static unsigned show_string(const struct shell *shell, uint16_t address)
{
    char text[LONGEST_STRING + 1] = "";
    unsigned length = 0;
    while (length < LONGEST_STRING && (text[length] = (char)peek(shell, address + length)))
        length++;
    say(shell, "%s  \"%s\"%s", place_words(shell, address).text, text,
        length == LONGEST_STRING ? "..." : "");
    return length + (length < LONGEST_STRING);
}

static int column_width(struct format format)
{
    struct value widest = {INT64_C(1) << (8 * format.size - 1), format.size};
    return (int)strlen(formatted_words(widest, format.letter).text);
}

static void show_row(const struct shell *shell, uint16_t address, unsigned count,
                     struct format format)
{
    char numbers[256] = "", characters[ROW_BYTES + 1] = "";
    bool is_hex = format.letter == 'x';
    for (unsigned i = 0; i < count; i++) {
        struct value value = {0, format.size};
        for (unsigned byte = format.size; byte-- > 0;)
            value.number = value.number << 8 | peek(shell, address + i * format.size + byte);
        phrase_add(&(struct phrase){numbers, sizeof numbers, " "}, "%*s",
                   column_width(format) - is_hex,
                   &formatted_words(value, format.letter).text[is_hex]);
        if (is_hex && format.size == 1)
            characters[i] = (char)(value.number >= ' ' && value.number <= '~' ? value.number : '.');
    }
    say(shell, "$%04X  %-*s  %s", address, 3 * ROW_BYTES - 1, numbers, characters);
}

/* Returns the number of bytes shown. */
static unsigned show_numbers(const struct shell *shell, uint16_t address, struct format format)
{
    unsigned row_bytes = format.letter == 'x' ? ROW_BYTES : format.letter == 't' ? 4 : 8;
    unsigned per_row = row_bytes / format.size;
    for (unsigned done = 0; done < format.count; done += per_row)
        show_row(shell, (uint16_t)(address + done * format.size),
                 (unsigned)earlier(per_row, format.count - done), format);
    return format.count * format.size;
}

static void show_memory(struct shell *shell, uint16_t address, struct format format)
{
    if (format.letter != 'i' && format.letter != 's')
        address = (uint16_t)(address + show_numbers(shell, address, format));
    for (unsigned i = 0; format.letter == 'i' && i < format.count; i++)
        address = (uint16_t)(address + show_instruction(shell, address, ""));
    for (unsigned i = 0; format.letter == 's' && i < format.count; i++)
        address = (uint16_t)(address + show_string(shell, address));
    shell->next_examined = address;
    shell->examined_as = format;
}

bool examine(struct shell *shell, char *arguments)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct span span = {.first = shell->next_examined};
    struct format format;
    if (!shell_cut_format(shell, &arguments, "xdutcsibhw", &format))
        return false;
    bool goes_on = *arguments == '\0' || strcmp(arguments, "+") == 0;
    if (goes_on && shell->examined_as.count == 0)
        return error_set(&shell->error, "say where to look, as in: x/16 $0200");
    if (!goes_on &&
        !locate_memory(arguments, shell->session->symbols, &scope, &span, &shell->error))
        return false;
    if (goes_on && !format.count && !format.letter && !format.size)
        format = shell->examined_as;

    if (!format.letter)
        format.letter = 'x';
    format.size = format.size && format.letter != 'c' ? format.size : 1;
    if (format.count == 0 && strchr("si", format.letter))
        format.count = 1;
    else if (format.count == 0 && span.sized)
        format.count = (span.last - span.first + format.size) / format.size;
    else if (format.count == 0)
        format.count = format.letter == 'x' && format.size == 1 ? ROW_BYTES : 1;
    show_memory(shell, span.first, format);
    return true;
}
