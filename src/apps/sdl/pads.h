/* Game pads, which may come and go. All of them work the one console. */
#ifndef SDL_PADS_H
#define SDL_PADS_H

#include "apps/sdl/controls.h"
#include "apps/sdl/library.h"

enum { MOST_PADS = 8 };

/* Set `bindings`, and zero the rest. */
struct pads {
    const struct bindings *bindings;
    unsigned leaning[CONTROL_COUNT]; /* bit N: binding N is an axis that is past its threshold */
    SDL_GameController *open[MOST_PADS];
};

/* Pads that are already plugged in then arrive as events, like later ones. */
void pads_start(void);
void pads_close(struct pads *pads);
/* Takes any event. If a pad has come or gone, writes a line for the user to `news`. */
struct request pads_handle(struct pads *pads, const SDL_Event *event, char *news, size_t size);
struct held pads_held(const struct pads *pads);

/* SDL's name for a button, as in "dpup", or for half an axis, as in "-lefty" or "lefttrigger". */
bool pad_parse(const char *name, struct binding *binding, ml_error *error);

#endif
