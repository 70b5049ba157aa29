/* What the parts of `mathland compare` share: the job, and the two forms of its report. */
#ifndef CLI_COMPARE_COMPARE_H
#define CLI_COMPARE_COMPARE_H

#include "cli/command.h"
#include "hwlog/replay.h"
#include "hwlog/transcript.h"

enum { MOST_SOURCES = 100 }; /* that the summary lists */

/* What is known at the end. Mismatches are not kept, but reported as they are found. */
struct summary {
    bool by_lines; /* --cart: `tally.reads` counts lines */
    struct tally tally;
    char *sources[MOST_SOURCES];
    size_t source_count;
    struct log_fault *faults;
    size_t fault_count;
    struct verdict verdicts[CHIP_COUNT];
    size_t verdict_count;
    uint64_t unexplained; /* the mismatches that remain after any fitting */
    enum status status;
};

/* `index` counts the mismatches or differences reported before. */
struct report_form {
    void (*mismatch)(const struct mismatch *mismatch, uint64_t index);
    void (*difference)(const struct difference *difference, uint64_t index);
    void (*finish)(const struct summary *summary, uint64_t index);
};

extern const struct report_form text_report, json_report;

struct compare_job {
    const struct arguments *arguments;
    char **paths; /* one for each operand, which may name an installed log */
    struct settings settings;
    bool fit;
    const struct report_form *form;
    uint64_t reported;
    struct summary summary;
};

void compare_note(void *context, const struct log_position *position, const char *text);
void compare_fault(struct compare_job *job, const struct log_fault *fault);
/* Counts a fault if the file cannot be opened. */
struct line_reader *compare_open(struct compare_job *job, const char *path);

/* Returns false for bad usage or an unusable cart, having told the user. */
bool compare_with_cart(struct compare_job *job);

#endif
