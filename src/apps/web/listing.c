#include "apps/web/listing.h"

#include "program/symbols/place.h"
#include "tools/check/finding_print.h"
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

static json_t *list_code(const struct session *session, uint16_t pc, uint16_t *top)
{
    if (!shows_pc_well(session, *top, pc)) {
        int32_t start = view_address_before(session, pc, ROWS_BEFORE);
        *top = (uint16_t)(start < 0 ? 0 : start);
    }

    json_t *rows = json_array();
    for (uint16_t address = *top; json_array_size(rows) < ROWS;) {
        struct instruction_view view = view_listed_instruction(session, address, pc);
        json_array_append_new(rows, json_pack("{si ss so so}", "address", address, "bytes",
                                              view.code, "text", json_safe_text(view.text), "label",
                                              json_safe_text(view.label)));
        address = (uint16_t)(address + view.length);
    }
    return rows;
}

json_t *listing_place(const struct symbols *symbols, struct code_place place)
{
    char text[PLACE_SIZE];
    json_t *object = code_place_json(symbols, place);
    place_text(symbols_view(symbols, place.overlay), place.address, text);
    json_object_set_new(object, "text", json_safe_text(text));
    return object;
}

/* One for each place at which a breakpoint stops. */
static json_t *list_breakpoints(const struct breakpoints *list, const struct symbols *symbols)
{
    json_t *places = json_array();
    for (size_t i = 0; i < list->count; i++) {
        const struct breakpoint *item = &list->items[i];
        bool stops = item->trigger == ON_ARRIVAL && is_armed(item);
        for (size_t site = 0; stops && site < item->site_count; site++) {
            json_t *place = listing_place(symbols, item->sites[site].place);
            json_object_set_new(place, "id", json_integer(item->id));
            json_array_append_new(places, place);
        }
    }
    return places;
}

json_t *listing_json(struct debugger *debugger, uint16_t *top)
{
    const struct session *session = debugger_session(debugger);
    unsigned selected = debugger_scope(debugger).frame;
    struct stack_frame_view frame = {0};
    json_t *calls = json_array();
    for (unsigned level = 0; view_stack_frame(debugger, level, &frame); level++)
        json_array_append_new(
            calls,
            listing_place(session->symbols, (struct code_place){frame.address, frame.overlay}));
    view_stack_frame(debugger, selected, &frame);
    return json_pack("{so si so so}", "calls", calls, "level", (int)selected, "breakpoints",
                     list_breakpoints(debugger_breakpoints(debugger), session->symbols), "code",
                     list_code(session, frame.address, top));
}
