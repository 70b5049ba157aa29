/* One `mathland run`: run.c carries it out, and report.c says what came of it. */
#ifndef CLI_RUN_RUN_H
#define CLI_RUN_RUN_H

#include "apps/cli/cart_text.h"
#include "apps/cli/memory_range.h"
#include "apps/cli/rig.h"
#include "apps/cli/run/profiling.h"
#include "support/media/wav.h"
#include "tools/trace/trace.h"

struct run {
    const struct arguments *arguments;
    struct rig rig;
    struct memory_range *dumps;
    size_t dump_count;

    FILE *results; /* standard error if standard output is taken by data; NULL for JSON */
    struct cart_text serial, debug_text;
    struct debug_port *debug_port;
    struct pty *pty;
    struct wav wav;
    struct profiling profiling;
    struct trace_plan trace_plan;
    struct file_writer trace_file;
    struct trace *trace;

    bool failed; /* a file could not be written, which the user has been told */
    enum run_end end;
};

/* Returns STATUS_FAILED for a check that has not passed, or for an --until that was never reached.
 */
enum status run_report(struct run *run);

#endif
