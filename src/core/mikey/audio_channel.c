#include "core/mikey/audio_channel.h"

#include "core/base/compiler.h"
#include "core/mikey/audio_shifter.h"

enum {
    /* A wave that repeats within one sample. Passing between a wave and its mean makes a click that
     * grows with the wave's length, so longer ones are left to the mixer. */
    ULTRASONIC_TICKS = MIXER_GROUP_TICKS / MIXER_GROUP_SAMPLES,
    /* Reviews come at fixed counts of borrows, so the sound does not depend on who looks when. */
    FIRST_REVIEW = SHIFTER_BITS,
    REVIEW_INTERVAL = UINT8_MAX,
};

/* Measured (lynx-tests audio): the integrator clips at -128 and 127.
 * Inferred: outside integrate mode, the negative of -128 wraps to -128. */
static inline void step(struct generator *generator)
{
    generator->shifter = (uint16_t)shifter_step(generator->shifter, generator->taps);
    int level = generator->shifter & 1 ? generator->volume : -generator->volume;
    if (generator->integrate) {
        level += generator->output;
        level = level < INT8_MIN ? INT8_MIN : level > INT8_MAX ? INT8_MAX : level;
    }
    generator->output = (int8_t)level;
}

/* Only an integrator that is moving depends on every bit that has gone by. */
static bool can_jump(const struct generator *generator)
{
    return !generator->integrate || generator->volume == 0;
}

static void skip(struct generator *generator, uint64_t steps)
{
    if (steps > 1 && can_jump(generator)) {
        generator->shifter = (uint16_t)shifter_jump(generator->shifter, generator->taps, steps - 1);
        steps = 1;
    }
    for (; steps > 0; steps--)
        step(generator);
}

static inline void set_level(struct channel *channel, struct mixer *mixer, uint64_t tick, int left,
                             int right)
{
    if (left == channel->heard[LEFT] && right == channel->heard[RIGHT])
        return;
    mixer_add(mixer, tick, left - channel->heard[LEFT], right - channel->heard[RIGHT]);
    channel->heard[LEFT] = left;
    channel->heard[RIGHT] = right;
}

static inline void sound_output(struct channel *channel, struct mixer *mixer, uint64_t tick)
{
    set_level(channel, mixer, tick, channel->generator.output * channel->gain[LEFT],
              channel->generator.output * channel->gain[RIGHT]);
}

/* Looks for an ultrasonic wave that starts from the present state. */
static NOINLINE void review(struct channel *channel, struct mixer *mixer, uint64_t tick)
{
    channel->until_review = REVIEW_INTERVAL;
    struct generator ahead = channel->generator;
    int longest = (int)(ULTRASONIC_TICKS / channel->borrows.period), sum = 0;
    for (int length = 1; length <= longest; length++) {
        step(&ahead);
        sum += ahead.output;
        if (ahead.shifter == channel->generator.shifter &&
            ahead.output == channel->generator.output) {
            channel->cycle = (uint8_t)length;
            set_level(channel, mixer, tick, sum * channel->gain[LEFT] / length,
                      sum * channel->gain[RIGHT] / length);
            return;
        }
    }
}

/* Whether borrows can no longer change what is heard. */
static bool is_steady(const struct channel *channel)
{
    const struct generator *generator = &channel->generator;
    if (channel->cycle)
        return true;
    if (generator->volume == 0 && (generator->integrate || generator->output == 0))
        return true;
    return !channel->gain[LEFT] && !channel->gain[RIGHT] && can_jump(generator);
}

void channel_power_on(struct channel *channel)
{
    *channel = (struct channel){
        .borrows = {NEVER, NEVER}, .gain = {FULL_GAIN, FULL_GAIN}, .until_review = FIRST_REVIEW};
}

struct generator channel_generator_at(const struct channel *channel, uint64_t now)
{
    struct generator generator = channel->generator;
    uint64_t steps = pulses_until(channel->borrows, now);
    skip(&generator, channel->cycle ? steps % channel->cycle : steps);
    return generator;
}

void channel_play(struct channel *channel, struct mixer *mixer, uint64_t now)
{
    while (channel->borrows.first <= now) {
        if (is_steady(channel)) {
            channel->generator = channel_generator_at(channel, now);
            channel->borrows = pulses_after(channel->borrows, now);
            return;
        }
        uint64_t tick = channel->borrows.first;
        channel->borrows.first = earlier(tick + channel->borrows.period, NEVER);
        step(&channel->generator);
        sound_output(channel, mixer, tick);
        if (UNLIKELY(--channel->until_review == 0))
            review(channel, mixer, tick);
    }
}

void channel_changed(struct channel *channel, struct mixer *mixer, uint64_t now)
{
    channel->cycle = 0;
    channel->until_review = FIRST_REVIEW;
    sound_output(channel, mixer, now);
}

void channel_borrow(struct channel *channel, struct mixer *mixer, uint64_t now)
{
    step(&channel->generator);
    channel_changed(channel, mixer, now);
}

void channel_archive(struct channel *channel, struct archive *archive)
{
    struct generator *generator = &channel->generator;
    archive_u16(archive, &generator->shifter);
    archive_require(archive, generator->shifter <= SHIFTER_MASK);
    archive_bytes(archive, &generator->volume, 1);
    archive_bytes(archive, &generator->output, 1);
    archive_u8(archive, &channel->cycle);
    archive_u8(archive, &channel->until_review);
    for (unsigned side = 0; side < SIDES; side++) {
        archive_i32(archive, &channel->heard[side]);
        archive_require(archive, channel->heard[side] >= -MIXER_LEVEL_LIMIT &&
                                     channel->heard[side] < MIXER_LEVEL_LIMIT);
    }
}
