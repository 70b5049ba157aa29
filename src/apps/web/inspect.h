/* The views of a stopped console that are made only when the page shows them. */
#ifndef WEB_INSPECT_H
#define WEB_INSPECT_H

#include "support/text/json.h"
#include "tools/debug/commands/shell.h"
#include "tools/sprites/image.h"

/* The request's "view" names one. Some replay the history, and fail if they are interrupted. */
json_t *inspect_view(struct debugger *debugger, struct shell *shell, const json_t *request);
json_t *inspect_hazards(const struct debugger *debugger);
/* The request's "sprite" of the picture or, with "back", of the back buffer. Without one, that
 * buffer; or with "collisions", the collision buffer. */
struct sprite_image inspect_drawing(struct debugger *debugger, const json_t *request);

#endif
