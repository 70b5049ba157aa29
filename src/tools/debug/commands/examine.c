/* The `x` command: memory as numbers, text or instructions. */
#include "tools/debug/commands/commands.h"

#include "support/text/phrase.h"
#include <ctype.h>
#include <stdlib.h>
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

/* The caller frees the result. */
static char *number_text(const struct shell *shell, int64_t number, struct format format)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct value_format shown = {.letter = format.letter};
    if (format.fixed.letter)
        shown = format.fixed;
    return value_text(&(struct typed_value){.number = number, .bytes = format.size}, shown, &scope);
}

static void show_row(const struct shell *shell, uint16_t address, unsigned count,
                     struct format format)
{
    char numbers[256] = "", characters[ROW_BYTES + 1] = "";
    bool is_hex = format.letter == 'x';
    char *widest =
        number_text(shell, (INT64_C(1) << (8 * format.size - 1)) + !!format.fixed.letter, format);
    for (unsigned i = 0; i < count; i++) {
        int64_t number = 0;
        for (unsigned byte = format.size; byte-- > 0;)
            number = number << 8 | peek(shell, address + i * format.size + byte);
        char *text = number_text(shell, number, format);
        phrase_add(&(struct phrase){numbers, sizeof numbers, " "}, "%*s",
                   (int)strlen(widest) - is_hex, text + is_hex);
        free(text);
        if (is_hex && format.size == 1)
            characters[i] = (char)(number >= ' ' && number <= '~' ? number : '.');
    }
    free(widest);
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

/* /4f8.8 is four numbers of 8.8 bits. The letter keeps the count apart from the bits. */
static bool cut_format(struct shell *shell, char **text, struct format *format)
{
    if (**text != '/' || !memchr(*text, '.', strcspn(*text, " \t")))
        return shell_cut_format(shell, text, "xdutcsibhw", format);
    char *word = cut_word(text), *bits = word + 1 + strspn(word + 1, "0123456789");
    struct value_format fixed;
    if (!isalpha((unsigned char)*bits))
        bits = word + 1;
    if (!value_format_parse(bits, &fixed, &shell->error))
        return false;
    *bits = '\0';
    if (!shell_cut_format(shell, &word, "", format))
        return false;
    format->letter = 'd';
    format->size = (fixed.whole_bits + fixed.fraction_bits + 7U) / 8;
    format->fixed = fixed;
    return true;
}

bool examine(struct shell *shell, char *arguments)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct address_range range = {.first = shell->next_examined};
    struct format format;
    if (!cut_format(shell, &arguments, &format))
        return false;
    bool goes_on = *arguments == '\0' || strcmp(arguments, "+") == 0;
    if (goes_on && shell->examined_as.count == 0)
        return error_set(&shell->error, "say where to look, as in: x/16 $0200");
    if (!goes_on && !location_of_memory(arguments, &scope, &range, &shell->error))
        return false;
    if (!symbols_overlay_is_loaded(scope.symbols, range.overlay))
        return error_set(&shell->error,
                         "%.60s is in the overlay %.60s, which is not in memory; for what is there "
                         "now, give the address, $%04X",
                         arguments, symbols_overlay_name(scope.symbols, range.overlay),
                         range.first);
    if (goes_on && !format.count && !format.letter && !format.size)
        format = shell->examined_as;

    if (!format.letter)
        format.letter = 'x';
    format.size = format.size && format.letter != 'c' ? format.size : 1;
    if (format.count == 0 && strchr("si", format.letter))
        format.count = 1;
    else if (format.count == 0 && range.sized)
        format.count = (range.last - range.first + format.size) / format.size;
    else if (format.count == 0)
        format.count = format.letter == 'x' && format.size == 1 ? ROW_BYTES : 1;
    show_memory(shell, range.first, format);
    return true;
}
