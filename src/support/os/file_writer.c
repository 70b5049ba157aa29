#include "support/os/file.h"

#include "support/os/confinement.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_TEMPORARY_NAMES = 1000 };

static int open_temporary(struct file_writer *writer)
{
    writer->target = system_follow_links(writer->path);
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; attempt++) {
        char *name = allocate_text("%.*s.mathland-%ld-%d", path_folder_length(writer->target),
                                   writer->target, (long)getpid(), attempt);
        int file = system_create_like(name, writer->target);
        if (file >= 0) {
            writer->temporary = name;
            return file;
        }
        int cause = errno;
        free(name);
        errno = cause;
        if (cause != EEXIST)
            break;
    }
    return -1;
}

static int open_descriptor(struct file_writer *writer)
{
    const char *path = writer->path;
    /* /dev/stdout may lead to a plain file, which the shell holds open. */
    if (strcmp(path, "-") == 0 || system_is_open_as(STDOUT_FILENO, path)) {
        fflush(stdout);
        return dup(STDOUT_FILENO);
    }
    if (system_is_open_as(STDERR_FILENO, path))
        return dup(STDERR_FILENO);

    struct file_facts old = file_look(path);
    if (old.kind == PATH_MISSING && *path)
        return open_temporary(writer);
    if (old.kind == PATH_DEVICE || strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0)
        return system_open_to_append(path);
    if (old.kind != PATH_FILE) {
        errno = old.kind == PATH_FOLDER ? EISDIR : old.cause;
        return -1;
    }
    /* A rename would get round the file's own write protection. */
    return access(path, W_OK) == 0 ? open_temporary(writer) : -1;
}

static bool lacks_room(int cause)
{
#ifdef EDQUOT
    if (cause == EDQUOT)
        return true;
#endif
    return cause == ENOSPC || cause == EFBIG;
}

bool file_writer_fail(struct file_writer *writer, int cause, ml_error *error)
{
    const char *path = strcmp(writer->path, "-") == 0 ? "standard output" : writer->path;
    const char *remedy = "";
    if (lacks_room(cause))
        remedy = "; make room, or choose another place";
    else if (cause == EACCES || cause == EROFS || cause == EPERM)
        remedy = "; make the file and its folder writable, or choose another place";
    else if (cause == ENOENT)
        remedy = "; make its folder first";
    file_error(error, path, "cannot write: %s%s", strerror(cause), remedy);
    file_writer_discard(writer);
    return false;
}

bool file_writer_open(struct file_writer *writer, const char *path, ml_error *error)
{
    *writer = (struct file_writer){.path = path};
    if (!confinement_allows_writing(path, error))
        return false;
    int file = open_descriptor(writer);
    if (file < 0)
        return file_writer_fail(writer, errno, error);
    writer->stream = fdopen(file, "wb");
    if (writer->stream)
        return true;
    close(file);
    return file_writer_fail(writer, ENOMEM, error);
}

/* A save is written again and again, so one target keeps one spare name. */
static bool keep_beside(struct file_writer *writer, int cause, ml_error *error)
{
    static char *last_target, *spare;
    if (!last_target || strcmp(last_target, writer->target) != 0) {
        free(last_target);
        free(spare);
        last_target = allocate_text("%s", writer->target);
        spare = path_beside(writer->target, "new");
    }
    if (!system_replace(writer->temporary, spare))
        return file_writer_fail(writer, cause, error);
    file_error(error, writer->path,
               "cannot be replaced (%s), so the new one is beside it as %s; close any program "
               "that has it open",
               strerror(cause), path_base(spare));
    file_writer_discard(writer);
    return false;
}

bool file_writer_commit(struct file_writer *writer, ml_error *error)
{
    FILE *stream = writer->stream;
    if (fflush(stream) != 0 || ferror(stream) ||
        (writer->temporary && !system_sync(fileno(stream))))
        return file_writer_fail(writer, errno ? errno : EIO, error);
    writer->stream = NULL;
    if (fclose(stream) != 0)
        return file_writer_fail(writer, errno, error);
    if (writer->temporary) {
        if (!system_replace(writer->temporary, writer->target))
            return keep_beside(writer, errno, error);
        free(writer->temporary);
        writer->temporary = NULL;
    }
    file_writer_discard(writer);
    return true;
}

void file_writer_discard(struct file_writer *writer)
{
    if (writer->stream)
        fclose(writer->stream);
    if (writer->temporary)
        unlink(writer->temporary);
    free(writer->temporary);
    free(writer->target);
    *writer = (struct file_writer){.path = writer->path};
}

bool file_check_writable(const char *path, ml_error *error)
{
    struct file_writer writer;
    if (!file_writer_open(&writer, path, error))
        return false;
    file_writer_discard(&writer);
    return true;
}

bool file_write(const char *path, const void *data, size_t size, ml_error *error)
{
    struct file_writer writer;
    if (!file_writer_open(&writer, path, error))
        return false;
    fwrite(data, 1, size, writer.stream);
    return file_writer_commit(&writer, error);
}
