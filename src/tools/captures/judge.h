/* Holds a capture's cycles to the rules by which the emulator runs (core/base/bus_rules.h).
 *
 * A capture has no data, and so no opcodes. Where the rules allow two cycles, as a read in or out
 * of page mode, either passes. follow.h can tell them apart. */
#ifndef CAPTURES_JUDGE_H
#define CAPTURES_JUDGE_H

#include "tools/captures/capture.h"
#include "tools/captures/verdict.h"

/* Reads to the end. The verdict starts zeroed, and is void if there is then a capture_error. */
void judge_capture(struct bus_capture *capture, struct bus_verdict *verdict);

#endif
