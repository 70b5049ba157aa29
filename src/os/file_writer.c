#include "os/file.h"

#include "os/memory.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_TEMPORARY_NAMES = 1000, NEW_FILE_MODE = 0666, MODE_BITS = 0777 };

static int folder_length(const char *path)
{
    return (int)(path_base(path) - path);
}

/* Unlike realpath, this also finds where a link to a missing file points. */
static char *follow_links(const char *path)
{
    char *target = allocate_text("%s", path);
    for (int depth = 0; depth < MOST_LINKS; depth++) {
        char link[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0)
            break;
        int kept = link[0] == '/' ? 0 : folder_length(target);
        char *next = allocate_text("%.*s%.*s", kept, target, (int)length, link);
        free(target);
        target = next;
    }
    return target;
}

static bool is_open_as(int file, const struct stat *status)
{
    struct stat other;
    return fstat(file, &other) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

static int open_temporary(struct file_writer *writer, const struct stat *old)
{
    writer->target = follow_links(writer->path);
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; attempt++) {
        char *name = allocate_text("%.*s.mathland-%ld-%d", folder_length(writer->target),
                                   writer->target, (long)getpid(), attempt);
        mode_t mode = old ? old->st_mode & MODE_BITS : NEW_FILE_MODE;
        int file = open(name, O_WRONLY | O_CREAT | O_EXCL, mode);
        if (file >= 0) {
            writer->temporary = name;
            if (old) {
                /* Either may fail: only root gives files away, and FAT has no modes. */
                (void)!fchown(file, old->st_uid, old->st_gid);
                fchmod(file, mode);
            }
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
    struct stat old;
    bool to_output = strcmp(path, "-") == 0;
    if (!to_output && stat(path, &old) != 0)
        return errno == ENOENT && *path ? open_temporary(writer, NULL) : -1;

    /* /dev/stdout may lead to a plain file, which the shell holds open. */
    if (to_output || is_open_as(STDOUT_FILENO, &old)) {
        fflush(stdout);
        return dup(STDOUT_FILENO);
    }
    if (is_open_as(STDERR_FILENO, &old))
        return dup(STDERR_FILENO);
    if (!S_ISREG(old.st_mode) || strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0)
        return open(path, O_WRONLY | O_APPEND | O_NOCTTY);
    /* A rename would get round the file's own write protection. */
    return access(path, W_OK) == 0 ? open_temporary(writer, &old) : -1;
}

bool file_writer_fail(struct file_writer *writer, int cause, ml_error *error)
{
    const char *path = strcmp(writer->path, "-") == 0 ? "standard output" : writer->path;
    const char *remedy = "";
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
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
    int file = open_descriptor(writer);
    if (file < 0)
        return file_writer_fail(writer, errno, error);
    writer->stream = fdopen(file, "wb");
    if (writer->stream)
        return true;
    close(file);
    return file_writer_fail(writer, ENOMEM, error);
}

/* Makes the rename last through a power cut, where the file system allows. */
static void sync_folder(const char *path)
{
    char *name = allocate_text("%.*s.", folder_length(path), path);
    int folder = open(name, O_RDONLY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    free(name);
}

bool file_writer_commit(struct file_writer *writer, ml_error *error)
{
    FILE *stream = writer->stream;
    if (fflush(stream) != 0 || ferror(stream) || (writer->temporary && fsync(fileno(stream)) != 0))
        return file_writer_fail(writer, errno ? errno : EIO, error);
    writer->stream = NULL;
    if (fclose(stream) != 0)
        return file_writer_fail(writer, errno, error);
    if (writer->temporary) {
        if (rename(writer->temporary, writer->target) != 0)
            return file_writer_fail(writer, errno, error);
        sync_folder(writer->target);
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
