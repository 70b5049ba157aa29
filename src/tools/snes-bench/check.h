/* Watches a program on the bench for hazards in its use of the math units, and for waits that are
 * longer than they need be.
 *
 * A wait is counted in the cycles of the thread that waits. A refresh or an interrupt may lengthen
 * it in one run, but will not in the next. */
#ifndef SNES_BENCH_CHECK_H
#define SNES_BENCH_CHECK_H

#include "tools/check/finding.h"
#include "tools/snes-bench/bench.h"

struct snes_check;

/* With `trusts_small_factors`, a read that only a small WRMPYA makes right is a note. */
struct snes_check *snes_check_new(struct snes_bench *bench, struct findings *findings,
                                  bool trusts_small_factors);
/* Frees the check, so the bench must not run again. Returns the number of operations that it saw,
 * or 0 if it had nothing to judge, as when start-up code only clears the registers.
 * A finding's message and cause are its worst case's. */
uint64_t snes_check_finish(struct snes_check *check);

#endif
