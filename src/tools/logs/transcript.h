/* What a cart printed on a console, to be compared line by line with what it prints here. The
 * lines may be any text. Letter case, blank lines and the amount of white space do not count. */
#ifndef LOGS_TRANSCRIPT_H
#define LOGS_TRANSCRIPT_H

#include "support/os/file.h"
#include "tools/logs/cart_output.h"
#include "tools/logs/summary.h"

enum { TRANSCRIPT_MOST_MIB = 16 }; /* 50 minutes of ComLynx at 62,500 baud */

struct transcript;

/* `file` is the name for reports, and outlives the transcript. */
struct transcript *transcript_read(struct line_reader *lines, const char *file,
                                   struct log_remark *fault);
void transcript_free(struct transcript *transcript);
/* Its lines, for the caller to free. */
struct bytes transcript_text(const struct transcript *transcript);
/* Returns how many lines were compared. With `partial`, the cart may go on after the log's end. The
 * listener needs `difference` and `remark`; a last line that is cut off is a fault. */
uint64_t transcript_compare(const struct transcript *transcript, struct cart_output *cart,
                            bool partial, const struct log_listener *listener);

#endif
