#include "tools/sweep/trial.h"

#include "support/os/memory.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct trial {
    const struct sweep_plan *plan;
    uint64_t give_up_ticks;
    struct sandbox *sandbox, *other_model;
    struct ml_suzy_math *math;
    struct leftovers leftovers;
    factor_set always_noticed;
    struct hazard_check *check;
    void *check_memory, *check_memory_at_start;
    size_t check_memory_size;
    struct call_hazards hazards;
};

/* Setting up */

static void note_hazard(void *context, const struct occurrence *occurrence)
{
    struct call_hazards *hazards = context;
    for (unsigned i = 0; i < hazards->count; i++)
        if (hazards->reports[i].kind == occurrence->kind &&
            (hazards->reports[i].place.address == occurrence->place.address ||
             occurrence->continues))
            return;
    if (hazards->count < KEPT_HAZARDS)
        hazards->reports[hazards->count++] = finding_of(occurrence);
}

static void watch_for_hazards(struct trial *trial)
{
    size_t size;
    trial->check = hazard_check_new(sandbox_console(trial->sandbox), note_hazard, &trial->hazards);
    trial->check_memory = hazard_check_memory(trial->check, &size);
    trial->check_memory_size = size;
    trial->check_memory_at_start = allocate(1, size);
    struct hazard_check *watch = trial->plan->watch;
    memcpy(trial->check_memory_at_start,
           watch ? hazard_check_memory(watch, &size) : trial->check_memory, size);
}

static bool is_kept_in_suzy(const struct routine_value *value)
{
    for (unsigned i = 0; i < value->type.size; i++)
        if (value->places[i].kind == BYTE_IN_MEMORY && value->places[i].address >> 8 == SUZY_PAGE)
            return true;
    return false;
}

/* No observer sees arguments put into Suzy or a result taken from her, so then all is varied. */
static factor_set unseen_factors(const struct prototype *prototype)
{
    bool unseen = is_kept_in_suzy(&prototype->result);
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        unseen |= is_kept_in_suzy(&prototype->parameters[i]);
    if (!unseen)
        return 0;
    return 1U << ASSUME_REMAINDER | 1U << ASSUME_EARLY_READ | 1U << ASSUME_MODE_TICKS |
           ((1U << FACTOR_MODEL) - (1U << FACTOR_SIGN));
}

static bool prepare_variants(struct trial *trial)
{
    trial->other_model = sandbox_new(trial->plan->origin);
    if (!trial->other_model)
        return false;
    ml_lynx *other = sandbox_console(trial->other_model);
    struct machine *machine = allocate(1, sizeof *machine);
    memcpy(machine, inspect_machine(other), inspect_machine_size(other));
    make_other_model(machine);
    inspect_restore(other, machine);
    sandbox_mark(trial->other_model);
    free(machine);

    leftovers_attach(&trial->leftovers, sandbox_console(trial->sandbox));
    trial->always_noticed = unseen_factors(&trial->plan->prototype);
    math_take_touched(trial->math);
    sandbox_mark(trial->sandbox);
    return true;
}

struct trial *trial_new(const struct sweep_plan *plan, bool explains)
{
    struct trial *trial = allocate(1, sizeof *trial);
    trial->plan = plan;
    trial->give_up_ticks = plan_give_up_ticks(plan);
    trial->sandbox = sandbox_new(plan->origin);
    if (trial->sandbox)
        trial->math = inspect_edit_math(sandbox_console(trial->sandbox));
    if (!trial->sandbox || (plan->any_console && !prepare_variants(trial))) {
        trial_free(trial);
        return NULL;
    }
    if (plan->check || explains)
        watch_for_hazards(trial);
    return trial;
}

void trial_free(struct trial *trial)
{
    if (!trial)
        return;
    hazard_check_free(trial->check);
    free(trial->check_memory_at_start);
    sandbox_free(trial->sandbox);
    sandbox_free(trial->other_model);
    free(trial);
}

/* One call */

struct target_value trial_target(const struct sweep_plan *plan, const struct input *input,
                                 struct expression_fault *fault)
{
    struct target_value target = {.known = plan->expect || plan->approx};
    if (plan->expect)
        target.exact = c_cut(&plan->prototype.result.type,
                             formula_integer(plan->expect, input->arguments, fault));
    target.real =
        plan->approx ? formula_real(plan->approx, input->arguments, fault) : (double)target.exact;
    return target;
}

static enum verdict_kind judge(const struct trial *trial, const struct call_outcome *call,
                               double error)
{
    static const enum verdict_kind of_end[] = {
        [CALL_NO_RETURN] = INPUT_NO_RETURN,
        [CALL_HIT_BRK] = INPUT_BRK,
        [CALL_UNBALANCED] = INPUT_UNBALANCED,
        [CALL_C_STACK_UNBALANCED] = INPUT_UNBALANCED,
    };
    const struct sweep_plan *plan = trial->plan;
    if (call->end != CALL_RETURNED)
        return of_end[call->end];
    if (fabs(error) > plan->tolerance)
        return INPUT_WRONG;
    if (plan->max_ticks && call->ticks > plan->max_ticks)
        return INPUT_TOO_SLOW;
    return plan->check && trial->hazards.count ? INPUT_HAZARD : INPUT_PASSES;
}

void trial_attempt(struct trial *trial, const struct input *input,
                   const struct target_value *target, const struct variant *variant,
                   struct attempt *attempt)
{
    struct sandbox *sandbox =
        variant && variant->choices[FACTOR_MODEL] ? trial->other_model : trial->sandbox;
    sandbox_rewind(sandbox);
    if (variant)
        variant_apply(variant, input, trial->math);
    if (trial->other_model)
        leftovers_begin_call(&trial->leftovers);
    if (trial->check) {
        memcpy(trial->check_memory, trial->check_memory_at_start, trial->check_memory_size);
        trial->hazards.count = 0;
    }
    struct call_outcome call =
        call_run(&trial->plan->frame, sandbox, input->arguments, trial->give_up_ticks);
    double error =
        target->known && call.end == CALL_RETURNED ? (double)call.value - target->real : 0;
    *attempt = (struct attempt){judge(trial, &call, error), call, error};
}

const struct call_hazards *trial_hazards(const struct trial *trial)
{
    return &trial->hazards;
}

/* Variants
 *
 * A factor that a call has not noticed cannot change it. So each call leads on only to variants of
 * the factors that it did notice, and these calls in turn to those that they notice. That covers
 * every combination, at the cost of the few that matter. */

struct exploration {
    struct trial *trial;
    const struct input *input;
    struct target_value target;
    bool usually_works;
    struct variant_findings *findings;
};

static bool works(const struct attempt *attempt)
{
    return attempt->verdict == INPUT_PASSES || attempt->verdict == INPUT_HAZARD;
}

static factor_set noticed(struct trial *trial)
{
    return trial->always_noticed | trial->leftovers.noticed | math_take_touched(trial->math);
}

static bool changes_verdict(const struct exploration *exploration, const struct variant *variant)
{
    struct attempt attempt;
    trial_attempt(exploration->trial, exploration->input, &exploration->target, variant, &attempt);
    exploration->findings->calls++;
    return works(&attempt) != exploration->usually_works;
}

/* Blames only the choices without which the verdict would not change. */
static void blame(const struct exploration *exploration, struct variant variant, unsigned latest)
{
    struct variant_findings *findings = exploration->findings;
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++) {
        uint8_t choice = variant.choices[factor];
        if (choice == 0)
            continue;
        variant.choices[factor] = 0;
        if (factor == latest || !changes_verdict(exploration, &variant)) {
            variant.choices[factor] = choice;
            findings->blamed[factor] |= (uint8_t)(1U << factor_finding(factor, choice));
        }
    }
    if (!findings->any_blamed)
        findings->first_blamed = variant;
    findings->any_blamed = true;
}

/* Varies each factor in `open`; those in `settled` stay as they are from here on. */
static void explore(const struct exploration *exploration, struct variant variant, factor_set open,
                    factor_set settled)
{
    factor_set noticed_by[FACTOR_COUNT][MOST_CHOICES];
    open &= ~settled;
    for (factor_set rest = open; rest; rest &= rest - 1) {
        unsigned factor = (unsigned)__builtin_ctz(rest);
        for (unsigned choice = 1; choice < factor_choices(factor); choice++) {
            variant.choices[factor] = (uint8_t)choice;
            bool changes = changes_verdict(exploration, &variant);
            noticed_by[factor][choice] = noticed(exploration->trial);
            if (changes) {
                blame(exploration, variant, factor);
                settled |= 1U << factor;
            }
        }
        variant.choices[factor] = 0;
    }
    for (factor_set rest = open & ~settled; rest; rest &= rest - 1) {
        unsigned factor = (unsigned)__builtin_ctz(rest);
        settled |= 1U << factor;
        for (unsigned choice = 1; choice < factor_choices(factor); choice++) {
            variant.choices[factor] = (uint8_t)choice;
            if (noticed_by[factor][choice] & ~settled)
                explore(exploration, variant, noticed_by[factor][choice], settled);
        }
        variant.choices[factor] = 0;
    }
}

struct target_value trial_target_of_variants(const struct target_value *target,
                                             const struct attempt *usual)
{
    if (target->known || usual->call.end != CALL_RETURNED)
        return *target;
    return (struct target_value){true, usual->call.value, (double)usual->call.value};
}

void trial_vary(struct trial *trial, const struct input *input, const struct target_value *target,
                const struct attempt *usual, struct variant_findings *findings)
{
    struct exploration exploration = {trial, input, trial_target_of_variants(target, usual),
                                      works(usual), findings};
    *findings = (struct variant_findings){0};
    explore(&exploration, (struct variant){0}, noticed(trial), 0);

    struct variant other_model = {.choices[FACTOR_MODEL] = 1};
    if (changes_verdict(&exploration, &other_model))
        blame(&exploration, other_model, FACTOR_MODEL);
}
