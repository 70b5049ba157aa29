#include "apps/sdl/pacer.h"

/* Covers a wait for a 50 Hz monitor, one bite of the device, and a busy host. */
static const double FIRST_TARGET = 0.05;
static const double TARGET_STEP = 0.02, LARGEST_TARGET = 0.25;
/* The time in which an error in the queue's length shrinks to 1/e. */
static const double SETTLING_TIME = 1.0;
/* The most that the schedule leans, as a share of real time. */
static const double LARGEST_LEAN = 0.05;
/* Further behind than this, the lost time is given up and not raced through. */
static const double LONGEST_DELAY = 0.1;
static const double LONGEST_QUEUE = 0.5, LONGEST_UNSHOWN = 0.05;

struct pacer pacer_new(double now)
{
    return (struct pacer){.due = now, .target = FIRST_TARGET};
}

void pacer_rest(struct pacer *pacer, double now)
{
    pacer->due = now;
    pacer->sounding = false;
}

static void schedule(struct pacer *pacer, double now, double length)
{
    if (now - pacer->due > LONGEST_DELAY)
        pacer->due = now;
    pacer->due += length;
}

void pacer_silent_frame(struct pacer *pacer, double now, double length)
{
    pacer->sounding = false;
    schedule(pacer, now, length);
}

struct sound_plan pacer_sounding_frame(struct pacer *pacer, double now, double length,
                                       double queued)
{
    if (queued > LONGEST_QUEUE) {
        pacer_silent_frame(pacer, now, length);
        return (struct sound_plan){.drop = true};
    }

    double silence = 0;
    if (queued <= 0) {
        /* A longer queue would have covered a device's large bite, or a busy host's short delay. */
        bool avoidable = now - pacer->due < LONGEST_DELAY;
        if (pacer->sounding && avoidable && pacer->target < LARGEST_TARGET)
            pacer->target += TARGET_STEP;
        queued = silence = pacer->target;
        pacer->due = now;
    }

    double lean = (queued - pacer->target) / SETTLING_TIME;
    lean = lean > LARGEST_LEAN ? LARGEST_LEAN : lean < -LARGEST_LEAN ? -LARGEST_LEAN : lean;
    pacer->sounding = true;
    schedule(pacer, now, length * (1 + lean));
    return (struct sound_plan){.silence = silence};
}

bool pacer_may_show(const struct pacer *pacer, double now, double shown_at)
{
    return now < pacer->due || now - shown_at > LONGEST_UNSHOWN;
}
