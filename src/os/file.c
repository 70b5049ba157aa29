#include "os/file.h"

#include "base/error.h"
#include "os/memory.h"
#include "os/terminal.h"
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const char *file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool file_error(ml_error *error, const char *path, const char *format, ...)
{
    enum { SHORTEST_NAME = 40, PUNCTUATION = sizeof "...: " };
    ml_error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);

    const char *name = file_name(path);
    size_t length = strlen(name), taken = strlen(cause.message) + PUNCTUATION;
    size_t room = SHORTEST_NAME;
    if (taken + room < sizeof cause.message)
        room = sizeof cause.message - taken;
    if (length <= room)
        return error_set(error, "%s: %s", name, cause.message);

    const char *tail = name + length - room;
    while ((*tail & 0xC0) == 0x80) /* inside a UTF-8 character */
        tail++;
    return error_set(error, "...%s: %s", tail, cause.message);
}

bool file_blame(ml_error *error, const char *path)
{
    return error && file_error(error, path, "%s", error->message);
}

bool file_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool file_is_device(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

int file_open_to_read(const char *path, ml_error *error)
{
    int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY);
    if (file < 0) {
        if (errno == ENOENT)
            file_error(error, path, "no such file; check the name and the folder");
        else
            file_error(error, path, "cannot open: %s", strerror(errno));
        return -1;
    }
    struct stat status;
    if (fstat(file, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(file);
        file_error(error, path, "is a folder; name a file in it");
        return -1;
    }
    return file;
}

bool file_read_some(int file, const char *path, void *buffer, size_t *count, ml_error *error)
{
    ssize_t got;
    do
        got = read(file, buffer, *count);
    while (got < 0 && errno == EINTR && !interrupt_pending());
    *count = got < 0 ? 0 : (size_t)got;
    return got >= 0 || file_error(error, path, "cannot read: %s", strerror(errno));
}

static bool too_large(const char *path, size_t limit, ml_error *error)
{
    size_t unit = limit % MIB == 0 ? MIB : limit % KIB == 0 ? KIB : 1;
    return file_error(error, path,
                      "too large: the limit is %zu %s; check that it is the right file",
                      limit / unit,
                      unit == MIB   ? "MiB"
                      : unit == KIB ? "KiB"
                                    : "bytes");
}

static bool read_to_end(int file, const char *path, size_t limit, struct bytes *contents,
                        ml_error *error)
{
    size_t capacity = 16 * KIB;
    struct stat status;
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode)) {
        if ((uint64_t)status.st_size > limit)
            return too_large(path, limit, error);
        capacity = (size_t)status.st_size + 1;
    }
    contents->data = allocate(capacity, 1);
    for (;;) {
        if (contents->size > limit)
            return too_large(path, limit, error);
        if (contents->size == capacity) {
            capacity = capacity > limit / 2 ? limit + 1 : capacity * 2;
            contents->data = reallocate(contents->data, capacity, 1);
        }
        size_t count = capacity - contents->size;
        if (!file_read_some(file, path, contents->data + contents->size, &count, error))
            return false;
        if (count == 0) {
            contents->data[contents->size] = 0;
            return true;
        }
        contents->size += count;
    }
}

bool file_read(const char *path, size_t limit, struct bytes *contents, ml_error *error)
{
    *contents = (struct bytes){0};
    int file = file_open_to_read(path, error);
    if (file < 0)
        return false;
    bool ok = read_to_end(file, path, limit, contents, error);
    close(file);
    if (!ok) {
        free(contents->data);
        *contents = (struct bytes){0};
    }
    return ok;
}

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_with_extension(const char *path, const char *extension)
{
    const char *base = path_base(path), *end = base + strlen(base);
    if (end - base > 3 && strcasecmp(end - 3, ".gz") == 0)
        end -= 3;
    const char *dot = end;
    while (dot > base && *--dot != '.')
        continue;
    return allocate_text("%.*s%s", (int)((dot > base ? dot : end) - path), path, extension);
}
