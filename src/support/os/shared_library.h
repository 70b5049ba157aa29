/* Libraries that are loaded at run time, and stay loaded. */
#ifndef OS_SHARED_LIBRARY_H
#define OS_SHARED_LIBRARY_H

#include <mathland/lynx.h>

#if defined _WIN32
#define SDL_LIBRARY_FILE "SDL2.dll"
#elif defined __APPLE__
#define SDL_LIBRARY_FILE "libSDL2-2.0.0.dylib"
#elif defined __OpenBSD__ || defined __NetBSD__
#define SDL_LIBRARY_FILE "libSDL2.so"
#else
#define SDL_LIBRARY_FILE "libSDL2-2.0.so.0"
#endif

/* NULL on failure, with the system's own words in `error`. */
void *shared_library_open(const char *file, ml_error *error);
/* Stores the function's address in the function pointer at `slot`. False if it is absent. */
bool shared_library_find(void *library, const char *name, void *slot);

/* Between these two, nothing reaches standard error: a library's drivers print their own jargon
 * when they fail. The second takes what the first returned. */
int standard_error_hush(void);
void standard_error_restore(int saved);

#endif
