#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include "support/os/windows/win32.h"
#include <stdlib.h>

/* The carts and logs lie beside the program, wherever it has been unpacked. */
char *system_data_path(const char *subfolder)
{
    char *program = allocate(LONGEST_PATH, 1);
    GetModuleFileNameA(NULL, program, LONGEST_PATH - 1);
    char *path = allocate_text("%.*s%s", path_folder_length(program), program, subfolder);
    free(program);
    return path;
}

char *system_manual_path(void)
{
    return system_data_path("doc");
}

static const char *folder_in(const char *variable)
{
    const char *folder = getenv(variable);
    return folder && *folder ? folder : NULL;
}

const char *user_home(void)
{
    return folder_in("USERPROFILE");
}

static char *user_path(const char *variable, const char *name)
{
    const char *folder = folder_in(variable);
    return folder ? allocate_text("%s\\Mathland\\%s", folder, name) : NULL;
}

char *user_settings_path(const char *name)
{
    return user_path("APPDATA", name);
}

char *user_state_path(const char *name)
{
    return user_path("LOCALAPPDATA", name);
}
