/* For `make check-captures`: cuts one tick out of a capture, or adds one, at random places, one at
 * a time, and counts how often that gives a mismatch that was not there before. */
#include "recording.h"

#include "harness/suite.h"
#include <stdlib.h>

enum { PLACES = 1000, NEAR_TICKS = 300 };

static bool is_noticed(const struct recording *recording, double cut, double lost, double reach)
{
    struct excerpt whole = {cut - reach, cut + reach, cut, 0}, altered = whole;
    altered.lost = lost;
    return recording_mismatches(recording, altered) > recording_mismatches(recording, whole);
}

static enum cycle_kind kind_at(const struct recording *recording, double time)
{
    struct bus_capture *capture =
        recording_play(recording, (struct excerpt){time - NEAR_TICKS, time + NEAR_TICKS, time, 0});
    struct bus_cycle cycle;
    while (capture_next(capture, &cycle) && (double)cycle.end <= time + 0.5)
        continue;
    capture_free(capture);
    return cycle.kind;
}

/* `sign` is 1 to lose a tick, and -1 to add one. */
static void try_places(const struct recording *recording, int sign)
{
    const double sample = ML_TICKS_PER_SECOND / 100e6;
    double length = recording_length(recording);
    unsigned tried[CYCLE_UNKNOWN + 1] = {0}, missed[CYCLE_UNKNOWN + 1] = {0}, found = 0;
    uint64_t seed = 1;
    for (unsigned i = 0; i < PLACES; i++) {
        /* A tick is 6.25 samples. Most losses show at once, which saves reading the whole. */
        double cut = ((double)(test_random(&seed) % (uint64_t)(length / sample)) + 0.001) * sample;
        double lost = sign * (i % 4 ? 6 : 7) * sample;
        bool noticed = is_noticed(recording, cut, lost, NEAR_TICKS) ||
                       is_noticed(recording, cut, lost, length / 16) ||
                       is_noticed(recording, cut, lost, length);
        enum cycle_kind kind = kind_at(recording, cut);
        tried[kind]++;
        missed[kind] += !noticed;
        found += noticed;
    }
    printf("%s tick is found at %u of %d places\n", sign > 0 ? "A lost" : "An extra", found,
           PLACES);
    for (unsigned kind = 0; kind <= CYCLE_UNKNOWN; kind++)
        if (missed[kind])
            printf("Missed: %u of %u in %s\n", missed[kind], tried[kind], cycle_kind_name(kind));
}

int main(int argc, char **argv)
{
    ml_error error = {"usage: lose_ticks CAPTURE"};
    struct channel_names names = {0};
    struct waveform *waveform = argc == 2 ? waveform_open(argv[1], &names, &error) : NULL;
    if (!waveform) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    struct recording recording = recording_of(waveform);
    try_places(&recording, 1);
    try_places(&recording, -1);
    free(recording.items);
    return 0;
}
