/* All that is told of a sweep. It needs no cart, so it can be read from JSON and merged. */
#ifndef SWEEP_SUMMARY_H
#define SWEEP_SUMMARY_H

#include "tools/sweep/sweep.h"
#include <jansson.h>

enum { MOST_FINDINGS = FACTOR_COUNT * MOST_CHOICES };

struct swept_parameter {
    const char *name;
    int64_t first, last;
    bool in_memory; /* it is no parameter, so a call shows its name */
    bool is_u64;
};

/* What was swept. Shards of one sweep agree in all of this but `cart`. */
struct sweep_subject {
    const char *cart, *prototype;
    /* As typed, with "; " between several; or NULL */
    const char *expect, *approx, *asserts, *same_as, *where, *given, *writes;
    const char *routine, *version;
    unsigned parameter_count;
    struct swept_parameter parameters[MOST_ARGUMENTS];
    uint64_t inputs, seed, max_ticks, modulo;
    double tolerance;
    bool sampled, any_console, check, checks_entry;
    uint32_t fingerprint;
};

struct told_hazard {
    const char *name, *place, *message, *remedy;
};

struct told_failure {
    const char *message; /* follows the call: "returned -384; expected 384" */
    const char *variant; /* on which it fails, such as "remainder=shifted"; or NULL */
    const char *advice;  /* or NULL */
    const char *command; /* that repeats it in the debugger */
    int64_t result;
    double target;
    uint64_t ticks;
    struct told_hazard hazards[KEPT_HAZARDS];
    unsigned hazard_count;
    enum verdict_kind kind;
    bool returned, has_target;
};

/* Something that decides whether some inputs pass. */
struct sweep_finding {
    const char *name, *text;
    uint64_t inputs;
    bool at_entry; /* it is of the caller's state, and not of the console */
};

enum stretch_use {
    STRETCH_READ, /* before it is written */
    STRETCH_WRITTEN,
    STRETCH_UNFORESEEN, /* written, although the survey did not find it to be scratch */
    STRETCH_USE_COUNT,
};

/* From the first to the last byte of one variable or page that the calls used in one way. */
struct used_stretch {
    enum stretch_use use;
    const char *name; /* or "" */
    uint16_t start, first, last;
};

struct sweep_summary {
    struct sweep_subject subject;
    struct shard shard;
    bool complete;
    struct input first_untried;
    struct tally tally;                          /* its `blamed` is replaced by `findings` */
    struct told_failure failures[KEPT_FAILURES]; /* one for each of tally.first_failures */
    unsigned finding_count;
    struct sweep_finding findings[MOST_FINDINGS]; /* the most inputs first */
    ARRAY(struct used_stretch) memory;            /* by use and address */

    json_t *storage; /* an array that owns the texts */
};

/* Writes a command that repeats a failure in the debugger. The caller frees it. */
typedef char *command_writer(void *context, const struct input *input,
                             const struct variant *variant);

/* Fills in all but what was typed. */
void summary_describe_plan(struct sweep_subject *subject, const struct sweep_plan *plan);
/* Calls the first failures again, to explain them. The subject's texts and the plan must outlive
 * the summary. */
void summary_make(struct sweep_summary *summary, const struct sweep_subject *subject,
                  const struct sweep_plan *plan, const struct sweep_result *result,
                  command_writer *write_command, void *context);
void summary_free(struct sweep_summary *summary);
void summary_add_finding(struct sweep_summary *summary, struct sweep_finding finding);
void summary_add_stretch(struct sweep_summary *summary, struct used_stretch stretch);
/* A copy that lasts as long as the summary. */
const char *summary_keep(struct sweep_summary *summary, const char *text);
/* Memory that some calls read and others write, but that was not varied; or NULL. */
const struct used_stretch *summary_unvaried(const struct sweep_summary *summary);

/* explain.c. `variant` gets the one on which the input fails. */
void summary_explain(struct sweep_summary *summary, const struct sweep_plan *plan,
                     const struct input *input, struct told_failure *failure,
                     struct variant *variant);

/* "wrong", "no_return" and so on. */
const char *verdict_kind_name(enum verdict_kind kind);

/* json_write.c and json_read.c */

enum { SUMMARY_FORMAT = 1 };

const char *doubt_name(enum doubt doubt);
const char *stretch_use_name(enum stretch_use use);
json_t *summary_to_json(const struct sweep_summary *summary);
json_t *subject_to_json(const struct sweep_subject *subject);
/* The summary's texts are those of `json`, and it keeps a reference. Free it either way. */
bool summary_from_json(struct sweep_summary *summary, json_t *json, ml_error *error);

/* merge.c */

/* Reads shards' JSON files, and gives the summary of the whole sweep. It refuses a shard that is
 * unfinished, repeated, missing or of another sweep. Free the summary either way. */
bool summary_merge_files(struct sweep_summary *whole, const char *const *paths, size_t count,
                         ml_error *error);

#endif
