#include "apps/cli/run/profiling.h"

#include "apps/cli/parts.h"
#include "core/base/error.h"
#include "program/symbols/address.h"
#include "support/text/message.h"
#include <inttypes.h>

enum { SHOWN_FUNCTIONS = 20 };

bool read_frame_mark(const struct arguments *arguments, struct code_place *mark,
                     struct profile_plan *plan, ml_error *error)
{
    const char *text = option_value(arguments, "--frame-mark");
    plan->mark = text ? mark : NULL;
    return !text || parse_code_place(text, plan->symbols, mark, error) ||
           file_blame(error, "--frame-mark");
}

bool profiling_start(struct profiling *profiling, const struct arguments *arguments,
                     const struct session *session, ml_error *error)
{
    const char *path = option_value(arguments, "--timeline");
    struct profile_plan plan = {.symbols = session->symbols};
    if (!path && !option_given(arguments, "--profile"))
        return !option_given(arguments, "--frame-mark") ||
               error_set(error, "--frame-mark does nothing without --profile or --timeline");
    if (!read_frame_mark(arguments, &profiling->mark, &plan, error) ||
        (path && !file_writer_open(&profiling->timeline, path, error)))
        return false;
    plan.timeline = profiling->timeline.stream;
    profiling->profiler = profiler_new(session->lynx, &plan);
    return true;
}

bool profiling_finish(struct profiling *profiling, bool is_cut_short)
{
    ml_error error;
    if (profiling->profiler)
        profiling->profile = profiler_finish(profiling->profiler);
    profiling->profiler = NULL;
    if (!profiling->timeline.stream)
        return true;
    if (is_cut_short)
        part_spare_former(&profiling->timeline);
    return file_writer_commit(&profiling->timeline, &error) || complain(&error);
}

void profiling_print(FILE *stream, const struct profile *profile)
{
    const struct game_frames *frames = &profile->frames;
    if (profile->ticks == 0) {
        tell_user("there is no profile, since the run ended before the program began");
        return;
    }
    profile_print(stream, profile, SHOWN_FUNCTIONS);
    profile_print_frames(stream, frames);
    if (frames->count < 2) {
        fputs("If the program has only one buffer, --frame-mark says where a frame ends.\n",
              stream);
        return;
    }
    const struct game_frame *worst = &frames->items[frames->worst];
    fprintf(stream,
            "\nIn 'mathland debug' with the same input, 'goto tick %" PRIu64 " %" PRIu64
            "' goes to that frame.\n",
            worst->first_tick, worst->first_tick + worst->ticks);
}

void profiling_free(struct profiling *profiling)
{
    file_writer_discard(&profiling->timeline);
    profile_free(&profiling->profile);
}
