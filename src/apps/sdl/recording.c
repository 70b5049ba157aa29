#include "apps/sdl/recording.h"

#include "support/os/clock.h"
#include "support/os/memory.h"
#include "support/text/message.h"
#include "tools/session/settings.h"

#include <stdlib.h>
#include <string.h>

/* This much play is the most that a crash can lose. */
static const double WRITE_INTERVAL_SECONDS = 5;

static void print_argument(FILE *stream, const char *option, const char *value)
{
    const char *quote = strpbrk(value, " '&;()[]#*?<>|") ? "\"" : "";
    fprintf(stream, "%s %s%s%s", option, quote, value, quote);
}

static char *replay_command(const struct session_options *options, const char *cart)
{
    struct memory_stream command;
    FILE *stream = memory_stream_open(&command);
    print_argument(stream, "mathland run", cart);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting *setting = &console_settings[i];
        const char *value;
        for (size_t n = 0; setting->changes_run && (value = setting_get(setting, options, n));
             n++) {
            fputc(' ', stream);
            print_argument(stream, setting->option.name, value);
        }
    }
    return memory_stream_close(&command);
}

static bool write_take(struct button_recording *recording, const struct session *session)
{
    ml_error error;
    bool written = input_recorder_write(recording->recorder, session, &error);
    if (!written && !recording->failing)
        session_warn(session, "the recording was not saved: %s", error.message);
    recording->failing = !written;
    recording->write_due = clock_seconds() + WRITE_INTERVAL_SECONDS;
    return written;
}

static void finish_take(struct button_recording *recording, const struct session *session)
{
    if (!write_take(recording, session)) {
        recording->failed = true;
        return;
    }
    struct memory_stream script;
    print_argument(memory_stream_open(&script), "--input",
                   input_recorder_path(recording->recorder));
    tell_user("recorded %zu frames; to replay them: %s %s",
              input_recorder_frames(recording->recorder), recording->replay,
              memory_stream_text(&script));
    free(memory_stream_close(&script));
}

void recording_begin_take(struct button_recording *recording, struct session *session,
                          const char *cart)
{
    if (!recording->recorder)
        return;
    bool follows_another = input_recorder_frames(recording->recorder) > 0;
    if (follows_another)
        finish_take(recording, session);
    free(recording->replay);
    recording->replay = replay_command(&session->options, cart);
    recording->write_due = clock_seconds() + WRITE_INTERVAL_SECONDS;

    ml_error error;
    char *comment = allocate_text("Recorded for: %s --input THIS-FILE", recording->replay);
    if (!input_recorder_begin(recording->recorder, session, comment, &error)) {
        session_warn(session, "the recording will lack its start: %s", error.message);
        recording->failed = true;
    } else if (follows_another) {
        session_warn(session, "the recording goes on in %s",
                     input_recorder_path(recording->recorder));
    }
    free(comment);
}

void recording_add_frame(struct button_recording *recording, const struct session *session,
                         unsigned buttons)
{
    if (!recording->recorder)
        return;
    input_recorder_add_frame(recording->recorder, ml_lynx_ticks(session->lynx), buttons);
    if (clock_seconds() >= recording->write_due)
        write_take(recording, session);
}

void recording_rewind(struct button_recording *recording, const struct session *session)
{
    if (recording->recorder)
        input_recorder_rewind(recording->recorder, ml_lynx_ticks(session->lynx));
}

bool recording_close(struct button_recording *recording, const struct session *session)
{
    if (recording->replay)
        finish_take(recording, session);
    input_recorder_free(recording->recorder);
    free(recording->replay);
    return !recording->failed;
}
