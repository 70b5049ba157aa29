#include "core/mikey/audio_mixer.h"

#include "core/base/ticks.h"
#include <string.h>

enum {
    /* Specified (Epyx 7.2): one pole at 4 kHz. This weight puts the -3 dB point there. */
    SMOOTHING_WEIGHT = 26294,
    SMOOTHING_BITS = 16,
    /* Inferred: a speaker is coupled through a capacitor. Its corner, here 3.7 Hz, is unknown. */
    OFFSET_BITS = 11,
    /* Four channels at full volume fill three quarters of the range; the rest is for overshoot. */
    OUTPUT_GAIN = 3,
    /* Twice what four channels can reach, and far from overflow. */
    SIGNAL_LIMIT = 8 * MIXER_LEVEL_LIMIT << MIXER_KERNEL_BITS,
};

static uint64_t sample_at(uint64_t tick)
{
    return tick * MIXER_GROUP_SAMPLES / MIXER_GROUP_TICKS;
}

void mixer_power_on(struct mixer *mixer)
{
    memset(mixer, 0, offsetof(struct mixer, backlog));
}

uint64_t mixer_horizon(const struct mixer *mixer)
{
    return (mixer->rendered + MIXER_WINDOW) * MIXER_GROUP_TICKS / MIXER_GROUP_SAMPLES;
}

static void add_step(int32_t *restrict differences, const int16_t *restrict kernel, int16_t height)
{
    for (unsigned tap = 0; tap < MIXER_TAPS; tap++)
        differences[tap] += kernel[tap] * height;
}

void mixer_add(struct mixer *mixer, uint64_t tick, int left, int right)
{
    uint64_t scaled = tick * MIXER_GROUP_SAMPLES - mixer->rendered * MIXER_GROUP_TICKS;
    unsigned phases = (unsigned)scaled / (MIXER_GROUP_TICKS / MIXER_PHASES);
    const int16_t *kernel = mixer_kernel[phases % MIXER_PHASES];
    add_step(mixer->left + phases / MIXER_PHASES, kernel, (int16_t)left);
    if (right != left)
        add_step(mixer->right_excess + phases / MIXER_PHASES, kernel, (int16_t)(right - left));
}

static inline int16_t pass_through(struct analog_stage *stage, int32_t difference)
{
    stage->input += difference;
    int64_t lag = stage->input - stage->smoothed;
    stage->smoothed += (int32_t)(lag * SMOOTHING_WEIGHT >> SMOOTHING_BITS);
    int32_t signal = stage->smoothed - stage->offset;
    stage->offset += signal >> OFFSET_BITS;
    int64_t sample =
        ((int64_t)signal * OUTPUT_GAIN + (1 << (MIXER_KERNEL_BITS - 1))) >> MIXER_KERNEL_BITS;
    return (int16_t)(sample < INT16_MIN ? INT16_MIN : sample > INT16_MAX ? INT16_MAX : sample);
}

static void slide_window(int32_t *differences, size_t count)
{
    memmove(differences, differences + count, MIXER_TAPS * sizeof *differences);
    memset(differences + MIXER_TAPS, 0, count * sizeof *differences);
}

static bool all_zero(const int32_t *differences, size_t count)
{
    return count == 0 || (differences[0] == 0 &&
                          memcmp(differences, differences + 1, (count - 1) * sizeof(int32_t)) == 0);
}

static bool same_stage(const struct analog_stage *a, const struct analog_stage *b)
{
    return a->input == b->input && a->smoothed == b->smoothed && a->offset == b->offset;
}

static bool has_died_away(const struct analog_stage *stage)
{
    struct analog_stage next = *stage;
    return pass_through(&next, 0) == 0 && same_stage(&next, stage);
}

static void render_run(struct mixer *mixer, size_t first, size_t count, int16_t (*pairs)[SIDES])
{
    const int32_t *differences = mixer->left + first, *excess = mixer->right_excess + first;
    struct analog_stage left = mixer->stage[LEFT], right = mixer->stage[RIGHT];
    bool mono = all_zero(excess, count);
    if (mono && has_died_away(&left) && has_died_away(&right) && all_zero(differences, count)) {
        memset(pairs, 0, count * sizeof *pairs);
    } else if (mono && same_stage(&left, &right)) {
        for (size_t i = 0; i < count; i++)
            pairs[i][LEFT] = pairs[i][RIGHT] = pass_through(&left, differences[i]);
        right = left;
    } else {
        for (size_t i = 0; i < count; i++) {
            pairs[i][LEFT] = pass_through(&left, differences[i]);
            pairs[i][RIGHT] = pass_through(&right, differences[i] + excess[i]);
        }
    }
    mixer->stage[LEFT] = left;
    mixer->stage[RIGHT] = right;
}

void mixer_render(struct mixer *mixer, uint64_t tick)
{
    size_t count = (size_t)(sample_at(tick) - mixer->rendered);
    size_t start = mixer->rendered % MIXER_BACKLOG;
    size_t before_wrap = (size_t)earlier(count, MIXER_BACKLOG - start);
    render_run(mixer, 0, before_wrap, mixer->backlog + start);
    if (count > before_wrap)
        render_run(mixer, before_wrap, count - before_wrap, mixer->backlog);
    mixer->rendered += count;
    slide_window(mixer->left, count);
    slide_window(mixer->right_excess, count);
}

size_t mixer_take(struct mixer *mixer, int16_t *pairs, size_t capacity)
{
    if (mixer->rendered - mixer->taken > MIXER_BACKLOG)
        mixer->taken = mixer->rendered - MIXER_BACKLOG;
    size_t count = (size_t)earlier(mixer->rendered - mixer->taken, capacity);
    for (size_t done = 0; done < count;) {
        size_t start = mixer->taken % MIXER_BACKLOG;
        size_t run = (size_t)earlier(count - done, MIXER_BACKLOG - start);
        memcpy(pairs + SIDES * done, mixer->backlog + start, run * sizeof mixer->backlog[0]);
        mixer->taken += run;
        done += run;
    }
    return count;
}

static bool is_in_range(int64_t signal)
{
    return signal >= -SIGNAL_LIMIT && signal <= SIGNAL_LIMIT;
}

static void archive_signal(struct archive *archive, int32_t *signal)
{
    archive_i32(archive, signal);
    archive_require(archive, is_in_range(*signal));
}

void mixer_archive(struct mixer *mixer, struct archive *archive, uint64_t now)
{
    if (archive_loading(archive)) {
        mixer_power_on(mixer);
        mixer->rendered = mixer->taken = sample_at(now);
    }
    for (unsigned side = 0; side < SIDES; side++) {
        archive_signal(archive, &mixer->stage[side].input);
        archive_signal(archive, &mixer->stage[side].smoothed);
        archive_signal(archive, &mixer->stage[side].offset);
    }
    int64_t left = mixer->stage[LEFT].input, right = mixer->stage[RIGHT].input;
    for (unsigned tap = 0; tap < MIXER_TAPS; tap++) {
        archive_i32(archive, &mixer->left[tap]);
        archive_i32(archive, &mixer->right_excess[tap]);
        left += mixer->left[tap];
        right += (int64_t)mixer->left[tap] + mixer->right_excess[tap];
        archive_require(archive, is_in_range(left) && is_in_range(right));
    }
}
