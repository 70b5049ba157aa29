/* What the profiler knows of each address: its ticks, and which function it starts.
 *
 * Labels only name functions. A function starts where a call or an interrupt leads, and goes on
 * through any label that it runs or branches into. It ends in a *tail call* when it comes to
 * another's start, or jumps to code that lies under another label and that no branch of its own
 * reaches. */
#ifndef PROFILE_PLACES_H
#define PROFILE_PLACES_H

#include "tools/profile/profiler.h"
#include "tools/profile/waits.h"

enum source_kind { NO_SOURCE, ASSEMBLY_SOURCE, C_SOURCE };

struct account {
    struct profile_function function; /* first, since the profile frees it */
    struct account *namesake;         /* at its address, in another overlay */
    enum source_kind source;
    unsigned active; /* how many of its calls are in progress */
    /* For game_frames.c */
    struct profile_cost after_first_frame, after_last_frame;
    uint64_t last_event; /* the tick at which a call last began or ended */
};

/* Why an instruction needs more than its ticks counted. */
enum {
    SPOT_START = 1 << 0,
    SPOT_LABEL = 1 << 1, /* one that is not local, first reached from code that has none */
    SPOT_LOOP = 1 << 2,
    SPOT_JUMP = 1 << 3,
    SPOT_POLL = 1 << 4, /* it reads SPRSYS */
    SPOT_MARK = 1 << 5,
};

enum { SPOT_PLAIN = 0x100, SPOT_SPECIAL = 0x200 };

struct spot {
    uint64_t work, called_work;
    unsigned key; /* its opcode and one of the two above; 0 until it has run */
    uint8_t traits;
    uint8_t source; /* an `enum source_kind` */
    uint16_t overlay;
    size_t caller_hint;        /* for a call: where the callee last listed this caller */
    struct account *function;  /* that it starts; or else the first that ran it */
    struct account *jumper;    /* the last function to jump here, */
    struct account *jumped_to; /* and the one that then ran */
    struct loop *loop;
};

/* Starts zeroed, but for the first two. */
struct places {
    const ml_lynx *lynx;
    const struct profile_plan *plan;
    struct spot spots[ML_RAM_SIZE];
    struct account *by_address[ML_RAM_SIZE];
    ARRAY(struct account *) accounts;
    ARRAY(struct profile_line) lines;
};

/* For an instruction that is new there. `running` may be NULL. */
struct spot *places_learn(struct places *places, uint16_t address, struct account *running);
/* The same, if it has not run yet. */
struct spot *places_reach(struct places *places, uint16_t address, struct account *running);
/* The function that a call of the address starts. */
struct account *places_call(struct places *places, uint16_t address, const struct account *caller);
/* Whether the address belongs to that function, for one that jumps there. */
bool places_holds(const struct places *places, const struct account *account, uint16_t address);
/* The function that goes on after a jump out of `running`, which may be NULL. */
struct account *places_jump(struct places *places, uint16_t address, struct account *running,
                            bool is_computed);
/* Gives the profile its functions and lines, and frees the rest. */
void places_finish(struct places *places, struct profile *profile);

#endif
