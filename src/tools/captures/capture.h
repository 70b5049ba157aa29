/* Decodes a logic analyser's capture into bus cycles, by their shapes (trace/bus.h), in constant
 * memory. The cycles follow each other without a gap. Whether they are right is for judge.h. */
#ifndef CAPTURES_CAPTURE_H
#define CAPTURES_CAPTURE_H

#include "tools/captures/waveform.h"

struct bus_capture;

/* Takes over the waveform. Gives NULL for NULL. */
struct bus_capture *capture_new(struct waveform *waveform);
/* A cycle that either end of the capture cuts is left out, if that can be seen. */
bool capture_next(struct bus_capture *capture, struct bus_cycle *cycle);
/* Once there are no more cycles: NULL if that was the end, or else why it could not be read. */
const ml_error *capture_error(const struct bus_capture *capture);
void capture_free(struct bus_capture *capture);

/* Whether the CPU may be asleep after it. */
bool cycle_asks_for_sleep(const struct bus_cycle *cycle);
bool cycle_is_in_rom(const struct bus_cycle *cycle);

#endif
