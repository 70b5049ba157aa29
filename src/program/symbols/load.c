/* Finds a symbol file, and hands it to the reader of its format. */
#include "program/symbols/table.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/lines.h"
#include "support/text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = MIB, QUOTE_SIZE = 41 }; /* ld65 lists all of a symbol's uses on one line */

static bool refuse_line(const struct symbols *symbols, unsigned long number, const char *quote,
                        bool is_ld65, ml_error *error)
{
    return file_error(error, symbols_path(symbols), "line %lu: \"%s\" is not %s", number, quote,
                      is_ld65 ? "a whole record of ld65's; link the program again"
                              : "a label; give a symbol file from ld65 (-Ln or --dbgfile), "
                                "lyxass (-s), mads (-t) or llvm-mos");
}

static bool read_lines(struct symbols *symbols, struct line_reader *lines,
                       struct ld65_reader **ld65, ml_error *error)
{
    struct label_reader labels = {.symbols = symbols};
    struct line line;
    enum line_result result;
    while ((result = lines_next(lines, &line, error)) == LINE_READ && !symbols->too_many) {
        char quote[QUOTE_SIZE];
        text_safe_bytes(quote, sizeof quote, line.text, line.length);
        if (strlen(line.text) != line.length)
            return refuse_line(symbols, line.number, quote, *ld65 != NULL, error);
        char *text = text_trim(line.text);
        if (*text == '\0' || strcmp(text, "\x1A") == 0) /* DOS ends a text file with Ctrl-Z */
            continue;
        if (!*ld65 && symbols->entries.count == 0 && ld65_is_first_line(text))
            *ld65 = ld65_reader_new(symbols);
        bool read = *ld65 ? ld65_read_line(*ld65, text) : label_read_line(&labels, text);
        if (!read && !symbols->too_many)
            return refuse_line(symbols, line.number, quote, *ld65 != NULL, error);
    }
    return result == LINE_END || symbols->too_many;
}

static bool read_text(struct symbols *symbols, const void *data, size_t size, ml_error *error)
{
    struct line_reader *lines = lines_from_memory(symbols_path(symbols), data, size, LONGEST_LINE);
    struct ld65_reader *ld65 = NULL;
    bool read = read_lines(symbols, lines, &ld65, error);
    if (read && ld65 && !symbols->too_many && !ld65_finish(ld65))
        read = file_error(error, symbols_path(symbols),
                          "records are missing, so the file is cut short or damaged; link the "
                          "program again");
    ld65_reader_free(ld65);
    lines_close(lines);
    return read;
}

static bool read_any(struct symbols *symbols, const void *data, size_t size, const char *path,
                     ml_error *error)
{
    symbols->paths[0] = symbols_keep(symbols, allocate_text("%s", path));
    bool read = symbols_is_elf(data, size) ? symbols_read_elf(symbols, data, size, error)
                                           : read_text(symbols, data, size, error);
    return read && (!symbols->too_many ||
                    file_error(error, path, "more than %d symbols or lines, which is the limit",
                               SYMBOL_RECORD_LIMIT));
}

struct symbols *symbols_parse(const struct address_space *space, const void *data, size_t size,
                              const char *path, ml_error *error)
{
    struct symbols *symbols = symbols_new(space);
    bool read = read_any(symbols, data, size, path, error);
    if (read && symbols->entries.count == 0 && symbols->ranges.count == 0)
        read = file_error(error, path, "there are no symbols in it; with cc65, compile with -g");
    if (!read) {
        symbols_free(symbols);
        return NULL;
    }
    symbols_index_names(symbols);
    if (symbols->segments.count == 0 && !symbols_are_wide(symbols))
        symbols_infer_segments(symbols);
    return symbols;
}

struct symbols *symbols_load_in(const struct address_space *space, const char *path,
                                ml_error *error)
{
    if (!path)
        return symbols_new(space);
    struct bytes contents;
    if (!file_read(path, SYMBOL_FILE_LIMIT, &contents, error))
        return NULL;
    struct symbols *symbols = symbols_parse(space, contents.data, contents.size, path, error);
    free(contents.data);
    return symbols;
}

/* The richest format first. */
static const char *const extensions[] = {".dbg", ".elf", ".lbl",    ".sym",
                                         ".lab", ".equ", ".cpu.sym"};
enum { SPELLINGS = 3 }; /* game.dbg, game.lnx.dbg and game.DBG */

static char *spell_beside(const char *cart_path, const char *extension, size_t spelling)
{
    char upper[sizeof ".cpu.sym"] = "";
    for (size_t i = 0; extension[i]; i++)
        upper[i] = (char)toupper((unsigned char)extension[i]);
    return spelling == 1 ? allocate_text("%s%s", cart_path, extension)
                         : path_with_extension(cart_path, spelling ? upper : extension);
}

char *symbols_path_beside(const char *cart_path, size_t index)
{
    return index < SPELLINGS * COUNT_OF(extensions)
               ? spell_beside(cart_path, extensions[index / SPELLINGS], index % SPELLINGS)
               : NULL;
}

/* The caller frees the result, which is NULL if there is no such file. */
static char *find_beside(const char *cart_path, const char *extension)
{
    for (size_t spelling = 0; spelling < SPELLINGS; spelling++) {
        char *path = spell_beside(cart_path, extension, spelling);
        if (file_exists(path) && !file_is_same(path, cart_path))
            return path;
        free(path);
    }
    return NULL;
}

/* ld65 names the routines of a library built without -g only in its label file. */
static void add_label_file(struct symbols *symbols, const char *extension)
{
    char *path = find_beside(symbols_path(symbols), extension);
    struct symbols *labels = path ? symbols_load_in(NULL, path, NULL) : NULL;
    if (labels && symbols_fill_gaps(symbols, labels)) {
        symbols->paths[symbols->paths[1] ? 2 : 1] = symbols_keep(symbols, path);
    } else {
        free(path);
    }
    symbols_free(labels);
}

struct symbols *symbols_load(const char *path, ml_error *error)
{
    struct symbols *symbols = symbols_load_in(NULL, path, error);
    if (symbols && symbols->ranges.count > 0) {
        add_label_file(symbols, ".lbl");
        add_label_file(symbols, ".sym");
    }
    return symbols;
}

char *symbols_find_beside(const char *cart_path)
{
    char *path = NULL;
    for (size_t i = 0; i < COUNT_OF(extensions) && !path; i++)
        path = find_beside(cart_path, extensions[i]);
    return path;
}

bool symbols_load_beside(const char *cart_path, struct symbols **symbols, ml_error *error)
{
    char *path = symbols_find_beside(cart_path);
    *symbols = path ? symbols_load(path, error) : NULL;
    bool failed = path && !*symbols;
    free(path);
    return !failed;
}
