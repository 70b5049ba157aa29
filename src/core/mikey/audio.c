#include "core/mikey/audio.h"

enum channel_register { VOL, FEED, OUT, SHIFT, BKUP, CTLA, CNT, CTLB, CHANNEL_REGISTERS };

enum {
    FIRST_CHANNEL = 0x20,
    ATTEN = 0x40,
    MPAN = 0x44,
    MSTEREO = 0x50,
    UNALLOCATED = 0xFF, /* unknown: what a missing register gives */

    CTLA_TAP_7 = 0x80,
    CTLA_INTEGRATE = 0x20,
    FEED_LOW_TAPS = 0x3F,
    FEED_HIGH_TAPS = 0xC0,
    CTLB_SHIFTER = 0xF0,
    SHIFTER_HIGH = 0xF00,
    ALL_CHANNELS = (1 << AUDIO_CHANNELS) - 1,
};

static unsigned channel_index(uint8_t offset)
{
    return (unsigned)(offset - FIRST_CHANNEL) / CHANNEL_REGISTERS;
}

void audio_power_on(struct audio *audio, bool stereo)
{
    audio->stereo = stereo;
    audio->panning = audio->silenced = 0;
    for (unsigned i = 0; i < AUDIO_CHANNELS; i++) {
        audio->feedback[i] = audio->attenuation[i] = 0;
        channel_power_on(&audio->channel[i]);
    }
    mixer_power_on(&audio->mixer);
}

static void play_channels(struct audio *audio, unsigned channels, uint64_t now)
{
    for (; channels; channels &= channels - 1)
        channel_play(&audio->channel[__builtin_ctz(channels)], &audio->mixer, now);
}

/* Brings the mixer's window up to `now`, and the channels whose bits are given. */
static void catch_up(struct audio *audio, unsigned channels, uint64_t now)
{
    for (uint64_t horizon; (horizon = mixer_horizon(&audio->mixer)) < now;) {
        play_channels(audio, ALL_CHANNELS, horizon);
        mixer_render(&audio->mixer, horizon);
    }
    play_channels(audio, channels, now);
}

void audio_advance(struct audio *audio, uint64_t now)
{
    catch_up(audio, ALL_CHANNELS, now);
    mixer_render(&audio->mixer, now);
}

void audio_retime(struct audio *audio, const struct timers *timers, unsigned borrowed, uint64_t now)
{
    for (unsigned i = 0; i < AUDIO_CHANNELS; i++) {
        struct channel *channel = &audio->channel[i];
        struct pulses borrows = timers_borrows(timers, FIRST_AUDIO_COUNTER + i, now);
        if (borrowed >> (FIRST_AUDIO_COUNTER + i) & 1)
            channel_borrow(channel, &audio->mixer, now);
        else if (borrows.first != channel->borrows.first ||
                 (borrows.first != NEVER && borrows.period != channel->borrows.period))
            channel_changed(channel, &audio->mixer, now);
        channel->borrows = borrows;
    }
}

static void decode_controls(struct audio *audio, const struct timers *timers, unsigned index)
{
    struct generator *generator = &audio->channel[index].generator;
    unsigned control = timers->counter[FIRST_AUDIO_COUNTER + index].control;
    unsigned feedback = audio->feedback[index];
    generator->taps = (uint16_t)((feedback & FEED_HIGH_TAPS) << 4 | (control & CTLA_TAP_7) |
                                 (feedback & FEED_LOW_TAPS));
    generator->integrate = control & CTLA_INTEGRATE;
}

static void decode_gains(struct audio *audio, unsigned index)
{
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned nibble = side == LEFT ? 4 : 0, bit = 1U << (nibble + index);
        unsigned gain =
            audio->panning & bit ? (unsigned)audio->attenuation[index] >> nibble & 0xF : FULL_GAIN;
        audio->channel[index].gain[side] = (uint8_t)(audio->silenced & bit ? 0 : gain);
    }
}

static uint8_t peek_stereo(const struct audio *audio, uint8_t offset)
{
    if (!audio->stereo)
        return UNALLOCATED;
    if (offset < MPAN)
        return audio->attenuation[offset - ATTEN];
    return offset == MPAN ? audio->panning : offset == MSTEREO ? audio->silenced : UNALLOCATED;
}

uint8_t audio_peek(const struct audio *audio, const struct timers *timers, uint8_t offset,
                   uint64_t now)
{
    if (offset >= ATTEN)
        return peek_stereo(audio, offset);
    unsigned index = channel_index(offset), counter = FIRST_AUDIO_COUNTER + index;
    const struct channel *channel = &audio->channel[index];
    switch (offset % CHANNEL_REGISTERS) {
    case VOL:
        return (uint8_t)channel->generator.volume;
    case FEED:
        return audio->feedback[index];
    case OUT:
        return (uint8_t)channel_generator_at(channel, now).output;
    case SHIFT:
        return (uint8_t)channel_generator_at(channel, now).shifter;
    case CTLB:
        return (uint8_t)((channel_generator_at(channel, now).shifter & SHIFTER_HIGH) >> 4 |
                         timers_read(timers, counter, TIMER_CTLB, now));
    default:
        return timers_read(timers, counter, offset % CHANNEL_REGISTERS - BKUP, now);
    }
}

uint8_t audio_read(struct audio *audio, const struct timers *timers, uint8_t offset, uint64_t now)
{
    if (offset < ATTEN)
        catch_up(audio, 1U << channel_index(offset), now);
    return audio_peek(audio, timers, offset, now);
}

static void write_stereo(struct audio *audio, uint8_t offset, uint8_t value, uint64_t now)
{
    catch_up(audio, ALL_CHANNELS, now);
    if (offset < MPAN)
        audio->attenuation[offset - ATTEN] = value;
    else if (offset == MPAN)
        audio->panning = value;
    else if (offset == MSTEREO)
        audio->silenced = value;
    for (unsigned i = 0; i < AUDIO_CHANNELS; i++) {
        decode_gains(audio, i);
        channel_changed(&audio->channel[i], &audio->mixer, now);
    }
}

static void write_generator(struct audio *audio, unsigned index, enum channel_register which,
                            uint8_t value)
{
    struct generator *generator = &audio->channel[index].generator;
    if (which == VOL)
        generator->volume = (int8_t)value;
    else if (which == FEED)
        audio->feedback[index] = value;
    else if (which == OUT)
        generator->output = (int8_t)value;
    else if (which == SHIFT)
        generator->shifter = (generator->shifter & SHIFTER_HIGH) | value;
    else if (which == CTLB)
        generator->shifter = (uint16_t)((value & CTLB_SHIFTER) << 4 | (generator->shifter & 0xFF));
}

unsigned audio_write(struct audio *audio, struct timers *timers, uint8_t offset, uint8_t value,
                     uint64_t now)
{
    if (offset >= ATTEN) {
        if (audio->stereo)
            write_stereo(audio, offset, value, now);
        return 0;
    }
    unsigned index = channel_index(offset), borrowed = 0;
    enum channel_register which = offset % CHANNEL_REGISTERS;
    catch_up(audio, which >= BKUP ? ALL_CHANNELS : 1U << index, now);
    write_generator(audio, index, which, value);
    if (which >= BKUP) {
        borrowed = timers_write(timers, FIRST_AUDIO_COUNTER + index,
                                (enum timer_register)(which - BKUP), value, now);
        audio_retime(audio, timers, borrowed, now);
    }
    decode_controls(audio, timers, index);
    channel_changed(&audio->channel[index], &audio->mixer, now);
    return borrowed;
}

size_t audio_take_samples(struct audio *audio, uint64_t now, int16_t *pairs, size_t capacity)
{
    audio_advance(audio, now);
    return mixer_take(&audio->mixer, pairs, capacity);
}

void audio_archive(struct audio *audio, const struct timers *timers, struct archive *archive,
                   uint64_t now)
{
    archive_bool(archive, &audio->stereo);
    archive_bytes(archive, audio->feedback, sizeof audio->feedback);
    archive_bytes(archive, audio->attenuation, sizeof audio->attenuation);
    archive_u8(archive, &audio->panning);
    archive_u8(archive, &audio->silenced);
    for (unsigned i = 0; i < AUDIO_CHANNELS; i++) {
        channel_archive(&audio->channel[i], archive);
        decode_controls(audio, timers, i);
        decode_gains(audio, i);
        audio->channel[i].borrows = timers_borrows(timers, FIRST_AUDIO_COUNTER + i, now);
    }
    mixer_archive(&audio->mixer, archive, now);
}
