#include "tools/captures/ticks.h"

#include "core/base/bus_rules.h"
#include "support/os/file.h"

enum { LONGEST_SILENCE = 64 };

/* In ticks. An address that changes this late was still meant for the tick's start. */
static const double address_slack = 0.15;
/* A strobe's edge that is further than this from its time is stray. A few may be, but not many. */
static const double edge_slack = 0.35;
static const double pull_of_edge = 0.25;
enum { FEW_STRAY_EDGES = 32, EDGES_PER_STRAY_EDGE = 32 };

enum {
    /* The refresh alone changes every pin in this time, as it counts through the rows. */
    EVERY_PIN_CHANGES_TICKS = 256 * BUS_REFRESH_PERIOD,
    LONGEST_REST_TICKS = ML_TICKS_PER_SECOND / 1000,
};

/* At the end. A probe that has come off breaks no rule, or else all of them. */
static bool check_probes(const struct tick_cutter *cutter, ml_error *error)
{
    const char *path = cutter->waveform->path;
    if (cutter->edges && cutter->now.time - cutter->last_edge > LONGEST_REST_TICKS)
        return file_error(error, path,
                          "RAS and CAS are still from %.3f ms to its end; check their probes, or "
                          "cut it short there",
                          cutter->last_edge * 1000 / ML_TICKS_PER_SECOND);
    if (cutter->last_edge - cutter->first_edge < EVERY_PIN_CHANGES_TICKS)
        return true;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        if (!(cutter->changed >> pin & 1))
            return file_error(error, path, "%s never changes; check its probe and its channel",
                              pin_names[pin]);
    return true;
}

static void step(struct tick_cutter *cutter, ml_error *error)
{
    cutter->now = cutter->next;
    cutter->reading = cutter->waveform->next(cutter->waveform, &cutter->next, error);
    if (cutter->reading == READING_ENDED && !check_probes(cutter, error))
        cutter->reading = READING_FAILED;
}

void tick_cutter_start(struct tick_cutter *cutter, struct waveform *waveform, ml_error *error)
{
    *cutter = (struct tick_cutter){.waveform = waveform};
    step(cutter, error);
    if (cutter->reading == READING_GOES_ON)
        step(cutter, error);
    cutter->number = (uint64_t)(cutter->now.time + 0.5);
    cutter->start = cutter->now.time;
}

static void skip_silence(struct tick_cutter *cutter)
{
    double ahead = cutter->next.time - cutter->start;
    if (++cutter->silence > LONGEST_SILENCE && ahead > LONGEST_SILENCE) {
        uint64_t skipped = (uint64_t)ahead - LONGEST_SILENCE;
        cutter->number += skipped;
        cutter->start += (double)skipped;
    }
}

/* The clock gives way only a little, so that two edges that are each half a tick early still show
 * a lost tick. Many stray edges mean a low sample rate that the file has hidden. */
static void follow_edge(struct tick_cutter *cutter, double lateness, ml_error *error)
{
    cutter->last_edge = cutter->now.time;
    if (!cutter->edges)
        cutter->first_edge = cutter->now.time;
    cutter->start += cutter->edges++ ? lateness * pull_of_edge : lateness;
    cutter->stray_edges += lateness > edge_slack || lateness < -edge_slack;
    if (cutter->stray_edges > FEW_STRAY_EDGES &&
        cutter->stray_edges > cutter->edges / EDGES_PER_STRAY_EDGE) {
        file_error(error, cutter->waveform->path,
                   "RAS and CAS do not keep to a 16 MHz clock: the sample rate is too low (%g MHz "
                   "is needed), or these are the wrong channels",
                   LOWEST_SAMPLE_RATE / 1e6);
        cutter->reading = READING_FAILED;
    }
}

enum reading tick_cutter_next(struct tick_cutter *cutter, struct pin_tick *tick, ml_error *error)
{
    skip_silence(cutter);
    double expected = cutter->start, edge = 0;
    bool has_edge = false;
    tick->address = (uint8_t)cutter->now.levels;
    while (cutter->reading == READING_GOES_ON && cutter->next.time < expected + 0.5) {
        cutter->changed |= cutter->now.levels ^ cutter->next.levels;
        bool is_edge = (cutter->now.levels ^ cutter->next.levels) & STROBES;
        step(cutter, error);
        cutter->silence = 0;
        if (is_edge || (!has_edge && cutter->now.time < expected + address_slack))
            tick->address = (uint8_t)cutter->now.levels;
        if (is_edge) {
            has_edge = true;
            edge = cutter->now.time;
        }
    }
    if (has_edge && cutter->reading == READING_GOES_ON)
        follow_edge(cutter, edge - expected, error);
    tick->number = cutter->number++;
    tick->ras = !(cutter->now.levels >> PIN_RAS & 1);
    tick->cas = !(cutter->now.levels >> PIN_CAS & 1);
    cutter->start += 1;
    return cutter->reading;
}
