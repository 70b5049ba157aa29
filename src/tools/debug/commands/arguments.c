/* Reading a command's arguments. */
#include "tools/debug/commands/commands.h"

#include "support/os/memory.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t"

size_t next_word(const char **list, const char **word)
{
    *word = *list + strspn(*list, BLANKS);
    size_t length = strcspn(*word, BLANKS);
    *list = *word + length;
    return length;
}

char *cut_word(char **text)
{
    char *word = *text, *end = word + strcspn(word, BLANKS);
    *text = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

char *cut_at_keyword(char *text, const char *keyword)
{
    size_t length = strlen(keyword);
    for (char *at = text; (at = strstr(at, keyword)); at++) {
        if ((at == text || strchr(BLANKS, at[-1])) && strchr(BLANKS "(", at[length])) {
            *at = '\0';
            text_trim(text);
            return text_trim(at + length);
        }
    }
    return NULL;
}

int find_keyword(const char *list, const char *word)
{
    const char *item;
    size_t length;
    for (int index = 0; (length = next_word(&list, &item)) > 0; index++)
        if (strlen(word) == length && strncasecmp(item, word, length) == 0)
            return index;
    return -1;
}

char *read_path(const char *text)
{
    size_t length = strlen(text);
    const char *home = getenv("HOME");
    if (length >= 2 && strchr("\"'", text[0]) && text[length - 1] == text[0])
        return allocate_text("%.*s", (int)length - 2, text + 1);
    if (home && strncmp(text, "~/", 2) == 0)
        return allocate_text("%s%s", home, text + 1);
    return allocate_text("%s", text);
}

bool shell_cut_format(struct shell *shell, char **text, const char *letters, struct format *format)
{
    static const char sizes[] = "bhw";
    *format = (struct format){0};
    if (**text != '/')
        return true;
    const char *word = cut_word(text), *at = word + 1;
    for (; *at >= '0' && *at <= '9' && format->count <= ML_RAM_SIZE; at++)
        format->count = 10 * format->count + (unsigned)(*at - '0');
    if (format->count > ML_RAM_SIZE || (format->count == 0 && at > word + 1))
        return error_set(&shell->error, "a format's count must be from 1 to %d", ML_RAM_SIZE);
    for (; *at; at++) {
        if (!strchr(letters, *at))
            return error_set(&shell->error, "the format '%.20s' may only have the letters %s", word,
                             letters);
        if (strchr(sizes, *at))
            format->size = 1U << (strchr(sizes, *at) - sizes);
        else
            format->letter = *at;
    }
    return true;
}

bool shell_number(struct shell *shell, const char *text, int64_t *number)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct typed_value value;
    if (!evaluate_number(text, &scope, &value, &shell->error))
        return false;
    *number = value.number;
    return true;
}

bool shell_count(struct shell *shell, const char *text, int64_t smallest, int64_t largest,
                 uint64_t *count)
{
    int64_t number;
    if (*text == '\0')
        return true;
    if (!shell_number(shell, text, &number))
        return false;
    if (number < smallest || number > largest)
        return error_set(&shell->error, "'%.60s' is not a number from %" PRId64 " to %" PRId64,
                         text, smallest, largest);
    *count = (uint64_t)number;
    return true;
}

/* By its label if that leads back to it, so that a breakpoint there follows the label. */
static char *spell_address(const struct shell *shell, uint16_t address)
{
    char place[SYMBOL_PLACE_SIZE];
    struct scope scope = debugger_scope(shell->debugger);
    struct address_range range;
    symbols_place(shell->session->symbols, address, place, sizeof place);
    if (location_of_code(place, &scope, &range, NULL) && range.first == address)
        return allocate_text("%s", place);
    return allocate_text("$%04X", address);
}

static struct stack_frame_view selected_frame(const struct shell *shell)
{
    struct stack_frame_view frame = {0};
    view_stack_frame(shell->debugger, debugger_scope(shell->debugger).frame, &frame);
    return frame;
}

bool shell_current_line(const struct shell *shell, struct source_line *line)
{
    const struct symbols *symbols = shell->session->symbols;
    uint16_t main_address;
    struct stack_frame_view frame = selected_frame(shell);
    return symbols_line_at(symbols_view(symbols, frame.overlay), frame.address, line) ||
           (symbols_find(symbols, "main", &main_address) &&
            symbols_line_at(symbols, main_address, line));
}

char *shell_spell_location(const struct shell *shell, const char *text)
{
    struct source_line line;
    if (text[0] == '\0')
        return spell_address(shell, selected_frame(shell).address);
    if (text[0] == ':' && shell->listed_file)
        return allocate_text("%s%s", shell->listed_file, text);
    if (text[0] == ':' && shell_current_line(shell, &line))
        return allocate_text("%s%s", line.file, text);
    return allocate_text("%s", text);
}

bool shell_locate(struct shell *shell, const char *text, struct code_place *place)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct address_range range;
    char *location = shell_spell_location(shell, text);
    bool found = location_of_code(location, &scope, &range, &shell->error);
    free(location);
    if (found)
        *place = (struct code_place){range.first, range.overlay};
    return found;
}
