/* Finds uses of the math block that work in emulators and may fail on a console.
 * doc/hazards.md gives the rule for each. */
#ifndef CHECK_HAZARDS_H
#define CHECK_HAZARDS_H

#include <mathland/lynx.h>

enum hazard {
    HAZARD_EARLY_READ,
    HAZARD_BUSY_WRITE,
    HAZARD_STALE_SIGN,
    HAZARD_SIGNED_8000,
    HAZARD_WIPED_HIGH_BYTE,
    HAZARD_REMAINDER,
    HAZARD_LOST_OVERFLOW,
    HAZARD_DRAWN_OVER,
    HAZARD_SPRITES_RUNNING,
    HAZARD_INTERRUPT,
    HAZARD_QBERT_ROOT,
    HAZARD_UNSET,
    HAZARD_COUNT,
};

struct hazard_text {
    const char *name; /* "early-read" */
    const char *remedy;
    const char *grade; /* of the evidence that a console minds */
    const char *source;
};

const struct hazard_text *hazard_text(enum hazard hazard);

enum { HAZARD_MESSAGE_SIZE = 160, HAZARD_REPORT_LIMIT = 4096 };

/* One hazard at one place. The counts and `ticks_early` cover all its occurrences, and the rest
 * describes the first. */
struct hazard_report {
    enum hazard hazard;
    uint16_t place; /* the instruction's address */
    uint64_t tick, count;
    char message[HAZARD_MESSAGE_SIZE]; /* "H was read 12 ticks before the multiply was done" */
    unsigned ticks_early;              /* the most so far, for the hazards of a busy block */
    /* The earlier instruction that led to it. `cause_role`, such as "started", may be NULL. */
    const char *cause_role;
    uint16_t cause;

    /* The CPU moves a register a byte at a time, so one mistake can show at up to four places.
     * `accesses` counts the occurrences that began such an access. A report with none only ever
     * continued another's, and is left out of a list for people. */
    uint64_t accesses;
    char later_letters[sizeof "GFE"]; /* the other bytes of its first access */
    uint16_t last_place;              /* where the last of those was */

    /* The overlays that were then at `place`, `cause` and `last_place`, for symbols_view. */
    unsigned overlay, cause_overlay, last_overlay;
};

/* Called at each occurrence, with a report of that one alone. It is an observer's callback: see
 * lynx/observer.h. */
typedef void hazard_handler(void *context, const struct hazard_report *report);

struct hazard_check;
struct symbols;

/* `handler` may be NULL. Free the check before its console. */
struct hazard_check *hazard_check_new(ml_lynx *lynx, hazard_handler *handler, void *context);
void hazard_check_free(struct hazard_check *check);
/* Lets it tell apart overlays, which are pieces of code that take turns at one address. */
void hazard_check_use_symbols(struct hazard_check *check, const struct symbols *symbols);

/* The reports, in order of first occurrence. */
size_t hazard_check_count(const struct hazard_check *check);
const struct hazard_report *hazard_check_item(const struct hazard_check *check, size_t index);
/* The reports that began an access: the number of hazards, as a person would count them. */
size_t hazard_check_distinct(const struct hazard_check *check);
/* Occurrences that have no report, because there were HAZARD_REPORT_LIMIT already. */
uint64_t hazard_check_dropped(const struct hazard_check *check);
/* The operations that it has seen. */
uint64_t hazard_check_operations(const struct hazard_check *check);

/* After a reset or a loaded state: forgets how the registers came by their values. */
void hazard_check_restart(struct hazard_check *check);
/* That knowledge, as plain data. To go back in time, copy it out and in with `struct machine`.
 * An occurrence that is replayed goes to the handler again, but is counted once. */
void *hazard_check_memory(struct hazard_check *check, size_t *size);

#endif
