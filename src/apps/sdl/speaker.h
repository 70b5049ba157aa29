/* Plays the console's sound, and holds the console to real time with or without it. */
#ifndef SDL_SPEAKER_H
#define SDL_SPEAKER_H

#include "apps/sdl/library.h"
#include "apps/sdl/pacer.h"

struct speaker {
    SDL_AudioDeviceID device; /* 0 if there is none */
    bool muted;
    struct pacer pacer;
};

/* Without a sound device this fails, saying why, but the speaker still keeps time. */
bool speaker_open(struct speaker *speaker, ml_error *error);
void speaker_close(struct speaker *speaker);

/* Each takes a frame's sound, and schedules the next frame for `seconds` later. The first fails,
 * once, if the device has gone and no other has taken its place. */
bool speaker_play(struct speaker *speaker, ml_lynx *lynx, double seconds, ml_error *error);
void speaker_skip(struct speaker *speaker, ml_lynx *lynx, double seconds);
/* Call while the console stands still, so that the time is not made up afterwards. */
void speaker_rest(struct speaker *speaker);
/* Seconds until the next frame is due; negative if it is late. */
double speaker_time_left(const struct speaker *speaker);

#endif
