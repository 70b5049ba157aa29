/* Says which buttons an input script holds, as a console's time passes. */
#ifndef INPUT_PLAYER_H
#define INPUT_PLAYER_H

#include "tools/input/script.h"
#include "tools/session/session.h"

/* Counts frames as ml_lynx_run_frame makes them, however the run is sliced. */
struct frame_counter {
    uint64_t count;
    uint64_t pictures; /* the console's, at the last look */
    uint64_t due;      /* when a frame without a picture ends; a run must not pass this tick */
};

struct frame_counter frame_counter_start(const ml_lynx *lynx);
/* Call after each run. */
void frame_counter_update(struct frame_counter *frames, const ml_lynx *lynx);

/* Reads a script for these consoles. If it is a recording, this also puts the first console where
 * that began, and parts it from its save. Free it with input_script_free. */
struct input_script *input_script_open(const char *path, struct session *const *sessions,
                                       size_t count, ml_error *error);

/* A place in a script. It is plain data, so a copy can be kept with a snapshot of the console. */
struct input_player {
    const struct input_script *script;
    struct frame_counter frames;
    size_t next;
    uint64_t due_tick, due_frame; /* the wait under way ends when both have come */
    bool in_frames, done;
    uint16_t held[INPUT_MOST_CONSOLES];
    uint32_t
        has_set; /* bit N: a step has spoken for console N, which till then keeps its buttons */
};

/* The script, which must outlive the player, starts at the console's present tick. */
struct input_player input_player_start(const struct input_script *script, const ml_lynx *lynx);
/* Takes every step that is due. Call it before each run, and do not run past the tick that it
 * returns. */
uint64_t input_player_advance(struct input_player *player, const ml_lynx *lynx);
/* The same for a machine that is no Lynx, whose caller sets `script` and counts the frames. */
void input_player_reach(struct input_player *player, uint64_t now);
/* What to give to ml_lynx_set_buttons. Consoles count from 0. */
unsigned input_player_buttons(const struct input_player *player, size_t console,
                              ml_rotation rotation);

#endif
