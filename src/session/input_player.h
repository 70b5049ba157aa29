/* Presses consoles' buttons as an input script says. */
#ifndef SESSION_INPUT_PLAYER_H
#define SESSION_INPUT_PLAYER_H

#include "session/session.h"

struct input_player;

/* The script starts at the first session's present tick. The array must outlive the player. */
struct input_player *input_player_open(const char *path, struct session *const *sessions,
                                       size_t count, ml_error *error);
void input_player_free(struct input_player *player);

/* Takes every step that is due. `frames` counts from the start of the script. Call it again after
 * each frame, and at the tick that it returns, which is later than `now`. */
uint64_t input_player_advance(struct input_player *player, uint64_t now, uint64_t frames);
bool input_player_done(const struct input_player *player);

#endif
