/* A summary as JSON. doc/json.md lists the fields. */
#include "tools/sweep/summary.h"

#include "support/text/json.h"
#include <math.h>

static json_t *count_json(uint64_t count)
{
    return json_integer((json_int_t)count);
}

static json_t *number_json(double number)
{
    bool whole = fabs(number) < (double)MOST_INPUTS && number == trunc(number);
    return whole ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *input_json(const struct sweep_subject *subject, const struct input *input)
{
    json_t *arguments = json_object();
    for (unsigned i = 0; i < subject->parameter_count; i++)
        json_object_set_new(arguments, subject->parameters[i].name,
                            json_integer(input->arguments[i]));
    return json_pack("{so so}", "number", count_json(input->number), "arguments", arguments);
}

static json_t *range_json(int64_t first, int64_t last)
{
    return json_pack("[II]", (json_int_t)first, (json_int_t)last);
}

json_t *subject_to_json(const struct sweep_subject *subject)
{
    json_t *over = json_array(); /* not an object, whose order a tool might change */
    for (unsigned i = 0; i < subject->parameter_count; i++) {
        const struct swept_parameter *parameter = &subject->parameters[i];
        json_array_append_new(over,
                              json_pack("{ss so sb sb}", "name", parameter->name, "range",
                                        range_json(parameter->first, parameter->last), "in_memory",
                                        parameter->in_memory, "u64", parameter->is_u64));
    }
    json_t *json = json_pack(
        "{so so so so so so so so sb so so so sb sb}", "version", json_safe_text(subject->version),
        "routine", json_safe_text(subject->routine), "prototype",
        json_safe_text(subject->prototype), "expect", json_safe_text(subject->expect), "approx",
        json_safe_text(subject->approx), "tolerance", number_json(subject->tolerance), "over", over,
        "where", json_safe_text(subject->where), "sampled", subject->sampled, "seed",
        count_json(subject->seed), "inputs", count_json(subject->inputs), "max_ticks",
        count_json(subject->max_ticks), "any_console", subject->any_console, "check",
        subject->check);
    json_object_update_new(json, json_pack("{sb so so so so so so}", "entry", subject->checks_entry,
                                           "assert", json_safe_text(subject->asserts), "same_as",
                                           json_safe_text(subject->same_as), "modulo",
                                           count_json(subject->modulo), "given",
                                           json_safe_text(subject->given), "writes",
                                           json_safe_text(subject->writes), "fingerprint",
                                           count_json(subject->fingerprint)));
    return json;
}

static json_t *kinds_json(const struct tally *tally)
{
    json_t *kinds = json_object();
    for (unsigned kind = INPUT_PASSES + 1; kind < VERDICT_KIND_COUNT; kind++)
        json_object_set_new(kinds, verdict_kind_name(kind), count_json(tally->verdicts[kind]));
    return kinds;
}

static json_t *failing_json(const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    if (tally->failures == 0)
        return json_null();
    json_t *ranges = json_object();
    for (unsigned i = 0; i < summary->subject.parameter_count; i++)
        json_object_set_new(ranges, summary->subject.parameters[i].name,
                            range_json(tally->least_failing[i], tally->most_failing[i]));
    return ranges;
}

static json_t *ticks_json(const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    if (tally->returns == 0)
        return json_pack("{sn sn sn}", "min", "mean", "max");
    return json_pack("{so sf so so so so}", "min", count_json(tally->least_ticks), "mean",
                     tally_mean_ticks(tally), "max", count_json(tally->most_ticks), "total",
                     count_json(tally->total_ticks), "fastest",
                     input_json(&summary->subject, &tally->fastest), "slowest",
                     input_json(&summary->subject, &tally->slowest));
}

static json_t *sum_json(const struct exact_sum *sum)
{
    char text[EXACT_SUM_TEXT_SIZE];
    return json_string(exact_sum_text(sum, text));
}

static json_t *error_json(const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    if (!summary->subject.approx || tally->returns == 0)
        return json_null();
    json_t *counts = json_object();
    char text[32];
    for (int i = 0; i < ERROR_COUNTS; i++) {
        snprintf(text, sizeof text, "%d", i - LARGEST_COUNTED_ERROR);
        if (tally->error_counts[i])
            json_object_set_new(counts, text, count_json(tally->error_counts[i]));
    }
    snprintf(text, sizeof text, "%.17g", tally->worst_error);
    return json_pack("{sf sf sf sf so so s{ss so so so}}", "worst", fabs(tally->worst_error),
                     "mean", tally_mean_error(tally), "bias", tally_bias(tally), "rms",
                     tally_rms_error(tally), "worst_input",
                     input_json(&summary->subject, &tally->worst), "counts", counts, "exact",
                     "worst", text, "above", sum_json(&tally->errors_above), "below",
                     sum_json(&tally->errors_below), "squares", sum_json(&tally->squared_errors));
}

const char *doubt_name(enum doubt doubt)
{
    static const char *const names[DOUBT_COUNT] = {"leftovers", "hardware", "variable", "bounds"};
    return names[doubt];
}

static json_t *variants_json(const struct sweep_summary *summary)
{
    if (!summary->subject.any_console && !summary->subject.checks_entry)
        return json_null();
    json_t *findings = json_array(), *doubts = json_object();
    for (unsigned doubt = 0; doubt < DOUBT_COUNT; doubt++)
        json_object_set_new(doubts, doubt_name(doubt),
                            json_boolean(summary->tally.doubts >> doubt & 1));
    for (unsigned i = 0; i < summary->finding_count; i++) {
        const struct sweep_finding *finding = &summary->findings[i];
        json_array_append_new(
            findings, json_pack("{so so so sb}", "name", json_safe_text(finding->name), "text",
                                json_safe_text(finding->text), "inputs",
                                count_json(finding->inputs), "at_entry", finding->at_entry));
    }
    return json_pack("{so so so so}", "repeats", count_json(summary->tally.variant_calls),
                     "unproved", count_json(summary->tally.unproved), "doubts", doubts,
                     "depends_on", findings);
}

static json_t *twin_json(const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    if (!summary->subject.same_as)
        return json_null();
    return json_pack("{so so so}", "total", count_json(tally->twin_ticks), "max",
                     count_json(tally->most_twin_ticks), "slower",
                     count_json(tally->slower_than_twin));
}

const char *stretch_use_name(enum stretch_use use)
{
    return use == STRETCH_READ ? "reads" : use == STRETCH_WRITTEN ? "writes" : "unforeseen";
}

static json_t *memory_json(const struct sweep_summary *summary)
{
    json_t *memory = json_object();
    for (unsigned use = 0; use < STRETCH_USE_COUNT; use++)
        json_object_set_new(memory, stretch_use_name(use), json_array());
    for (size_t i = 0; i < summary->memory.count; i++) {
        const struct used_stretch *stretch = &summary->memory.items[i];
        json_array_append_new(json_object_get(memory, stretch_use_name(stretch->use)),
                              json_pack("{so si so}", "name", json_safe_text(stretch->name),
                                        "start", stretch->start, "range",
                                        range_json(stretch->first, stretch->last)));
    }
    return memory;
}

static json_t *failure_json(const struct sweep_summary *summary, unsigned index)
{
    const struct told_failure *failure = &summary->failures[index];
    json_t *hazards = json_array();
    for (unsigned i = 0; i < failure->hazard_count; i++) {
        const struct told_hazard *hazard = &failure->hazards[i];
        json_array_append_new(hazards,
                              json_pack("{so so so so}", "hazard", json_safe_text(hazard->name),
                                        "place", json_safe_text(hazard->place), "message",
                                        json_safe_text(hazard->message), "remedy",
                                        json_safe_text(hazard->remedy)));
    }
    json_t *json = input_json(&summary->subject, &summary->tally.first_failures[index]);
    json_object_update_new(
        json,
        json_pack("{ss so so so so so so so so}", "kind", verdict_kind_name(failure->kind),
                  "result", failure->returned ? json_integer(failure->result) : json_null(),
                  "expected", failure->has_target ? number_json(failure->target) : json_null(),
                  "ticks", count_json(failure->ticks), "message", json_safe_text(failure->message),
                  "with", json_safe_text(failure->variant), "advice",
                  json_safe_text(failure->advice), "hazards", hazards, "debug",
                  json_safe_text(failure->command)));
    return json;
}

json_t *summary_to_json(const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    json_t *failures = json_array();
    for (unsigned i = 0; i < tally->kept_failures; i++)
        json_array_append_new(failures, failure_json(summary, i));
    return json_pack(
        "{ss si so so s[oo] sb so so so so so so so so so so so so so}", "type", "sweep", "format",
        SUMMARY_FORMAT, "cart", json_safe_text(summary->subject.cart), "sweep",
        subject_to_json(&summary->subject), "shard", count_json(summary->shard.number),
        count_json(summary->shard.count), "complete", summary->complete, "first_untried",
        summary->complete ? json_null() : input_json(&summary->subject, &summary->first_untried),
        "calls", count_json(tally->calls), "left_out", count_json(tally->left_out), "returns",
        count_json(tally->returns), "failures", count_json(tally->failures), "failure_kinds",
        kinds_json(tally), "failures_within", failing_json(summary), "ticks", ticks_json(summary),
        "error", error_json(summary), "any_console", variants_json(summary), "same_as",
        twin_json(summary), "memory", memory_json(summary), "first_failures", failures);
}
