/* Turns a log of Suzy's into a program that performs it on a Lynx, prints what it reads as a log,
 * and shows on the screen where that differs. */
#ifndef LOGS_MAKER_MAKER_H
#define LOGS_MAKER_MAKER_H

#include "tools/logs/maker/image.h"
#include "tools/logs/summary.h"

struct maker_options {
    enum image_format format;
    bool decimal, skip_damaged;
};

struct made_cart {
    struct bytes file; /* the caller frees it */
    struct image_counts counts;
};

/* False if there is no cart, for a reason that the listener has been told. */
bool make_cart(struct line_reader *lines, const char *file, const struct maker_options *options,
               const struct log_listener *listener, struct made_cart *made);

#endif
