/* Calls an input that failed again, to tell what went wrong. */
#include "tools/sweep/summary.h"

#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "support/text/phrase.h"
#include <inttypes.h>
#include <stdlib.h>

static const char *name_variant(struct sweep_summary *summary, const struct variant *variant,
                                const struct sweep_plan *plan)
{
    char names[FACTOR_COUNT * (FINDING_NAME_SIZE + sizeof " and ")] = "";
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++) {
        char name[FINDING_NAME_SIZE], text[FINDING_TEXT_SIZE];
        if (variant->choices[factor] == 0)
            continue;
        factor_describe(factor,
                        factor == FACTOR_MEMORY ? plan->layout.scratch.items[variant->first_byte]
                                                : variant->choices[factor],
                        inspect_machine(plan->origin), &plan->layout, name, text);
        phrase_add(&(struct phrase){names, sizeof names, " and "}, "%s", name);
    }
    return *names ? summary_keep(summary, names) : NULL;
}

static struct value_words words_of(const struct sweep_plan *plan, const struct attempt *attempt,
                                   int64_t value)
{
    return value_words(value, is_u64(attempt_type(plan, attempt)));
}

static char *describe_claim(const struct sweep_plan *plan, const struct attempt *attempt,
                            const char *end)
{
    const struct claim *claim = &plan->claims[attempt->claim];
    if (claim->kind == CLAIM_ASSERTS)
        return allocate_text("%s, and this is false: %s", end, claim->text);
    int length = (int)claim->value_at - 1;
    while (length > 0 && claim->text[length - 1] == ' ')
        length--;
    char *got = claim->place
                    ? allocate_text("left %s in %.*s", words_of(plan, attempt, attempt->value).text,
                                    length, claim->text)
                    : allocate_text("%s", end);
    char *text = claim->kind == CLAIM_EXPECTS
                     ? allocate_text("%s; expected %s", got,
                                     words_of(plan, attempt, attempt->target.exact).text)
                     : allocate_text("%s; expected %.10g, so the error is %+.6g", got,
                                     attempt->target.real, attempt->error);
    free(got);
    return text;
}

static char *describe_attempt(const struct trial *trial, const struct attempt *attempt)
{
    const struct sweep_plan *plan = trial->plan;
    const struct machine *machine = inspect_machine(trial->routine->lynx);
    const char *twin = plan->twin.prototype.name;
    char end[CALL_END_TEXT_SIZE] = "returned", byte[BYTE_TEXT_SIZE], ours[PLACE_SIZE],
         its[PLACE_SIZE];
    const struct c_type *result = &plan->routine.prototype.result.type;
    if (attempt->call.end != CALL_RETURNED)
        call_describe_end(&attempt->call, plan->symbols, end);
    else if (result->size)
        snprintf(end, sizeof end, "returned %s",
                 value_words(attempt->call.value, is_u64(result)).text);
    switch (attempt->fault) {
    case FAULT_OF_CLAIM:
        return describe_claim(plan, attempt, end);
    case FAULT_UNUSUAL_RESULT:
        return allocate_text("%s; otherwise %s", end,
                             words_of(plan, attempt, attempt->target.exact).text);
    case FAULT_TWIN_LOST:
        return allocate_text("%s, but %s did not return properly", end, twin);
    case FAULT_TWIN_RESULT:
        return allocate_text("%s; %s returns %s", end, twin,
                             words_of(plan, attempt, attempt->target.exact).text);
    case FAULT_TWIN_MEMORY:
        return allocate_text("left $%02X in %s; %s leaves $%02X", machine->ram[attempt->address],
                             layout_byte_text(&plan->layout, attempt->address, byte), twin,
                             inspect_machine(trial->twin->lynx)->ram[attempt->address]);
    case FAULT_DECIMAL:
        return allocate_text("%s in decimal mode; it needs a CLD", end);
    case FAULT_LEFT_MASKED:
        return allocate_text("%s with interrupts still masked; put PHP before SEI and PLP after, "
                             "or if the caller masks them, say --given I",
                             end);
    case FAULT_NARROW_RESULT:
        return allocate_text("%s with X = $%02X; cc65's callers take X for the result's high byte",
                             end, machine->cpu.x);
    case FAULT_REGISTER_BANK:
        return allocate_text(
            "%s, and destroyed regbank, which holds its caller's register variables", end);
    case FAULT_UNMASKED:
        return allocate_text(
            "uses Suzy at %s with interrupts allowed, and this cart's handler does "
            "too, at %s; mask them with SEI, or if the caller does, say --given I",
            place_text(plan->symbols, trial->routine->path->unmasked_place, ours),
            place_text(plan->symbols, plan->handler_place, its));
    default:
        break;
    }
    if (attempt->verdict == INPUT_STRAY_WRITE)
        return write_describe(plan, &trial->routine->path->stray);
    if (attempt->verdict == INPUT_TOO_SLOW)
        return allocate_text("took %" PRIu64 " ticks; the limit is %" PRIu64, attempt->call.ticks,
                             plan->max_ticks);
    return allocate_text("%s%s", end, attempt->verdict == INPUT_HAZARD ? ", with a hazard" : "");
}

/* The trial has made only this input's call. */
static const char *advise(struct sweep_summary *summary, const struct trial *trial)
{
    const struct sweep_layout *layout = &trial->plan->layout;
    const struct footprint *footprint = paths_footprint(trial->routine->paths);
    char byte[BYTE_TEXT_SIZE], text[BYTE_TEXT_SIZE + 200];
    for (unsigned address = 0; address < ML_RAM_SIZE; address++) {
        if (!(footprint->uses[address] & BYTE_READ_FIRST) ||
            !(layout->roles[address] & ROLE_SET_LATER) ||
            !layout_is_unaccounted(layout, (uint16_t)address))
            continue;
        snprintf(text, sizeof text,
                 "it reads %s, which the program sets only after the calls start; name a later "
                 "place with --after",
                 layout_byte_text(layout, (uint16_t)address, byte));
        return summary_keep(summary, text);
    }
    return NULL;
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
            .place = summary_keep(summary, place_text(symbols, report->place.address, place)),
            .message = summary_keep(summary, report->message),
            .remedy = report->kind->remedy,
        };
    }
}

void summary_explain(struct sweep_summary *summary, const struct sweep_plan *plan,
                     const struct input *input, struct told_failure *failure,
                     struct variant *variant)
{
    struct trial *trial = trial_new(plan, true);
    struct variant_findings findings = {0};
    struct attempt attempt;
    trial_take(trial, input);
    trial_attempt(trial, input, NULL, &attempt);
    enum verdict_kind kind = attempt.verdict;
    if (kind == INPUT_PASSES) {
        trial_vary(trial, input, &attempt, &findings);
        kind = attempt.verdict;
        trial_attempt(trial, input, &findings.first_blamed, &attempt);
    }
    *variant = findings.first_blamed;
    char *message = describe_attempt(trial, &attempt);
    *failure = (struct told_failure){
        .kind = kind,
        .message = summary_keep(summary, message),
        .variant = name_variant(summary, variant, plan),
        .advice = kind == INPUT_WRONG ? advise(summary, trial) : NULL,
        .returned = attempt.call.end == CALL_RETURNED,
        .has_target = attempt.target.known,
        .result = attempt.value,
        .target = attempt.target.real,
        .ticks = attempt.call.ticks,
    };
    free(message);
    tell_hazards(summary, failure, &trial->routine->hazards, plan->symbols);
    trial_free(trial);
}
