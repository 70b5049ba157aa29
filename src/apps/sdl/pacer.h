/* Decides when each frame is due, and keeps the sound device's queue from running dry or long.
 *
 * Frames are timed by the host's clock, which keeps them even. The sound device has a crystal of
 * its own, so the schedule leans towards it by the queue's distance from its target. Every
 * sample is then played once, as it is, whatever the refresh rates of the Lynx and the monitor.
 * Times are in seconds. */
#ifndef SDL_PACER_H
#define SDL_PACER_H

#include <stdbool.h>

struct pacer {
    double due;    /* when the next frame should be run */
    double target; /* the sound that should still be queued when a frame's is added */
    bool sounding; /* the last frame's sound was queued */
};

/* What to do with a frame's sound. */
struct sound_plan {
    double silence; /* to queue before it */
    bool drop;      /* the device has stopped taking sound */
};

struct pacer pacer_new(double now);
/* Nothing is running, and the next frame is due at once. */
void pacer_rest(struct pacer *pacer, double now);
/* Call one of these after each frame, whose `length` is the real time that it should take. */
void pacer_silent_frame(struct pacer *pacer, double now, double length);
struct sound_plan pacer_sounding_frame(struct pacer *pacer, double now, double length,
                                       double queued);
/* Showing a frame may wait for the monitor, so a late one is left out, but never for long. */
bool pacer_may_show(const struct pacer *pacer, double now, double shown_at);

#endif
