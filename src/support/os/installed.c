#include "support/os/installed.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include <stdlib.h>

/* A folder that happens to be called `math` should not hide the cart. */
static bool is_file(const char *path)
{
    enum path_kind kind = file_look(path).kind;
    return kind == PATH_FILE || kind == PATH_DEVICE;
}

static char *find(const char *name, const char *variable, const char *subfolder,
                  const char *const *extensions)
{
    if (!*name || path_base(name) != name || is_file(name))
        return NULL;
    const char *chosen = getenv(variable);
    char *folder = chosen && *chosen ? allocate_text("%s", chosen) : system_data_path(subfolder);
    char *path = NULL;
    for (; *extensions && !path; extensions++) {
        path = allocate_text("%s/%s%s", folder, name, *extensions);
        if (!is_file(path)) {
            free(path);
            path = NULL;
        }
    }
    free(folder);
    return path;
}

char *installed_cart(const char *name)
{
    static const char *const extensions[] = {"", ".lnx", ".o", NULL};
    return find(name, "MATHLAND_CARTS", "carts", extensions);
}

char *installed_log(const char *name)
{
    static const char *const extensions[] = {"", ".log", NULL};
    return find(name, "MATHLAND_LOGS", "logs", extensions);
}

char *installed_manual(void)
{
    const char *chosen = getenv("MATHLAND_MANUAL");
    return chosen && *chosen ? allocate_text("%s", chosen) : system_manual_path();
}
