#include "observers/history.h"

void math_history_add(struct math_history *history, uint16_t place,
                      const struct math_record *record)
{
    struct math_entry *entry = &history->ring[history->total++ % MATH_HISTORY_LENGTH];
    *entry = (struct math_entry){history->total, place, *record};
}

const struct math_entry *math_history_item(const struct math_history *history, size_t age)
{
    if (age >= history->total || age >= MATH_HISTORY_LENGTH)
        return NULL;
    return &history->ring[(history->total - 1 - age) % MATH_HISTORY_LENGTH];
}
