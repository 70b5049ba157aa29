/* Compares logs with the emulated chips, and gathers what came of it. report.h puts it in words.
 *
 *     struct replay *replay = replay_new(&options, &listener);
 *     replay_log(replay, lines_from_memory(...), "name");    (for each log)
 *     const struct log_summary *summary = replay_conclude(replay);
 */
#ifndef LOGS_REPLAY_H
#define LOGS_REPLAY_H

#include "tools/logs/reader.h"
#include "tools/logs/summary.h"

struct replay_options {
    struct settings settings; /* they have been checked, and outlive the replay */
    bool fit;                 /* try the rivals as well */
    bool decimal;
    bool skip_damaged; /* judge by the cases that are whole */
};

struct replay;

struct replay *replay_new(const struct replay_options *options,
                          const struct log_listener *listener);
void replay_free(struct replay *replay);
/* `file` is the name for reports, and outlives the replay. False if the log could not be read to
 * its end, which the listener has been told. */
bool replay_log(struct replay *replay, struct line_reader *lines, const char *file);
/* For a log that could not be opened. */
void replay_add_fault(struct replay *replay, const struct log_remark *fault);
/* Call it once, after the last log. The summary lasts as long as the replay. */
const struct log_summary *replay_conclude(struct replay *replay);

#endif
