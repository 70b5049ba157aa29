/* The list of breakpoints, watchpoints and catchpoints. triggers.c decides when one is hit. */
#ifndef DEBUG_BREAKPOINTS_H
#define DEBUG_BREAKPOINTS_H

#include "support/os/array.h"
#include "tools/debug/location.h"
#include "tools/debug/log_format.h"

enum { BREAKPOINT_LIMIT = 1000, SITE_LIMIT = 256, LONGEST_NUMBER = 4 /* bytes */ };

enum trigger {
    ON_ARRIVAL,
    /* Watchpoints */
    ON_READ,
    ON_WRITE,
    ON_ACCESS,
    ON_CHANGE,
    ON_VALUE, /* of an expression that is no range of memory */
    /* Catchpoints */
    ON_MATH_START,
    ON_MATH_DONE,
    ON_MATH_OVERFLOW,
    ON_MATH_DIVZERO,
    ON_HAZARD,
    ON_IRQ,
    ON_BRK,
    ON_SPRITE, /* whose SCB is at the place, if there is one */
};

enum { BY_CPU = 1 << 0, BY_SUZY = 1 << 1 };

/* The CPU writes a variable a byte at a time. This follows one number until it is whole again. */
struct partial_write {
    unsigned written; /* a bit for each byte; 0 while no write is under way */
    struct typed_value part;
    uint8_t old_bytes[LONGEST_NUMBER];
    uint16_t instruction;
    unsigned interrupts; /* in progress at the first write */
    uint64_t tick, position;
};

/* A line of a header may be compiled into several functions, each with its own variables. */
struct site {
    struct code_place place;
    struct expression *condition;
    struct log_format *log;
};

struct breakpoint {
    unsigned id;
    enum trigger trigger;
    /* The bus masters, interrupt sources or hazards that count, as a set of bits. */
    unsigned causes;
    bool enabled, temporary;
    char *place;            /* as typed; NULL for most catchpoints */
    enum language language; /* of the place and of the log format */
    struct address_range range;
    uint64_t hits, ignore;

    char *condition; /* or NULL */
    enum language condition_language;
    char *log; /* unless it is NULL, a hit prints this and does not stop */
    enum log_syntax log_syntax;
    struct site sites[SITE_LIMIT]; /* with those two compiled; only ON_ARRIVAL has more than one */
    size_t site_count;

    /* What the last change of symbols did to it */
    bool pending, moved;
    ml_error why_pending;

    struct expression *watched; /* for ON_VALUE */
    int64_t seen;               /* likewise */

    bool of_variable; /* it watches this C variable */
    struct typed_value variable;
    struct partial_write write;
    unsigned call_depth; /* if not 0, it watches a local of this call */
    uint64_t call_began;
};

/* Starts zeroed. Adding or removing one moves the others. */
struct breakpoints {
    ARRAY_OF(struct breakpoint);
    unsigned last_id;
};

struct breakpoint_request {
    enum trigger trigger; /* ON_CHANGE becomes ON_VALUE where the place calls for it */
    unsigned causes;
    bool temporary;
    const char *place, *condition; /* either may be NULL */
    const char *log;               /* may be NULL */
    enum log_syntax log_syntax;
};

static inline bool is_watch(enum trigger trigger)
{
    return trigger >= ON_READ && trigger <= ON_VALUE;
}

static inline bool is_armed(const struct breakpoint *breakpoint)
{
    return breakpoint->enabled && !breakpoint->pending;
}

/* "break", "write", "math done" and so on. */
const char *trigger_name(enum trigger trigger);

struct breakpoint *breakpoints_add(struct breakpoints *list,
                                   const struct breakpoint_request *request,
                                   const struct scope *scope, ml_error *error);
struct breakpoint *breakpoints_find(struct breakpoints *list, int64_t id);
void breakpoints_remove(struct breakpoints *list, struct breakpoint *breakpoint);
void breakpoints_free(struct breakpoints *list);

/* NULL removes the condition. On failure the old one stays. */
bool breakpoint_set_condition(struct breakpoint *breakpoint, const char *text,
                              const struct scope *scope, ml_error *error);
/* Looks all names up again. One that fails is pending until a later call succeeds. */
void breakpoints_follow_symbols(struct breakpoints *list, const struct scope *scope,
                                bool only_pending);
/* Whether what it names is there now: its overlay is in memory, and its local's call goes on. */
bool breakpoint_is_present(const struct breakpoint *breakpoint, const struct site *site,
                           const struct scope *scope);

#endif
