/* What a comparison finds: as it goes, and in the end. */
#ifndef LOGS_SUMMARY_H
#define LOGS_SUMMARY_H

#include "support/os/array.h"
#include "tools/logs/reader.h"
#include "tools/logs/verdict.h"

struct mismatch {
    const struct log_case *in;
    const struct log_step *read;
    struct chip_reading reading;               /* the emulated one */
    const char *assumed[CHIP_MAX_ASSUMPTIONS]; /* the values of those on which it rests */
};

/* Between a log and what a cart prints here. */
struct line_difference {
    struct log_line at;
    const char *observed; /* NULL if the cart goes on after the log's end */
    const char *emulated; /* NULL if the cart fell silent */
    uint64_t lines;       /* 1, or all that the log has left when the cart falls silent */
};

enum remark_kind {
    REMARK_NOTE,
    REMARK_DAMAGE, /* cases are set aside or missing, so there is no verdict */
    REMARK_FAULT,  /* a log could not be read to its end; likewise */
};

/* Any may be NULL. When fitting, the listener hears only of the mismatches that the best fit
 * leaves, and not until the end. */
struct log_listener {
    void (*mismatch)(void *context, const struct mismatch *mismatch);
    void (*difference)(void *context, const struct line_difference *difference);
    void (*remark)(void *context, enum remark_kind kind, const struct log_remark *remark);
    void *context;
};

struct log_tally {
    uint64_t cases, reads, mismatches;
    uint64_t set_aside; /* cases that are damaged, doubtful or missing */
};

enum { MOST_LISTED = 100 }; /* of the sources, and of each kind of remark but faults */

struct remark_list {
    ARRAY_OF(struct log_remark);
};

enum log_result { LOG_AGREES, LOG_DIFFERS, LOG_UNUSABLE };

/* Starts zeroed, but for the first three. */
struct log_summary {
    struct log_listener listener;
    bool fitting, skip_damaged;

    bool by_lines; /* against a cart: `tally.reads` counts lines */
    struct log_tally tally;
    char *sources[MOST_LISTED];
    size_t source_count;
    struct remark_list lists[REMARK_FAULT + 1];

    struct fit_verdict verdicts[CHIP_COUNT]; /* for each chip that the logs addressed */
    size_t verdict_count;
    uint64_t unexplained; /* the mismatches that remain after any fitting */
    enum log_result result;
};

void log_summary_add_source(struct log_summary *summary, const char *source);
/* These also tell the listener. */
void log_summary_add_remark(struct log_summary *summary, enum remark_kind kind,
                            const struct log_remark *remark);
void log_summary_add_damage(struct log_summary *summary, const struct log_damage *damage);
/* Whether the evidence is whole enough for a verdict. */
bool log_summary_is_sound(const struct log_summary *summary);
/* Sets `unexplained` and `result`. */
void log_summary_conclude(struct log_summary *summary);
void log_summary_free(struct log_summary *summary);

#endif
