/* Charging ticks: to a part, and to the functions whose calls are in progress.
 *
 * Nothing is charged until something changes. The innermost call then gets the ticks, and hands
 * them on to its caller when it ends, or when a game frame does. */
#ifndef PROFILE_LEDGER_H
#define PROFILE_LEDGER_H

#include "tools/profile/places.h"
#include "tools/profile/trace_events.h"

enum doing { DOING_WORK, DOING_MATH, DOING_NOTHING, DOING_SPRITES };

enum ending { RETURNED_FROM, ABANDONED, STILL_RUNNING };

struct activation {
    struct account *account;
    bool is_interrupt;
    bool is_counted;   /* its start was seen, and it has a caller */
    unsigned depth;    /* in the `struct calls`, which a tail call shares with its caller */
    struct spot *site; /* of the call, or NULL */
    size_t caller;     /* in the function's list, if it is counted */
    uint64_t began;
    uint64_t ticks, idle;               /* so far, with those of the calls that have ended */
    uint64_t charged, charged_idle;     /* how many of them need not go into its total any more */
    struct wait_path interrupted_round; /* for an interrupt */
};

/* Starts zeroed, but for the first two. */
struct ledger {
    const struct machine *machine;
    struct profile *profile;
    struct trace_events events;
    ARRAY(struct activation) stack;
    struct activation *top;
    unsigned interrupts;

    enum doing doing;
    enum profile_part part;
    uint64_t settled, doing_began, part_began;
    uint64_t bursts; /* of the display, when the part began */

    ARRAY(struct account *)
    drawers; /* the function that wrote SPRGO, and each of its callers once */
};

void ledger_start(struct ledger *ledger, uint64_t now);
/* Each of these first charges the ticks up to `now`. */
void ledger_do(struct ledger *ledger, enum doing doing, uint64_t now);
void ledger_enter(struct ledger *ledger, struct account *account, bool is_interrupt, unsigned depth,
                  struct spot *site, uint64_t now);
/* The same for the outermost code, or for a call that began before the profile. */
void ledger_resume(struct ledger *ledger, struct account *account, bool is_interrupt,
                   unsigned depth, struct spot *site, uint64_t now);
/* Ends the innermost call. */
void ledger_leave(struct ledger *ledger, enum ending ending, uint64_t now);
/* Brings all totals and parts up to date. */
void ledger_balance(struct ledger *ledger, uint64_t now);
/* The innermost call has started Suzy. */
void ledger_start_drawing(struct ledger *ledger);
void ledger_finish(struct ledger *ledger, uint64_t now);

#endif
