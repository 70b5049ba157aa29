/* The text of the source files that a symbol file names. */
#ifndef C_SOURCES_H
#define C_SOURCES_H

#include "program/c/program.h"

struct sources;

/* `flags` are the compiler's. If they are NULL, those in a compile_commands.json are used, which is
 * looked for as a source is. */
struct sources *sources_new(const char *flags);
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

/* Reads the C that the symbols were made from. */
struct c_program *sources_read_program(struct sources *sources, const struct symbols *symbols);

#endif
