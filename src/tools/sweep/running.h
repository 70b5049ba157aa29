/* The follower takes the math block to be idle, and a remainder to be exact. This adds the factors
 * that come in while an operation is running, and after a divide. */
#ifndef SWEEP_RUNNING_H
#define SWEEP_RUNNING_H

#include "tools/check/follower.h"
#include "tools/sweep/variant.h"

/* Starts zeroed. */
struct running_math {
    factor_set replaced, replaced_flags; /* by the operations; an early read may still see them */
    bool divided, clouded;
    value_tag unclouded[MATH_PART_COUNT];
};

/* Both change the block's `tags`, and give the factors that may decide more than a value. The first
 * comes before the follower sees an access; the second before the tags are read in any other way.
 */
factor_set running_see_access(struct running_math *running, value_tag *tags, enum touch_kind touch,
                              uint16_t address, uint8_t modes, bool busy);
factor_set running_catch_up(struct running_math *running, value_tag *tags);

#endif
