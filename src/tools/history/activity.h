/* What a console has lately been doing, and its hazards so far: the part of the history that only
 * the math panel needs. It has no pointers to itself, so that a snapshot can copy it. */
#ifndef HISTORY_ACTIVITY_H
#define HISTORY_ACTIVITY_H

#include "core/lynx/observer.h"
#include "core/suzy/math_inspect.h"
#include "tools/check/hazards.h"
#include "tools/history/timeline.h"

enum { MOST_FINDINGS = 99 };

/* Starts zeroed. */
struct activity {
    uint64_t began;       /* nothing is known of earlier ticks */
    uint64_t frames;      /* as last counted */
    uint64_t frame_start; /* of some frame; the others follow from the frame's length */
    uint32_t drawn_cells; /* bit N: the sprite engine was the last to have Suzy's cell N */

    /* One for each hazard and place. They outlast resets and loaded states. */
    uint32_t cart_crc; /* of the cart that they are about */
    bool has_more_findings;
    size_t finding_count;
    struct finding findings[MOST_FINDINGS];

    struct timeline math, sprites;
};

void activity_begin(struct activity *activity, const ml_lynx *lynx);
void activity_note_operation(struct activity *activity, const struct ml_suzy_math *math);
void activity_note_access(struct activity *activity, const struct bus_access *access);
void activity_note_bus(struct activity *activity, uint64_t now, bool sprites_own_it);
void activity_note_hazard(struct activity *activity, const struct occurrence *occurrence);
void activity_note_stop(struct activity *activity, const ml_lynx *lynx);
/* Keeps a snapshot small. */
void activity_forget_old(struct activity *activity, uint64_t now);

#endif
