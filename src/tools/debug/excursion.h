/* A visit to the past, which leaves no trace. */
#ifndef DEBUG_EXCURSION_H
#define DEBUG_EXCURSION_H

#include "tools/debug/engine.h"

struct excursion {
    uint64_t position;
    struct checked checked;
    struct stop stop;
};

static inline struct excursion excursion_begin(struct debugger *debugger)
{
    host_observe(debugger, false);
    triggers_arm(debugger, LISTEN_DEAF, false);
    return (struct excursion){position_of(debugger), debugger->checked, debugger->stop};
}

static inline void excursion_end(struct debugger *debugger, const struct excursion *excursion)
{
    replay_seek(debugger, excursion->position);
    debugger->checked = excursion->checked;
    debugger->stop = excursion->stop;
    host_observe(debugger, true);
}

#endif
