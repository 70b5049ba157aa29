/* Reads the TAP (Test Anything Protocol) that a cart sends, and judges it as Perl's `prove` does.
 */
#ifndef RUN_CART_TAP_H
#define RUN_CART_TAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CART_TAP_LONGEST_LINE = 4096 };

enum test_result { TEST_PASS, TEST_FAIL, TEST_SKIP, TEST_TODO, TEST_RESULT_COUNT };

/* All text is safe (text/text.h). A fault of the stream itself comes as a failed result. */
struct tap_listener {
    /* `reason` goes with a skip or a to-do, and may be NULL. */
    void (*result)(void *context, enum test_result result, const char *name, const char *reason);
    /* Says more about the last result. */
    void (*note)(void *context, const char *text);
    void *context;
};

/* Set the listener and zero the rest. */
struct cart_tap {
    struct tap_listener listener;

    uint64_t bytes; /* heard so far */
    bool begun;     /* some line can only have been meant as TAP */
    bool closed;    /* it has failed in a way that leaves nothing to wait for */

    /* The rest is private. */
    char line[CART_TAP_LONGEST_LINE];
    size_t length;
    bool after_return;
    bool versioned, strict;
    size_t yaml_indent, yaml_lines; /* of the block of details under way; 0 outside one */
    bool planned, plan_came_last;
    uint64_t plan, results;
    char todo_numbers[CART_TAP_LONGEST_LINE]; /* from a plan such as "1..5 todo 2 3" */
};

/* An ml_byte_handler. */
void cart_tap_put(void *context, uint8_t byte);
/* A debug_line_handler. */
void cart_tap_put_line(void *context, const char *line);
/* The plan is fulfilled, or the stream is closed. */
bool cart_tap_complete(const struct cart_tap *tap);
/* Takes any last line, and reports a stream that was begun and is not complete. */
void cart_tap_finish(struct cart_tap *tap, double seconds);

#endif
