/* The recent past of a console, for playing backwards.
 *
 * The newest state is kept whole. Each older one is the compressed difference from the one after
 * it, so the oldest can be forgotten at any time. */
#ifndef SDL_REWIND_H
#define SDL_REWIND_H

#include <mathland/lynx.h>

struct rewind;

/* Keeps at most `budget` bytes of differences. It serves one console, or others of its cart. */
struct rewind *rewind_new(const ml_lynx *lynx, size_t budget);
void rewind_free(struct rewind *rewind);
/* Call after each frame. Keeps a state if the last one is old enough. */
void rewind_record(struct rewind *rewind, ml_lynx *lynx);
/* Puts the console one state back. False if there is none before the present. */
bool rewind_step(struct rewind *rewind, ml_lynx *lynx);

#endif
