/* Commands that search memory, and write it to a file. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATTERN = 256, LISTED_MATCHES = 100 };

struct pattern {
    uint8_t bytes[LONGEST_PATTERN];
    size_t length;
};

/* A whole range; or gdb's START and END, or START and +LENGTH, of which `second` is NULL if the
 * text has only one. `end_counts` says whether END is part of it. */
static bool read_range(struct shell *shell, const char *first, const char *second, bool end_counts,
                       struct address_range *range)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct address_range end = {0};
    struct typed_value variable;
    uint64_t length = 0;
    if (!location_of_memory(first, &scope, range, &shell->error))
        return false;
    if (location_of_variable(first, &scope, &variable) && variable.address == range->first &&
        variable.bytes > 0)
        range->last = (uint16_t)earlier(range->first + variable.bytes - 1, UINT16_MAX);
    if (!symbols_overlay_is_loaded(scope.symbols, range->overlay))
        return error_set(&shell->error, "%.60s is in the overlay %.60s, which is not in memory",
                         first, symbols_overlay_name(scope.symbols, range->overlay));
    if (!second)
        return true;
    if (*second == '+' ? !shell_count(shell, second + 1, 1, ML_RAM_SIZE - range->first, &length)
                       : !location_of_memory(second, &scope, &end, &shell->error))
        return false;
    if (*second != '+' && end.first >= range->first)
        length = (uint64_t)(end.first - range->first) + end_counts;
    range->last = (uint16_t)(range->first + length - 1);
    return length > 0 || error_set(&shell->error, "the end must come after the start");
}

static bool add_bytes(struct shell *shell, struct pattern *pattern, int64_t number, unsigned count)
{
    if (pattern->length + count > LONGEST_PATTERN)
        return error_set(&shell->error, "a pattern can have at most %d bytes", LONGEST_PATTERN);
    for (unsigned i = 0; i < count; i++)
        pattern->bytes[pattern->length++] = (uint8_t)((uint64_t)number >> 8 * i);
    return true;
}

static bool fits(int64_t number, unsigned bytes)
{
    int64_t limit = INT64_C(1) << 8 * bytes;
    return number >= -limit / 2 && number < limit;
}

/* Without a size, a number is as wide as what it names, or else as narrow as it can be. */
static bool add_number(struct shell *shell, struct pattern *pattern, const char *text,
                       unsigned size)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct typed_value value;
    if (!evaluate_number(text, &scope, &value, &shell->error))
        return false;
    if (size == 0 && value.home != HOME_NONE && !value_is_array(&value))
        size = value.bytes;
    if (size == 0)
        size = fits(value.number, 1) ? 1 : fits(value.number, 2) ? 2 : 4;
    return fits(value.number, size)
               ? add_bytes(shell, pattern, value.number, size)
               : error_set(&shell->error, "'%.60s' does not fit in %u bits", text, 8 * size);
}

static bool read_pattern(struct shell *shell, char *list, unsigned size, struct pattern *pattern)
{
    while (list) {
        list = text_trim(list);
        char *quote = *list == '"' ? strchr(list + 1, '"') : NULL;
        for (const char *at = list + 1; quote && at < quote; at++)
            if (!add_bytes(shell, pattern, (uint8_t)*at, 1))
                return false;
        list = quote ? quote + 1 : list;
        const char *item = cut_list_item(&list);
        if (quote && *item)
            return error_set(&shell->error, "expected a comma before '%.40s'", item);
        if (!quote && !add_number(shell, pattern, item, size))
            return false;
    }
    return true;
}

static bool matches(const ml_lynx *lynx, size_t address, const struct pattern *pattern)
{
    for (size_t i = 0; i < pattern->length; i++)
        if (ml_lynx_peek(lynx, (uint16_t)(address + i)) != pattern->bytes[i])
            return false;
    return true;
}

/* Takes the range off the list, if it starts with one. */
static bool cut_range(struct shell *shell, char **list, struct address_range *range)
{
    *range = (struct address_range){0, .last = UINT16_MAX};
    char *whole = *list;
    if (*whole == '"' || !strchr(whole, ','))
        return true;
    const char *first = cut_list_item(list);
    bool is_whole = strstr(first, "..") || find_lone_colon(first);
    const char *second = is_whole || !*list ? NULL : cut_list_item(list);
    if (!*list)
        return error_set(&shell->error, "give a range and what to find, as in: find 0..FFFF, 1, 2");
    return read_range(shell, first, second, true, range);
}

static bool find(struct shell *shell, char *arguments)
{
    struct format format;
    struct address_range range;
    struct pattern pattern = {.length = 0};
    if (!shell_cut_format(shell, &arguments, "bhw", &format) ||
        !cut_range(shell, &arguments, &range) ||
        !read_pattern(shell, arguments, format.size, &pattern))
        return false;
    if (pattern.length == 0)
        return error_set(&shell->error, "there is nothing to find");
    unsigned count = 0, most = format.count ? format.count : LISTED_MATCHES;
    for (size_t address = range.first; address + pattern.length <= range.last + 1U; address++)
        if (matches(shell->session->lynx, address, &pattern) && count++ < most)
            say(shell, "%s", place_words(shell, (uint16_t)address).text);
    if (count > most)
        say(shell, "Found at %u places; 'find/%u' lists them all.", count, count);
    else
        say(shell, count ? "Found at %u place%s." : "Not found.", count, plural(count));
    return true;
}

static bool write_range(struct shell *shell, const char *path, struct address_range range)
{
    size_t size = (size_t)(range.last - range.first) + 1;
    if (names_standard_output(path))
        return error_set(&shell->error, "give a file's name; 'x' shows memory");
    if (!session_allows_output(shell->session, path, "dump", &shell->error))
        return false;
    uint8_t *bytes = allocate(size, 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = ml_lynx_peek(shell->session->lynx, (uint16_t)(range.first + i));
    bool written = file_write(path, bytes, size, &shell->error);
    free(bytes);
    if (written)
        say(shell, "Saved %zu byte%s in %s.", size, plural(size), path);
    return written;
}

static char *cut_path(char **text)
{
    char *quote = strchr("\"'", **text) && **text ? strchr(*text + 1, **text) : NULL;
    char *path = *text;
    *text = quote ? quote : path;
    cut_word(text);
    return read_path(path);
}

static bool dump(struct shell *shell, char *arguments)
{
    struct address_range range;
    /* gdb's words for the same */
    if (strncmp(arguments, "binary memory ", strlen("binary memory ")) == 0)
        cut_word(&arguments);
    if (strncmp(arguments, "memory ", strlen("memory ")) == 0)
        cut_word(&arguments);
    char *path = cut_path(&arguments);
    const char *first = cut_word(&arguments);
    bool dumped =
        *first ? read_range(shell, first, *arguments ? arguments : NULL, false, &range) &&
                     write_range(shell, path, range)
               : error_set(&shell->error, "say what to write, as in: dump table.bin table:256");
    free(path);
    return dumped;
}

static const char find_details[] =
    "A range is ADDRESS:LENGTH or FIRST..LAST; or, as in gdb, FIRST, LAST or FIRST, +LENGTH.\n"
    "A single value is looked for everywhere. A value is a number or \"text\". The sizes are b, h\n"
    "and w, for 1, 2 and 4 bytes. For example: find/h 0200..BFFF, -300";

static const char dump_details[] =
    "A range is a variable, ADDRESS:LENGTH or FIRST..LAST; or, as in gdb, START END, which leaves\n"
    "out END. For example: dump table.bin table:256";

static const struct shell_command commands[] = {
    {"find", "[/COUNT SIZE] [RANGE,] VALUE[, VALUE]...", "Search memory", .run = find,
     .argument = TAKES_EXPRESSION, .details = find_details, .shortest = 4},
    {"dump", "FILE RANGE", "Write memory to a file", .run = dump, .argument = TAKES_FILE,
     .details = dump_details},
    {0},
};

const struct command_group memory_commands = {"ram", "Searching and saving memory", commands};
