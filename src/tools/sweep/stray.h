/* Whether a routine's write to RAM is one that it may make. */
#ifndef SWEEP_STRAY_H
#define SWEEP_STRAY_H

#include "tools/sweep/plan.h"

struct ram_write {
    uint16_t address, place; /* the latter is its instruction's */
    uint16_t operand;        /* as the instruction had it then */
    uint8_t mode;            /* an `enum mode` */
    bool is_patched;         /* the call has written the instruction */
};

enum write_verdict {
    WRITE_ALLOWED,
    WRITE_UNBOUNDED, /* its address was worked out, and nothing says which ones are meant */
    WRITE_STRAY,
};

enum write_verdict write_judge(const struct sweep_plan *plan, const struct ram_write *write);
/* For a stray one. The caller frees the text. */
char *write_describe(const struct sweep_plan *plan, const struct ram_write *write);

#endif
