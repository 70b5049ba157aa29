#include "tools/check/finding_print.h"

#include "core/base/compiler.h"
#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/text.h"
#include <inttypes.h>

static const struct {
    const char *name;
    enum colour colour;
} weights[] = {
    [FINDING_CRASH] = {"crash", COLOUR_RED},
    [FINDING_HAZARD] = {"hazard", COLOUR_YELLOW},
    [FINDING_NOTE] = {"note", COLOUR_CYAN},
};

static const struct {
    const char *unit, *early_field, *late_field;
} clocks[] = {
    [FINDING_IN_TICKS] = {"tick", "ticks_early", "ticks_spare"},
    [FINDING_IN_CYCLES] = {"cycle", "cycles_missing", "cycles_spare"},
};

static const struct {
    const char *field, *text;
} outcomes[OUTCOME_COUNT] = {
    [OUTCOME_BY_SMALL_FACTOR] = {"small_factor", "right only for some operands"},
    [OUTCOME_BY_OPERANDS] = {"operands", "right only for some operands, by chance"},
    [OUTCOME_BY_INTERRUPT] = {"interrupt", "right only thanks to an interrupt"},
    [OUTCOME_BY_REFRESH] = {"refresh", "right only thanks to a DRAM refresh"},
    [OUTCOME_WRONG] = {"wrong", "wrong"},
};

/* Text */

static void print_place(FILE *stream, const struct symbols *symbols, struct code_place place)
{
    char text[PLACE_SIZE];
    struct source_line line;
    symbols = symbols_view(symbols, place.overlay);
    fputs(place_text(symbols, place.address, text), stream);
    if (symbols_line_at(symbols, place.address, &line))
        fprintf(stream, " (%s:%u)", line.file, line.number);
}

static void print_later_letters(FILE *stream, const struct finding *finding,
                                const struct symbols *symbols)
{
    const char *letters = finding->later_letters;
    fprintf(stream, "  likewise %c", letters[0]);
    for (size_t i = 1; letters[i]; i++)
        fprintf(stream, "%s%c", letters[i + 1] ? ", " : " and ", letters[i]);
    if (finding->last_place.address != finding->place.address) {
        fputs(letters[1] ? ", up to " : ", at ", stream);
        print_place(stream, symbols, finding->last_place);
    }
    fputc('\n', stream);
}

static void print_times(FILE *stream, const struct finding *finding, const struct symbols *symbols)
{
    enum finding_clock clock = finding->kind->clock;
    uint64_t times = finding->count - (finding_is_distinct(finding) ? finding->continued : 0);
    fprintf(stream, "  %" PRIu64 " time%s, %sat %s %" PRIu64, times, plural(times),
            times == 1 ? "" : "first ", clocks[clock].unit, finding->time);
    /* The SNES's message is of the worst occurrence, and so has the margin. */
    if (times > 1 && finding->margin != 0 && clock == FINDING_IN_TICKS)
        fprintf(stream, ", up to %u tick%s early", finding->margin, plural(finding->margin));
    if (finding->cause_role) {
        fprintf(stream, "; %s at ", finding->cause_role);
        print_place(stream, symbols, finding->cause);
    }
    fputc('\n', stream);
}

static void print_callers(FILE *stream, const struct callers *callers,
                          const struct symbols *symbols)
{
    for (unsigned i = 0; i < callers->count; i++) {
        fputs("  called from ", stream);
        print_place(stream, symbols, callers->places[i]);
        fputc('\n', stream);
    }
    if (callers->more)
        fprintf(stream, "  and %u more call%s\n", callers->more, plural(callers->more));
}

static void print_outcomes(FILE *stream, const struct finding *finding)
{
    for (int outcome = OUTCOME_WRONG; outcome >= 0; outcome--) {
        uint64_t count = finding->outcomes[outcome];
        if (count == 0 || (outcome == OUTCOME_WRONG && count == finding->count))
            continue;
        fprintf(stream, "  %" PRIu64 " time%s %s", count, plural(count), outcomes[outcome].text);
        if (outcome == OUTCOME_BY_SMALL_FACTOR && finding->factor_limit)
            fprintf(stream, ": those with WRMPYA below $%02X", finding->factor_limit);
        fputc('\n', stream);
    }
}

void finding_print(FILE *stream, const struct finding *finding, const struct symbols *symbols)
{
    fprintf(stream, "%s%s %s%s at ", colour(stream, weights[finding->weight].colour),
            weights[finding->weight].name, finding->kind->name, colour(stream, COLOUR_OFF));
    print_place(stream, symbols, finding->place);
    fprintf(stream, "\n  %s\n", finding->message);
    if (finding->later_letters[0])
        print_later_letters(stream, finding, symbols);
    print_callers(stream, &finding->callers, symbols);
    print_times(stream, finding, symbols);
    print_outcomes(stream, finding);
    if (finding->weight == finding->kind->weight) /* a hazard that was excused needs none */
        fprintf(stream, "  remedy: %s%s\n", finding->kind->remedy,
                finding->outcomes[OUTCOME_BY_SMALL_FACTOR] == finding->count
                    ? "; or, if WRMPYA is always so small, give --small-factors"
                    : "");
}

char *finding_line(const struct finding *finding, const struct symbols *symbols)
{
    struct memory_stream line;
    memory_stream_open(&line);
    fprintf(line.file, "%s %s at ", weights[finding->weight].name, finding->kind->name);
    print_place(line.file, symbols, finding->place);
    fprintf(line.file, ": %s", finding->message);
    return memory_stream_close(&line);
}

void findings_print_list(FILE *stream, const struct findings *findings,
                         const struct symbols *symbols)
{
    static const enum finding_weight order[] = {FINDING_CRASH, FINDING_HAZARD, FINDING_NOTE};
    for (size_t rank = 0; rank < COUNT_OF(order); rank++)
        for (size_t i = 0; i < findings->count; i++)
            if (findings->items[i].weight == order[rank] &&
                finding_is_distinct(&findings->items[i]))
                finding_print(stream, &findings->items[i], symbols);
}

void findings_print_total(FILE *stream, const struct findings *findings, uint64_t operations)
{
    size_t hazards = findings_distinct(findings, FINDING_HAZARD);
    if (findings_distinct(findings, FINDING_CRASH) != 0)
        fprintf(stream, "a crash, and %zu hazard%s", hazards, plural(hazards));
    else if (hazards == 0)
        fputs("no hazards", stream);
    else
        fprintf(stream, "%zu hazard%s", hazards, plural(hazards));
    fprintf(stream, " in %" PRIu64 " math operation%s", operations, plural(operations));
    if (findings->dropped != 0)
        fprintf(stream, "; the list is full, and leaves out %" PRIu64 " more", findings->dropped);
    fputc('\n', stream);
}

/* JSON */

static json_t *with_place(json_t *object, const struct symbols *symbols, struct code_place place)
{
    char symbol[SYMBOL_PLACE_SIZE];
    struct source_line line;
    symbols = symbols_view(symbols, place.overlay);
    bool has_line = symbols_line_at(symbols, place.address, &line);
    symbols_place(symbols, place.address, symbol, sizeof symbol);

    json_object_set_new(object, "address", json_integer(place.address));
    json_object_set_new(object, "symbol", symbol[0] ? json_string(symbol) : json_null());
    if (!symbols_are_wide(symbols)) {
        json_object_set_new(object, "file", has_line ? json_string(line.file) : json_null());
        json_object_set_new(object, "line", has_line ? json_integer(line.number) : json_null());
    }
    return object;
}

json_t *code_place_json(const struct symbols *symbols, struct code_place place)
{
    return with_place(json_object(), symbols, place);
}

static json_t *outcomes_json(const struct finding *finding)
{
    json_t *counts = json_object();
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        if (finding->outcomes[i])
            json_object_set_new(counts, outcomes[i].field,
                                json_integer((json_int_t)finding->outcomes[i]));
    return counts;
}

static json_t *callers_json(const struct callers *callers, const struct symbols *symbols)
{
    json_t *places = json_array();
    for (unsigned i = 0; i < callers->count; i++)
        json_array_append_new(places, with_place(json_object(), symbols, callers->places[i]));
    return places;
}

static json_t *finding_json(const struct finding *finding, const struct symbols *symbols)
{
    const struct finding_kind *kind = finding->kind;
    const char *weight = weights[finding->weight].name;
    bool is_lynx = kind->clock == FINDING_IN_TICKS;
    json_t *object = json_pack("{ss* ss}", "type", is_lynx ? weight : NULL, weight, kind->name);
    json_t *cause = finding->cause_role ? with_place(json_pack("{ss}", "role", finding->cause_role),
                                                     symbols, finding->cause)
                                        : json_null();
    json_object_update_new(with_place(object, symbols, finding->place),
                           json_pack("{sI sI so so* ss ss ss* ss* so}", clocks[kind->clock].unit,
                                     (json_int_t)finding->time, "count", (json_int_t)finding->count,
                                     kind->weight == FINDING_NOTE ? clocks[kind->clock].late_field
                                                                  : clocks[kind->clock].early_field,
                                     finding->margin ? json_integer(finding->margin) : json_null(),
                                     "outcomes", is_lynx ? NULL : outcomes_json(finding), "message",
                                     finding->message, "remedy", kind->remedy, "grade", kind->grade,
                                     "source", kind->source, "cause", cause));
    if (is_lynx)
        json_object_update_new(object, json_pack("{ss so}", "group", kind->group, "calls",
                                                 callers_json(&finding->callers, symbols)));
    return object;
}

json_t *findings_json(const struct findings *findings, enum finding_weight weight,
                      const struct symbols *symbols)
{
    json_t *array = json_array();
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].weight == weight && findings->items[i].count > 0)
            json_array_append_new(array, finding_json(&findings->items[i], symbols));
    return array;
}
