#include "tools/sweep/leftovers.h"

#include "core/lynx/inspect.h"
#include "core/suzy/math_flow.h"

/* What math_flow.h leaves out: until an operation is done, the values before it may show. */
ALWAYS_INLINE void see_start(struct leftovers *leftovers, enum math_kind kind, uint64_t tick)
{
    const factor_set *tags = leftovers->now.of;
    if (!math_busy(leftovers->math, tick))
        leftovers->replaced = 0;
    else if (kind == MATH_DIV) /* a QbertRoot may take in half-finished work, or do nothing */
        leftovers->noticed |=
            tags_of(tags, PARTS_LETTERS | PARTS_FLAGS, KEEP_ALL) | leftovers->replaced;
    leftovers->replaced |= tags_of(tags, math_results(kind), KEEP_ALL);
    leftovers->replaced_flags = tags_of(tags, PARTS_FLAGS, KEEP_ALL);
}

/* The modes, and whatever decides the ticks, are varied at once. */
static void see_write(struct leftovers *leftovers, uint8_t offset, uint64_t tick)
{
    uint8_t modes = leftovers->math->modes;
    if (offset == (uint8_t)ML_MATHA)
        see_start(leftovers, modes, tick);
    else if (offset == (uint8_t)ML_MATHE)
        see_start(leftovers, MATH_DIV, tick);
    leftovers->noticed |= math_tags_write(leftovers->now.of, offset, 0, modes, KEEP_ALL);
    leftovers->noticed |= leftovers->now.of[PART_TICKS];
}

static void see_read(struct leftovers *leftovers, uint8_t offset, uint64_t tick)
{
    bool status = offset == (uint8_t)ML_SPRSYS;
    if (status)
        leftovers->noticed |= tags_of(leftovers->now.of, PARTS_FLAGS, KEEP_ALL);
    else if (math_is_cell(offset))
        leftovers->noticed |= leftovers->now.of[offset % MATH_MIRROR];
    else
        return;
    if (!math_results_show(leftovers->math, tick))
        leftovers->noticed |= status ? leftovers->replaced_flags : leftovers->replaced;
}

static void see_access(void *context, const struct bus_access *access)
{
    if (access->kind == CPU_CYCLE_WRITE)
        see_write(context, (uint8_t)access->address, access->tick);
    else
        see_read(context, (uint8_t)access->address, access->tick);
}

void leftovers_attach(struct leftovers *leftovers, ml_lynx *lynx)
{
    *leftovers = (struct leftovers){
        .observer = {.context = leftovers, .before_suzy_access = see_access},
        .math = &inspect_machine(lynx)->suzy.math,
    };
    for (unsigned factor = FACTOR_SIGN; factor < FACTOR_MODEL; factor++)
        tags_give(leftovers->at_entry.of, factor_parts(factor), 1U << factor);
    observer_add(lynx, &leftovers->observer);
}
