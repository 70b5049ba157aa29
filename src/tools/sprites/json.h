/* The JSON form of a frame's sprites and of a pixel's origin: see doc/json.md. */
#ifndef SPRITES_JSON_H
#define SPRITES_JSON_H

#include "program/symbols/symbols.h"
#include "support/text/json.h"
#include "tools/sprites/frame.h"
#include "tools/sprites/pixel.h"

json_t *sprite_frame_json(const struct sprite_frame *frame, const struct symbols *symbols);
json_t *pixel_origin_json(const struct pixel_origin *origin, const struct symbols *symbols);

#endif
