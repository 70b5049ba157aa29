/* The latest operations of a math block, each with the instruction that started it. */
#ifndef OBSERVERS_HISTORY_H
#define OBSERVERS_HISTORY_H

#include "suzy/math_inspect.h"

enum { MATH_HISTORY_LENGTH = 256 };

struct math_entry {
    uint64_t number; /* from 1 */
    uint16_t place;  /* the address of the instruction that wrote A or E */
    struct math_record record;
};

/* Starts zeroed. It has no pointers, so that a debugger's snapshot can copy it. */
struct math_history {
    uint64_t total;
    struct math_entry ring[MATH_HISTORY_LENGTH];
};

void math_history_add(struct math_history *history, uint16_t place,
                      const struct math_record *record);
/* Age 0 is the running or latest operation. NULL past the oldest that is kept. */
const struct math_entry *math_history_item(const struct math_history *history, size_t age);

#endif
