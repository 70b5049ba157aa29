/* Tries the routine on one input at a time, in a console of its own. Each thread has one. */
#ifndef SWEEP_TRIAL_H
#define SWEEP_TRIAL_H

#include "tools/check/hazards.h"
#include "tools/sweep/leftovers.h"
#include "tools/sweep/plan.h"

/* An input that fails in several ways counts under the first. */
enum verdict_kind {
    INPUT_PASSES,
    INPUT_NO_RETURN,
    INPUT_BRK,
    INPUT_UNBALANCED,
    INPUT_WRONG,
    INPUT_TOO_SLOW,
    INPUT_HAZARD,
    INPUT_OTHER_CONSOLE, /* it fails only on some variant */
    VERDICT_KIND_COUNT,
};

/* What the result should be. */
struct target_value {
    bool known;
    int64_t exact;
    double real;
};

struct attempt {
    enum verdict_kind verdict;
    struct call_outcome call;
    double error; /* the result less the target, if it returned and there is one */
};

/* What the variants showed for one input. */
struct variant_findings {
    uint64_t calls;
    uint8_t blamed[FACTOR_COUNT]; /* bit N: with finding N, the input got the other verdict */
    bool any_blamed;
    struct variant first_blamed;
};

enum { KEPT_HAZARDS = 4 };

/* The hazards of one call, each kind and place once. */
struct call_hazards {
    unsigned count;
    struct finding reports[KEPT_HAZARDS];
};

struct trial;

/* NULL if there is no memory. A trial that `explains` always looks for hazards. */
struct trial *trial_new(const struct sweep_plan *plan, bool explains);
void trial_free(struct trial *trial);

struct target_value trial_target(const struct sweep_plan *plan, const struct input *input,
                                 struct expression_fault *fault);
/* One call. `variant` may be NULL, for the console as it is. */
void trial_attempt(struct trial *trial, const struct input *input,
                   const struct target_value *target, const struct variant *variant,
                   struct attempt *attempt);
/* Of the latest attempt. */
const struct call_hazards *trial_hazards(const struct trial *trial);
/* Where nothing is expected, a variant must at least give the usual result. */
struct target_value trial_target_of_variants(const struct target_value *target,
                                             const struct attempt *usual);
/* Follows an attempt on the console as it is, and tries every variant that could differ from it. */
void trial_vary(struct trial *trial, const struct input *input, const struct target_value *target,
                const struct attempt *usual, struct variant_findings *findings);

#endif
