/* What `mathland test` prints: one TAP stream for all its carts, or one JSON object. */
#ifndef CLI_TEST_TEST_REPORT_H
#define CLI_TEST_TEST_REPORT_H

#include "core/base/compiler.h"
#include "tools/run/cart_tap.h"
#include <jansson.h>

struct test_report {
    bool json;
    size_t count, totals[TEST_RESULT_COUNT];
    json_t *tests, *last; /* the array, and the one in it that takes notes */
};

/* Any text may come from a cart: it is made safe here. */
void report_begin(struct test_report *report, bool json);
/* `reason` goes with a skip or a to-do, and may be NULL. */
void report_result(struct test_report *report, enum test_result result, const char *cart,
                   const char *name, const char *reason);
/* Says more about the last result. */
void report_note(struct test_report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_end(struct test_report *report, bool interrupted);

#endif
