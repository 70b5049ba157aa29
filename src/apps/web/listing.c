#include "apps/web/listing.h"

#include "support/text/phrase.h"
#include "tools/debug/views.h"

enum { ROWS = 20, ROWS_BEFORE = 4, LAST_ROW_FOR_PC = 8 };

static bool shows_pc_well(const struct session *session, uint16_t top, uint16_t pc)
{
    for (int row = 1; row <= LAST_ROW_FOR_PC; row++) {
        top = (uint16_t)(top + view_instruction(session, top).length);
        if (top == pc)
            return true;
    }
    return false;
}

static bool has_breakpoint(const struct breakpoints *list, uint16_t address)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct breakpoint *breakpoint = &list->items[i];
        if (breakpoint->trigger == ON_ARRIVAL && is_armed(breakpoint) &&
            breakpoint->range.first == address)
            return true;
    }
    return false;
}

json_t *listing_rows(struct debugger *debugger, uint16_t *top)
{
    const struct session *session = debugger_session(debugger);
    uint16_t pc = ml_lynx_registers(session->lynx).pc;
    if (!shows_pc_well(session, *top, pc)) {
        int32_t start = view_address_before(session, pc, ROWS_BEFORE);
        *top = (uint16_t)(start < 0 ? 0 : start);
    }

    json_t *rows = json_array();
    for (uint16_t address = *top; json_array_size(rows) < ROWS;) {
        struct instruction_view view = view_listed_instruction(session, address, pc);
        char bytes[3 * CPU_LONGEST_INSTRUCTION] = "";
        for (unsigned i = 0; i < view.length; i++)
            phrase_add(&(struct phrase){bytes, sizeof bytes, " "}, "%02X", view.bytes[i]);
        json_array_append_new(
            rows, json_pack("{si ss so so sb}", "address", address, "bytes", bytes, "text",
                            json_safe_text(view.text), "label", json_safe_text(view.label),
                            "breaks", has_breakpoint(debugger_breakpoints(debugger), address)));
        address = (uint16_t)(address + view.length);
    }
    return rows;
}
