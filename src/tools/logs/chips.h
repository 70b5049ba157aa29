/* The chips that a log can name, and the assumptions that the user has chosen for them. */
#ifndef LOGS_CHIPS_H
#define LOGS_CHIPS_H

#include "tools/logs/chip.h"

enum { CHIP_COUNT = 3 };

extern const struct chip *const chips[CHIP_COUNT];

/* In any letter case; NULL if there is none. */
const struct chip *chip_named(const char *name);
size_t chip_index(const struct chip *chip);
/* NULL past the last. */
const ml_assumption *chip_assumption(const struct chip *chip, unsigned index);
size_t chip_value_count(const ml_assumption *assumption);

/* NAME=VALUE for any of the chips. Of two with one name, the later counts. */
struct settings {
    const char *const *list;
    size_t count;
};

bool settings_check(const struct settings *settings, ml_error *error);
/* The value chosen for an assumption, or NULL. */
const char *settings_value(const struct settings *settings, const ml_assumption *assumption);
/* A chip's state under settings that have been checked. The caller frees it. */
void *chip_state_new(const struct chip *chip, const struct settings *settings);

#endif
