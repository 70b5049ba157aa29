/* What the probes share: they work Suzy's math block and print what they did as a hardware log.
 *
 * A console cannot be switched off between cases, so each case writes all that it depends on.
 * Nothing here multiplies or divides, in case cc65's library should hand that to Suzy. */
#ifndef LYNXROM_PROBE_H
#define LYNXROM_PROBE_H

#include "check.h"
#include "lib.h"

enum place { AB, CD, NP, ABCD, EFGH, JKLM, LM, E, SPRSYS, HOFF, SPRGO };

/* Written to SPRSYS. Each also clears the unsafe-access flag. */
enum { MUL = 0x04, MAC = 0x44, SMUL = 0x84, SMAC = 0xC4 };
/* Read from SPRSYS. */
enum { BUSY = 0x80, OVERFLOW = 0x40, LAST_CARRY = 0x20, UNSAFE = 0x04 };

struct operation {
    uint8_t mode;
    uint8_t divides;
    uint32_t left;  /* AB or EFGH */
    uint16_t right; /* CD or NP */
    uint32_t jklm;
};

void probe_begin(const char *name, uint16_t case_count);
void probe_end(void);
/* Index 0 is the lowest. */
uint8_t byte_of(uint32_t value, uint8_t index);

/* These only act. */
void put(enum place place, uint32_t value);
uint32_t get(enum place place);
void wait_done(void);

/* These only print. */
void log_decimal(uint16_t value);
void print_case(const char *name);
void print_write(enum place place, uint32_t value);
void print_read(enum place place, uint32_t value);
void print_flags(uint8_t flags, uint8_t mask);
void print_wait(uint16_t ticks);
void print_operands(const struct operation *operation); /* as part of a case's name */
void print_start(const struct operation *operation);

/* These act and print. */
void log_write(enum place place, uint32_t value);
uint32_t log_read(enum place place);
uint8_t log_flags(uint8_t mask);
void log_wait_done(void);
void log_operation(const struct operation *operation); /* and waits for it */

/* Does all but the last write, which starts the operation. Returns that byte. */
uint8_t prepare(const struct operation *operation);

#endif
