#include "os/installed.h"

#include "os/memory.h"
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A folder that happens to be called `math` should not hide the cart. */
static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static char *find(const char *name, const char *variable, const char *usual_folder,
                  const char *const *extensions)
{
    if (!*name || strchr(name, '/') || is_file(name))
        return NULL;
    const char *folder = getenv(variable);
    for (; *extensions; extensions++) {
        char *path =
            allocate_text("%s/%s%s", folder && *folder ? folder : usual_folder, name, *extensions);
        if (is_file(path))
            return path;
        free(path);
    }
    return NULL;
}

char *installed_cart(const char *name)
{
    static const char *const extensions[] = {"", ".lnx", ".o", NULL};
    return find(name, "MATHLAND_CARTS", PKGDATADIR "/carts", extensions);
}

char *installed_log(const char *name)
{
    static const char *const extensions[] = {"", ".log", NULL};
    return find(name, "MATHLAND_LOGS", PKGDATADIR "/logs", extensions);
}
