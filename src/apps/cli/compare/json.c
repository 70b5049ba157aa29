/* Values are strings, since 64 bits fit no JSON number. */
#include "apps/cli/compare/json.h"

#include "support/text/json.h"

#include <inttypes.h>

static const char opening[] = "{\"mismatches\": [";

static json_t *hex_string(const struct log_step *read, uint64_t value)
{
    return json_sprintf("%0*" PRIX64, (int)place_digits(&read->place), value);
}

static json_t *place_object(const char *file, unsigned long line)
{
    return json_pack("{so so}", "file", json_safe_text(file), "line",
                     line ? json_integer((json_int_t)line) : json_null());
}

static void print_item(const char *file, unsigned long line, json_t *fields, uint64_t index)
{
    json_t *item = place_object(file, line);
    json_object_update(item, fields);
    fputs(index ? ", " : opening, stdout);
    json_dumpf(item, stdout, 0);
    json_decref(fields);
    json_decref(item);
}

void compare_json_mismatch(const struct mismatch *mismatch, uint64_t index)
{
    const struct log_case *in = mismatch->in;
    const struct log_step *read = mismatch->read;
    json_t *assumes = json_object();
    for (unsigned i = 0; mismatch->reading.rests_on >> i; i++)
        if (mismatch->reading.rests_on >> i & 1)
            json_object_set_new(assumes, chip_assumption(in->chip, i)->name,
                                json_safe_text(mismatch->assumed[i]));
    json_t *fields = json_pack(
        "{ss so so so so so so so}", "chip", in->chip->name, "source", json_safe_text(in->source),
        "case", json_safe_text(in->name), "register", json_safe_text(read->name), "observed",
        hex_string(read, read->value), "emulated", hex_string(read, mismatch->reading.value),
        "mask", hex_string(read, read->mask), "assumptions", assumes);
    if (mismatch->reading.hazard.name)
        json_object_set_new(fields, "hazard", json_string(mismatch->reading.hazard.name));
    print_item(in->file, read->line, fields, index);
}

void compare_json_difference(const struct line_difference *difference, uint64_t index)
{
    print_item(difference->at.file, difference->at.line,
               json_pack("{so so}", "observed", json_safe_text(difference->observed), "emulated",
                         json_safe_text(difference->emulated)),
               index);
}

static json_t *line_or_null(const struct log_line *line)
{
    return line->file ? place_object(line->file, line->line) : json_null();
}

static json_t *assumption_object(const struct assumption_verdict *assumption)
{
    json_t *supported = json_array(), *ruled_out = json_array(), *evidence = json_object();
    for (size_t i = 0; i < assumption->count; i++) {
        const struct value_verdict *value = &assumption->values[i];
        json_array_append_new(value->fits ? supported : ruled_out, json_string(value->value));
        if (!value->fits)
            json_object_set_new(evidence, value->value, line_or_null(&value->against));
    }
    const char *verdict = assumption->given          ? "held"
                          : !assumption->fitting     ? "unexplained"
                          : assumption->fitting == 1 ? "decided"
                                                     : "undecided";
    return json_pack("{ss so so so so}", "verdict", verdict, "best",
                     json_safe_text(assumption->best), "supported", supported, "ruled_out",
                     ruled_out, "evidence", evidence);
}

static json_t *fit_object(const struct log_summary *summary)
{
    json_t *assumptions = json_object();
    struct log_line first = {0};
    for (size_t chip = 0; chip < summary->verdict_count; chip++) {
        const struct fit_verdict *verdict = &summary->verdicts[chip];
        for (size_t i = 0; i < verdict->count; i++)
            json_object_set_new(assumptions, verdict->assumptions[i].name,
                                assumption_object(&verdict->assumptions[i]));
        if (!first.file)
            first = verdict->first_unexplained;
    }
    return json_pack("{so sI so}", "assumptions", assumptions, "unexplained",
                     (json_int_t)summary->unexplained, "first_unexplained", line_or_null(&first));
}

static json_t *add_remarks(json_t *array, const struct remark_list *list,
                           const struct report_style *style)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct log_remark *remark = &list->items[i];
        char text[REPORT_MESSAGE_SIZE];
        json_t *item = place_object(remark->file, remark->line);
        json_object_set_new(item, "message", json_safe_text(report_message(text, style, remark)));
        json_array_append_new(array, item);
    }
    return array;
}

static void set_count(json_t *object, const char *name, uint64_t count)
{
    json_object_set_new(object, name, json_integer((json_int_t)count));
}

void compare_json_finish(const struct log_summary *summary, const struct report_style *style,
                         int status, uint64_t index)
{
    json_t *sources = json_array();
    for (size_t i = 0; i < summary->source_count; i++)
        json_array_append_new(sources, json_safe_text(summary->sources[i]));
    json_t *errors = add_remarks(json_array(), &summary->lists[REMARK_FAULT], style);
    add_remarks(errors, &summary->lists[REMARK_DAMAGE], style);
    json_t *rest = json_pack("{so so}", "sources", sources, "errors", errors);
    if (summary->lists[REMARK_NOTE].count)
        json_object_set_new(rest, "notes",
                            add_remarks(json_array(), &summary->lists[REMARK_NOTE], style));
    if (summary->verdict_count)
        json_object_set_new(rest, "fit", fit_object(summary));
    if (!summary->by_lines)
        set_count(rest, "cases", summary->tally.cases);
    set_count(rest, summary->by_lines ? "lines" : "reads", summary->tally.reads);
    set_count(rest, "mismatch_count", summary->tally.mismatches);
    if (summary->tally.set_aside)
        set_count(rest, "set_aside", summary->tally.set_aside);
    set_count(rest, "status", (uint64_t)status);

    printf("%s], ", index ? "" : opening);
    json_dumpf(rest, stdout, JSON_EMBED);
    puts("}");
    json_decref(rest);
}
