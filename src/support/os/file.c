#include "support/os/file.h"

#include "core/base/error.h"
#include "support/os/array.h"
#include "support/os/confinement.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include "support/os/terminal.h"
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_READ = 1024 * MIB, READ_SIZE = 16 * KIB };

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

uint64_t stamp_of(const struct file_facts *facts, uint64_t written)
{
    const uint64_t prime = 1000000007;
    return (written * prime + facts->size) * prime + facts->node;
}

static bool exists(const struct file_facts *facts)
{
    return facts->kind != PATH_MISSING && facts->kind != PATH_UNREACHABLE;
}

static bool would_be_same(const char *path, const char *other)
{
    char *a = system_follow_links(path), *b = system_follow_links(other);
    bool same = *path_base(a) && system_same_name(path_base(a), path_base(b));
    if (same) {
        char *folder_a = allocate_text("%.*s.", path_folder_length(a), a);
        char *folder_b = allocate_text("%.*s.", path_folder_length(b), b);
        struct file_facts x = file_look(folder_a), y = file_look(folder_b);
        same = exists(&x) && exists(&y) && x.volume == y.volume && x.node == y.node;
        free(folder_a);
        free(folder_b);
    }
    free(a);
    free(b);
    return same;
}

bool file_is_same(const char *path, const char *other)
{
    struct file_facts a = file_look(path), b = file_look(other);
    if (a.kind == PATH_MISSING && b.kind == PATH_MISSING)
        return would_be_same(path, other);
    return exists(&a) && a.kind == b.kind && a.volume == b.volume && a.node == b.node;
}

bool file_is_device(const char *path)
{
    return file_look(path).kind == PATH_DEVICE;
}

int file_open_to_read(const char *path, ml_error *error)
{
    if (!confinement_allows_reading(path, error))
        return -1;
    int file = strcmp(path, "-") == 0 ? dup(STANDARD_INPUT) : system_open_to_read(path);
    int cause = errno;
    struct stat status;
    bool is_folder = file < 0 ? file_look(path).kind == PATH_FOLDER
                              : fstat(file, &status) == 0 && S_ISDIR(status.st_mode);
    if (is_folder)
        file_error(error, path, "is a folder; name a file in it");
    else if (file >= 0)
        return file;
    else if (cause == ENOENT)
        file_error(error, path, "no such file; check the name and the folder");
    else
        file_error(error, path, "cannot open: %s", strerror(cause));
    file_close(file);
    return -1;
}

void file_close(int file)
{
    if (file >= 0)
        close(file);
}

bool file_read_some(int file, const char *path, void *buffer, size_t *count, ml_error *error)
{
    ssize_t got;
    do
        got = read(file, buffer, (unsigned)(*count < LARGEST_READ ? *count : LARGEST_READ));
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
    struct stat status;
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && (uint64_t)status.st_size > limit)
        return too_large(path, limit, error);
    ARRAY(uint8_t) bytes = {0};
    size_t count;
    bool ok;
    do {
        count = READ_SIZE;
        ok = file_read_some(file, path, array_extend(&bytes, READ_SIZE), &count, error);
        bytes.count -= READ_SIZE - count; /* what was not filled is still zero */
    } while (count > 0 && bytes.count <= limit);
    *contents = (struct bytes){bytes.items, bytes.count};
    return ok && (bytes.count <= limit || too_large(path, limit, error));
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
