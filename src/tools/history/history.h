/* The past of a console, for the player's rewind, the debugger and the math panel.
 *
 * A snapshot is taken twice a second, and whenever something outside changes the console. Any
 * moment between two is reached by running on from the earlier. Whatever has been learned by
 * watching is plain data that is in the snapshot too, so it is right wherever the console stands.
 *
 * A *position* orders the states at which a run can stop. It counts half ticks, because the CPU
 * takes no time to wake. */
#ifndef HISTORY_HISTORY_H
#define HISTORY_HISTORY_H

#include "core/lynx/observer.h"
#include "tools/history/activity.h"
#include "tools/history/operations.h"
#include "tools/history/snapshots.h"
#include "tools/session/session.h"

enum { USUAL_HISTORY_MB = 64, SMALLEST_HISTORY_MB = 2, LARGEST_HISTORY_MB = 2048 };
enum { POSITIONS_PER_TICK = 2 };

/* Anyone may read it. */
struct history {
    struct session *session;
    struct snapshots *snapshots;
    uint64_t furthest; /* the position at which it ends */

    /* These go back and forth with the console. */
    uint64_t origin; /* the position of tick 0, which is 0 until history_note_jump */
    struct math_history operations;
    struct activity *activity;  /* NULL until history_watch */
    struct hazard_check *check; /* no deeper than someone needs, since that slows a run */
    void *knowledge;            /* the owner's */
    size_t knowledge_size;

    /* The rest is private. */
    size_t limit;
    uint8_t *snapshot; /* being taken or restored */
    struct observer observer;
    ml_lynx *observed; /* or NULL */
    enum check_depth depth_asked;
    hazard_handler *listener;
    void *context;
};

/* Call history_begin next. `limit` is in bytes. Free it before its session. */
struct history *history_new(struct session *session, size_t limit, void *knowledge,
                            size_t knowledge_size);
void history_free(struct history *history);
/* Forgets the past, and starts from the present. */
void history_begin(struct history *history);
/* For session_reload, which replaces the console: call these before and after. */
void history_detach(struct history *history);
void history_attach(struct history *history);

/* Gathers the activity too from now on. The first call forgets the past. */
void history_watch(struct history *history);
/* Passes on each finding, at least down to that depth. Returns whether that made the check deeper,
 * so that it knows too little of the past. */
bool history_listen(struct history *history, enum check_depth depth, hazard_handler *listener,
                    void *context);

/* Whoever runs the console reports each operation as it starts, with the address of the
 * instruction; and each stop, which there must be at the end of every frame. */
void history_note_operation(struct history *history, uint16_t place);
void history_note_stop(struct history *history);
/* After a reset or a loaded state, for going back across it. Needs no stop to be noted first. */
void history_note_jump(struct history *history);

struct history_extent {
    uint64_t first_tick, last_tick; /* which mean nothing across a noted jump */
    size_t snapshots, bytes, limit;
};

struct history_extent history_extent(const struct history *history);
uint64_t history_position(const struct history *history);
/* The position from which the next snapshot is wanted. */
uint64_t history_due(const struct history *history);
/* Takes a snapshot, with which the history then ends. */
void history_record(struct history *history, enum edit edit);
/* Puts the console at a snapshot. With `keeps_check`, the check remembers what it did. */
void history_restore(struct history *history, size_t index, bool keeps_check);
/* Gives a snapshot what is known now. The console must stand there. */
void history_amend(struct history *history, size_t index);
/* For a look ahead, between which nothing else here is called: notes the present, and returns. */
void history_hold(struct history *history);
void history_return(struct history *history);

#endif
