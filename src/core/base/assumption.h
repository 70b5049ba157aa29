/* The reading of NAME=VALUE, for every chip. It needs only the C library, so that a math unit can
 * be embedded with it alone. */
#ifndef BASE_ASSUMPTION_H
#define BASE_ASSUMPTION_H

#include <mathland/assumption.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ASSUMPTION_VALUES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The one value that may be followed by :SEED. */
#define ASSUMPTION_RANDOM "random"

struct assumption_choice {
    unsigned index; /* among those known */
    uint8_t value;  /* 0 is the default */
    uint64_t seed;  /* 0 unless given */
};

/* Blanks and letter case do not matter, and '_' serves for '-'. On failure `message`, which may be
 * NULL, says why and lists what is allowed. */
bool assumption_parse(const ml_assumption *known, unsigned count, const char *setting,
                      struct assumption_choice *choice, char *message, size_t size);
/* Copies `reason` to `message`, if there is one. Always false. */
bool assumption_refuse(const char *reason, char *message, size_t size);

#endif
