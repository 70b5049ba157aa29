/* The file that keeps a cart's saved memory between runs: its bytes and nothing else.
 *
 * Progress is never lost. A save replaces only one that it follows from, which means that the cart
 * made it by playing on from there. Otherwise both are kept:
 *
 *   after going back      the former is copied to game.rewoundN.sav
 *   after a state         the former is copied to game.keptN.sav
 *   after another writer  theirs stays, and ours moves to game.conflictN.sav for good
 *
 * The first two are separate series, so that no amount of rewinding costs a state's former save. */
#ifndef SESSION_SAVE_FILE_H
#define SESSION_SAVE_FILE_H

#include <mathland/lynx.h>

struct save_file;

/* Reads a file of exactly `size` bytes into `memory`. `remedy` goes with a wrong size. */
bool save_read(const char *path, uint8_t *memory, size_t size, const char *remedy, ml_error *error);

/* Follows the console's saved memory, which holds the file's bytes if there is a file. */
struct save_file *save_file_new(const char *path, ml_lynx *lynx);
void save_file_free(struct save_file *file);
const char *save_file_path(const struct save_file *file);

/* Call this often, and always before the console runs on from an earlier time. */
void save_file_follow(struct save_file *file);
/* Whether the cart has changed the memory since it was written, or since time last jumped. */
bool save_file_has_progress(const struct save_file *file);
/* Whether save_file_write has anything to do. */
bool save_file_is_behind(const struct save_file *file);
/* If that replaces a save that the new one does not follow from, *kept becomes the path of its
 * copy, for the caller to free. */
bool save_file_write(struct save_file *file, char **kept, ml_error *error);

/* The console is about to go back. The file goes back with it, which can undo an erasure. */
void save_file_go_back(struct save_file *file);
/* The memory has been filled from elsewhere. A state's memory replaces the file only if the cart
 * goes on to change it; a save that the user has chosen does so `at_once`. */
void save_file_start_over(struct save_file *file, bool at_once);

#endif
