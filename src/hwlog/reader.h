/* Reads a hardware log as a stream of steps. The content decides whether it is a script, a
 * spreadsheet's table or a probe's screen typed in. doc/logs.md describes all three. */
#ifndef HWLOG_READER_H
#define HWLOG_READER_H

#include "hwlog/step.h"
#include "text/lines.h"

enum { LOG_LONGEST_LINE = 65536 };

struct log_sink {
    /* Returning false stops the reading. */
    bool (*step)(void *context, const struct log_position *position, const struct step *step,
                 ml_error *error);
    /* Something was passed over, or taken on trust, and the user should know. */
    void (*note)(void *context, const struct log_position *position, const char *text);
    void *context;
};

struct log_fault {
    const char *file;   /* NULL if the message names it already */
    unsigned long line; /* 0 for the file as a whole */
    ml_error error;
};

/* A log without a read is a fault. */
bool log_read(struct line_reader *lines, const char *file, const struct log_sink *sink,
              struct log_fault *fault);

#endif
