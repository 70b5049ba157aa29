/* Writes the buttons of each frame as an input script that replays exactly.
 *
 * A script cannot express a reset, a loaded state or another cart, so each of those begins another
 * take, in a file of its own: bug.txt is followed by bug-2.txt. */
#ifndef INPUT_RECORDER_H
#define INPUT_RECORDER_H

#include "tools/session/session.h"

struct input_recorder;

struct input_recorder *input_recorder_new(const char *path);
void input_recorder_free(struct input_recorder *recorder);

/* Begins a take where the console is now; write the last one first. Unless the console has just
 * been switched on, its state goes to a file beside the script. `comment` heads the script. */
bool input_recorder_begin(struct input_recorder *recorder, struct session *session,
                          const char *comment, ml_error *error);
/* Call before each ml_lynx_run_frame, with what ml_lynx_set_buttons is given. */
void input_recorder_add_frame(struct input_recorder *recorder, uint64_t tick, unsigned buttons);
/* Forgets the frames that began at this tick or later. */
void input_recorder_rewind(struct input_recorder *recorder, uint64_t tick);
/* Whether the take is about as long as a script may be. */
bool input_recorder_is_full(const struct input_recorder *recorder);
/* Writes the take so far. Any other recording in its file is kept, and the session warns of that.
 */
bool input_recorder_write(struct input_recorder *recorder, const struct session *session,
                          ml_error *error);

/* These are of the present take. */
const char *input_recorder_path(const struct input_recorder *recorder);
size_t input_recorder_frames(const struct input_recorder *recorder);

#endif
