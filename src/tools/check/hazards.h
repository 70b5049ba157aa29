/* Finds uses of the math block that work in emulators and may fail on a console.
 * doc/hazards.md gives the rule for each. */
#ifndef CHECK_HAZARDS_H
#define CHECK_HAZARDS_H

#include "tools/check/finding.h"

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

const struct finding_kind *hazard_kind(enum hazard hazard);
enum hazard hazard_of(const struct finding_kind *kind);

/* Called at each occurrence. It is an observer's callback: see lynx/observer.h. */
typedef void hazard_handler(void *context, const struct occurrence *occurrence);

struct hazard_check;

/* `handler` may be NULL. Free the check before its console. */
struct hazard_check *hazard_check_new(ml_lynx *lynx, hazard_handler *handler, void *context);
void hazard_check_free(struct hazard_check *check);
/* Lets it tell apart overlays, which are pieces of code that take turns at one address. */
void hazard_check_use_symbols(struct hazard_check *check, const struct symbols *symbols);

const struct findings *hazard_check_findings(const struct hazard_check *check);
/* The operations that it has seen. */
uint64_t hazard_check_operations(const struct hazard_check *check);

/* After a reset or a loaded state: forgets how the registers came by their values. */
void hazard_check_restart(struct hazard_check *check);
/* That knowledge, as plain data. To go back in time, copy it out and in with `struct machine`.
 * An occurrence that is replayed goes to the handler again, but is counted once. */
void *hazard_check_memory(struct hazard_check *check, size_t *size);

#endif
