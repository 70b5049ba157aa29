/* The text of the source files that a symbol file names. */
#ifndef DEBUG_SOURCES_H
#define DEBUG_SOURCES_H

#include <mathland/lynx.h>

enum { SOURCE_FILE_LIMIT = 8 << 20 };

struct sources;

struct sources *sources_new(void);
void sources_free(struct sources *sources);
bool sources_add_folder(struct sources *sources, const char *path, ml_error *error);
/* Drops what has been read, because the files may have changed. */
void sources_forget(struct sources *sources);

/* Where the file is, for the caller to free; or NULL.
 *
 * The file is looked for in the added folders, then beside the symbol file and in the folders above
 * it, then in the current one: in each, under its whole path and then with ever less of it. */
char *sources_find(const struct sources *sources, const char *symbol_path, const char *file);
/* A line, from 1, with its tabs expanded; or NULL. Valid until the next call. */
const char *sources_line(struct sources *sources, const char *symbol_path, const char *file,
                         unsigned number);

#endif
