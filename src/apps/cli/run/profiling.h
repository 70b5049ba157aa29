/* What --profile, --frame-mark and --timeline add to a run. */
#ifndef CLI_RUN_PROFILING_H
#define CLI_RUN_PROFILING_H

#include "apps/cli/command.h"
#include "support/os/file.h"
#include "tools/profile/profiler.h"

/* Starts zeroed, and must not move. */
struct profiling {
    struct code_place mark;
    struct file_writer timeline;
    struct profiler *profiler; /* NULL if none is wanted, and after the run */
    struct profile profile;
};

/* Sets plan->mark, if --frame-mark was given. */
bool read_frame_mark(const struct arguments *arguments, struct code_place *mark,
                     struct profile_plan *plan, ml_error *error);

/* Just before the run. Free it either way. */
bool profiling_start(struct profiling *profiling, const struct arguments *arguments,
                     const struct session *session, ml_error *error);
/* False if the timeline could not be written, which the user has been told. */
bool profiling_finish(struct profiling *profiling, bool is_cut_short);
void profiling_print(FILE *stream, const struct profile *profile);
void profiling_free(struct profiling *profiling);

#endif
