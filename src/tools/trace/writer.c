#include "tools/trace/writer.h"

#include "program/symbols/place.h"
#include "support/text/text.h"
#include <inttypes.h>
#include <stdarg.h>

static bool as_json(const struct trace_plan *plan)
{
    return plan->format == TRACE_AS_JSON;
}

/* The SNES, whose addresses are wide, counts cycles and has its own columns. */
void trace_begin(const struct trace_plan *plan, uint64_t time, const char *type,
                 const char *heading)
{
    bool is_snes = symbols_are_wide(plan->symbols);
    if (as_json(plan))
        fprintf(plan->stream, "{\"type\":\"%s\",\"%s\":%" PRIu64, type, is_snes ? "cycle" : "tick",
                time);
    else
        fprintf(plan->stream, is_snes ? "%8" PRIu64 "  %-5s " : "%10" PRIu64 " %-4s ", time,
                heading);
}

bool trace_end(const struct trace_plan *plan)
{
    fputs(as_json(plan) ? "}\n" : "\n", plan->stream);
    return !ferror(plan->stream);
}

void trace_place(const struct trace_plan *plan, uint32_t address)
{
    char text[PLACE_SIZE];
    if (as_json(plan)) {
        fprintf(plan->stream, ",\"pc\":%" PRIu32, address);
        trace_text_field(plan, "symbol", symbols_place(plan->symbols, address, text, sizeof text));
        return;
    }
    int width = symbols_are_wide(plan->symbols) ? 20 : symbols_count(plan->symbols) ? 26 : 6;
    fprintf(plan->stream, "%-*s ", width, place_text(plan->symbols, address, text));
}

void trace_words(const struct trace_plan *plan, const char *format, ...)
{
    if (as_json(plan))
        return;
    va_list values;
    va_start(values, format);
    vfprintf(plan->stream, format, values);
    va_end(values);
}

void trace_fields(const struct trace_plan *plan, const char *format, ...)
{
    if (!as_json(plan))
        return;
    va_list values;
    va_start(values, format);
    fputc(',', plan->stream);
    vfprintf(plan->stream, format, values);
    va_end(values);
}

void trace_text_field(const struct trace_plan *plan, const char *key, const char *text)
{
    if (!as_json(plan))
        return;
    fprintf(plan->stream, ",\"%s\":", key);
    if (text && *text)
        text_print_json(plan->stream, text);
    else
        fputs("null", plan->stream);
}
