#include "apps/sdl/library.h"

#include "core/base/compiler.h"
#include "core/base/error.h"
#include "support/os/shared_library.h"

struct sdl sdl;

static const struct {
    const char *name;
    size_t offset;
} functions[] = {
#define LIBRARY_ROW(name) {"SDL_" #name, offsetof(struct sdl, name)},
    LIBRARY_FUNCTIONS(LIBRARY_ROW)
#undef LIBRARY_ROW
};

bool library_load(ml_error *error)
{
    ml_error cause;
    void *library = shared_library_open(SDL_LIBRARY_FILE, &cause);
    if (!library)
        return error_set(error, "the window needs SDL2 (Debian: libsdl2-2.0-0): %s", cause.message);
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (!shared_library_find(library, functions[i].name, (char *)&sdl + functions[i].offset))
            return error_set(error, SDL_LIBRARY_FILE " lacks %s; install a newer SDL2",
                             functions[i].name);
    /* Ctrl-C is the program's to handle, in the player and in the debugger. */
    sdl.SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    return true;
}
