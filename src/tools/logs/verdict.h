/* What a log says about a chip's assumptions. */
#ifndef LOGS_VERDICT_H
#define LOGS_VERDICT_H

#include "tools/logs/chips.h"

struct log_line {
    const char *file; /* NULL for none */
    unsigned long line;
};

struct value_verdict {
    const char *value;
    bool fits;               /* it explains every read that rests on it, and no value does better */
    bool needs_luck;         /* it would fit if arbitrary contents happened to be just right */
    bool by_one_seed;        /* it stands for any contents, and only one sample failed */
    struct log_line against; /* a line that it fails to explain */
};

struct assumption_verdict {
    const char *name;
    const char *given;     /* by the user, so that no rival was tried; or NULL */
    const char *best;      /* its value in the best combination */
    size_t count, fitting; /* none fits if the console does what no value describes */
    struct value_verdict values[CHIP_MAX_RIVALS];
};

struct fit_verdict {
    const struct chip *chip;
    size_t count;
    struct assumption_verdict assumptions[CHIP_MAX_ASSUMPTIONS];
    uint64_t unexplained; /* mismatches that the best combination leaves */
    struct log_line first_unexplained;
};

enum { MOST_UNEXPLAINED_LISTED = 1000 }; /* for each chip */

static inline bool assumption_fits_no_value(const struct assumption_verdict *assumption)
{
    return assumption->count && !assumption->fitting;
}

#endif
