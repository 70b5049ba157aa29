/* CPU sleep: the handshake that hands the bus to Suzy, and the time that she has it.
 *
 *   $FD90  SDONEACK  any write acknowledges that Suzy has finished
 *   $FD91  CPUSLEEP  any write gives up the bus
 *
 * The CPU stays asleep only while Suzy is using the bus: sleep is otherwise "broken in Mikey". It
 * wakes when she finishes, or for any interrupt, even one that the I flag masks. Her finishing goes
 * on waking it until acknowledged. All of this is measured, by drhelius's sdoneack cart. */
#ifndef LYNX_SLEEP_H
#define LYNX_SLEEP_H

#include "core/base/archive.h"
#include <mathland/lynx.h>

/* Zeroed at power-on. */
struct sleep {
    bool asleep;       /* while set, the console calls sleep_run and not the CPU */
    bool acknowledged; /* SDONEACK was written since power-on, and since Suzy last finished */
    bool suzy_has_bus; /* from the end of the instruction that wrote CPUSLEEP */
};

/* A write to CPUSLEEP. If the CPU sleeps, its run ends after this instruction. */
void sleep_request(ml_lynx *lynx);
/* A write to SDONEACK. */
void sleep_acknowledge(ml_lynx *lynx);
/* Lets Suzy work until `until` or until the CPU wakes, serving the display's bus requests that
 * fall due. No other event is due before `until`, and an interrupt may be pending on entry.
 * The outcome does not depend on how time is cut into calls. */
void sleep_run(ml_lynx *lynx, uint64_t until);
void sleep_archive(struct sleep *sleep, struct archive *archive);

#endif
