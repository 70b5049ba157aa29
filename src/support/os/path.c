#include "support/os/file.h"

#include "support/os/file_guard.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const char *path_base(const char *path)
{
    const char *base = path + strlen(path);
    while (base > path && !strchr(PATH_SEPARATORS, base[-1]))
        base--;
    return base;
}

int path_folder_length(const char *path)
{
    return (int)(path_base(path) - path);
}

bool path_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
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

char *path_beside(const char *path, const char *label)
{
    char *stem = path_with_extension(path, ""), *start = allocate_text("%s.%s", stem, label);
    char *name = unused_file_name(start, 1, path + strlen(stem));
    free(start);
    free(stem);
    return name;
}

void folder_list(const char *path, void (*visit)(void *context, const char *name), void *context)
{
    DIR *listing = opendir(*path ? path : ".");
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        visit(context, entry->d_name);
    closedir(listing);
}

void folder_make_for(const char *path)
{
    for (int length = 1; length < path_folder_length(path); length++) {
        if (!strchr(PATH_SEPARATORS, path[length]))
            continue;
        char *folder = allocate_text("%.*s", length, path);
        system_make_folder(folder);
        free(folder);
    }
}

bool folder_change(const char *path, ml_error *error)
{
    return chdir(path) == 0 || file_error(error, path, "cannot work there: %s", strerror(errno));
}
