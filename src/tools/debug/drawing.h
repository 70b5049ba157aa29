/* What was drawn, and by whom. The history is played again for each answer, so a run pays nothing
 * for it; the console is left where it was. Each fails if the host interrupts it. */
#ifndef DEBUG_DRAWING_H
#define DEBUG_DRAWING_H

#include "tools/debug/debugger.h"
#include "tools/sprites/frame.h"
#include "tools/sprites/image.h"
#include "tools/sprites/pixel.h"

enum which_frame {
    FRAME_SHOWN, /* the last complete picture */
    FRAME_BACK,  /* what the buffer at VIDBAS holds so far */
};

/* The caller frees the frame's items. */
bool debugger_sprites(struct debugger *debugger, enum which_frame which, struct sprite_frame *frame,
                      ml_error *error);
/* One of those, from number 1. */
bool debugger_sprite(struct debugger *debugger, enum which_frame which, uint64_t number,
                     struct drawn_sprite *sprite, ml_error *error);
/* Of the last complete picture, as a player sees it. */
bool debugger_pixel(struct debugger *debugger, int x, int y, struct pixel_origin *origin,
                    ml_error *error);
/* From the SCB and the data as they were when it was drawn, in the present colours. */
struct sprite_image debugger_sprite_image(struct debugger *debugger,
                                          const struct drawn_sprite *sprite);

/* Goes back to when its SCB has been read, and nothing of it is painted yet. */
const struct stop *debugger_go_to_sprite(struct debugger *debugger,
                                         const struct drawn_sprite *sprite);
/* Goes back to just after the sprite's row, or just before the CPU's instruction. The author must
 * be one of those two. */
const struct stop *debugger_go_to_pixel(struct debugger *debugger,
                                        const struct pixel_origin *origin);

#endif
