/* What every Check suite includes. */
#ifndef TESTS_HARNESS_SUITE_H
#define TESTS_HARNESS_SUITE_H

#include <check.h>
#include <stdint.h>

/* Each test program defines this; main.c runs it. */
Suite *test_suite(void);

/* The path of a source or built file, given from the top of the tree. Valid until the next call. */
const char *test_path(const char *relative);

/* SplitMix64, for seeded property tests. */
static inline uint64_t test_random(uint64_t *seed)
{
    uint64_t z = *seed += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

#endif
