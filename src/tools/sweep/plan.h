/* What a sweep is to do. Its threads share one plan, and only read it. */
#ifndef SWEEP_PLAN_H
#define SWEEP_PLAN_H

#include "program/call/call.h"
#include "tools/sweep/formula.h"
#include "tools/sweep/variant.h"

enum { USUAL_GIVE_UP_TICKS = ML_TICKS_PER_SECOND / 4, MOST_SHARDS = 1000000, MOST_CLAIMS = 64 };

/* Part `number` of `count`, from 1. A whole sweep is part 1 of 1. */
struct shard {
    uint64_t number, count;
};

enum claim_kind { CLAIM_EXPECTS, CLAIM_APPROXIMATES, CLAIM_ASSERTS };

/* A formula that an option gives. */
struct claim {
    enum claim_kind kind;
    const char *option, *text;
    size_t value_at;           /* in the text, after any PLACE= */
    struct expression *place;  /* or NULL for the result */
    const struct c_type *type; /* of that */
    struct expression *value;
};

/* It must not move once the frame is prepared. */
struct callee {
    struct prototype prototype;
    struct call_frame frame;
};

struct sweep_plan {
    const ml_lynx *origin;      /* every call starts from its state */
    struct hazard_check *watch; /* has watched `origin` since power-on, or is NULL */
    const struct symbols *symbols;
    struct c_program *program;
    struct callee routine, twin; /* the twin is what it should be the same as */
    bool has_twin;
    struct sweep_layout layout;
    struct inputs inputs;
    struct claim where, claims[MOST_CLAIMS]; /* assertions come last */
    unsigned claim_count;
    double tolerance;
    uint64_t modulo, max_ticks; /* or 0 */
    bool any_console, check, checks_entry;
    bool lists_writes; /* only what is ROLE_WRITABLE or ROLE_TEMPORARY may be written */
    bool caller_masks; /* interrupts */
    factor_set given;
    struct shard shard;

    /* From the survey */
    factor_set varied;
    unsigned fills;
    uint16_t other_c_stack; /* a top of it with which some call fails, if that is varied */
    bool handler_uses_block;
    uint16_t handler_place;
};

/* survey.c: settles which memory is scratch, and adds the inputs that only calls can show. */
bool plan_survey(struct sweep_plan *plan, ml_error *error);
/* Comes last, once the number of inputs is known. */
void plan_choose_fills(struct sweep_plan *plan);
/* Frees its formulas and its layout. */
void plan_finish(struct sweep_plan *plan);

/* Whether it needs the paths of its calls. */
static inline bool plan_follows(const struct sweep_plan *plan)
{
    return plan->any_console || plan->checks_entry || plan->lists_writes || plan->check;
}

/* A copy of the console that every call starts from. */
struct sandbox *plan_sandbox(const struct sweep_plan *plan);
/* Whether `where` takes the input. */
bool plan_wants(const struct sweep_plan *plan, const struct input *input,
                struct expression_fault *fault);
/* When a call that has not returned is given up. */
uint64_t plan_give_up_ticks(const struct sweep_plan *plan);
/* Makes a sample longer, so that it has its full count after `where` has left some out. */
void plan_refill_sample(struct sweep_plan *plan);
/* A CRC of what decides the results, beside the settings: the cart, the state, the assumptions,
 * and the addresses in the prototype. */
uint32_t plan_fingerprint(const struct sweep_plan *plan);

/* The inputs are dealt to the shards in blocks, in turn, so that all get the same mix of work. */

enum { LARGEST_BLOCK = 4096 };

uint64_t block_size(uint64_t inputs);
/* How many of the inputs belong to the shard. */
uint64_t shard_size(struct shard shard, uint64_t inputs);

#endif
