/* Skipping the loops in which a program only waits, such as `bra *` or `lda TIM2CNT / bne`.
 *
 * Now and then a copy of the CPU runs a few instructions ahead. If it comes back to the state that
 * it started in, having changed nothing and read only values that hold still, then every further
 * round will do the same until something happens. Those rounds are replaced by their time, with
 * the display served as usual. The state is that of stepping: tests/core/lynx/determinism.c checks
 * it.
 */
#ifndef LYNX_POLLING_H
#define LYNX_POLLING_H

#include <mathland/lynx.h>

/* When to look next. No part of the console's state: it can change only the speed. */
struct polling {
    uint64_t next_look;
    unsigned patience;   /* ticks; doubles with each look that finds no loop */
    uint16_t last_loop;  /* an address in the loop that was last found */
    unsigned suspicions; /* how many more looks that alone may cause */
    uint64_t skipped_ticks;
};

/* A program mostly waits where it waited before, so being there is a reason to look at once. */
static inline bool polling_suspects(const struct polling *polling, uint16_t address)
{
    enum { NEAR = 8 };
    return polling->patience > 0 && polling->suspicions > 0 &&
           (uint16_t)(address - polling->last_loop + NEAR) <= 2 * NEAR;
}

void polling_connect(ml_lynx *lynx);
/* Between instructions. Leaves the clock before `until`, and sets the time of the next look. */
void polling_skip(ml_lynx *lynx, uint64_t until);

#endif
