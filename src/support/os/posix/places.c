#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/os/posix/folders.h"
#include "support/os/system.h"
#include <stdlib.h>

char *system_data_path(const char *subfolder)
{
    return allocate_text("%s/%s", DATA_FOLDER, subfolder);
}

char *system_manual_path(void)
{
    return allocate_text("%s", MANUAL_FOLDER);
}

const char *user_home(void)
{
    const char *home = getenv("HOME");
    return home && *home ? home : NULL;
}

#ifdef __APPLE__
#define SETTINGS_UNDER_HOME "Library/Application Support/Mathland"
#define STATE_UNDER_HOME    SETTINGS_UNDER_HOME
#else
#define SETTINGS_UNDER_HOME ".config/mathland"
#define STATE_UNDER_HOME    ".local/state/mathland"
#endif

/* As the XDG Base Directory Specification has it. */
static char *user_path(const char *variable, const char *under_home, const char *name)
{
    const char *chosen = getenv(variable), *home = user_home();
    if (chosen && path_is_absolute(chosen))
        return allocate_text("%s/mathland/%s", chosen, name);
    return home ? allocate_text("%s/%s/%s", home, under_home, name) : NULL;
}

char *user_settings_path(const char *name)
{
    return user_path("XDG_CONFIG_HOME", SETTINGS_UNDER_HOME, name);
}

char *user_state_path(const char *name)
{
    return user_path("XDG_STATE_HOME", STATE_UNDER_HOME, name);
}
