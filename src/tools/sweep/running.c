#include "tools/sweep/running.h"

#include <string.h>

factor_set running_catch_up(struct running_math *running, value_tag *tags)
{
    if (running->clouded)
        memcpy(tags, running->unclouded, sizeof running->unclouded);
    if (running->divided)
        tags_give(tags, PARTS_LM, tags_of(tags, PARTS_LM, KEEP_ALL) | FACTOR(ASSUME_REMAINDER));
    running->clouded = running->divided = false;
    return tags[PART_TICKS];
}

/* Until an operation is done, a read may see the values before it, or work that is half done. */
static void cloud_results(struct running_math *running, value_tag *tags)
{
    factor_set letters = tags_of(tags, PARTS_LETTERS, KEEP_ALL) | running->replaced;
    factor_set flags = tags_of(tags, PARTS_FLAGS, KEEP_ALL) | running->replaced_flags;
    memcpy(running->unclouded, tags, sizeof running->unclouded);
    running->clouded = true;
    tags_give(tags, PARTS_LETTERS, letters | FACTOR(ASSUME_EARLY_READ));
    tags_give(tags, PARTS_FLAGS, flags | FACTOR(ASSUME_EARLY_READ));
}

static factor_set see_start(struct running_math *running, const value_tag *tags,
                            enum math_kind kind, bool busy)
{
    if (!busy)
        running->replaced = running->replaced_flags = 0;
    running->replaced |= tags_of(tags, math_results(kind), KEEP_ALL);
    running->replaced_flags |= tags_of(tags, PARTS_FLAGS, KEEP_ALL);
    running->divided = kind == MATH_DIV;
    if (!busy || kind != MATH_DIV)
        return 0;
    /* A QbertRoot may take in half-finished work, or do nothing. */
    return tags_of(tags, PARTS_LETTERS, KEEP_ALL) | running->replaced | running->replaced_flags |
           FACTOR(ASSUME_EARLY_READ) | FACTOR(ASSUME_REMAINDER);
}

factor_set running_see_access(struct running_math *running, value_tag *tags, enum touch_kind touch,
                              uint16_t address, uint8_t modes, bool busy)
{
    factor_set noticed = running_catch_up(running, tags);
    if (busy && touch == TOUCH_READ)
        cloud_results(running, tags);
    else if (busy && touch == TOUCH_MODIFY)
        noticed |= SUZY_LEFTOVERS | FACTOR(ASSUME_EARLY_READ);
    if (touch & TOUCH_WRITE && (address == ML_MATHA || address == ML_MATHE))
        noticed |= see_start(running, tags, address == ML_MATHE ? MATH_DIV : modes, busy);
    return noticed;
}
