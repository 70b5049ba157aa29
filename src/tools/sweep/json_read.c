/* A summary from its JSON. A field that is missing or wrong reads as nothing, and the first such is
 * reported at the end. Fields that the first release did not write may be missing. */
#include "tools/sweep/summary.h"

#include "core/base/error.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static uint64_t read_any_count(struct json_reader *reader, const json_t *object, const char *field)
{
    return json_object_get(object, field) ? read_count(reader, object, field) : 0;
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
    subject->asserts = read_any_text(json, "assert");
    subject->same_as = read_any_text(json, "same_as");
    subject->given = read_any_text(json, "given");
    subject->writes = read_any_text(json, "writes");
    subject->modulo = read_any_count(reader, json, "modulo");
    subject->checks_entry = json_is_true(json_object_get(json, "entry"));
    subject->tolerance = json_number_value(json_object_get(json, "tolerance"));
    subject->sampled = read_flag(reader, json, "sampled");
    subject->seed = read_count(reader, json, "seed");
    subject->inputs = read_count(reader, json, "inputs");
    subject->max_ticks = read_count(reader, json, "max_ticks");
    subject->any_console = read_flag(reader, json, "any_console");
    subject->check = read_flag(reader, json, "check");
    subject->fingerprint = (uint32_t)read_count(reader, json, "fingerprint");

    const json_t *over =
        read_array(reader, json, "over", MOST_ARGUMENTS, &subject->parameter_count);
    for (unsigned i = 0; i < subject->parameter_count; i++) {
        struct swept_parameter *parameter = &subject->parameters[i];
        const json_t *item = json_array_get(over, i);
        parameter->name = read_text(reader, item, "name");
        parameter->in_memory = json_is_true(json_object_get(item, "in_memory"));
        parameter->is_u64 = json_is_true(json_object_get(item, "u64"));
        read_range(reader, json_object_get(item, "range"), "range", &parameter->first,
                   &parameter->last);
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
    summary->tally.unproved = read_any_count(reader, json, "unproved");
    for (unsigned doubt = 0; doubt < DOUBT_COUNT; doubt++)
        if (json_is_true(json_object_get(json_object_get(json, "doubts"), doubt_name(doubt))))
            summary->tally.doubts |= 1U << doubt;
    for (unsigned i = 0; i < count; i++) {
        const json_t *finding = json_array_get(findings, i);
        summary_add_finding(
            summary, (struct sweep_finding){read_text(reader, finding, "name"),
                                            read_text(reader, finding, "text"),
                                            read_count(reader, finding, "inputs"),
                                            json_is_true(json_object_get(finding, "at_entry"))});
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
        .advice = read_any_text(json, "advice"),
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
        of_all_kinds += tally->verdicts[kind] =
            read_any_count(reader, kinds, verdict_kind_name(kind));
    require(reader, tally->failures == of_all_kinds && tally->failures <= tally->calls, "failures");
    for (unsigned i = 0; tally->failures && i < summary->subject.parameter_count; i++) {
        read_range(reader, json_object_get(within, summary->subject.parameters[i].name),
                   "failures_within", &tally->least_failing[i], &tally->most_failing[i]);
        tally->is_u64[i] = summary->subject.parameters[i].is_u64;
    }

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

static void read_memory(struct json_reader *reader, const json_t *json,
                        struct sweep_summary *summary)
{
    for (unsigned use = 0; json && use < STRETCH_USE_COUNT; use++) {
        unsigned count;
        const json_t *stretches =
            read_array(reader, json, stretch_use_name(use), ML_RAM_SIZE, &count);
        for (unsigned i = 0; i < count; i++) {
            const json_t *stretch = json_array_get(stretches, i);
            int64_t first, last;
            read_range(reader, json_object_get(stretch, "range"), "range", &first, &last);
            summary_add_stretch(
                summary, (struct used_stretch){use, read_text(reader, stretch, "name"),
                                               (uint16_t)read_count(reader, stretch, "start"),
                                               (uint16_t)first, (uint16_t)last});
        }
    }
}

static void read_twin(struct json_reader *reader, const json_t *json, struct tally *tally)
{
    tally->twin_ticks = read_count(reader, json, "total");
    tally->most_twin_ticks = read_count(reader, json, "max");
    tally->slower_than_twin = read_count(reader, json, "slower");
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
    read_memory(reader, json_object_get(json, "memory"), summary);
    if (summary->subject.same_as)
        read_twin(reader, json_object_get(json, "same_as"), tally);
    if (summary->subject.any_console || summary->subject.checks_entry)
        read_findings(reader, json_object_get(json, "any_console"), summary);
}

bool summary_from_json(struct sweep_summary *summary, json_t *json, ml_error *error)
{
    *summary = (struct sweep_summary){.storage = json_pack("[O]", json)};
    const char *type = read_any_text(json, "type");
    if (!type || strcmp(type, "sweep") != 0)
        return error_set(error, "this JSON is not the result of a sweep");
    if (json_integer_value(json_object_get(json, "format")) != SUMMARY_FORMAT)
        return error_set(error, "this result is in another format than this version's; merge it "
                                "with the version that made it");
    struct json_reader reader = {.subject = &summary->subject};
    read_summary(&reader, json, summary);
    return !reader.bad_field ||
           error_set(error, "the field '%s' is missing or damaged; run this shard again",
                     reader.bad_field);
}
