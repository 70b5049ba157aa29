/* The host's clock and processors. */
#ifndef OS_CLOCK_H
#define OS_CLOCK_H

/* From an arbitrary start, and never backwards. */
double clock_seconds(void);
/* An interrupt may end it early. */
void clock_sleep(double seconds);
/* How many this program may use; at least 1. */
unsigned processor_count(void);

#endif
