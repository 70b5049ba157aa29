/* The parts of `mathland sweep`. */
#ifndef CLI_SWEEP_SWEEP_H
#define CLI_SWEEP_SWEEP_H

#include "apps/cli/command.h"
#include "tools/sweep/grid.h"
#include "tools/sweep/summary.h"

/* A sweep as the command line gives it. Starts zeroed but for `arguments`. */
struct sweep_request {
    const struct arguments *arguments;
    struct session *session;
    struct sweep_plan plan;
    struct sweep_subject subject;
    ARRAY(char *) settings; /* what --given has changed, for the debugger's `set` */
    struct pool texts;
    unsigned jobs;
    bool passed_loader; /* the calls do not start at the CPU's first visit to their address */
};

/* options.c */

/* Opens the cart and runs it to where the calls start. Tells the user what is wrong. Close the
 * request either way. */
bool request_open(struct sweep_request *request);
void request_close(struct sweep_request *request);
/* Tells the user of a fault at an offset in a text, and marks the place. Always false. */
bool point_at(const char *what, const char *text, size_t at, const char *message);

/* routine.c. Both tell the user what is wrong. */

/* The prototype and --same-as. */
bool read_routines(struct sweep_request *request);
/* Once the frames are prepared: the objects, inputs, claims, --given and --writes. */
bool read_contract(struct sweep_request *request);

/* debug_command.c */

/* A command_writer, whose context is the request. */
char *write_debug_command(void *context, const struct input *input, const struct variant *variant);

/* report.c */

enum {
    COUNT_TEXT_SIZE = 32,
    CALL_TEXT_SIZE = LEXER_NAME_SIZE + (VARIABLE_NAME_SIZE + 24) * MOST_ARGUMENTS
};

/* "458,752". These two return `text`. */
const char *count_text(uint64_t count, char text[COUNT_TEXT_SIZE]);
/* "fmul(-32768, 3)", "length(v->x=3, v->y=4)" */
const char *call_text(const struct sweep_subject *subject, const struct input *input,
                      char text[CALL_TEXT_SIZE]);
void print_summary(FILE *stream, const struct sweep_summary *summary);

/* plot.c */

bool write_plot(const char *path, const struct grid *grid, enum grid_measure measure,
                const struct sweep_summary *summary, ml_error *error);

#endif
