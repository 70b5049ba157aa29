/* Reads the TAP that a cart sends over ComLynx, and passes its results on to a report. */
#ifndef SESSION_CART_TAP_H
#define SESSION_CART_TAP_H

#include "session/test_report.h"
#include <stdint.h>

enum { CART_TAP_LONGEST_LINE = 400 };

/* Set the first two members and zero the rest. */
struct cart_tap {
    struct test_report *report;
    const char *cart;

    uint64_t bytes; /* heard so far */
    char line[CART_TAP_LONGEST_LINE];
    size_t length;
    bool planned, closed;
    unsigned long plan, results;
};

/* An ml_byte_handler. */
void cart_tap_put(void *context, uint8_t byte);
bool cart_tap_begun(const struct cart_tap *tap);
/* The plan is fulfilled, or the cart has bailed out. */
bool cart_tap_complete(const struct cart_tap *tap);
/* Reports a stream that was begun and is not complete. */
void cart_tap_finish(struct cart_tap *tap, double seconds);

#endif
