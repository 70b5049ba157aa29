/* Fits assumptions when each trial is dear, as a run of a cart is: varies one at a time. */
#ifndef LOGS_SEARCH_H
#define LOGS_SEARCH_H

#include "tools/logs/verdict.h"

struct trial_result {
    uint64_t mismatches;
    struct log_line first;
};

typedef struct trial_result trial_function(void *context, const struct settings *settings);

/* Assumptions that `given` names are held at that value. */
void search_assumptions(const struct chip *chip, const struct settings *given,
                        trial_function *try_settings, void *context, struct fit_verdict *verdict);

#endif
