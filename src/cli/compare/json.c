/* The report of `mathland compare --json`: one object, whose list of mismatches is printed as it
 * grows. doc/logs.md names the fields. Values are strings, since 64 bits fit no JSON number. */
#include "cli/compare/compare.h"

#include "text/json.h"

#include <inttypes.h>

static const char opening[] = "{\"mismatches\": [";

static json_t *hex_string(const struct step *read, uint64_t value)
{
    return json_sprintf("%0*" PRIX64, (int)place_digits(&read->place), value);
}

static json_t *place_object(const char *file, unsigned long line)
{
    return json_pack("{so so}", "file", json_safe_text(file), "line",
                     line ? json_integer((json_int_t)line) : json_null());
}

static void print_item(const struct log_position *position, json_t *fields, uint64_t index)
{
    json_t *item = place_object(position->file, position->line);
    json_object_update(item, fields);
    printf("%s\n", index ? "," : opening);
    json_dumpf(item, stdout, 0);
    json_decref(fields);
    json_decref(item);
}

static void print_mismatch(const struct mismatch *mismatch, uint64_t index)
{
    const struct log_position *position = mismatch->position;
    const struct step *read = mismatch->read;
    json_t *assumes = json_object();
    for (size_t i = 0; i < mismatch->assumption_count; i++)
        json_object_set_new(assumes, mismatch->assumptions[i].name,
                            json_safe_text(mismatch->assumptions[i].value));
    print_item(position,
               json_pack("{ss so so so so so so so}", "chip", position->chip->name, "source",
                         json_safe_text(position->source), "case",
                         json_safe_text(position->case_name), "register",
                         json_safe_text(read->name), "observed", hex_string(read, read->value),
                         "emulated", hex_string(read, mismatch->emulated), "mask",
                         hex_string(read, read->mask), "assumptions", assumes),
               index);
}

static void print_difference(const struct difference *difference, uint64_t index)
{
    print_item(&difference->position,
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
                          : assumption->fitting == 1 ? "decided"
                                                     : "undecided";
    return json_pack("{ss so so so so}", "verdict", verdict, "best",
                     json_safe_text(assumption->best), "supported", supported, "ruled_out",
                     ruled_out, "evidence", evidence);
}

static json_t *fit_object(const struct summary *summary)
{
    json_t *assumptions = json_object();
    struct log_line first = {0};
    for (size_t chip = 0; chip < summary->verdict_count; chip++) {
        const struct verdict *verdict = &summary->verdicts[chip];
        for (size_t i = 0; i < verdict->count; i++)
            json_object_set_new(assumptions, verdict->assumptions[i].name,
                                assumption_object(&verdict->assumptions[i]));
        if (!first.file)
            first = verdict->first_unexplained;
    }
    return json_pack("{so sI so}", "assumptions", assumptions, "unexplained",
                     (json_int_t)summary->unexplained, "first_unexplained", line_or_null(&first));
}

static json_t *error_array(const struct summary *summary)
{
    json_t *errors = json_array();
    for (size_t i = 0; i < summary->fault_count; i++) {
        const struct log_fault *fault = &summary->faults[i];
        json_t *error = place_object(fault->file, fault->line);
        json_object_set_new(error, "message", json_safe_text(fault->error.message));
        json_array_append_new(errors, error);
    }
    return errors;
}

static void set_count(json_t *object, const char *name, uint64_t count)
{
    json_object_set_new(object, name, json_integer((json_int_t)count));
}

static void finish(const struct summary *summary, uint64_t index)
{
    json_t *sources = json_array();
    for (size_t i = 0; i < summary->source_count; i++)
        json_array_append_new(sources, json_safe_text(summary->sources[i]));
    json_t *rest = json_pack("{so so}", "sources", sources, "errors", error_array(summary));
    if (summary->verdict_count)
        json_object_set_new(rest, "fit", fit_object(summary));
    if (!summary->by_lines)
        set_count(rest, "cases", summary->tally.cases);
    set_count(rest, summary->by_lines ? "lines" : "reads", summary->tally.reads);
    set_count(rest, "mismatch_count", summary->tally.mismatches);
    set_count(rest, "status", summary->status);

    printf("%s], ", index ? "\n" : opening);
    json_dumpf(rest, stdout, JSON_EMBED);
    puts("}");
    json_decref(rest);
}

const struct report_form json_report = {print_mismatch, print_difference, finish};
