/* The levels of the RAM's pins through time, streamed from a logic analyser's file. */
#ifndef CAPTURES_WAVEFORM_H
#define CAPTURES_WAVEFORM_H

#include "support/text/lines.h"
#include "tools/captures/channels.h"

/* An address is steady for half a tick after its strobe, which is 31 ns. */
enum { LOWEST_SAMPLE_RATE = 50 * 1000 * 1000 };
enum { VCD_LONGEST_LINE = 1024 * 1024 };

enum reading { READING_GOES_ON, READING_ENDED, READING_FAILED };

struct pin_levels {
    double time; /* in ticks */
    unsigned levels;
};

/* Each format's reader starts with this. Messages name the file. */
struct waveform {
    /* Gives the first levels, each change, and then the levels at the very end. */
    enum reading (*next)(struct waveform *waveform, struct pin_levels *next, ml_error *error);
    void (*close)(struct waveform *waveform);
    const char *path;
};

/* Whether the name ends in .dsl, .sr or .vcd. */
bool waveform_has_extension(const char *path);
/* `path`, which may be "-" for a VCD, must outlive the waveform. */
struct waveform *waveform_open(const char *path, const struct channel_names *names,
                               ml_error *error);

/* The formats. Each takes over its first argument, even if it fails. */
struct zip_source;
struct waveform *waveform_of_zip(struct zip_source *source, const char *path,
                                 const struct channel_names *names, ml_error *error);
struct waveform *waveform_of_vcd(struct line_reader *lines, const char *path,
                                 const struct channel_names *names, ml_error *error);

bool waveform_check_rate(double samples_per_second, const char *path, ml_error *error);

#endif
