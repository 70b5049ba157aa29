#include "support/os/shared_library.h"

#include "core/base/error.h"
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#ifdef _WIN32
#include <windows.h>

#define NULL_DEVICE "NUL"

void *shared_library_open(const char *file, ml_error *error)
{
    void *library = LoadLibraryA(file);
    if (!library)
        error_set(error, "%s cannot be loaded (Windows error %lu)", file, GetLastError());
    return library;
}

bool shared_library_find(void *library, const char *name, void *slot)
{
    FARPROC address = GetProcAddress(library, name);
    memcpy(slot, &address, sizeof address);
    return address != NULL;
}
#else
#include <dlfcn.h>

#define NULL_DEVICE "/dev/null"

void *shared_library_open(const char *file, ml_error *error)
{
    void *library = dlopen(file, RTLD_NOW);
    if (!library)
        error_set(error, "%s", dlerror());
    return library;
}

bool shared_library_find(void *library, const char *name, void *slot)
{
    void *address = dlsym(library, name);
    memcpy(slot, &address, sizeof address);
    return address != NULL;
}
#endif

int standard_error_hush(void)
{
    int saved = dup(STDERR_FILENO), nowhere = open(NULL_DEVICE, O_WRONLY);
    if (saved >= 0 && nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    if (nowhere >= 0)
        close(nowhere);
    return saved;
}

void standard_error_restore(int saved)
{
    if (saved < 0)
        return;
    dup2(saved, STDERR_FILENO);
    close(saved);
}
