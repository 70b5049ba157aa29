/* A summary as JSON, and back. doc/sweep-reference.md lists the fields. */
#include "sweep/summary.h"

#include "base/error.h"
#include "text/json.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT = 1 };

/* Writing */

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
        json_array_append_new(over, json_pack("{ss so}", "name", parameter->name, "range",
                                              range_json(parameter->first, parameter->last)));
    }
    return json_pack("{so so so so so so so so sb so so so sb sb so}", "version",
                     json_safe_text(subject->version), "routine", json_safe_text(subject->routine),
                     "prototype", json_safe_text(subject->prototype), "expect",
                     json_safe_text(subject->expect), "approx", json_safe_text(subject->approx),
                     "tolerance", number_json(subject->tolerance), "over", over, "where",
                     json_safe_text(subject->where), "sampled", subject->sampled, "seed",
                     count_json(subject->seed), "inputs", count_json(subject->inputs), "max_ticks",
                     count_json(subject->max_ticks), "any_console", subject->any_console, "check",
                     subject->check, "fingerprint", count_json(subject->fingerprint));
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

static json_t *variants_json(const struct sweep_summary *summary)
{
    if (!summary->subject.any_console)
        return json_null();
    json_t *findings = json_array();
    for (unsigned i = 0; i < summary->finding_count; i++) {
        const struct finding *finding = &summary->findings[i];
        json_array_append_new(findings,
                              json_pack("{so so so}", "name", json_safe_text(finding->name), "text",
                                        json_safe_text(finding->text), "inputs",
                                        count_json(finding->inputs)));
    }
    return json_pack("{so so}", "repeats", count_json(summary->tally.variant_calls), "depends_on",
                     findings);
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
        json_pack("{ss so so so so so so so}", "kind", verdict_kind_name(failure->kind), "result",
                  failure->returned ? json_integer(failure->result) : json_null(), "expected",
                  failure->has_target ? number_json(failure->target) : json_null(), "ticks",
                  count_json(failure->ticks), "message", json_safe_text(failure->message), "with",
                  json_safe_text(failure->variant), "hazards", hazards, "debug",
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
        "{ss si so so s[oo] sb so so so so so so so so so so so}", "type", "sweep", "format",
        FORMAT, "cart", json_safe_text(summary->subject.cart), "sweep",
        subject_to_json(&summary->subject), "shard", count_json(summary->shard.number),
        count_json(summary->shard.count), "complete", summary->complete, "first_untried",
        summary->complete ? json_null() : input_json(&summary->subject, &summary->first_untried),
        "calls", count_json(tally->calls), "left_out", count_json(tally->left_out), "returns",
        count_json(tally->returns), "failures", count_json(tally->failures), "failure_kinds",
        kinds_json(tally), "failures_within", failing_json(summary), "ticks", ticks_json(summary),
        "error", error_json(summary), "any_console", variants_json(summary), "first_failures",
        failures);
}

/* Reading. A field that is missing or wrong reads as nothing, and the first is remembered. */

struct json_reader {
    const struct sweep_subject *subject;
    const char *bad_field;
};

static bool require(struct json_reader *reader, bool condition, const char *field)
{
    if (!condition && !reader->bad_field)
        reader->bad_field = field;
    return condition;
}

static int64_t as_integer(struct json_reader *reader, const json_t *value, const char *field)
{
    require(reader, json_is_integer(value), field);
    return json_integer_value(value);
}

static uint64_t as_count(struct json_reader *reader, const json_t *value, const char *field)
{
    int64_t count = as_integer(reader, value, field);
    return require(reader, count >= 0, field) ? (uint64_t)count : 0;
}

static uint64_t read_count(struct json_reader *reader, const json_t *object, const char *field)
{
    return as_count(reader, json_object_get(object, field), field);
}

static bool read_flag(struct json_reader *reader, const json_t *object, const char *field)
{
    require(reader, json_is_boolean(json_object_get(object, field)), field);
    return json_is_true(json_object_get(object, field));
}

static const char *read_text(struct json_reader *reader, const json_t *object, const char *field)
{
    const char *text = json_string_value(json_object_get(object, field));
    return require(reader, text != NULL, field) ? text : "";
}

static const char *read_any_text(const json_t *object, const char *field)
{
    return json_string_value(json_object_get(object, field));
}

static const json_t *read_array(struct json_reader *reader, const json_t *object, const char *field,
                                size_t most, unsigned *count)
{
    const json_t *array = json_object_get(object, field);
    bool fits = require(reader, json_is_array(array) && json_array_size(array) <= most, field);
    *count = fits ? (unsigned)json_array_size(array) : 0;
    return array;
}

static struct input read_input(struct json_reader *reader, const json_t *object)
{
    struct input input = {.number = read_count(reader, object, "number")};
    const json_t *arguments = json_object_get(object, "arguments");
    for (unsigned i = 0; i < reader->subject->parameter_count; i++)
        input.arguments[i] = as_integer(
            reader, json_object_get(arguments, reader->subject->parameters[i].name), "arguments");
    return input;
}

static void read_range(struct json_reader *reader, const json_t *range, const char *field,
                       int64_t *first, int64_t *last)
{
    *first = as_integer(reader, json_array_get(range, 0), field);
    *last = as_integer(reader, json_array_get(range, 1), field);
}

static void read_subject(struct json_reader *reader, const json_t *json,
                         struct sweep_subject *subject)
{
    subject->version = read_text(reader, json, "version");
    subject->routine = read_text(reader, json, "routine");
    subject->prototype = read_text(reader, json, "prototype");
    subject->expect = read_any_text(json, "expect");
    subject->approx = read_any_text(json, "approx");
    subject->where = read_any_text(json, "where");
    subject->tolerance = json_number_value(json_object_get(json, "tolerance"));
    subject->sampled = read_flag(reader, json, "sampled");
    subject->seed = read_count(reader, json, "seed");
    subject->inputs = read_count(reader, json, "inputs");
    subject->max_ticks = read_count(reader, json, "max_ticks");
    subject->any_console = read_flag(reader, json, "any_console");
    subject->check = read_flag(reader, json, "check");
    subject->fingerprint = (uint32_t)read_count(reader, json, "fingerprint");

    const json_t *over =
        read_array(reader, json, "over", PROTOTYPE_MOST_PARAMETERS, &subject->parameter_count);
    for (unsigned i = 0; i < subject->parameter_count; i++) {
        struct swept_parameter *parameter = &subject->parameters[i];
        parameter->name = read_text(reader, json_array_get(over, i), "name");
        read_range(reader, json_object_get(json_array_get(over, i), "range"), "range",
                   &parameter->first, &parameter->last);
    }
}

static void read_ticks(struct json_reader *reader, const json_t *json, struct tally *tally)
{
    tally->least_ticks = read_count(reader, json, "min");
    tally->most_ticks = read_count(reader, json, "max");
    tally->total_ticks = read_count(reader, json, "total");
    tally->fastest = read_input(reader, json_object_get(json, "fastest"));
    tally->slowest = read_input(reader, json_object_get(json, "slowest"));
}

static void read_sum(struct json_reader *reader, const json_t *json, const char *field,
                     struct exact_sum *sum)
{
    require(reader, exact_sum_parse(sum, read_text(reader, json, field)), field);
}

static void read_errors(struct json_reader *reader, const json_t *json, struct tally *tally)
{
    const json_t *exact = json_object_get(json, "exact"), *counts = json_object_get(json, "counts");
    tally->worst_error = strtod(read_text(reader, exact, "worst"), NULL);
    require(reader, fabs(tally->worst_error) < HUGE_VAL, "worst");
    tally->worst = read_input(reader, json_object_get(json, "worst_input"));
    read_sum(reader, exact, "above", &tally->errors_above);
    read_sum(reader, exact, "below", &tally->errors_below);
    read_sum(reader, exact, "squares", &tally->squared_errors);
    for (int i = 0; i < ERROR_COUNTS; i++) {
        char error[16];
        snprintf(error, sizeof error, "%d", i - LARGEST_COUNTED_ERROR);
        if (json_object_get(counts, error))
            tally->error_counts[i] = as_count(reader, json_object_get(counts, error), "counts");
    }
}

static void read_findings(struct json_reader *reader, const json_t *json,
                          struct sweep_summary *summary)
{
    unsigned count;
    const json_t *findings = read_array(reader, json, "depends_on", MOST_FINDINGS, &count);
    summary->tally.variant_calls = read_count(reader, json, "repeats");
    for (unsigned i = 0; i < count; i++) {
        const json_t *finding = json_array_get(findings, i);
        summary_add_finding(summary, (struct finding){read_text(reader, finding, "name"),
                                                      read_text(reader, finding, "text"),
                                                      read_count(reader, finding, "inputs")});
    }
}

static void read_failure(struct json_reader *reader, const json_t *json,
                         struct told_failure *failure)
{
    const json_t *result = json_object_get(json, "result");
    const json_t *target = json_object_get(json, "expected");
    *failure = (struct told_failure){
        .message = read_text(reader, json, "message"),
        .variant = read_any_text(json, "with"),
        .returned = json_is_integer(result),
        .result = json_integer_value(result),
        .has_target = json_is_number(target),
        .target = json_number_value(target),
        .ticks = read_count(reader, json, "ticks"),
        .command = read_text(reader, json, "debug"),
    };
    for (unsigned kind = 0; kind < VERDICT_KIND_COUNT; kind++)
        if (strcmp(read_text(reader, json, "kind"), verdict_kind_name(kind)) == 0)
            failure->kind = kind;
    require(reader, failure->kind != INPUT_PASSES, "kind");
    const json_t *hazards =
        read_array(reader, json, "hazards", KEPT_HAZARDS, &failure->hazard_count);
    for (unsigned i = 0; i < failure->hazard_count; i++) {
        const json_t *hazard = json_array_get(hazards, i);
        failure->hazards[i] = (struct told_hazard){
            read_text(reader, hazard, "hazard"), read_text(reader, hazard, "place"),
            read_text(reader, hazard, "message"), read_text(reader, hazard, "remedy")};
    }
}

static void read_failures(struct json_reader *reader, const json_t *json,
                          struct sweep_summary *summary)
{
    struct tally *tally = &summary->tally;
    const json_t *kinds = json_object_get(json, "failure_kinds");
    const json_t *within = json_object_get(json, "failures_within");
    uint64_t of_all_kinds = 0;
    tally->failures = read_count(reader, json, "failures");
    for (unsigned kind = INPUT_PASSES + 1; kind < VERDICT_KIND_COUNT; kind++)
        of_all_kinds += tally->verdicts[kind] = read_count(reader, kinds, verdict_kind_name(kind));
    require(reader, tally->failures == of_all_kinds && tally->failures <= tally->calls, "failures");
    for (unsigned i = 0; tally->failures && i < summary->subject.parameter_count; i++)
        read_range(reader, json_object_get(within, summary->subject.parameters[i].name),
                   "failures_within", &tally->least_failing[i], &tally->most_failing[i]);

    const json_t *first =
        read_array(reader, json, "first_failures", KEPT_FAILURES, &tally->kept_failures);
    require(reader,
            tally->kept_failures ==
                (tally->failures < KEPT_FAILURES ? tally->failures : KEPT_FAILURES),
            "first_failures");
    for (unsigned i = 0; i < tally->kept_failures; i++) {
        tally->first_failures[i] = read_input(reader, json_array_get(first, i));
        read_failure(reader, json_array_get(first, i), &summary->failures[i]);
    }
}

static void read_summary(struct json_reader *reader, const json_t *json,
                         struct sweep_summary *summary)
{
    struct tally *tally = &summary->tally;
    const json_t *shard = json_object_get(json, "shard");
    summary->subject.cart = read_text(reader, json, "cart");
    read_subject(reader, json_object_get(json, "sweep"), &summary->subject);
    summary->shard = (struct shard){as_count(reader, json_array_get(shard, 0), "shard"),
                                    as_count(reader, json_array_get(shard, 1), "shard")};
    require(reader,
            summary->shard.number >= 1 && summary->shard.number <= summary->shard.count &&
                summary->shard.count <= MOST_SHARDS,
            "shard");
    summary->complete = read_flag(reader, json, "complete");
    tally->calls = read_count(reader, json, "calls");
    tally->left_out = read_count(reader, json, "left_out");
    tally->returns = read_count(reader, json, "returns");
    require(reader, tally->returns <= tally->calls, "returns");
    if (!reader->bad_field && summary->complete)
        require(reader,
                tally->calls + tally->left_out ==
                    shard_size(summary->shard, summary->subject.inputs),
                "calls");
    read_failures(reader, json, summary);
    if (tally->returns)
        read_ticks(reader, json_object_get(json, "ticks"), tally);
    if (tally->returns && summary->subject.approx)
        read_errors(reader, json_object_get(json, "error"), tally);
    if (summary->subject.any_console)
        read_findings(reader, json_object_get(json, "any_console"), summary);
}

bool summary_from_json(struct sweep_summary *summary, json_t *json, ml_error *error)
{
    *summary = (struct sweep_summary){.storage = json_pack("[O]", json)};
    const char *type = read_any_text(json, "type");
    if (!type || strcmp(type, "sweep") != 0)
        return error_set(error, "this JSON is not the result of a sweep");
    if (json_integer_value(json_object_get(json, "format")) != FORMAT)
        return error_set(error, "this result is in another format than this version's; merge it "
                                "with the version that made it");
    struct json_reader reader = {.subject = &summary->subject};
    read_summary(&reader, json, summary);
    return !reader.bad_field ||
           error_set(error, "the field '%s' is missing or damaged; run this shard again",
                     reader.bad_field);
}
