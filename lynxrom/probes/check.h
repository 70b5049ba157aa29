/* A log with a check after each case. Statements go through these; comments through print(). */
#ifndef LYNXROM_CHECK_H
#define LYNXROM_CHECK_H

#include <stdint.h>

void log_begin(uint16_t case_count);
/* Ends the case before, and starts the next one's line. Its name is to follow. */
void log_case(void);
void log_end_case(void);
/* Returns when the last byte has left. */
void log_end(void);

void log_char(char c);
void log_text(const char *text);
void log_hex8(uint8_t value);

#endif
