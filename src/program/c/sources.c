#include "program/c/sources.h"

#include "program/symbols/compiled.h"
#include "support/os/array.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/lines.h"
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_LINE = 512,
    TAB_WIDTH = 8,
    MOST_FOLDERS_UP = 4,
    SOURCE_FILE_LIMIT = 8 * MIB,
    BYTE_ORDER_MARK_SIZE = 3,
    SECONDS_TO_LINK = 10,
    SECONDS_TO_COPY = 2,
};

static const uint64_t SECOND = 1000000000;

struct texts {
    ARRAY_OF(char *);
};

struct sources {
    struct texts folders;
    char *flags;

    char *file; /* the one asked for last, whether it was found or not */
    struct texts lines;

    /* When the file of these symbols was written. A build may have replaced it since. */
    const struct symbols *symbols;
    uint64_t linked;
};

struct sources *sources_new(const char *flags)
{
    struct sources *sources = allocate(1, sizeof *sources);
    sources->flags = flags ? allocate_text("%s", flags) : NULL;
    return sources;
}

static void free_all(struct texts *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        free(texts->items[i]);
    free(texts->items);
    *texts = (struct texts){0};
}

void sources_forget(struct sources *sources)
{
    free_all(&sources->lines);
    free(sources->file);
    sources->file = NULL;
}

void sources_free(struct sources *sources)
{
    sources_forget(sources);
    free_all(&sources->folders);
    free(sources->flags);
    free(sources);
}

bool sources_add_folder(struct sources *sources, const char *path, ml_error *error)
{
    if (file_look(path).kind != PATH_FOLDER)
        return file_error(error, path, "there is no such folder");
    *array_add(&sources->folders) = allocate_text("%s/", path);
    sources_forget(sources);
    return true;
}

static char *expand_tabs(const struct line *line)
{
    char text[LONGEST_LINE + TAB_WIDTH];
    size_t length = 0;
    for (size_t i = 0; i < line->length && length < LONGEST_LINE; i++) {
        do
            text[length++] = (char)(line->text[i] == '\t' ? ' ' : line->text[i]);
        while (line->text[i] == '\t' && length % TAB_WIDTH != 0);
    }
    return allocate_text("%.*s", (int)length, text);
}

/* A symbol file may name anything, so only a plain file of a sane size counts. */
static char *try_path(const char *folder, const char *name)
{
    char *path = allocate_text("%s%s", folder, name);
    struct file_facts facts = file_look(path);
    if (facts.kind == PATH_FILE && facts.size > 0 && facts.size <= SOURCE_FILE_LIMIT &&
        strcmp(path, "-") != 0)
        return path;
    free(path);
    return NULL;
}

static char *try_every_folder(const struct sources *sources, const char *symbol_path,
                              const char *name)
{
    char *path = NULL;
    for (size_t i = sources->folders.count; !path && i-- > 0;)
        path = try_path(sources->folders.items[i], name);
    for (int up = 0; up <= MOST_FOLDERS_UP && !path && !path_is_absolute(name); up++) {
        char *folder = allocate_text("%.*s%.*s", (int)(path_base(symbol_path) - symbol_path),
                                     symbol_path, 3 * up, "../../../../");
        path = try_path(folder, name);
        free(folder);
    }
    return path ? path : try_path("", name);
}

char *sources_find(const struct sources *sources, const char *symbol_path, const char *file)
{
    for (;; file++) {
        char *path = try_every_folder(sources, symbol_path, file);
        file = strpbrk(file, "/\\");
        if (path || !file)
            return path;
    }
}

static void read_lines(struct sources *sources, const char *path)
{
    struct line_reader *reader = lines_open(path, LONGEST_LINE, NULL);
    if (!reader)
        return;
    struct line line;
    for (enum line_result result;
         (result = lines_next(reader, &line, NULL)) != LINE_END && result != LINE_FAILED;)
        *array_add(&sources->lines) = expand_tabs(&line);
    lines_close(reader);
}

const char *sources_line(struct sources *sources, const char *symbol_path, const char *file,
                         unsigned number)
{
    if (!sources->file || strcmp(sources->file, file) != 0) {
        sources_forget(sources);
        sources->file = allocate_text("%s", file);
        char *path = sources_find(sources, symbol_path, file);
        if (path)
            read_lines(sources, path);
        free(path);
    }
    return number >= 1 && number <= sources->lines.count ? sources->lines.items[number - 1] : NULL;
}

/* The program */

struct source_reading {
    const struct sources *sources;
    uint32_t compiled; /* the latest time of any file that the compiler read or made */
    uint64_t copied;   /* when the project was given other times than it was built with; or 0 */
    json_t *commands;
    char *commands_fault;
};

/* With plain line feeds, of which *endings gets the number. */
static char *read_text(const char *path, size_t *length, size_t *endings)
{
    struct line_reader *reader = lines_open(path, SOURCE_FILE_LIMIT, NULL);
    if (!reader)
        return NULL;
    ARRAY(char) text = {0};
    *endings = 0;
    for (struct line line; lines_next(reader, &line, NULL) == LINE_READ; *endings += line.ended) {
        char *end = array_extend(&text, line.length + 1);
        memcpy(end, line.text, line.length);
        end[line.length] = '\n';
        text.count -= !line.ended;
    }
    lines_close(reader);
    *length = text.count;
    *array_add(&text) = '\0';
    return text.items;
}

/* The debug file has each source's size and time, and no checksum. So an edit that keeps the size
 * shows only in the time, which a copy changes too. */

static bool has_kept_time(const struct compiled_file *file, uint64_t written)
{
    bool is_rounded = written % (2 * SECOND) == 0; /* as by a zip file or a FAT volume */
    return llabs((int64_t)(written / SECOND) - file->written) <= (is_rounded ? 2 : 0);
}

/* A checkout writes all of a project's sources at once, which no edit does. Otherwise 0. */
static uint64_t time_of_checkout(const struct sources *sources)
{
    uint64_t first = UINT64_MAX, last = 0;
    size_t count = 0;
    const struct compiled_module *module;
    for (size_t i = 0; (module = symbols_compiled_module(sources->symbols, i)); i++) {
        for (const struct compiled_file *file = module->files.items;
             file < module->files.items + module->files.count; file++) {
            const char *dot = strrchr(file->path, '.');
            bool is_own_header = dot && strcmp(dot, ".h") == 0 && !path_is_absolute(file->path);
            char *path = is_own_header || file->path == module->source
                             ? sources_find(sources, symbols_path(sources->symbols), file->path)
                             : NULL;
            if (!path)
                continue;
            uint64_t written = file_look(path).written;
            free(path);
            if (has_kept_time(file, written))
                return 0;
            first = written < first ? written : first;
            last = written > last ? written : last;
            count++;
        }
    }
    return count > 1 && last - first <= SECONDS_TO_COPY * SECOND ? last : 0;
}

static uint64_t time_of_copy(const struct source_reading *reading)
{
    uint64_t linked = reading->sources->linked, checked_out = time_of_checkout(reading->sources);
    int64_t delay = (int64_t)(linked / SECOND) - reading->compiled;
    bool is_original = delay >= -SECONDS_TO_COPY && delay <= SECONDS_TO_LINK;
    return is_original || checked_out > linked ? checked_out : linked;
}

static bool was_edited(const struct source_reading *reading, const struct compiled_file *file,
                       uint64_t written)
{
    if (reading->copied)
        return !has_kept_time(file, written) &&
               written > reading->copied + SECONDS_TO_COPY * SECOND;
    return written > reading->sources->linked ||
           (!has_kept_time(file, written) && written / SECOND < reading->compiled);
}

static char *read_source(void *context, const struct compiled_file *file, const char **why_not)
{
    const struct source_reading *reading = context;
    char *path =
        sources_find(reading->sources, symbols_path(reading->sources->symbols), file->path);
    size_t length, endings;
    char *text = path ? read_text(path, &length, &endings) : NULL;
    struct file_facts facts = text ? file_look(path) : (struct file_facts){0};
    free(path);
    if (!text)
        return NULL;
    /* Other line ends, or another encoding, account for a new size and a new time. */
    size_t forms[] = {length, length + endings, length + BYTE_ORDER_MARK_SIZE,
                      length + endings + BYTE_ORDER_MARK_SIZE};
    bool is_same = facts.size == file->size && !was_edited(reading, file, facts.written);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        is_same |= facts.size != file->size && forms[i] == file->size;
    if (is_same)
        return text;
    free(text);
    *why_not = facts.size != file->size
                   ? "has changed since the cart was built"
                   : "has changed, to go by its time (if not, touch the debug file)";
    return NULL;
}

static struct c_flags find_flags(void *context, struct pool *pool, const char *source)
{
    const struct source_reading *reading = context;
    if (reading->sources->flags)
        return c_flags_from_text(pool, reading->sources->flags);
    if (reading->commands_fault)
        return (struct c_flags){.why_unknown = pool_text(pool, "%s", reading->commands_fault)};
    if (!reading->commands)
        return (struct c_flags){0};
    char *path = sources_find(reading->sources, symbols_path(reading->sources->symbols), source);
    struct c_flags flags = c_flags_from_commands(pool, reading->commands, path, source);
    free(path);
    return flags;
}

static void read_commands(struct source_reading *reading)
{
    const char *symbol_path = symbols_path(reading->sources->symbols);
    char *path = sources_find(reading->sources, symbol_path, "compile_commands.json");
    if (!path)
        path = sources_find(reading->sources, symbol_path, "build/compile_commands.json");
    size_t length, endings;
    char *text = path ? read_text(path, &length, &endings) : NULL;
    json_error_t fault;
    if (text && !(reading->commands = json_loads(text, 0, &fault)))
        reading->commands_fault =
            allocate_text("compile_commands.json is not JSON at line %d", fault.line);
    free(text);
    free(path);
}

struct c_program *sources_read_program(struct sources *sources, const struct symbols *symbols)
{
    struct source_reading reading = {.sources = sources};
    const struct compiled_module *module;
    for (size_t i = 0; (module = symbols_compiled_module(symbols, i)); i++)
        for (size_t j = 0; j < module->files.count; j++)
            if (module->files.items[j].written > reading.compiled)
                reading.compiled = module->files.items[j].written;
    bool has_c = symbols_compiled_module(symbols, 0) != NULL;
    if (has_c && symbols != sources->symbols)
        sources->linked = file_look(symbols_path(symbols)).written;
    sources->symbols = symbols;
    reading.copied = has_c ? time_of_copy(&reading) : 0;
    if (has_c && !sources->flags)
        read_commands(&reading);
    struct c_program *program =
        c_program_read(&(struct c_sources){symbols, read_source, find_flags, &reading});
    json_decref(reading.commands);
    free(reading.commands_fault);
    return program;
}
