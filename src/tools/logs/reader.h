/* Reads a hardware log as a stream of cases. The content decides whether it is a script, a
 * spreadsheet's table or a probe's screen typed in. doc/logs.md describes all three. */
#ifndef LOGS_READER_H
#define LOGS_READER_H

#include "support/text/lines.h"
#include "tools/logs/step.h"

enum { LOG_LONGEST_LINE = 65536 };

/* The comments by which a cart of ours frames its log. */
#define LOG_CHECKED_MARK "# checked log of "
#define LOG_CHECK_MARK   "# check "
#define LOG_END_MARK     "# end of log"

/* Those by which a post (post.h) holds several files. Each is followed by a name. */
#define LOG_FILE_MARK         "# mathland-file:"
#define LOG_DECIMAL_FILE_MARK "# mathland-decimal-file:"
#define LOG_CONSOLE_MARK      "# mathland-console:"

/* Cases of a probe's log that are not handed over. */
struct log_damage {
    struct log_remark remark;
    uint64_t cases;
    bool stops_early; /* they are the last ones */
};

struct log_sink {
    /* Returning false stops the reading. It then fills in the line and the error of `fault`. */
    bool (*take)(void *context, const struct log_case *taken, struct log_remark *fault);
    /* Something was passed over, or taken on trust, and the user should know. */
    void (*note)(void *context, const struct log_remark *note);
    void (*damage)(void *context, const struct log_damage *damage);
    void *context;
    bool decimal; /* values without $ or 0x are decimal, except in what a probe wrote */
};

/* A log without a read is a fault. */
bool log_read(struct line_reader *lines, const char *file, const struct log_sink *sink,
              struct log_remark *fault);
/* Only tells of damage. The text need be no log at all. */
void log_find_damage(struct line_reader *lines, const char *file,
                     void (*damage)(void *context, const struct log_damage *damage), void *context);

#endif
