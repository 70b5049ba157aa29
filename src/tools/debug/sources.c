#include "tools/debug/sources.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/lines.h"
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 512, TAB_WIDTH = 8, MOST_FOLDERS_UP = 4 };

struct sources {
    char **folders;
    size_t folder_count;

    char *file; /* the one asked for last, whether it was found or not */
    char **lines;
    size_t line_count;
};

struct sources *sources_new(void)
{
    return allocate(1, sizeof(struct sources));
}

static void free_all(char **texts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(texts[i]);
    free(texts);
}

void sources_forget(struct sources *sources)
{
    free_all(sources->lines, sources->line_count);
    free(sources->file);
    sources->file = NULL;
    sources->lines = NULL;
    sources->line_count = 0;
}

void sources_free(struct sources *sources)
{
    sources_forget(sources);
    free_all(sources->folders, sources->folder_count);
    free(sources);
}

bool sources_add_folder(struct sources *sources, const char *path, ml_error *error)
{
    if (file_look(path).kind != PATH_FOLDER)
        return file_error(error, path, "there is no such folder");
    sources->folders = reallocate(sources->folders, sources->folder_count + 1, sizeof(char *));
    sources->folders[sources->folder_count++] = allocate_text("%s/", path);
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
    for (size_t i = sources->folder_count; !path && i-- > 0;)
        path = try_path(sources->folders[i], name);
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
    size_t capacity = 0;
    struct line line;
    for (enum line_result result;
         (result = lines_next(reader, &line, NULL)) != LINE_END && result != LINE_FAILED;) {
        if (sources->line_count == capacity) {
            capacity = 2 * capacity + 256;
            sources->lines = reallocate(sources->lines, capacity, sizeof(char *));
        }
        sources->lines[sources->line_count++] = expand_tabs(&line);
    }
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
    return number >= 1 && number <= sources->line_count ? sources->lines[number - 1] : NULL;
}
