/* All that is told of a sweep. It needs no cart, so it can be read from JSON and merged. */
#ifndef SWEEP_SUMMARY_H
#define SWEEP_SUMMARY_H

#include "tools/sweep/sweep.h"
#include <jansson.h>

enum { MOST_FINDINGS = FACTOR_COUNT * MOST_CHOICES };

struct swept_parameter {
    const char *name;
    int64_t first, last;
};

/* What was swept. Shards of one sweep agree in all of this but `cart`. */
struct sweep_subject {
    const char *cart, *prototype;
    const char *expect, *approx, *where; /* as typed, or NULL */
    const char *routine, *version;
    unsigned parameter_count;
    struct swept_parameter parameters[PROTOTYPE_MOST_PARAMETERS];
    uint64_t inputs, seed, max_ticks;
    double tolerance;
    bool sampled, any_console, check;
    uint32_t fingerprint;
};

struct told_hazard {
    const char *name, *place, *message, *remedy;
};

struct told_failure {
    const char *message; /* follows the call: "returned -384; expected 384" */
    const char *variant; /* on which it fails, such as "remainder=shifted"; or NULL */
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

    json_t *storage; /* an array that owns the texts */
};

/* Writes a command that repeats a failure in the debugger. The caller frees it. */
typedef char *command_writer(void *context, const struct input *input,
                             const struct variant *variant);

/* Calls the first failures again, to explain them. Of `subject`, the caller fills in what was
 * typed; those texts and the plan must outlive the summary. Free the summary either way. */
bool summary_make(struct sweep_summary *summary, const struct sweep_subject *subject,
                  const struct sweep_plan *plan, const struct sweep_result *result,
                  command_writer *write_command, void *context, ml_error *error);
void summary_free(struct sweep_summary *summary);
void summary_add_finding(struct sweep_summary *summary, struct sweep_finding finding);

/* "wrong", "no_return" and so on. */
const char *verdict_kind_name(enum verdict_kind kind);

/* json_write.c and json_read.c */

enum { SUMMARY_FORMAT = 1 };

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
