/* Fits assumptions when each trial is dear, as a run of a cart is: varies one at a time. */
#ifndef LOGS_SEARCH_H
#define LOGS_SEARCH_H

#include "support/os/array.h"
#include "tools/logs/verdict.h"

struct trial_miss {
    struct log_line at;
    uint32_t emulated; /* a checksum of what was expected there */
};

/* Whoever gets one frees the items, which are in the order of the logs. */
struct trial_result {
    ARRAY_OF(struct trial_miss);
    uint64_t mismatches; /* one item may stand for several */
};

typedef struct trial_result trial_function(void *context, const struct settings *settings);

/* Assumptions that `given` names are held at that value. */
void search_assumptions(const struct chip *chip, const struct settings *given,
                        trial_function *try_settings, void *context, struct fit_verdict *verdict);

#endif
