/* What a check finds, on any machine, and the list that gathers it. */
#ifndef CHECK_FINDING_H
#define CHECK_FINDING_H

#include "program/symbols/symbols.h"
#include "support/os/array.h"
#include <stdarg.h>

enum finding_weight {
    FINDING_HAZARD, /* fails the check */
    FINDING_NOTE,
    FINDING_CRASH, /* reported even without a check */
};

/* What a machine counts its time in. */
enum finding_clock { FINDING_IN_TICKS, FINDING_IN_CYCLES };

/* A rule. Each check has a constant table of them, and a finding points to its row. */
struct finding_kind {
    const char *name; /* "early-read" */
    const char *remedy;
    const char *grade, *source; /* of the evidence that a console minds; or NULL */
    enum finding_weight weight; /* that its findings start with */
    enum finding_clock clock;
    const char *group; /* "math"; NULL on the SNES */
};

/* What came of an occurrence, from the mildest up. All but the last gave the right value. */
enum finding_outcome {
    OUTCOME_BY_SMALL_FACTOR, /* the SNES's WRMPYA was below `factor_limit` */
    OUTCOME_BY_OPERANDS,     /* by chance */
    OUTCOME_BY_INTERRUPT,
    OUTCOME_BY_REFRESH,
    OUTCOME_WRONG,
    OUTCOME_COUNT
};

enum { FINDING_MESSAGE_SIZE = 200, FINDING_LIMIT = 4096 };

/* The calls and interrupts that were in progress, the innermost first. */
struct callers {
    struct code_place places[6];
    unsigned count, more; /* the latter were left out */
};

/* All the occurrences of one kind at one instruction, as plain data. The message and the cause
 * describe one of them. Each place has the overlay that was there at the time. */
struct finding {
    const struct finding_kind *kind;
    enum finding_weight weight;
    struct code_place place;
    uint64_t time, count; /* the time is the first's */
    unsigned margin;      /* how early it came, at worst; of a kind that is a note, how late */
    char message[FINDING_MESSAGE_SIZE]; /* "H is read 12 ticks before the multiply is done" */
    const char *cause_role;             /* "started"; or NULL if there is no cause */
    struct code_place cause;            /* the earlier instruction that led to it */
    struct callers callers;

    /* A CPU may move a number a byte at a time, so that one mistake shows at several places.
     * `continued` counts the occurrences that only went on with such an access. */
    uint64_t continued;
    char later_letters[sizeof "GFE"]; /* the other bytes of its first access */
    struct code_place last_place;     /* where the last of those was */

    uint64_t outcomes[OUTCOME_COUNT]; /* all 0 unless the check tells them apart */
    unsigned factor_limit;
};

/* False if it only ever continued another's access. A list for people leaves those out. */
static inline bool finding_is_distinct(const struct finding *finding)
{
    return finding->count > finding->continued;
}

/* One occurrence, while it happens. Its message is not made until someone asks for it. */
struct occurrence {
    const struct finding_kind *kind;
    struct code_place place, cause;
    const char *cause_role;
    struct callers callers;
    uint64_t time;
    unsigned margin;
    bool continues;
    const char *format;
    va_list *arguments;
};

/* A finding of that occurrence alone. */
struct finding finding_of(const struct occurrence *occurrence);

/* In order of first occurrence. It starts zeroed, and its items move as it grows. */
struct findings {
    ARRAY_OF(struct finding);
    uint64_t dropped;                  /* occurrences that came when it had FINDING_LIMIT items */
    uint16_t slots[2 * FINDING_LIMIT]; /* a hash table: one more than an index, or 0 */
};

/* Leaves it empty. */
void findings_free(struct findings *findings);
/* NULL if there is none. */
struct finding *findings_find(const struct findings *findings, const struct finding_kind *kind,
                              struct code_place place);
/* As findings_find, but adds what is missing, with a count of 0. NULL if the list is full. */
struct finding *findings_reach(struct findings *findings, const struct finding_kind *kind,
                               struct code_place place);
/* Counts it. Only the first of its kind and place is described. */
void findings_add(struct findings *findings, const struct occurrence *occurrence);
/* The distinct ones of a weight: their number, as a person would count them. */
size_t findings_distinct(const struct findings *findings, enum finding_weight weight);

#endif
