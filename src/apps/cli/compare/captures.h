#ifndef CLI_COMPARE_CAPTURES_H
#define CLI_COMPARE_CAPTURES_H

#include "apps/cli/command.h"

/* Judges the first operand. `session` is NULL without --cart. */
enum status compare_capture(const struct arguments *arguments, const struct session *session,
                            uint64_t patience);

#endif
