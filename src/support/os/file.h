/* Whole files, read with a limit on size and written so that a failure loses nothing.
 * Every error message starts with the file's name. */
#ifndef OS_FILE_H
#define OS_FILE_H

#include "core/base/compiler.h"
#include <mathland/lynx.h>
#include <stdio.h>

enum { KIB = 1024, MIB = 1024 * 1024 };
enum { STANDARD_INPUT = 0 }; /* its descriptor */

struct bytes {
    uint8_t *data; /* followed by a zero byte; the caller frees it */
    size_t size;
};

/* The path, or "standard input" for "-". */
const char *file_name(const char *path);
/* Sets "NAME: message", shortening a long name so that the message fits. Always false. */
bool file_error(ml_error *error, const char *path, const char *format, ...) PRINTF_LIKE(3, 4);
/* Puts "NAME: " before the message that `error` already holds. Always false. */
bool file_blame(ml_error *error, const char *path);

enum path_kind { PATH_MISSING, PATH_UNREACHABLE, PATH_FILE, PATH_FOLDER, PATH_DEVICE };

/* What a path leads to, with links followed. */
struct file_facts {
    enum path_kind kind;
    int cause; /* an errno, if it is missing or unreachable */
    uint64_t size;
    uint64_t written;      /* in nanoseconds since 1970 */
    uint64_t stamp;        /* changes when the file is written or replaced; 0 if there is none */
    uint64_t volume, node; /* together they identify the file */
};

struct file_facts file_look(const char *path);
/* Also true for a link that leads nowhere. */
bool file_exists(const char *path);
/* Whether both name one file, or would if it were written. */
bool file_is_same(const char *path, const char *other);
/* Whether it is something, such as /dev/null or a pipe, that is written to and not replaced. */
bool file_is_device(const char *path);
/* Returns a descriptor for the file, or for standard input if `path` is "-"; or else -1. */
int file_open_to_read(const char *path, ml_error *error);
/* One read of up to *count bytes. *count becomes the number read, which is 0 at the end. */
bool file_read_some(int file, const char *path, void *buffer, size_t *count, ml_error *error);
/* Whether a read would return at once, after waiting up to `milliseconds`, or for ever if that is
 * negative. An interrupt ends the wait. */
bool file_wait(int file, int milliseconds);
void file_close(int file);
bool file_read(const char *path, size_t limit, struct bytes *contents, ml_error *error);

/* A file being written. Its bytes go to a temporary file that takes the place of the old one on
 * commit, keeping its permissions and any symbolic link to it. Devices, pipes and "-" (standard
 * output) cannot be replaced, so they are written directly. */
struct file_writer {
    FILE *stream; /* errors on it need no checking: commit reports them */
    const char *path;
    char *target, *temporary; /* NULL if it is written directly */
};

/* `path` must stay valid until the commit or discard. */
bool file_writer_open(struct file_writer *writer, const char *path, ml_error *error);
/* Both close the stream. If the old file cannot be replaced, as while a spreadsheet holds it open
 * on Windows, the commit fails, and says under which name it has kept the new one. Discarding a
 * closed or zeroed writer does nothing. */
bool file_writer_commit(struct file_writer *writer, ml_error *error);
void file_writer_discard(struct file_writer *writer);
/* Discards, and explains `cause`, an errno. Always false. */
bool file_writer_fail(struct file_writer *writer, int cause, ml_error *error);

/* Finds out early whether a file could be written, without touching it. */
bool file_check_writable(const char *path, ml_error *error);
bool file_write(const char *path, const void *data, size_t size, ml_error *error);

/* Calls `visit` with the name of each entry, in no order. */
void folder_list(const char *path, void (*visit)(void *context, const char *name), void *context);
/* Makes the folders that `path` lies in, for the user alone. Writing the file shows any failure. */
void folder_make_for(const char *path);
/* Waits until no other Mathland holds the lock for the folder that `path` lies in. Where the system
 * has no locks it returns -1 at once, which folder_unlock also takes. */
int folder_lock(const char *path);
void folder_unlock(int lock);
/* Makes it the current folder. */
bool folder_change(const char *path, ml_error *error);

bool path_is_absolute(const char *path);
/* An absolute path to the same place, without "." and ".." where it can be, for the caller to free.
 */
char *path_absolute(const char *path);
/* The part after the last slash, or on Windows after the last slash of either kind. */
const char *path_base(const char *path);
/* Whether it ends in `extension`, such as ".lnx", in any case. */
bool path_has_extension(const char *path, const char *extension);
/* "a/b.lnx" and ".sav" give "a/b.sav"; so does "a/b.lnx.gz". The caller frees the result. */
char *path_with_extension(const char *path, const char *extension);
/* "a/b.csv" and "part" give the first of "a/b.part1.csv", "a/b.part2.csv"... that no file has.
 * The caller frees the result. */
char *path_beside(const char *path, const char *label);

#endif
