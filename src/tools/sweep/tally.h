/* The counts and extremes of a sweep, or of any part of one. Tallies of the parts merge to the same
 * whole however it was divided: sums are exact, and a tie goes to the earlier input. */
#ifndef SWEEP_TALLY_H
#define SWEEP_TALLY_H

#include "tools/sweep/exact_sum.h"
#include "tools/sweep/trial.h"

enum {
    KEPT_FAILURES = 5,
    KEPT_BYTES = 16,
    /* Errors are counted by their nearest whole number, up to this size. */
    LARGEST_COUNTED_ERROR = 16,
    ERROR_COUNTS = 2 * LARGEST_COUNTED_ERROR + 1,
};

/* Starts zeroed. */
struct tally {
    uint64_t calls, left_out, failures, verdicts[VERDICT_KIND_COUNT];
    unsigned kept_failures;
    struct input first_failures[KEPT_FAILURES];
    /* The bounds of each argument among all failures */
    int64_t least_failing[MOST_ARGUMENTS], most_failing[MOST_ARGUMENTS];
    bool is_u64[MOST_ARGUMENTS];

    uint64_t returns; /* the ticks and errors are of these */
    uint64_t total_ticks, least_ticks, most_ticks;
    struct input fastest, slowest;

    /* Only for an approximation */
    double worst_error;
    struct input worst;
    struct exact_sum errors_above, errors_below, squared_errors;
    uint64_t error_counts[ERROR_COUNTS];

    /* Only with variants */
    uint64_t variant_calls, unproved, blamed[FACTOR_COUNT][MOST_CHOICES];
    unsigned doubts; /* of all the inputs that are unproved */
    unsigned kept_bytes;
    struct blamed_byte {
        uint16_t address;
        uint64_t inputs;
    } blamed_bytes[KEPT_BYTES]; /* the lowest */

    /* Only with a twin, of the calls that returned */
    uint64_t twin_ticks, most_twin_ticks, slower_than_twin;
};

/* Inputs must come in rising order. The error follows its attempt. */
void tally_attempt(struct tally *tally, const struct inputs *inputs, const struct input *input,
                   const struct attempt *attempt);
void tally_error(struct tally *tally, const struct input *input, double error);
void tally_variants(struct tally *tally, const struct variant_findings *findings);
void tally_merge(struct tally *tally, const struct tally *other);

/* These need at least one return. */
double tally_mean_ticks(const struct tally *tally);
double tally_mean_error(const struct tally *tally); /* of their sizes */
double tally_bias(const struct tally *tally);       /* the mean with their signs */
double tally_rms_error(const struct tally *tally);

#endif
