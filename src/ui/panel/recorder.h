/* Gathers what the math panel shows. It listens even while the panel is closed, so that the
 * panel opens on every hazard since the cart started. */
#ifndef PANEL_RECORDER_H
#define PANEL_RECORDER_H

#include "core/lynx/observer.h"
#include "tools/check/hazards.h"
#include "tools/history/operations.h"
#include "ui/panel/timeline.h"

enum { MOST_FINDINGS = 99 };

/* Starts zeroed, and must not move while it is attached. */
struct recorder {
    ml_lynx *lynx; /* NULL while detached */
    struct observer observer;
    struct operation_watch *operations;
    struct hazard_check *check;

    struct math_history history;
    struct timeline math, sprites;
    uint64_t attached_at; /* nothing is known of earlier ticks */
    uint64_t detached_at;
    unsigned ticks_ahead; /* of the math block, when a debugger has walked it past the CPU */
    uint64_t frame_start; /* of some frame; the others follow from the frame's length */
    uint32_t drawn_cells; /* bit N: the sprite engine was the last to have Suzy's cell N */

    /* One for each hazard and place. They outlast resets, rewinds and loaded states. */
    struct hazard_report findings[MOST_FINDINGS];
    size_t finding_count;
    bool has_more_findings;
    uint32_t cart_crc; /* of the cart that they are about */
};

/* What was gathered is kept only if the console is still where it was when detached. The
 * symbols, which may be NULL, tell overlays apart. */
void recorder_attach(struct recorder *recorder, ml_lynx *lynx, const struct symbols *symbols);
/* Does nothing if it is not attached. */
void recorder_detach(struct recorder *recorder);
/* Call when the console has just completed a picture. */
void recorder_end_frame(struct recorder *recorder);
struct math_snapshot recorder_math(const struct recorder *recorder);

#endif
