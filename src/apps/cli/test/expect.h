/* What `mathland test` is told to find in memory and on the screen. */
#ifndef CLI_TEST_EXPECT_H
#define CLI_TEST_EXPECT_H

#include "apps/cli/command.h"
#include "apps/cli/memory_range.h"
#include "apps/cli/test/test_report.h"

struct expectations {
    struct memory_range *ranges; /* one for each --expect */
    size_t range_count;
    struct picture *screen; /* or NULL */
};

/* Free the expectations either way. */
bool expectations_read(struct expectations *expectations, const struct arguments *arguments,
                       const struct session *session, ml_error *error);
void expectations_free(struct expectations *expectations);

/* Reports a result for each. A wrong screen also leaves a picture of the difference. */
void expectations_check(const struct expectations *expectations, const struct arguments *arguments,
                        const struct session *session, const char *cart,
                        struct test_report *report);

#endif
