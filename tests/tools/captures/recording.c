#include "recording.h"

#include "support/os/memory.h"
#include <stdlib.h>

struct recording recording_of(struct waveform *waveform)
{
    struct recording recording = {0};
    struct pin_levels levels;
    enum reading reading = READING_FAILED;
    while (waveform && (reading = waveform->next(waveform, &levels, NULL)) == READING_GOES_ON)
        *array_add(&recording) = levels;
    if (reading == READING_FAILED || !recording.count)
        abort();
    waveform->close(waveform);
    return recording;
}

double recording_length(const struct recording *recording)
{
    return recording->items[recording->count - 1].time;
}

struct playback {
    struct waveform waveform;
    const struct pin_levels *next, *end;
    struct excerpt excerpt;
};

static enum reading play_next(struct waveform *waveform, struct pin_levels *next, ml_error *error)
{
    struct playback *playback = (struct playback *)waveform;
    double cut = playback->excerpt.cut, resumed = cut + playback->excerpt.lost;
    (void)error;
    if (playback->next == playback->end || playback->next->time > playback->excerpt.to)
        return READING_ENDED;
    *next = *playback->next++;
    while (next->time >= cut && playback->next < playback->end && playback->next->time <= resumed)
        *next = *playback->next++;
    if (next->time >= cut)
        next->time = next->time > resumed ? next->time - playback->excerpt.lost : cut;
    return READING_GOES_ON;
}

static void stop_playing(struct waveform *waveform)
{
    free(waveform);
}

struct bus_capture *recording_play(const struct recording *recording, struct excerpt excerpt)
{
    size_t first = 0;
    for (size_t step = recording->count; step; step /= 2)
        while (first + step < recording->count &&
               recording->items[first + step].time < excerpt.from)
            first += step;
    struct playback *playback = allocate(1, sizeof *playback);
    *playback = (struct playback){{play_next, stop_playing, "recording"},
                                  recording->items + first,
                                  recording->items + recording->count,
                                  excerpt};
    return capture_new(&playback->waveform);
}

uint64_t recording_mismatches(const struct recording *recording, struct excerpt excerpt)
{
    struct bus_verdict verdict = {0};
    struct bus_capture *capture = recording_play(recording, excerpt);
    judge_capture(capture, &verdict);
    if (capture_error(capture))
        abort();
    capture_free(capture);
    return verdict.mismatch_count;
}
