/* Watches a program on the bench for hazards in its use of the math units, and for waits that are
 * longer than they need be.
 *
 * A wait is counted in the cycles of the thread that waits. A refresh or an interrupt may lengthen
 * it in one run, but will not in the next. */
#ifndef SNES_BENCH_CHECK_H
#define SNES_BENCH_CHECK_H

#include "tools/snes-bench/bench.h"

enum snes_finding_kind {
    SNES_FOUND_EARLY_READ,
    SNES_FOUND_RESTART,
    SNES_FOUND_OVERWRITTEN,
    SNES_FOUND_INTERRUPTED,
    SNES_FOUND_SPOILED_LATCH,
    SNES_FOUND_MODE7_READ,
    SNES_FOUND_LONG_WAIT,
    SNES_FINDING_KINDS
};

/* What came of a hazard, from the mildest up. All but the last gave the right value. */
enum snes_outcome {
    SNES_BY_SMALL_FACTOR, /* WRMPYA's top bits were zero */
    SNES_BY_OPERANDS,     /* by chance */
    SNES_BY_INTERRUPT,
    SNES_BY_REFRESH,
    SNES_WRONG,
    SNES_OUTCOMES
};

/* All that one instruction did of one kind. The message and the cause are its worst case's. */
struct snes_finding {
    enum snes_finding_kind kind;
    bool is_hazard; /* or else only a note */
    uint32_t place, cause;
    const char *cause_role; /* "the multiply started"; or NULL */
    unsigned cycles;        /* missing; or, of a long wait, to spare */
    uint64_t first_cycle, count, outcomes[SNES_OUTCOMES];
    unsigned factor_limit; /* below which WRMPYA is small enough; or 0 */
    char message[200];
};

struct snes_findings {
    struct snes_finding *items; /* hazards first, in the order met; the caller frees them */
    size_t count, hazards;
    uint64_t operations;
};

struct snes_check;

/* With `trusts_small_factors`, a read that only SNES_BY_SMALL_FACTOR makes right is a note. */
struct snes_check *snes_check_new(struct snes_bench *bench, bool trusts_small_factors);
/* Frees the check, so the bench must not run again. */
struct snes_findings snes_check_finish(struct snes_check *check);

const char *snes_finding_name(enum snes_finding_kind kind);
const char *snes_finding_remedy(enum snes_finding_kind kind);

#endif
