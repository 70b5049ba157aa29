/* Finds a read of Suzy's that depends on an operand which its case never wrote. On a console that
 * operand is whatever came before, so the read says nothing about the operation or power-on. */
#ifndef HWLOG_READ_OPERANDS_H
#define HWLOG_READ_OPERANDS_H

#include "tools/logs/step.h"

/* Zeroed at the start of a case. Each set has a bit for each byte of Suzy's registers. */
struct operands {
    uint64_t set;          /* by a write or an operation */
    uint64_t spoilt;       /* by an operation that lacked an operand */
    uint8_t spoilt_flags;  /* likewise, in SPRSYS */
    uint8_t modes;         /* as written to SPRSYS */
    const char *unwritten; /* the operand behind the latest of those */
};

/* For such a read, names the operand. Otherwise NULL. */
const char *operands_follow(struct operands *operands, const struct log_step *step);

#endif
