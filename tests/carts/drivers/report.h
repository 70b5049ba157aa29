/* These programs use cc65's own start-up code and drivers, and not lynxrom/lib. They report as TAP
 * through the debug port, which leaves ComLynx and the screen to the driver under test. */
#ifndef LYNXROM_REPORT_H
#define LYNXROM_REPORT_H

#include <6502.h>
#include <lynx.h>
#include <stdint.h>

#define REGISTER8(address) (*(volatile uint8_t *)(address))

/* Counts units of 8 ms, with timers 1 and 3. */
void stopwatch_start(void);
#define STOPWATCH ((uint8_t)~REGISTER8(0xFD0E))

void check(uint8_t passed, const char *name);
/* Sends the plan and halts. */
void done(void);

#endif
