/* Replays a log that is in memory, and keeps all that came of it. */
#ifndef TESTS_TOOLS_LOGS_OUTCOME_H
#define TESTS_TOOLS_LOGS_OUTCOME_H

#include "tools/logs/replay.h"

struct outcome {
    enum log_result result;
    bool understood;
    struct log_remark fault, damage, note; /* the first of each */
    struct log_tally tally;
    unsigned long first_mismatch; /* its line */
    uint64_t digest;              /* of the lines and emulated values of all mismatches */
    unsigned blamed;              /* the assumptions on which they rest */
    unsigned notes;
    struct fit_verdict verdict; /* the first chip's, if fitted */
};

/* `options` may be NULL. */
struct outcome outcome_of(const void *log, size_t size, const struct replay_options *options);

#endif
