/* Finds crashes, and what works in emulators and may fail on a console.
 * doc/hazards.md gives the rule for each. */
#ifndef CHECK_HAZARDS_H
#define CHECK_HAZARDS_H

#include "tools/check/finding.h"

enum hazard {
    /* Math */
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
    /* Crashes */
    HAZARD_STRAY_BRK,
    HAZARD_NO_CODE,
    HAZARD_ENDLESS_CHAIN,
    /* Memory */
    HAZARD_UNSET_VALUE,
    HAZARD_CLEARED_RAM,
    HAZARD_STACK_OVERFLOW,
    HAZARD_C_STACK_OVERFLOW,
    HAZARD_STRAY_WRITE,
    HAZARD_SUZY_OVERWRITE,
    HAZARD_TORN_READ,
    /* Hardware */
    HAZARD_SPRITE_REGISTER,
    HAZARD_DOUBLE_ACCESS,
    HAZARD_WRITE_ONLY,
    HAZARD_PALETTE_PAGE,
    HAZARD_TIMER_DONE,
    HAZARD_RESET_DONE,
    HAZARD_LYNX_2_ONLY,
    HAZARD_COUNT,
};

/* Bit N stands for hazard N. */
typedef uint32_t hazard_set;
_Static_assert(HAZARD_COUNT <= 32, "they must fit in a set");

/* Each finds all that the one before does, and slows a run more. The first does not slow it. */
enum check_depth { CHECK_CRASHES, CHECK_MATH, CHECK_ALL };

const struct finding_kind *hazard_kind(enum hazard hazard);
enum hazard hazard_of(const struct finding_kind *kind);

/* Called at each occurrence. It is an observer's callback: see lynx/observer.h. */
typedef void hazard_handler(void *context, const struct occurrence *occurrence);

struct hazard_check;

/* It starts with the math hazards alone, which suits a sandbox. `handler` may be NULL. Free the
 * check before its console. */
struct hazard_check *hazard_check_new(ml_lynx *lynx, hazard_handler *handler, void *context);
void hazard_check_free(struct hazard_check *check);
/* Finds crashes too from now on, and so may be used for one check of a console at a time. What it
 * begins to watch is trusted as it stands, unless the console has yet to run. */
void hazard_check_set_depth(struct hazard_check *check, enum check_depth depth);
/* From selection.h. Before hazard_check_run_all. */
struct ignored;
void hazard_check_ignore(struct hazard_check *check, const struct ignored *ignored);
/* Sets the depth that finds all that is not ignored. */
void hazard_check_run_all(struct hazard_check *check);
/* Tells it where code, variables and overlays are. */
void hazard_check_use_symbols(struct hazard_check *check, const struct symbols *symbols);

const struct findings *hazard_check_findings(const struct hazard_check *check);
/* The one that has ended the program, or NULL. */
const struct finding *hazard_check_crash(const struct hazard_check *check);

/* Whether a byte of RAM holds a chance value from the boot. False below CHECK_ALL. */
bool hazard_check_is_unset(const struct hazard_check *check, uint16_t address);
/* The rules on how the present instruction may reach Suzy or Mikey, for whoever follows
 * instructions below CHECK_ALL. True if it breaks one. */
bool hazard_check_see_hardware(struct hazard_check *check, uint16_t address, bool reads,
                               bool writes);

/* How much it has seen. */
struct check_extent {
    uint64_t operations;
    bool knows_layout;
    unsigned c_top, c_stack_size, c_pointer; /* of the C stack, as linked and as it is; or 0 */
    bool is_whole;                           /* the rest is known only at CHECK_ALL */
    bool has_c_stack;
    unsigned instructions;       /* at different addresses */
    unsigned cpu_stack, c_stack; /* the most bytes that each has held */
};

struct check_extent hazard_check_extent(const struct hazard_check *check);

/* After a jump to another state: forgets how anything came by its value. */
void hazard_check_begin(struct hazard_check *check);
/* After the user has changed registers or RAM: trusts those, and takes a crash to be mended. */
void hazard_check_see_edit(struct hazard_check *check, const uint8_t *ram_before);
/* After an edit of the math block: forgets how its registers came by their values. */
void hazard_check_restart(struct hazard_check *check);
/* That knowledge, as plain data. To go back in time, copy it out and in with `struct machine`.
 * An occurrence that is replayed goes to the handler again, but is counted once. */
void *hazard_check_memory(struct hazard_check *check, size_t *size);
/* Likewise for what CHECK_ALL adds. Without that it is NULL, as `check` may be, but has its size.
 */
void *hazard_check_program_memory(struct hazard_check *check, size_t *size);

#endif
