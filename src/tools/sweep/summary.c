#include "tools/sweep/summary.h"

#include "core/base/error.h"
#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "support/text/json.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *verdict_kind_name(enum verdict_kind kind)
{
    static const char *const names[] = {
        [INPUT_PASSES] = "pass",   [INPUT_NO_RETURN] = "no_return",
        [INPUT_BRK] = "brk",       [INPUT_UNBALANCED] = "unbalanced",
        [INPUT_WRONG] = "wrong",   [INPUT_TOO_SLOW] = "too_slow",
        [INPUT_HAZARD] = "hazard", [INPUT_OTHER_CONSOLE] = "other_console",
    };
    return names[kind];
}

static const char *keep(struct sweep_summary *summary, const char *text)
{
    json_t *copy = json_safe_text(text);
    return json_array_append_new(summary->storage, copy) == 0 ? json_string_value(copy) : "";
}

static const char *keep_and_free(struct sweep_summary *summary, char *text)
{
    const char *kept = keep(summary, text);
    free(text);
    return kept;
}

void summary_free(struct sweep_summary *summary)
{
    json_decref(summary->storage);
    summary->storage = NULL;
}

/* Findings */

static int compare_findings(const void *left, const void *right)
{
    const struct sweep_finding *a = left, *b = right;
    return a->inputs != b->inputs ? (a->inputs > b->inputs ? -1 : 1) : strcmp(a->name, b->name);
}

void summary_add_finding(struct sweep_summary *summary, struct sweep_finding finding)
{
    unsigned i = 0;
    while (i < summary->finding_count && strcmp(summary->findings[i].name, finding.name) != 0)
        i++;
    if (i < summary->finding_count)
        summary->findings[i].inputs += finding.inputs;
    else if (i < MOST_FINDINGS)
        summary->findings[summary->finding_count++] = finding;
    qsort(summary->findings, summary->finding_count, sizeof finding, compare_findings);
}

static void list_findings(struct sweep_summary *summary, const struct machine *origin)
{
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++) {
        for (unsigned choice = 1; choice < MOST_CHOICES; choice++) {
            char name[FINDING_NAME_SIZE], text[FINDING_TEXT_SIZE];
            uint64_t inputs = summary->tally.blamed[factor][choice];
            if (inputs == 0)
                continue;
            factor_describe(factor, choice, origin, name, text);
            summary_add_finding(
                summary, (struct sweep_finding){keep(summary, name), keep(summary, text), inputs});
        }
    }
}

/* Failures */

static const char *name_variant(struct sweep_summary *summary, const struct variant *variant,
                                const struct machine *origin)
{
    char names[FACTOR_COUNT * (FINDING_NAME_SIZE + sizeof " and ")] = "";
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++) {
        char name[FINDING_NAME_SIZE], text[FINDING_TEXT_SIZE];
        if (variant->choices[factor] == 0)
            continue;
        factor_describe(factor, variant->choices[factor], origin, name, text);
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", *names ? " and " : "",
                 name);
    }
    return *names ? keep(summary, names) : NULL;
}

static char *describe_attempt(const struct sweep_plan *plan, const struct attempt *attempt,
                              const struct target_value *target)
{
    char end[CALL_END_TEXT_SIZE];
    call_describe_end(&attempt->call, plan->symbols, end);
    if (attempt->verdict == INPUT_WRONG && plan->approx)
        return allocate_text("%s; expected %.10g, so the error is %+.6g", end, target->real,
                             attempt->error);
    if (attempt->verdict == INPUT_WRONG)
        return allocate_text("%s; %s %" PRId64, end, plan->expect ? "expected" : "otherwise",
                             target->exact);
    if (attempt->verdict == INPUT_TOO_SLOW)
        return allocate_text("took %" PRIu64 " ticks; the limit is %" PRIu64, attempt->call.ticks,
                             plan->max_ticks);
    return allocate_text("%s%s", end, attempt->verdict == INPUT_HAZARD ? ", with a hazard" : "");
}

static void tell_hazards(struct sweep_summary *summary, struct told_failure *failure,
                         const struct call_hazards *hazards, const struct symbols *symbols)
{
    failure->hazard_count = hazards->count;
    for (unsigned i = 0; i < hazards->count; i++) {
        const struct finding *report = &hazards->reports[i];
        char place[PLACE_SIZE];
        failure->hazards[i] = (struct told_hazard){
            .name = report->kind->name,
            .place = keep(summary, place_text(symbols, report->place.address, place)),
            .message = keep(summary, report->message),
            .remedy = report->kind->remedy,
        };
    }
}

/* Returns the variant on which the input fails. */
static struct variant explain(struct sweep_summary *summary, struct told_failure *failure,
                              const struct sweep_plan *plan, struct trial *trial,
                              const struct input *input)
{
    struct expression_fault none = {0};
    struct target_value target = trial_target(plan, input, &none);
    struct variant_findings findings = {0};
    struct attempt attempt;
    trial_attempt(trial, input, &target, NULL, &attempt);
    enum verdict_kind kind = attempt.verdict;
    if (kind == INPUT_PASSES) {
        kind = INPUT_OTHER_CONSOLE;
        target = trial_target_of_variants(&target, &attempt);
        trial_vary(trial, input, &target, &attempt, &findings);
        trial_attempt(trial, input, &target, &findings.first_blamed, &attempt);
    }
    *failure = (struct told_failure){
        .kind = kind,
        .message = keep_and_free(summary, describe_attempt(plan, &attempt, &target)),
        .variant = name_variant(summary, &findings.first_blamed, inspect_machine(plan->origin)),
        .returned = attempt.call.end == CALL_RETURNED,
        .has_target = target.known,
        .result = attempt.call.value,
        .target = target.real,
        .ticks = attempt.call.ticks,
    };
    tell_hazards(summary, failure, trial_hazards(trial), plan->symbols);
    return findings.first_blamed;
}

static void describe_plan(struct sweep_subject *subject, const struct sweep_plan *plan)
{
    subject->routine = plan->prototype.name;
    subject->version = ml_version();
    subject->parameter_count = plan->prototype.parameter_count;
    for (unsigned i = 0; i < subject->parameter_count; i++)
        subject->parameters[i] =
            (struct swept_parameter){plan->prototype.parameters[i].name,
                                     plan->inputs.ranges[i].first, plan->inputs.ranges[i].last};
    subject->inputs = plan->inputs.count;
    subject->sampled = plan->inputs.sampled && plan->inputs.count < plan->inputs.combinations;
    subject->seed = plan->inputs.seed;
    subject->max_ticks = plan->max_ticks;
    subject->tolerance = plan->tolerance;
    subject->any_console = plan->any_console;
    subject->check = plan->check;
    subject->fingerprint = plan_fingerprint(plan);
}

bool summary_make(struct sweep_summary *summary, const struct sweep_subject *subject,
                  const struct sweep_plan *plan, const struct sweep_result *result,
                  command_writer *write_command, void *context, ml_error *error)
{
    *summary = (struct sweep_summary){
        .subject = *subject,
        .shard = plan->shard,
        .complete = result->complete,
        .first_untried = result->first_untried,
        .tally = result->tally,
        .storage = json_array(),
    };
    describe_plan(&summary->subject, plan);
    list_findings(summary, inspect_machine(plan->origin));
    struct trial *trial = trial_new(plan, true);
    if (!trial)
        return error_set(error, "out of memory");
    for (unsigned i = 0; i < summary->tally.kept_failures; i++) {
        const struct input *input = &summary->tally.first_failures[i];
        struct told_failure *failure = &summary->failures[i];
        struct variant variant = explain(summary, failure, plan, trial, input);
        failure->command = keep_and_free(summary, write_command(context, input, &variant));
    }
    trial_free(trial);
    return true;
}
