#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, NEW_FILE_MODE = 0666, MODE_BITS = 0777 };

static uint64_t time_written(const struct stat *status)
{
#ifdef __APPLE__
    struct timespec written = status->st_mtimespec;
#else
    struct timespec written = status->st_mtim;
#endif
    return (uint64_t)written.tv_sec * 1000000000 + (uint64_t)written.tv_nsec;
}

struct file_facts file_look(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return (struct file_facts){.kind = errno == ENOENT ? PATH_MISSING : PATH_UNREACHABLE,
                                   .cause = errno};
    struct file_facts facts = {
        .kind = S_ISREG(status.st_mode)   ? PATH_FILE
                : S_ISDIR(status.st_mode) ? PATH_FOLDER
                                          : PATH_DEVICE,
        .size = (uint64_t)status.st_size,
        .written = time_written(&status),
        .volume = (uint64_t)status.st_dev,
        .node = status.st_ino,
    };
    facts.stamp = stamp_of(&facts, facts.written);
    return facts;
}

bool file_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool file_wait(int file, int milliseconds)
{
    struct pollfd input = {.fd = file, .events = POLLIN};
    return poll(&input, 1, milliseconds) > 0;
}

bool path_is_absolute(const char *path)
{
    return path[0] == '/';
}

static char *without_dots(const char *path)
{
    char *folded = allocate(strlen(path) + 1, 1), *end = folded;
    while (*(path += strspn(path, "/"))) {
        size_t length = strcspn(path, "/");
        if (length == 2 && strncmp(path, "..", length) == 0) {
            while (end > folded && *--end != '/')
                continue;
        } else if (length != 1 || *path != '.') {
            *end++ = '/';
            end = (char *)memcpy(end, path, length) + length;
        }
        path += length;
    }
    if (end == folded)
        *end++ = '/';
    *end = '\0';
    return folded;
}

char *path_absolute(const char *path)
{
    char here[PATH_MAX] = "";
    if (!path_is_absolute(path) && !getcwd(here, sizeof here))
        return allocate_text("%s", path);
    char *whole = allocate_text("%s%s%s", here, *here ? "/" : "", path);
    char *folded = without_dots(whole);
    /* After a symbolic link, ".." leads elsewhere. */
    bool differs = file_exists(whole) && !file_is_same(whole, folded);
    free(differs ? folded : whole);
    return differs ? whole : folded;
}

static int open_folder_of(const char *path)
{
    char *name = allocate_text("%.*s.", path_folder_length(path), path);
    int folder = open(name, O_RDONLY);
    free(name);
    return folder;
}

int folder_lock(const char *path)
{
    char *target = system_follow_links(path);
    int folder = open_folder_of(target);
    free(target);
    while (folder >= 0 && flock(folder, LOCK_EX) != 0 && errno == EINTR)
        continue;
    return folder;
}

void folder_unlock(int lock)
{
    file_close(lock);
}

int system_open_to_read(const char *path)
{
    return open(path, O_RDONLY | O_NOCTTY);
}

int system_open_to_append(const char *path)
{
    return open(path, O_WRONLY | O_APPEND | O_NOCTTY);
}

int system_create_like(const char *path, const char *model)
{
    struct stat old;
    bool has_model = stat(model, &old) == 0;
    mode_t mode = has_model ? old.st_mode & MODE_BITS : NEW_FILE_MODE;
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (file >= 0 && has_model) {
        /* Either may fail: only root gives files away, and FAT has no modes. */
        (void)!fchown(file, old.st_uid, old.st_gid);
        fchmod(file, mode);
    }
    return file;
}

bool system_is_open_as(int file, const char *path)
{
    struct stat a, b;
    return stat(path, &a) == 0 && fstat(file, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool system_sync(int file)
{
    return fsync(file) == 0;
}

bool system_replace(const char *path, const char *target)
{
    if (rename(path, target) != 0)
        return false;
    /* Makes the rename last through a power cut, where the file system allows. */
    int folder = open_folder_of(target);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return true;
}

bool system_make_folder(const char *path)
{
    return mkdir(path, S_IRWXU) == 0;
}

bool system_same_name(const char *name, const char *other)
{
#ifdef __APPLE__
    return strcasecmp(name, other) == 0;
#else
    return strcmp(name, other) == 0;
#endif
}

/* Unlike realpath, this also finds where a link to a missing file points. */
char *system_follow_links(const char *path)
{
    char *target = allocate_text("%s", path);
    for (int depth = 0; depth < MOST_LINKS; depth++) {
        char link[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0)
            break;
        int kept = link[0] == '/' ? 0 : path_folder_length(target);
        char *next = allocate_text("%.*s%.*s", kept, target, (int)length, link);
        free(target);
        target = next;
    }
    return target;
}

char *system_real_path(const char *path)
{
    return realpath(path, NULL);
}

FILE *system_temporary_file(void)
{
    return tmpfile();
}
