/* Calls one routine again and again, in a console of its own, and keeps what each call showed. */
#ifndef SWEEP_CALLER_H
#define SWEEP_CALLER_H

#include "tools/check/hazards.h"
#include "tools/sweep/path.h"

enum { KEPT_HAZARDS = 4 };

/* The hazards of one call, each kind and place once. */
struct call_hazards {
    unsigned count;
    struct finding reports[KEPT_HAZARDS];
};

enum { CALLER_FOLLOWS = 1 << 0, CALLER_CHECKS = 1 << 1, CALLER_HAS_OTHER_MODEL = 1 << 2 };

struct caller {
    const struct sweep_plan *plan;
    const struct call_frame *frame;
    uint64_t give_up_ticks;
    bool passes_inputs; /* they are just the routine's arguments */
    struct sandbox *sandbox;
    ml_lynx *lynx;
    struct ml_suzy_math *math;
    struct paths *paths;
    struct hazard_check *check;
    void *check_memory, *check_memory_at_start;
    size_t check_memory_size;

    /* Of the latest call */
    const struct path *path; /* an empty one, unless it follows */
    struct call_hazards hazards;
};

struct caller *caller_new(const struct sweep_plan *plan, const struct call_frame *frame,
                          unsigned abilities);
void caller_free(struct caller *caller);
/* `variant` may be NULL, for the console as it is. Only a call that `is_usual` adds to the
 * footprint. */
struct call_outcome caller_call(struct caller *caller, const struct input *input,
                                const struct variant *variant, bool is_usual);
/* The factors that the latest call can have noticed. Ask once. */
factor_set caller_take_noticed(struct caller *caller);

/* The routine's own arguments, with the addresses of objects among them. */
void plan_arguments(const struct sweep_plan *plan, const struct input *input,
                    int64_t arguments[PROTOTYPE_MOST_PARAMETERS]);

#endif
