#include "tools/sweep/leftovers.h"

#include "core/lynx/inspect.h"

static factor_set marks_of(const struct leftovers *leftovers, unsigned cell, unsigned count)
{
    factor_set marks = 0;
    for (unsigned byte = 2 * cell; byte < 2 * (cell + count); byte++)
        marks |= leftovers->now.bytes[byte];
    return marks;
}

static void mark(struct leftovers *leftovers, unsigned cell, unsigned count, factor_set marks)
{
    for (unsigned byte = 2 * cell; byte < 2 * (cell + count); byte++)
        leftovers->now.bytes[byte] = marks;
}

static void store_result(struct leftovers *leftovers, enum math_cell group, factor_set marks)
{
    leftovers->overwritten |= marks_of(leftovers, group, 2);
    mark(leftovers, group, 2, marks);
}

/* The mode decides whether a sign is taken, so it is varied at once and needs no following. */
static bool take_sign(struct leftovers *leftovers, enum math_cell cell)
{
    leftovers->noticed |= leftovers->now.modes & 1U << FACTOR_SIGNED_MODE;
    if (!(leftovers->math->modes & ML_SPRSYS_SIGNED))
        return false;
    mark(leftovers, cell, 1, marks_of(leftovers, cell, 1));
    return true;
}

static void multiply(struct leftovers *leftovers)
{
    factor_set marks = take_sign(leftovers, MATH_AB) ? leftovers->now.sign : 0;
    marks |= marks_of(leftovers, MATH_ABCD, 2);
    leftovers->noticed |= leftovers->now.modes;
    store_result(leftovers, MATH_EFGH, marks);
    if (leftovers->math->modes & ML_SPRSYS_ACCUMULATE) {
        marks |= marks_of(leftovers, MATH_JKLM, 2);
        store_result(leftovers, MATH_JKLM, marks);
    }
    leftovers->old_flags = leftovers->now.flags;
    leftovers->now.flags |= marks;
}

static void divide(struct leftovers *leftovers, uint64_t tick)
{
    factor_set marks = marks_of(leftovers, MATH_EFGH, 2) | marks_of(leftovers, MATH_NP, 1);
    /* A QbertRoot may take in half-finished work, or leave all as it was. */
    if (math_busy(leftovers->math, tick))
        leftovers->noticed |= marks | leftovers->overwritten | leftovers->now.flags |
                              marks_of(leftovers, MATH_ABCD, 2) | marks_of(leftovers, MATH_JKLM, 2);
    leftovers->noticed |= marks_of(leftovers, MATH_NP, 1); /* it decides the ticks */
    store_result(leftovers, MATH_ABCD, marks);
    store_result(leftovers, MATH_JKLM, marks);
    leftovers->old_flags = leftovers->now.flags;
    leftovers->now.flags = marks;
}

static void see_write(struct leftovers *leftovers, uint16_t address, uint64_t tick)
{
    unsigned offset = (uint8_t)address, byte = offset % MATH_MIRROR;
    if (address == ML_SPRSYS)
        leftovers->now.modes = 0;
    if (offset >= MATH_END || byte >= SUZY_CELL_BYTES)
        return;
    if (!math_busy(leftovers->math, tick))
        leftovers->overwritten = 0;
    if (address == ML_MATHE && math_busy(leftovers->math, tick))
        leftovers->overwritten |= leftovers->now.bytes[byte];
    /* Writing a low byte clears the high one. */
    leftovers->now.bytes[byte] = leftovers->now.bytes[byte | 1] = 0;
    if (address == ML_MATHC && take_sign(leftovers, MATH_CD))
        leftovers->now.sign = marks_of(leftovers, MATH_CD, 1);
    else if (address == ML_MATHA)
        multiply(leftovers);
    else if (address == ML_MATHE)
        divide(leftovers, tick);
}

static void see_read(struct leftovers *leftovers, uint16_t address, uint64_t tick)
{
    unsigned offset = (uint8_t)address, byte = offset % MATH_MIRROR;
    if (address == ML_SPRSYS)
        leftovers->noticed |= leftovers->now.flags;
    else if (offset < MATH_END && byte < SUZY_CELL_BYTES)
        leftovers->noticed |= leftovers->now.bytes[byte];
    else
        return;
    if (!math_results_show(leftovers->math, tick))
        leftovers->noticed |= address == ML_SPRSYS ? leftovers->old_flags : leftovers->overwritten;
}

static void see_access(void *context, const struct bus_access *access)
{
    if (access->kind == CPU_CYCLE_WRITE)
        see_write(context, access->address, access->tick);
    else
        see_read(context, access->address, access->tick);
}

void leftovers_attach(struct leftovers *leftovers, ml_lynx *lynx)
{
    *leftovers = (struct leftovers){
        .observer = {.context = leftovers, .before_suzy_access = see_access},
        .math = &inspect_machine(lynx)->suzy.math,
        .now = {.flags = 1U << FACTOR_FLAGS,
                .sign = 1U << FACTOR_SIGN,
                .modes = 1U << FACTOR_SIGNED_MODE | 1U << FACTOR_ACCUMULATE_MODE},
    };
    for (unsigned factor = FACTOR_AB; factor <= FACTOR_JKLM; factor++) {
        unsigned count, cell = factor_cells(factor, &count);
        mark(leftovers, cell, count, 1U << factor);
    }
    leftovers->at_entry = leftovers->now;
    observer_add(lynx, &leftovers->observer);
}
