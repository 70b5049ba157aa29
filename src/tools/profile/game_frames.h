/* Cutting a profile into game frames, and comparing the worst with the rest. */
#ifndef PROFILE_GAME_FRAMES_H
#define PROFILE_GAME_FRAMES_H

#include "tools/profile/places.h"

/* The parts and the accounts must be up to date. `parts_before` is kept from one call to the next,
 * and starts zeroed. Returns the frame. */
const struct game_frame *game_frames_end(struct profile *profile, const struct places *places,
                                         uint64_t parts_before[PART_COUNT], uint64_t now);
/* `pictures` is how many the display made in the profile's time. */
void game_frames_finish(struct profile *profile, const struct places *places, uint64_t pictures);

#endif
