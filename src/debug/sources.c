#include "debug/sources.h"

#include "os/file.h"
#include "os/memory.h"
#include "text/lines.h"
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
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

/* A symbol file may name anything, so only a plain file of a sane size is opened. */
static bool read_source(struct sources *sources, const char *folder, const char *name)
{
    char *path = allocate_text("%s%s", folder, name);
    struct stat status;
    bool usable = stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 &&
                  status.st_size <= SOURCE_FILE_LIMIT && strcmp(path, "-") != 0;
    struct line_reader *reader = usable ? lines_open(path, LONGEST_LINE, NULL) : NULL;
    size_t capacity = 0;
    struct line line;
    for (enum line_result result; reader &&
                                  (result = lines_next(reader, &line, NULL)) != LINE_END &&
                                  result != LINE_FAILED;) {
        if (sources->line_count == capacity) {
            capacity = 2 * capacity + 256;
            sources->lines = reallocate(sources->lines, capacity, sizeof(char *));
        }
        sources->lines[sources->line_count++] = expand_tabs(&line);
    }
    if (reader)
        lines_close(reader);
    free(path);
    return reader != NULL;
}

static bool read_from_any_folder(struct sources *sources, const char *symbol_path, const char *name)
{
    for (size_t i = sources->folder_count; i-- > 0;)
        if (read_source(sources, sources->folders[i], name))
            return true;
    bool found = false;
    for (int up = 0; up <= MOST_FOLDERS_UP && !found && name[0] != '/'; up++) {
        char *folder = allocate_text("%.*s%.*s", (int)(path_base(symbol_path) - symbol_path),
                                     symbol_path, 3 * up, "../../../../");
        found = read_source(sources, folder, name);
        free(folder);
    }
    return found || read_source(sources, "", name);
}

const char *sources_line(struct sources *sources, const char *symbol_path, const char *file,
                         unsigned number)
{
    if (!sources->file || strcmp(sources->file, file) != 0) {
        sources_forget(sources);
        sources->file = allocate_text("%s", file);
        for (const char *tail = file; tail && !read_from_any_folder(sources, symbol_path, tail);)
            tail = strchr(tail, '/') ? strchr(tail, '/') + 1 : NULL;
    }
    return number >= 1 && number <= sources->line_count ? sources->lines[number - 1] : NULL;
}
