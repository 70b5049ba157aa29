/* What the files of the engine share. Front ends use debugger.h. */
#ifndef DEBUG_ENGINE_H
#define DEBUG_ENGINE_H

#include "debug/debugger.h"
#include "debug/snapshots.h"
#include "lynx/observer.h"
#include "symbols/symbols.h"

/* What the debugger has learned by watching. It goes back in time with the machine. */
struct knowledge {
    struct calls calls;
    uint64_t booted_at; /* the first arrival at $0200; NEVER until then */
    uint16_t last_chain;
    struct math_history operations;
};

struct snapshot_contents {
    struct machine machine;
    struct knowledge knowledge;
    uint8_t hazard_memory[];
};

enum listening {
    LISTEN_LIVE,      /* hits are counted, and may be ignored */
    LISTEN_SEARCHING, /* hits are only reported */
    LISTEN_DEAF,
};

/* What has been looked at already, so that a run does not stop for it twice. */
struct checked {
    uint64_t arrival_at, operations_until;
};

enum { NO_ADDRESS = -1, NO_DEPTH = -1 };

struct debugger {
    struct session *session;
    struct debug_settings settings;
    struct breakpoints breakpoints;
    struct knowledge knowledge;
    struct hazard_check *hazards; /* it slows a run, so it is NULL unless a catchpoint needs it */

    struct snapshots *snapshots;
    struct snapshot_contents *snapshot; /* the snapshot being taken or restored */
    uint64_t furthest;                  /* the position at which the recording ends */
    unsigned ticks_ahead;               /* of the math block, after debugger_tick */
    unsigned pressed, player_buttons;
    uint64_t frame_began;

    /* The run in progress */
    struct stop stop;
    uint64_t give_up_at;
    enum listening listening;
    bool narrating;
    int goal_address, pause_depth; /* the console is stopped on reaching either */
    bool at_goal_address;
    bool resumed;     /* the last slice ended by returning to an interrupted instruction */
    bool skipped_brk; /* the last slice ended in a BRK that is to be a no-op */

    /* triggers.c's own */
    struct observer observer;
    unsigned armed;                   /* a bit for each kind of trigger in use */
    bool watches_any_state;           /* and so must look after each instruction */
    unsigned drawn_first, drawn_last; /* the bounds of what is watched for Suzy */
    uint64_t drawn_at;                /* the tick of her latest access to a watched byte */
    struct checked checked;
    uint8_t watched[ML_RAM_SIZE];
    uint8_t ram_before[ML_RAM_SIZE]; /* where Suzy's changes are watched */
};

static inline const struct machine *machine_of(const struct debugger *debugger)
{
    return inspect_machine(debugger->session->lynx);
}

static inline uint64_t now_of(const struct debugger *debugger)
{
    return machine_of(debugger)->cpu.now;
}

/* A position orders the states at which a run can stop. The tick is not enough, because the CPU
 * takes no time to wake. */
static inline uint64_t position_of(const struct debugger *debugger)
{
    return 2 * now_of(debugger) + !machine_of(debugger)->sleep.asleep;
}

static inline uint64_t position_tick(uint64_t position)
{
    return position / 2;
}

static inline bool host_interrupted(const struct debugger *debugger)
{
    const struct debug_host *host = &debugger->settings.host;
    return host->interrupted && host->interrupted(host->context);
}

static inline void host_observe(const struct debugger *debugger, bool wanted)
{
    const struct debug_host *host = &debugger->settings.host;
    if (host->observe)
        host->observe(host->context, wanted);
}

/* triggers.c: the console's observer */

void triggers_attach(struct debugger *debugger);
void triggers_detach(struct debugger *debugger);
void triggers_check_hazards(struct debugger *debugger, bool wanted);
/* Takes in the breakpoints and `goal_address`. */
void triggers_arm(struct debugger *debugger, enum listening listening, bool narrating);
/* Makes the present the baseline for changes, after the state has jumped. */
void triggers_rebase(struct debugger *debugger);
/* Runs until the tick, but at least one instruction, and no further than a hit, a frame's end,
 * the end of a sleep, or a return to `pause_depth`. */
void triggers_run_slice(struct debugger *debugger, uint64_t until);
/* Tests the breakpoints at the PC, once for each arrival there. */
void triggers_check_arrival(struct debugger *debugger);
/* Reports an operation that ends by `tick`. */
void triggers_check_done(struct debugger *debugger, uint64_t tick);
/* Adds the running or latest operation to the math history. */
void triggers_record_operation(struct debugger *debugger, uint16_t place);
/* A write on the user's behalf, which the math history and the notes take in. */
void triggers_poke(struct debugger *debugger, uint16_t address, uint8_t value);

/* hits.c: matching events with breakpoints */

/* Each of these tests the conditions and counts, and on a hit stops the console. */
void hits_offer_event(struct debugger *debugger, const struct hit *hit);
void hits_offer_arrival(struct debugger *debugger, uint16_t address);
void hits_offer_touch(struct debugger *debugger, struct touch touch, bool write, unsigned master);
/* Compares each watched expression with its last value. With no master, only notes the values. */
void hits_offer_values(struct debugger *debugger, unsigned master);
/* Ends a run. Any hit overrides `reason`. */
const struct stop *hits_conclude(struct debugger *debugger, enum stop_reason reason);

/* recording.c: snapshots and replay */

void recording_begin(struct debugger *debugger);
/* Records that the present state was changed from outside. */
void recording_edit(struct debugger *debugger, enum edit edit);
/* The tick beyond which a forward run must not go without calling recording_keep_up. */
uint64_t recording_next_duty(const struct debugger *debugger);
/* After a slice that began at `from`: takes a snapshot if one is due, or replays a recorded edit
 * and returns it. */
enum edit recording_keep_up(struct debugger *debugger, uint64_t from);
/* Both need LISTEN_DEAF. The position must lie in the recording. */
void recording_seek(struct debugger *debugger, uint64_t position);
void recording_play_to(struct debugger *debugger, uint64_t position);
/* Starts or ends the hazard check as the catchpoints require. A new one is shown the whole
 * recording first. Disarms. */
void recording_follow_hazards(struct debugger *debugger);
/* Runs the next instruction, comes back, and returns the tick at which it ended. Disarms. */
uint64_t recording_preview(struct debugger *debugger, bool narrating);

/* stepping.c: where a step ends, in either direction */

struct step {
    struct step_rule rule;
    unsigned depth, interrupts; /* where the step began */
    uint16_t pc;
    struct source_line line; /* a step passes over this one; its file may be NULL */
};

struct step step_begin(struct debugger *debugger, struct step_rule rule);
/* The tick up to which no step can end, unless the console pauses. */
uint64_t step_horizon(const struct debugger *debugger);
bool step_ends_here(const struct debugger *debugger, const struct step *step);

#endif
