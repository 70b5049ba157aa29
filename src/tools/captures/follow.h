/* Finds a capture's place in a run of our own, and compares the two tick by tick from there.
 *
 * The place is where the longest run of cycles from the capture's start recurs. Our sprite engine
 * has no single cycles, so a console's are passed over, but the time that they take is compared. */
#ifndef CAPTURES_FOLLOW_H
#define CAPTURES_FOLLOW_H

#include "tools/captures/capture.h"
#include "tools/captures/verdict.h"
#include "tools/session/session.h"

/* Fewer cycles than this may recur by chance. */
enum { FEWEST_MATCHED = 16 };

/* The capture must start in the console's next `patience` ticks. Otherwise as judge_capture, but
 * there is at most one mismatch. */
void follow_capture(struct bus_capture *capture, const struct session *session, uint64_t patience,
                    struct bus_verdict *verdict);

#endif
