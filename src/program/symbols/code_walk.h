/* Follows a Lynx's code without running it, along every branch, jump and call. */
#ifndef SYMBOLS_CODE_WALK_H
#define SYMBOLS_CODE_WALK_H

#include <mathland/lynx.h>

enum {
    WALK_QUEUED = 1 << 0,
    WALK_REACHED = 1 << 1,   /* a byte of an instruction */
    WALK_MENTIONED = 1 << 2, /* by an instruction's operand */
    WALK_CALLED = 1 << 3,
};

struct code_walk {
    const uint8_t *bytes;
    uint32_t start, end;
    bool only_branches; /* it follows no JMP or JSR */
    uint8_t marks[ML_RAM_SIZE];
    uint16_t queue[ML_RAM_SIZE];
    size_t count;
};

/* The walk is zeroed. `bytes` are those of the addresses from `start` to before `end`. */
void code_walk_start(struct code_walk *walk, const uint8_t *bytes, uint32_t start, uint32_t end);
void code_walk_from(struct code_walk *walk, uint32_t address);

#endif
