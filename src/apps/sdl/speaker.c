#include "apps/sdl/speaker.h"

#include "core/base/error.h"
#include "support/os/clock.h"
#include "support/os/shared_library.h"

enum { DEVICE_PAIRS = 512, BATCH_PAIRS = 1024, PAIR_SIZE = 2 * sizeof(int16_t) };

bool speaker_open(struct speaker *speaker, ml_error *error)
{
    const SDL_AudioSpec format = {
        .freq = ML_SAMPLE_RATE, .format = AUDIO_S16SYS, .channels = 2, .samples = DEVICE_PAIRS};
    int saved = standard_error_hush();
    speaker->device = sdl.InitSubSystem(SDL_INIT_AUDIO) == 0
                          ? sdl.OpenAudioDevice(NULL, false, &format, NULL, 0)
                          : 0;
    standard_error_restore(saved);
    speaker->pacer = pacer_new(clock_seconds());
    if (!speaker->device)
        return error_set(error, "no sound device, so playing without sound (%s)", sdl.GetError());
    sdl.PauseAudioDevice(speaker->device, false);
    return true;
}

void speaker_close(struct speaker *speaker)
{
    if (speaker->device)
        sdl.CloseAudioDevice(speaker->device);
    speaker->device = 0;
}

static void queue_silence(const struct speaker *speaker, double seconds)
{
    static const int16_t silence[2 * BATCH_PAIRS];
    for (unsigned left = (unsigned)(seconds * ML_SAMPLE_RATE), count; left; left -= count) {
        count = left < BATCH_PAIRS ? left : BATCH_PAIRS;
        sdl.QueueAudio(speaker->device, silence, count * PAIR_SIZE);
    }
}

static void take_sound(const struct speaker *speaker, ml_lynx *lynx, bool heard)
{
    int16_t pairs[2 * BATCH_PAIRS];
    for (size_t count; (count = ml_lynx_read_sound(lynx, pairs, BATCH_PAIRS)) > 0;)
        if (heard)
            sdl.QueueAudio(speaker->device, pairs, (Uint32)(count * PAIR_SIZE));
}

void speaker_skip(struct speaker *speaker, ml_lynx *lynx, double seconds)
{
    pacer_silent_frame(&speaker->pacer, clock_seconds(), seconds);
    take_sound(speaker, lynx, false);
}

bool speaker_play(struct speaker *speaker, ml_lynx *lynx, double seconds, ml_error *error)
{
    /* Unplugging headphones, say, leaves another device as the default. */
    bool present = true;
    if (speaker->device && sdl.GetAudioDeviceStatus(speaker->device) == SDL_AUDIO_STOPPED) {
        speaker_close(speaker);
        present = speaker_open(speaker, error);
    }
    if (!speaker->device || speaker->muted) {
        speaker_skip(speaker, lynx, seconds);
        return present;
    }
    double queued = (double)sdl.GetQueuedAudioSize(speaker->device) / PAIR_SIZE / ML_SAMPLE_RATE;
    struct sound_plan plan =
        pacer_sounding_frame(&speaker->pacer, clock_seconds(), seconds, queued);
    queue_silence(speaker, plan.silence);
    take_sound(speaker, lynx, !plan.drop);
    return true;
}

void speaker_rest(struct speaker *speaker)
{
    pacer_rest(&speaker->pacer, clock_seconds());
}

double speaker_time_left(const struct speaker *speaker)
{
    return speaker->pacer.due - clock_seconds();
}
