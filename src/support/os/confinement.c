#include "support/os/confinement.h"

#include "support/os/memory.h"
#include "support/os/system.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *own_folder; /* NULL while there are no limits */

bool confinement_begin(ml_error *error)
{
    free(own_folder);
    own_folder = system_real_path(".");
    return own_folder || file_error(error, ".", "cannot find the current folder");
}

bool confinement_allows_reading(const char *path, ml_error *error)
{
    if (!own_folder)
        return true;
    bool is_stream = strcmp(path, "-") == 0 || file_is_device(path);
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
        is_stream |= system_is_open_as(file, path);
    return !is_stream || file_error(error, path, "only plain files can be used here");
}

static bool is_within(const char *real, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(real, folder, length) == 0 &&
           (!real[length] || strchr(PATH_SEPARATORS, real[length]) || !*path_base(folder));
}

bool confinement_allows_writing(const char *path, ml_error *error)
{
    if (!own_folder)
        return true;
    if (!confinement_allows_reading(path, error))
        return false;
    char *target = system_follow_links(path);
    char *folder = allocate_text("%.*s.", path_folder_length(target), target);
    char *real = system_real_path(folder);
    bool allowed = real ? is_within(real, own_folder) ||
                              file_error(error, path, "cannot write outside %s", own_folder)
                        : file_error(error, path, "cannot write: its folder cannot be found");
    free(real);
    free(folder);
    free(target);
    return allowed;
}
