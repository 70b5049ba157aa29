#include "tools/check/hazard_print.h"

#include "program/symbols/place.h"
#include "support/os/terminal.h"
#include "support/text/text.h"
#include <inttypes.h>

static void print_place(FILE *stream, const struct symbols *symbols, uint16_t address)
{
    char text[PLACE_SIZE];
    struct source_line line;
    fputs(place_text(symbols, address, text), stream);
    if (symbols_line_at(symbols, address, &line))
        fprintf(stream, " (%s:%u)", line.file, line.number);
}

static void print_later_letters(FILE *stream, const struct hazard_report *report,
                                const struct symbols *symbols)
{
    const char *letters = report->later_letters;
    fprintf(stream, "  likewise %c", letters[0]);
    for (size_t i = 1; letters[i]; i++)
        fprintf(stream, "%s%c", letters[i + 1] ? ", " : " and ", letters[i]);
    if (report->last_place != report->place) {
        fputs(letters[1] ? ", up to " : ", at ", stream);
        print_place(stream, symbols_view(symbols, report->last_overlay), report->last_place);
    }
    fputc('\n', stream);
}

void hazard_print(FILE *stream, const struct hazard_report *report, const struct symbols *symbols)
{
    const struct hazard_text *text = hazard_text(report->hazard);
    fprintf(stream, "%shazard %s%s at ", colour(stream, COLOUR_YELLOW), text->name,
            colour(stream, COLOUR_OFF));
    print_place(stream, symbols_view(symbols, report->overlay), report->place);
    fprintf(stream, "\n  %s\n", report->message);
    if (report->later_letters[0])
        print_later_letters(stream, report, symbols);
    uint64_t times = report->accesses ? report->accesses : report->count;
    fprintf(stream, "  %" PRIu64 " time%s, %sat tick %" PRIu64, times, plural(times),
            times == 1 ? "" : "first ", report->tick);
    if (times > 1 && report->ticks_early != 0)
        fprintf(stream, ", up to %u tick%s early", report->ticks_early,
                plural(report->ticks_early));
    if (report->cause_role) {
        fprintf(stream, "; %s at ", report->cause_role);
        print_place(stream, symbols_view(symbols, report->cause_overlay), report->cause);
    }
    fprintf(stream, "\n  remedy: %s\n", text->remedy);
}

void hazard_print_all(FILE *stream, const struct hazard_check *check, const struct symbols *symbols)
{
    size_t count = hazard_check_distinct(check);
    uint64_t operations = hazard_check_operations(check), dropped = hazard_check_dropped(check);

    for (size_t i = 0; i < hazard_check_count(check); i++)
        if (hazard_check_item(check, i)->accesses != 0)
            hazard_print(stream, hazard_check_item(check, i), symbols);
    if (count == 0)
        fputs("no hazards", stream);
    else
        fprintf(stream, "%zu hazard%s", count, plural(count));
    fprintf(stream, " in %" PRIu64 " math operation%s", operations, plural(operations));
    if (dropped != 0)
        fprintf(stream, "; the list is full, and leaves out %" PRIu64 " more", dropped);
    fputc('\n', stream);
}

static void add_place(json_t *object, const struct symbols *symbols, uint16_t address)
{
    char symbol[SYMBOL_PLACE_SIZE];
    struct source_line line;
    bool has_line = symbols_line_at(symbols, address, &line);
    symbols_place(symbols, address, symbol, sizeof symbol);

    json_object_set_new(object, "address", json_integer(address));
    json_object_set_new(object, "symbol", symbol[0] ? json_string(symbol) : json_null());
    json_object_set_new(object, "file", has_line ? json_string(line.file) : json_null());
    json_object_set_new(object, "line", has_line ? json_integer(line.number) : json_null());
}

static json_t *cause_json(const struct hazard_report *report, const struct symbols *symbols)
{
    if (!report->cause_role)
        return json_null();
    json_t *object = json_pack("{ss}", "role", report->cause_role);
    add_place(object, symbols_view(symbols, report->cause_overlay), report->cause);
    return object;
}

static json_t *report_json(const struct hazard_report *report, const struct symbols *symbols)
{
    const struct hazard_text *text = hazard_text(report->hazard);
    json_t *object = json_pack("{ss ss}", "type", "hazard", "hazard", text->name);
    add_place(object, symbols_view(symbols, report->overlay), report->place);
    json_object_update_new(
        object, json_pack("{sI sI so ss ss ss ss so}", "tick", (json_int_t)report->tick, "count",
                          (json_int_t)report->count, "ticks_early",
                          report->ticks_early ? json_integer(report->ticks_early) : json_null(),
                          "message", report->message, "remedy", text->remedy, "grade", text->grade,
                          "source", text->source, "cause", cause_json(report, symbols)));
    return object;
}

json_t *hazard_json(const struct hazard_check *check, const struct symbols *symbols)
{
    json_t *array = json_array();
    for (size_t i = 0; i < hazard_check_count(check); i++)
        json_array_append_new(array, report_json(hazard_check_item(check, i), symbols));
    return array;
}
