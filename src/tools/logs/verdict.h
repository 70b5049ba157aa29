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
    bool fits;               /* no other value leaves fewer mismatches */
    bool needs_luck;         /* it would fit if arbitrary contents happened to be just right */
    struct log_line against; /* a line that it fails to explain */
};

struct assumption_verdict {
    const char *name;
    const char *given; /* by the user, so that no rival was tried; or NULL */
    const char *best;  /* its value in the best combination */
    size_t count, fitting;
    struct value_verdict values[CHIP_MAX_RIVALS];
};

struct fit_verdict {
    const struct chip *chip;
    size_t count;
    struct assumption_verdict assumptions[CHIP_MAX_ASSUMPTIONS];
    uint64_t unexplained; /* mismatches that the best combination leaves */
    struct log_line first_unexplained;
};

#endif
