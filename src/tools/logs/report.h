/* The words for what a comparison finds, for every front end. Each function writes whole lines of
 * safe text to the stream that it is given. */
#ifndef LOGS_REPORT_H
#define LOGS_REPORT_H

#include "tools/logs/summary.h"

#include <stdio.h>

/* What differs from one front end to the next. Any text may be NULL. */
struct report_style {
    const char *bold, *good, *bad, *plain; /* marks that change the type */
    const char *before_setting;            /* in the best fit, before each NAME=VALUE */
    /* Each says how to get something, as in "give --decimal" or "tick Decimal". */
    const char *for_decimal, *for_skipping, *for_partial, *for_patience;
};

enum { REPORT_MESSAGE_SIZE = sizeof(ml_error) + 80 };

enum { REPORT_VALUE_SIZE = sizeof "18446744073709551615" };

/* A value of the read's register, written as the log wrote its own. Returns `text`. */
const char *report_value(char text[REPORT_VALUE_SIZE], const struct log_step *read, uint64_t value);
void report_mismatch(FILE *stream, const struct report_style *style,
                     const struct mismatch *mismatch);
void report_difference(FILE *stream, const struct report_style *style,
                       const struct line_difference *difference);
/* With its place, and "note:" if it is one. */
void report_remark(FILE *stream, const struct report_style *style, enum remark_kind kind,
                   const struct log_remark *remark);
/* Its message alone, which is not yet safe text. Returns `text`. */
const char *report_message(char text[REPORT_MESSAGE_SIZE], const struct report_style *style,
                           const struct log_remark *remark);
/* The sources, the verdict and the counts. */
void report_summary(FILE *stream, const struct report_style *style,
                    const struct log_summary *summary);

#endif
