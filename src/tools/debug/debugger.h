/* The debugger's engine: runs a session's console forwards and backwards, and says why it stopped.
 * It prints nothing; commands/shell.h puts gdb's commands on top.
 *
 * Going back restores a snapshot and runs forwards again, which is exact because a console is
 * repeatable. Whatever comes from outside, a button or a `set`, gets a snapshot of its own. So
 * the history is a recording: running forwards over it plays the same again, until a new change
 * discards the part that lies ahead. */
#ifndef DEBUG_DEBUGGER_H
#define DEBUG_DEBUGGER_H

#include "core/lynx/inspect.h"
#include "program/c/calls.h"
#include "program/call/call.h"
#include "tools/check/hazards.h"
#include "tools/debug/breakpoints.h"
#include "tools/history/history.h"
#include "tools/input/player.h"
#include "tools/profile/profiler.h"
#include "tools/trace/narration.h"

/* What a front end lends the engine. Any callback may be NULL. */
struct debug_host {
    void *context;
    /* Asked often during a run. True stops it. */
    bool (*interrupted)(void *context);
    /* After each frame of a forward run. Returns the buttons that the player holds. */
    unsigned (*frame)(void *context);
    /* After time has jumped, or the console has been replaced. */
    void (*jumped)(void *context);
    /* Each gets a line of safe text: what the cart says, and what a logging breakpoint prints. */
    void (*cart_text)(void *context, const char *line);
    void (*log)(void *context, const char *line);
};

struct debug_settings {
    size_t history_bytes;
    uint64_t run_limit; /* the ticks after which a forward run gives up, or 0 */
    struct debug_host host;
    const char *run_limit_name; /* for messages: how the front end's user sets it */
    /* Presses buttons from the present tick on, or is NULL. One that starts at power-on starts
     * again after each reset. It must outlive the debugger. */
    const struct input_script *input;
    const char *cflags; /* that cc65 was given, or NULL; read only by debugger_new */
};

enum stop_reason {
    STOP_ARRIVED, /* where it was asked to go */
    STOP_HIT,
    STOP_INTERRUPTED,
    STOP_RUN_LIMIT,
    STOP_HISTORY_START,
    STOP_NO_CALLER, /* before the return of a routine that was reached by setting the PC */
};

struct hit {
    unsigned id; /* 0 for a crash */
    enum trigger trigger;
    bool temporary;
    uint16_t instruction; /* that caused it */
    unsigned cause;       /* as in `struct breakpoint` */
    bool write;           /* this and the next two: of a watchpoint */
    struct touch touch;   /* for a BRK, `value` is the byte after the opcode */
    unsigned bytes;
    /* Of a watched C variable: the number in it that has changed */
    bool of_variable;
    struct typed_value part;
    uint8_t old_bytes[LONGEST_NUMBER], new_bytes[LONGEST_NUMBER];
    uint64_t position; /* private */
    bool call_is_over; /* the watchpoint's local has gone, and so has the watchpoint */
    struct math_entry operation;
    struct finding hazard;
    ml_error fault; /* why its condition could not be evaluated, or "" */
};

enum { HIT_LIMIT = 8, NOTE_LIMIT = 12 };

struct stop {
    enum stop_reason reason;
    struct hit hits[HIT_LIMIT];
    size_t hit_count;
    /* What a step did to the math block; after going back, what the next instruction will do. */
    char notes[NOTE_LIMIT][MATH_EFFECT_SIZE];
    size_t note_count; /* may be more than were kept */
    bool replayed_edit;
    /* If not NULL, the routine that debugger_enter began has returned. */
    const struct prototype *returned;
    struct call_outcome outcome;
};

/* How far one step goes. All false is one instruction, or the entry to an interrupt handler. */
struct step_rule {
    bool by_line;    /* from C, to the start of a source line, passing over interrupts */
    bool over_calls; /* passing over calls and interrupts */
    bool onwards;    /* passing over jumps backwards */
    bool out;        /* until the current call is over */
};

struct debugger;

/* The session must outlive the debugger, and be run and changed only through it. */
struct debugger *debugger_new(struct session *session, const struct debug_settings *settings);
void debugger_free(struct debugger *debugger);
/* Gives the host a line that the cart has not ended. */
void debugger_flush_cart_text(struct debugger *debugger);

/* Running. The result is valid until the next run. */

const struct stop *debugger_continue(struct debugger *debugger);
const struct stop *debugger_step(struct debugger *debugger, struct step_rule rule, uint64_t count);
/* Also stops when the current call is over. */
const struct stop *debugger_run_to(struct debugger *debugger, struct code_place place);
const struct stop *debugger_run_until(struct debugger *debugger, uint64_t tick);
/* Counts pictures. If the display's timers stand still for as long, each 1/25 s counts as one. */
const struct stop *debugger_run_frames(struct debugger *debugger, uint64_t count);
/* Moves the math block's time on by exactly `ticks`. The CPU runs each instruction that ends by
 * then, so debugger_scope may be ahead of it afterwards. */
const struct stop *debugger_tick(struct debugger *debugger, uint64_t ticks);

const struct stop *debugger_continue_back(struct debugger *debugger);
const struct stop *debugger_step_back(struct debugger *debugger, struct step_rule rule,
                                      uint64_t count);

/* Changing. What fails leaves everything as it was. */

/* Memory is written as the CPU would write it, lowest byte first. The result has the notes. */
const struct stop *debugger_assign(struct debugger *debugger, const struct target *target,
                                   int64_t value, ml_error *error);
void debugger_write(struct debugger *debugger, uint16_t first, const uint8_t *bytes, size_t count);
/* Holds these down, along with the player's. */
void debugger_press(struct debugger *debugger, unsigned buttons);
/* These three begin a new history. */
void debugger_reset(struct debugger *debugger);
bool debugger_load_state(struct debugger *debugger, const char *path, ml_error *error);
bool debugger_reload(struct debugger *debugger, ml_error *error);

/* These two, and a reload, leave each breakpoint saying whether it has moved or is pending. */
bool debugger_load_symbols(struct debugger *debugger, const char *path, ml_error *error);
/* Adds a label to the symbols, or moves one that it has added. */
bool debugger_name_address(struct debugger *debugger, const char *name, uint16_t address,
                           ml_error *error);
bool debugger_add_source_folder(struct debugger *debugger, const char *path, ml_error *error);

/* Calling a routine */

enum { CALL_HAZARD_LIMIT = 8 };

enum { CALL_WRITE_LIMIT = 12, CALL_WRITE_BYTES = 16 };

/* Neighbouring bytes under one label, as a call left them. */
struct call_write {
    uint16_t address;
    unsigned size; /* may be more than were kept */
    uint8_t bytes[CALL_WRITE_BYTES];
};

struct call_report {
    struct call_outcome outcome;
    ml_registers registers; /* as the routine left them */
    struct finding hazards[CALL_HAZARD_LIMIT];
    size_t hazard_count; /* may be more than were kept */
    /* In RAM, apart from the stacks and cc65's temporaries. Their count may be more, too. */
    struct call_write writes[CALL_WRITE_LIMIT];
    size_t write_count;
};

/* Parses a prototype, and keeps it for later calls by that name. */
bool debugger_declare(struct debugger *debugger, const char *text, struct prototype *prototype,
                      ml_error *error);
/* One that has been declared, or else the sources'. Failing those, a C function is taken to have
 * ints throughout, and the host's log says so; any other routine can be called without arguments.
 */
bool debugger_find_prototype(struct debugger *debugger, const char *name, size_t argument_count,
                             struct prototype *prototype, ml_error *error);
/* Runs it in a copy of the console. False if it cannot be started. */
bool debugger_call(struct debugger *debugger, const struct prototype *prototype,
                   const int64_t *arguments, size_t count, struct call_report *report,
                   ml_error *error);
/* Calls it in the console itself, and stops at its first instruction. A run stops when it returns,
 * and the next one puts the CPU's registers back first. */
bool debugger_enter(struct debugger *debugger, const struct prototype *prototype,
                    const int64_t *arguments, size_t count, ml_error *error);

/* Looking */

struct session *debugger_session(const struct debugger *debugger);
const struct debug_settings *debugger_settings(const struct debugger *debugger);
/* May be changed between runs, and from the host's `interrupted`. */
struct breakpoints *debugger_breakpoints(struct debugger *debugger);
/* For expressions: the present, in the selected frame and language. */
struct scope debugger_scope(struct debugger *debugger);
void debugger_set_language(struct debugger *debugger, enum language language);
struct own_variable **debugger_own_variables(struct debugger *debugger);
/* Level 0 is the innermost, which each run selects again. */
void debugger_select_frame(struct debugger *debugger, unsigned level);
/* The math block's time, which debugger_tick may put ahead of the CPU's. */
uint64_t debugger_now(const struct debugger *debugger);
/* Why the console stands where it does. */
const struct stop *debugger_last_stop(const struct debugger *debugger);
/* How often it has been run or replaced, for a front end that must notice. */
uint64_t debugger_moves(const struct debugger *debugger);
/* How often a value has been changed from outside. */
uint64_t debugger_edits(const struct debugger *debugger);
/* Whether the routine at the PC was reached by setting the PC. */
bool debugger_has_jumped(const struct debugger *debugger);
/* As sources_find and sources_line. */
char *debugger_source_path(const struct debugger *debugger, const char *file);
const char *debugger_source_line(struct debugger *debugger, const char *file, unsigned number);
/* The calls in progress, outermost first. */
const struct call *debugger_calls(const struct debugger *debugger, unsigned *depth);
/* The first SCB of the latest chain that Suzy has begun to draw, or 0. */
uint16_t debugger_last_chain(const struct debugger *debugger);
/* Age 0 is the running or latest operation. NULL past the oldest that is kept. */
const struct math_entry *debugger_operation(const struct debugger *debugger, size_t age);

/* Plays the history again from `since` to the present, so a run itself pays nothing for it. 0 means
 * all of it but the boot. `mark` is as in a profile_plan. False, with an empty profile, if the host
 * interrupts it. */
bool debugger_profile(struct debugger *debugger, uint64_t since, const struct code_place *mark,
                      struct profile *profile);
/* Goes back or on to the first instruction's end from that tick. Only going on heeds breakpoints.
 */
const struct stop *debugger_go_to(struct debugger *debugger, uint64_t tick);

/* For a front end to read, and to ask history_watch of before anything runs. */
struct history *debugger_history(const struct debugger *debugger);

#endif
