#include "tools/sweep/stray.h"

#include "core/cpu/modes.h"
#include "program/symbols/place.h"
#include "support/os/memory.h"

/* The variable that it is indexed from, or NULL. An index may count from 1, as in table-1,x. */
static const struct symbol *table_of(const struct sweep_layout *layout,
                                     const struct ram_write *write)
{
    if (write->mode != ABSOLUTE_X && write->mode != ABSOLUTE_Y && write->mode != ZERO_PAGE_X &&
        write->mode != ZERO_PAGE_Y)
        return NULL;
    const struct symbol *table = layout_label_over(layout, write->operand);
    const struct symbol *written = layout_label_over(layout, write->address);
    bool counts_from_1 = written && written->address == write->operand + 1U &&
                         (!table || table->address != write->operand);
    return counts_from_1 ? written : table;
}

enum write_verdict write_judge(const struct sweep_plan *plan, const struct ram_write *write)
{
    const struct sweep_layout *layout = &plan->layout;
    const struct call_frame *frame = &plan->routine.frame;
    const struct symbol *table = table_of(layout, write);
    unsigned roles = layout->roles[write->address];
    bool is_allowed = roles & (ROLE_TEMPORARY | ROLE_WRITABLE);
    if (plan->lists_writes)
        return is_allowed ? WRITE_ALLOWED : WRITE_STRAY;

    /* What every call writes may be deliberate, as when one loop clears several variables. */
    bool is_in_table = table && table == layout_label_over(layout, write->address);
    if (table && !is_in_table && !(roles & ROLE_ALWAYS_WRITTEN))
        return WRITE_STRAY;
    bool is_named = (write->mode == ABSOLUTE || write->mode == ZERO_PAGE) && !write->is_patched;
    if (is_allowed || is_named || is_in_table)
        return WRITE_ALLOWED;
    bool is_in_callers_frame = frame->prototype->has_c_stack &&
                               (write->mode == INDIRECT || write->mode == INDIRECT_Y) &&
                               write->operand == frame->prototype->c_stack_pointer &&
                               write->address >= frame->c_stack_before;
    return roles & ROLE_GUARD || is_in_callers_frame ? WRITE_STRAY : WRITE_UNBOUNDED;
}

char *write_describe(const struct sweep_plan *plan, const struct ram_write *write)
{
    const struct sweep_layout *layout = &plan->layout;
    const struct symbol *table = table_of(layout, write);
    char byte[BYTE_TEXT_SIZE], place[PLACE_SIZE], name[BYTE_TEXT_SIZE];
    layout_byte_text(layout, write->address, byte);
    place_text(plan->symbols, write->place, place);
    if (plan->lists_writes)
        return allocate_text("writes %s at %s, which --writes does not list", byte, place);
    return allocate_text(
        "writes beyond %s, to %s, at %s; if it is meant to, list what it may write with --writes",
        table ? layout_byte_text(layout, (uint16_t)table->address, name)
              : "its objects and the program's variables",
        byte, place);
}
