/* The player's side of recording its buttons: when the script is written, and what the user is
 * told. Every function does nothing unless a recording was asked for. */
#ifndef SDL_RECORDING_H
#define SDL_RECORDING_H

#include "tools/input/recorder.h"

/* Starts zeroed. */
struct button_recording {
    struct input_recorder *recorder;
    char *replay; /* the command that replays the present take, without the script */
    double write_due;
    bool failing, failed;
};

/* Call when the console has been switched on, or has jumped to another state or cart. */
void recording_begin_take(struct button_recording *recording, struct session *session,
                          const char *cart);
void recording_add_frame(struct button_recording *recording, const struct session *session,
                         unsigned buttons);
void recording_rewind(struct button_recording *recording, const struct session *session);
/* False if some of it could not be written. */
bool recording_close(struct button_recording *recording, const struct session *session);

#endif
