/* The table of source lines. */
#include "program/symbols/table.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/text/text.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATH = 4096 };

void symbols_add_file(struct symbols *symbols, const char *path)
{
    char safe[LONGEST_PATH];
    char *copy = allocate_text("%s", path);
    for (char *at = copy; (at = strchr(at, '\\'));)
        *at = '/';
    const char **file = symbols_append(symbols, &symbols->files);
    if (file)
        *file = symbols_keep(symbols, allocate_text("%s", text_safe(safe, sizeof safe, copy)));
    free(copy);
}

/* The better line comes first: C before assembly, and a loop's body before the loop. */
static int compare_ranges(const void *left, const void *right)
{
    const struct line_range *a = left, *b = right;
    int64_t longer = (int64_t)(a->end - a->start) - (b->end - b->start);
    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    if (longer)
        return (int)longer;
    return a->file != b->file ? (int)a->file - (int)b->file : (int)a->number - (int)b->number;
}

/* Follows `skip` to the first address from here on that has no line yet, shortening the path. */
static uint32_t first_free(uint32_t *skip, uint32_t address)
{
    while (skip[address] != address)
        address = skip[address] = skip[skip[address]];
    return address;
}

static const char *file_of(const struct symbols *symbols, const struct line_range *range)
{
    return symbols->files.items[range->file];
}

const struct line_map *overlay_lines(const struct symbols *symbols, unsigned overlay)
{
    return overlay ? &segment_of(symbols, overlay)->lines : &symbols->lines;
}

static void list_file(struct symbols *symbols, const struct line_range *range, bool *listed)
{
    if (!listed[range->file])
        *array_add(&symbols->code_files) = file_of(symbols, range);
    listed[range->file] = true;
}

/* Gives each address the best of the overlay's lines, and lists the files that get one. */
static void map_lines(struct symbols *symbols, unsigned overlay, bool *listed)
{
    const struct line_range *ranges = symbols->ranges.items;
    struct segment *segment = segment_of(symbols, overlay);
    struct line_map *map = segment ? &segment->lines : &symbols->lines;
    map->start = segment ? segment->start : 0;
    map->end = segment ? segment->end : ML_RAM_SIZE;
    uint32_t size = map->end - map->start, *skip = allocate(size + 1, sizeof *skip);
    map->line = symbols_keep(symbols, allocate(size, sizeof *map->line));
    for (uint32_t at = 0; at <= size; at++)
        skip[at] = at;
    for (uint32_t i = 0; size > 0 && i < symbols->ranges.count; i++) {
        if (ranges[i].overlay != overlay)
            continue;
        for (uint32_t at = ranges[i].start - map->start;
             (at = first_free(skip, at)) < ranges[i].end - map->start;) {
            map->line[at] = i + 1;
            skip[at] = at + 1;
        }
    }
    free(skip);
    for (uint32_t at = 0; at < size; at++) {
        const struct line_range *range = map->line[at] ? &ranges[map->line[at] - 1] : NULL;
        if (range)
            list_file(symbols, range, listed);
    }
    /* A macro's lines yield to the line that uses it, but can be stopped at. cc65's are no use. */
    for (const struct line_range *at = ranges; at < ranges + symbols->ranges.count; at++)
        if (at->overlay == overlay &&
            ranges[map->line[at->start - map->start] - 1].kind != SOURCE_C)
            list_file(symbols, at, listed);
}

void symbols_index_lines(struct symbols *symbols)
{
    if (symbols->ranges.count == 0)
        return;
    qsort(symbols->ranges.items, symbols->ranges.count, sizeof(struct line_range), compare_ranges);
    bool *listed = allocate(symbols->files.count, sizeof *listed);
    for (unsigned overlay = 0; overlay <= symbols->segments.count; overlay++)
        if (overlay == overlay_of(symbols, overlay))
            map_lines(symbols, overlay, listed);
    free(listed);
}

const char *symbols_source_file(const struct symbols *symbols, size_t index)
{
    bool exists = symbols && index < symbols->code_files.count;
    return exists ? ((const char **)symbols->code_files.items)[index] : NULL;
}

bool symbols_have_c_lines(const struct symbols *symbols)
{
    return symbols && symbols->ranges.count > 0 && symbols->ranges.items->kind == SOURCE_C;
}

static struct source_line line_of(const struct symbols *symbols, const struct line_range *range,
                                  uint32_t start)
{
    return (struct source_line){file_of(symbols, range), range->number, (uint16_t)start,
                                range->kind == SOURCE_C, range->overlay};
}

bool symbols_line_at(const struct symbols *symbols, uint32_t address, struct source_line *line)
{
    if (!symbols)
        return false;
    const struct line_map *map = overlay_lines(symbols, symbols_overlay_at(symbols, address));
    uint32_t slot = address < map->end ? map->line[address - map->start] : 0, start = address;
    if (!slot)
        return false;
    while (start > map->start && map->line[start - map->start - 1] == slot)
        start--;
    *line = line_of(symbols, symbols->ranges.items + slot - 1, start);
    return true;
}

bool symbols_lines_made_code(const struct symbols *symbols, const char *file, unsigned first,
                             unsigned last)
{
    const struct line_range *ranges = symbols->ranges.items;
    for (size_t i = 0; i < symbols->ranges.count && ranges[i].kind == SOURCE_C; i++)
        if (ranges[i].number >= first && ranges[i].number <= last &&
            strcmp(file_of(symbols, &ranges[i]), file) == 0)
            return true;
    return false;
}

static bool path_ends_with(const char *path, const char *tail)
{
    size_t length = strlen(path), tail_length = strlen(tail);
    if (tail_length > length)
        return false;
    const char *end = path + length - tail_length;
    return strcmp(end, tail) == 0 && (end == path || end[-1] == '/');
}

bool symbols_find_line(const struct symbols *symbols, const char *file, unsigned number,
                       struct source_line *line, ml_error *error)
{
    if (!symbols || symbols->ranges.count == 0)
        return error_set(error, "there are no source lines; compile with -g, link with "
                                "--dbgfile, and keep the .dbg file beside the cart");
    const struct line_range *ranges = symbols->ranges.items, *best = NULL;
    const char *path = NULL;
    for (const struct line_range *at = ranges; at < ranges + symbols->ranges.count; at++) {
        const char *candidate = file_of(symbols, at);
        if (!path_ends_with(candidate, file) && !path_ends_with(file, candidate))
            continue;
        if (path && strcmp(path, candidate) != 0)
            return error_set(error, "%s could be %s or %s; give more of its path", file, path,
                             candidate);
        path = candidate;
        if (at->number >= number && (!best || at->number < best->number ||
                                     (at->number == best->number && at->start < best->start)))
            best = at;
    }
    if (!path)
        return error_set(error, "no code comes from a file named %s", file);
    if (!best)
        return error_set(error, "%s has no code at or after line %u", file, number);
    *line = line_of(symbols, best, best->start);
    return true;
}

/* Whether two pieces of a line's code are parts of one use of it. Each use of a macro has its own.
 */
static bool is_same_use(const struct symbols *symbols, enum line_kind kind,
                        const struct source_line *a, const struct source_line *b)
{
    if (kind == SOURCE_MACRO)
        return a->start == b->start && a->overlay == b->overlay;
    return symbols_function(symbols_view(symbols, a->overlay), a->start) ==
           symbols_function(symbols_view(symbols, b->overlay), b->start);
}

size_t symbols_find_lines(const struct symbols *symbols, const char *file, unsigned number,
                          struct source_line *lines, size_t capacity, ml_error *error)
{
    if (capacity == 0 || !symbols_find_line(symbols, file, number, lines, error))
        return 0;
    const struct line_range *ranges = symbols->ranges.items;
    size_t count = 1;
    for (const struct line_range *at = ranges; at < ranges + symbols->ranges.count; at++) {
        if (at->number != lines->number || strcmp(file_of(symbols, at), lines->file) != 0)
            continue;
        struct source_line line = line_of(symbols, at, at->start);
        size_t i = 0;
        while (i < count && !is_same_use(symbols, at->kind, &lines[i], &line))
            i++;
        if (i == count && count < capacity)
            lines[count++] = line;
        else if (i < count && line.start < lines[i].start)
            lines[i] = line;
    }
    return count;
}
