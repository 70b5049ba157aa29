/* The file that keeps a cart's saved memory between runs: its bytes and nothing else. */
#ifndef SESSION_SAVE_FILE_H
#define SESSION_SAVE_FILE_H

#include <mathland/lynx.h>

struct save_file;

/* Reads a file of exactly `size` bytes into `memory`. `remedy` goes with a wrong size. */
bool save_read(const char *path, uint8_t *memory, size_t size, const char *remedy, ml_error *error);

/* Follows `memory`, which holds the file's bytes if there is a file. */
struct save_file *save_file_new(const char *path, const uint8_t *memory, size_t size);
void save_file_free(struct save_file *file);

/* Writes the file if the memory has changed. If another writer has changed the file meanwhile,
 * that is left alone, and this save moves to a new name beside it for good. */
bool save_file_update(struct save_file *file, ml_error *error);
/* Takes the memory's present bytes as needing no save. */
void save_file_settle(struct save_file *file);
const char *save_file_path(const struct save_file *file);

#endif
