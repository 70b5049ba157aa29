/* A sum of real numbers that is the same in whatever order they are added, as one of doubles is
 * not. Threads and shards can then give exactly the mean that a single run does. */
#ifndef SWEEP_EXACT_SUM_H
#define SWEEP_EXACT_SUM_H

#include <stdbool.h>
#include <stdint.h>

enum { EXACT_SUM_WORDS = 12, EXACT_SUM_TEXT_SIZE = 8 * EXACT_SUM_WORDS + 1 };

/* A fixed-point number, lowest word first, with 96 bits of fraction. Starts zeroed. */
struct exact_sum {
    uint32_t words[EXACT_SUM_WORDS];
};

/* `value` is from 0 to 2^220. */
void exact_sum_add(struct exact_sum *sum, double value);
void exact_sum_merge(struct exact_sum *sum, const struct exact_sum *other);
double exact_sum_value(const struct exact_sum *sum);

/* In hexadecimal. */
const char *exact_sum_text(const struct exact_sum *sum, char text[EXACT_SUM_TEXT_SIZE]);
bool exact_sum_parse(struct exact_sum *sum, const char *text);

#endif
