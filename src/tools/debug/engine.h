/* What the files of the engine share. Front ends use debugger.h. */
#ifndef DEBUG_ENGINE_H
#define DEBUG_ENGINE_H

#include "program/c/sources.h"
#include "program/symbols/symbols.h"
#include "tools/debug/debugger.h"
#include "tools/run/cart_lines.h"

/* A call that the user has made in the console itself. */
struct entered_call {
    enum { NOT_ENTERED, ENTERED, RETURNED } state;
    struct prototype prototype;
    struct call_frame frame;
    unsigned depth;
    uint64_t began;
};

/* What the debugger has learned by watching. It goes back in time with the machine. */
struct knowledge {
    struct calls calls;
    uint64_t booted_at; /* the first arrival at $0200; NEVER until then */
    uint16_t last_chain;
    struct entered_call entered;
    struct input_player input; /* its script is NULL if there is none */
    unsigned user_buttons, script_buttons;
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
    struct history *history;

    struct cart_lines *cart_lines;
    bool input_from_power_on;

    /* The program's names */
    struct sources *sources;
    struct c_program *program;
    char *symbol_file; /* chosen by debugger_load_symbols, or NULL */
    struct declared_prototype *declarations;
    enum language language;
    struct own_variable *own_variables;
    unsigned selected_frame;

    unsigned ticks_ahead; /* of the math block, after debugger_tick */
    unsigned pressed, player_buttons;
    uint64_t frame_began, moves, edits;

    /* The run in progress */
    struct stop stop;
    uint64_t give_up_at;
    enum listening listening;
    bool narrating;
    int goal_address, pause_depth; /* the console is stopped on reaching either */
    unsigned goal_overlay;
    bool at_goal_address;
    bool breakpoints_lent; /* since they were armed, so they may have changed */
    enum call_news news;   /* of the last call or return in the last slice */
    bool skipped_brk;      /* the last slice ended in a BRK that is to be a no-op */

    /* triggers.c's own */
    struct observer observer;
    unsigned armed;                   /* a bit for each kind of trigger in use */
    bool watches_any_state;           /* and so must look after each instruction */
    unsigned drawn_first, drawn_last; /* the bounds of what is watched for Suzy */
    uint64_t drawn_at;                /* the tick of her latest access to a watched byte */
    bool watches_locals;
    bool writing; /* a watched variable is half written */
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

static inline unsigned depth_of(const struct debugger *debugger)
{
    return calls_depth(&debugger->knowledge.calls, machine_of(debugger)->cpu.s);
}

static inline unsigned interrupts_of(const struct debugger *debugger)
{
    return calls_interrupt_depth(&debugger->knowledge.calls, machine_of(debugger)->cpu.s);
}

static inline uint64_t position_of(const struct debugger *debugger)
{
    return history_position(debugger->history);
}

static inline uint64_t position_tick(uint64_t position)
{
    return position / POSITIONS_PER_TICK;
}

static inline bool host_interrupted(const struct debugger *debugger)
{
    const struct debug_host *host = &debugger->settings.host;
    return host->interrupted && host->interrupted(host->context);
}

/* debugger.c */

/* Takes whatever listens for the user off the console while time jumps, and puts it back. */
void host_observe(struct debugger *debugger, bool wanted);
/* Passes on a text of any number of lines. */
void host_log(const struct debugger *debugger, const char *text);
/* For the expressions of breakpoints: the innermost frame, and no calls. */
struct scope running_scope(const struct debugger *debugger);
/* Notes that the console is about to stand somewhere else. */
void begin_move(struct debugger *debugger);

/* calling.c */

bool calling_evaluate(void *context, const struct expression_call *call, int64_t *result,
                      ml_error *error);
/* After a slice: notices that an entered routine has returned. */
void calling_check_return(struct debugger *debugger);
/* Before a run: gives the program back the registers that it had before a call was entered. */
void calling_resume(struct debugger *debugger);
void calling_forget(struct debugger *debugger);

/* triggers.c: the console's observer */

void triggers_attach(struct debugger *debugger);
void triggers_detach(struct debugger *debugger);
hazard_handler triggers_see_hazard;
/* A crash needs no catchpoint, and its hit has no id. */
void hits_offer_crash(struct debugger *debugger, const struct hit *hit);
/* Takes in the breakpoints and `goal_address`. */
void triggers_arm(struct debugger *debugger, enum listening listening, bool narrating);
/* Makes the present the baseline for changes, after the state has jumped. */
void triggers_rebase(struct debugger *debugger);
/* Runs until the tick, but at least one instruction, and no further than a hit, a frame's end,
 * the end of a sleep, or a return to `pause_depth`. */
void triggers_run_slice(struct debugger *debugger, uint64_t until);
/* Follows a call that no JSR has made. */
void triggers_see_call(struct debugger *debugger, uint16_t from);
/* Notes where a C function's arguments are, if the PC is at its start. */
void triggers_note_entry(struct debugger *debugger);
/* Gives the console the user's buttons and the script's. */
void triggers_press_buttons(struct debugger *debugger);
/* Tests the breakpoints at the PC, once for each arrival there. */
void triggers_check_arrival(struct debugger *debugger);
/* Reports an operation that ends by `tick`. */
void triggers_check_done(struct debugger *debugger, uint64_t tick);
/* A write on the user's behalf, which the math history and the notes take in. */
void triggers_poke(struct debugger *debugger, uint16_t address, uint8_t value);

/* hits.c: matching events with breakpoints */

/* Each of these tests the conditions and counts, and on a hit stops the console. */
void hits_offer_event(struct debugger *debugger, const struct hit *hit);
void hits_offer_arrival(struct debugger *debugger, uint16_t address);
void hits_offer_sprite(struct debugger *debugger, uint16_t scb);
void hits_offer_touch(struct debugger *debugger, struct touch touch, bool write, unsigned master);
/* Compares each watched expression with its last value. With no master, only notes the values. */
void hits_offer_values(struct debugger *debugger, unsigned master);
/* Between slices: offers each half-written variable that is whole again; or all of them. */
void hits_offer_writes(struct debugger *debugger, bool all);
/* After a return: ends the watchpoints on that call's locals. */
void hits_offer_return(struct debugger *debugger);
/* Ends a run. Any hit overrides `reason`. */
const struct stop *hits_conclude(struct debugger *debugger, enum stop_reason reason);

/* replay.c: moving about in the history */

/* The tick beyond which a forward run must not go without calling replay_keep_up. */
uint64_t replay_next_duty(const struct debugger *debugger);
/* After a slice that began at `from`: takes a snapshot if one is due, or replays a recorded edit
 * and returns it. */
enum edit replay_keep_up(struct debugger *debugger, uint64_t from);
/* Both need LISTEN_DEAF. The position must lie in the history. */
void replay_seek(struct debugger *debugger, uint64_t position);
void replay_play_to(struct debugger *debugger, uint64_t position);
/* Of a past tick; or the first of the history, if that is later. */
uint64_t replay_position_at(const struct debugger *debugger, uint64_t tick);
/* These two are as replay_play_to, but fail if the host interrupts them. A slice may end early, and
 * does at the end of a frame. */
bool replay_slice(struct debugger *debugger, uint64_t until, ml_error *error);
bool replay_until(struct debugger *debugger, uint64_t tick, ml_error *error);

/* A visit to the past, which leaves no trace. It disarms. */
struct excursion {
    uint64_t position;
    struct checked checked;
    struct stop stop;
};

struct excursion excursion_begin(struct debugger *debugger);
void excursion_end(struct debugger *debugger, const struct excursion *excursion);

/* Takes a snapshot after a change by the user, who has left `ram_before` as it was. */
void replay_record_edit(struct debugger *debugger, enum edit edit);
/* Makes the check as deep as the catchpoints require. A deeper one is shown the whole
 * history first. Disarms. */
void replay_follow_hazards(struct debugger *debugger);
/* Runs the next instruction, comes back, and returns the tick at which it ended. Disarms. */
uint64_t replay_preview(struct debugger *debugger, bool narrating);

/* backward.c */

/* Goes back one instruction, and leaves the stop as it is. Disarms. */
void backward_undo_instruction(struct debugger *debugger);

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
