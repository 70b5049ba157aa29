/* Finds a read of Suzy's that depends on an operand which its case never wrote. On a console that
 * operand is whatever came before, so the read says nothing about the operation or power-on. */
#ifndef LOGS_READ_OPERANDS_H
#define LOGS_READ_OPERANDS_H

#include "core/suzy/math_flow.h"
#include "tools/logs/step.h"

struct operands {
    value_tag unwritten[MATH_PART_COUNT]; /* the letters behind each part that nobody wrote */
    part_set set;                         /* by a write or an operation */
    uint8_t modes;                        /* as written to SPRSYS */
};

/* Takes each step, from the start of a case. For such a read, names the operand. Otherwise NULL. */
const char *operands_follow(struct operands *operands, const struct log_step *step);

#endif
