/* What comparing a capture found. Every cycle is either judged, or counted under a reason. */
#ifndef CAPTURES_VERDICT_H
#define CAPTURES_VERDICT_H

#include "tools/trace/bus.h"

enum excuse {
    EXCUSE_START,
    EXCUSE_SPRITES,
    EXCUSE_SLEEP,
    EXCUSE_ROM,
    EXCUSE_PHASE,
    EXCUSE_ADRIFT,
    EXCUSE_COUNT,
};

enum { MOST_LISTED_MISMATCHES = 100 };

struct bus_mismatch {
    struct bus_cycle observed;
    const char *rule;    /* a fixed word, for scripts */
    const char *message; /* what is wrong with the cycle */
    unsigned ticks;      /* that it should have taken, or 0 if that is not the trouble */
};

struct bus_verdict {
    uint64_t judged, unjudged[EXCUSE_COUNT];
    uint64_t mismatch_count; /* these were judged too */
    struct bus_mismatch mismatches[MOST_LISTED_MISMATCHES];

    /* Only with a cart. `ours` is the cycle at the mismatch, in the ticks of our run. */
    bool is_placed;
    int64_t offset; /* our tick at the capture's tick 0 */
    struct bus_cycle ours;
    uint16_t instruction;
    unsigned overlay; /* that held it then */
};

static inline void verdict_add_mismatch(struct bus_verdict *verdict, struct bus_mismatch mismatch)
{
    if (verdict->mismatch_count < MOST_LISTED_MISMATCHES)
        verdict->mismatches[verdict->mismatch_count] = mismatch;
    verdict->mismatch_count++;
    verdict->judged++;
}

#endif
