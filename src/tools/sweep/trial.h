/* Judges the routine on one input at a time. Each thread has a trial of its own. */
#ifndef SWEEP_TRIAL_H
#define SWEEP_TRIAL_H

#include "tools/sweep/caller.h"

/* An input that fails in several ways counts under the first. */
enum verdict_kind {
    INPUT_PASSES,
    INPUT_NO_RETURN,
    INPUT_BRK,
    INPUT_UNBALANCED,
    INPUT_WRONG,
    INPUT_TOO_SLOW,
    INPUT_CONVENTION,
    INPUT_STRAY_WRITE,
    INPUT_HAZARD,
    INPUT_OTHER_CONSOLE, /* it fails only on some variant */
    INPUT_ENTRY_STATE,   /* likewise, and the caller's state is to blame */
    VERDICT_KIND_COUNT,
};

/* More exactly what went wrong. */
enum attempt_fault {
    FAULT_OF_CALL, /* the verdict says it all */
    FAULT_OF_CLAIM,
    FAULT_UNUSUAL_RESULT,
    FAULT_TWIN_LOST,
    FAULT_TWIN_RESULT,
    FAULT_TWIN_MEMORY,
    FAULT_DECIMAL,
    FAULT_LEFT_MASKED,
    FAULT_NARROW_RESULT,
    FAULT_REGISTER_BANK,
    FAULT_UNMASKED,
};

/* What a value should be. */
struct target_value {
    bool known;
    int64_t exact;
    double real;
};

struct attempt {
    enum verdict_kind verdict;
    enum attempt_fault fault;
    struct call_outcome call;
    /* The value that was wrong, or furthest out; or else that of the first claim, or the result. */
    unsigned claim;
    uint16_t address; /* with FAULT_TWIN_MEMORY */
    int64_t value;
    struct target_value target;
    double error; /* the value less the target, if it returned and there is one */
    uint64_t twin_ticks;
};

/* What the variants showed for one input. */
struct variant_findings {
    uint64_t calls;
    bool any_blamed;
    unsigned doubts; /* as in a path, if the input passes */
    /* The rest is set only if any is blamed. */
    uint8_t blamed[FACTOR_COUNT]; /* bit N: with finding N, the input got the other verdict */
    uint16_t blamed_byte;         /* with FACTOR_MEMORY */
    struct variant first_blamed;
};

struct trial {
    const struct sweep_plan *plan;
    struct caller *routine, *twin, *other_model;
    bool expects_result_alone;
    struct target_value targets[MOST_CLAIMS];
    struct target_value usual_result; /* which every variant must give, if nothing is expected */
    /* A formula that has no value ends the sweep. */
    const struct claim *faulty;
    struct expression_fault fault;
};

/* A trial that `explains` always follows, and looks for hazards. */
struct trial *trial_new(const struct sweep_plan *plan, bool explains);
void trial_free(struct trial *trial);

/* Comes first for each input. False if --where leaves it out, or a formula is faulty. */
bool trial_take(struct trial *trial, const struct input *input);
/* One call. `variant` may be NULL, for the console as it is. */
void trial_attempt(struct trial *trial, const struct input *input, const struct variant *variant,
                   struct attempt *attempt);

/* The type of an attempt's value. */
static inline const struct c_type *attempt_type(const struct sweep_plan *plan,
                                                const struct attempt *attempt)
{
    return plan->claim_count && attempt->fault != FAULT_TWIN_RESULT
               ? plan->claims[attempt->claim].type
               : &plan->routine.prototype.result.type;
}

/* explore.c */

/* Follows an attempt on the console as it is, and tries every variant that could differ from it.
 * If only a variant fails, it changes the attempt's verdict. */
void trial_vary(struct trial *trial, const struct input *input, struct attempt *usual,
                struct variant_findings *findings);

#endif
