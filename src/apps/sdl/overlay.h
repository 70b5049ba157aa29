/* What is written over the picture. */
#ifndef SDL_OVERLAY_H
#define SDL_OVERLAY_H

#include "apps/sdl/controls.h"
#include "ui/canvas/canvas.h"

/* The keys; those that change the console only if `playing`. */
void overlay_help(struct canvas *canvas, const struct bindings *keys, bool playing);
/* In place of a picture, until there is a cart. */
void overlay_welcome(struct canvas *canvas, const struct bindings *keys, bool has_demo);
/* A lasting state, such as "Paused", at the top. */
void overlay_status(struct canvas *canvas, const char *text);
/* A passing message, at the bottom. */
void overlay_notice(struct canvas *canvas, const char *text, uint32_t colour);

#endif
