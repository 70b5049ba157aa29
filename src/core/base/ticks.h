/* Time, counted in ticks of the 16 MHz clock since the console was switched on. */
#ifndef BASE_TICKS_H
#define BASE_TICKS_H

#include <stdint.h>

/* Later than any tick of a run, yet far enough from overflow to have a delay added. */
#define NEVER (UINT64_C(1) << 62)

enum { TICKS_PER_MICROSECOND = 16 };

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t later(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
