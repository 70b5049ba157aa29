#include "tools/sweep/trial.h"

#include "support/os/memory.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct trial *trial_new(const struct sweep_plan *plan, bool explains)
{
    struct trial *trial = allocate(1, sizeof *trial);
    unsigned follows = explains || plan_follows(plan) ? CALLER_FOLLOWS : 0;
    trial->plan = plan;
    trial->expects_result_alone =
        plan->claim_count == 1 && plan->claims[0].kind == CLAIM_EXPECTS && !plan->claims[0].place;
    trial->routine = caller_new(plan, &plan->routine.frame,
                                follows | (explains || plan->check ? CALLER_CHECKS : 0));
    if (plan->has_twin)
        trial->twin = caller_new(plan, &plan->twin.frame, follows);
    if (plan->any_console)
        trial->other_model = caller_new(plan, &plan->routine.frame, CALLER_HAS_OTHER_MODEL);
    return trial;
}

void trial_free(struct trial *trial)
{
    caller_free(trial->routine);
    caller_free(trial->twin);
    caller_free(trial->other_model);
    free(trial);
}

/* Claims */

static struct target_value exactly(int64_t value, const struct c_type *type)
{
    return (struct target_value){true, value, number_real(value, is_u64(type))};
}

static bool is_faulty(struct trial *trial, const struct claim *claim)
{
    if (UNLIKELY(trial->fault.reason) && !trial->faulty)
        trial->faulty = claim;
    return trial->faulty;
}

static NOINLINE bool take_in_full(struct trial *trial, const struct input *input,
                                  const struct evaluation *evaluation)
{
    const struct sweep_plan *plan = trial->plan;
    if (plan->where.value) {
        bool wanted = plan_wants(plan, input, &trial->fault);
        if (is_faulty(trial, &plan->where) || !wanted)
            return false;
    }
    for (unsigned i = 0; i < plan->claim_count && plan->claims[i].kind != CLAIM_ASSERTS; i++) {
        const struct claim *claim = &plan->claims[i];
        const struct term *root = claim->value->root;
        trial->targets[i] =
            claim->kind == CLAIM_EXPECTS
                ? exactly(c_cut(claim->type, term_integer(root, evaluation)), claim->type)
                : (struct target_value){true, .real = term_real(root, evaluation)};
        if (is_faulty(trial, claim))
            return false;
    }
    return true;
}

bool trial_take(struct trial *trial, const struct input *input)
{
    const struct claim *claim = trial->plan->claims;
    struct formula_values values = {.plan = trial->plan};
    struct evaluation evaluation = formula_evaluation(&values, input, &trial->fault);
    trial->usual_result.known = false;
    if (!trial->expects_result_alone || trial->plan->where.value)
        return take_in_full(trial, input, &evaluation);
    int64_t exact = c_cut(claim->type, term_integer(claim->value->root, &evaluation));
    trial->targets[0] = exactly(exact, claim->type);
    return !is_faulty(trial, claim);
}

static int64_t value_after(struct trial *trial, const struct caller *caller,
                           const struct input *input, const struct attempt *attempt,
                           const struct expression *formula)
{
    struct formula_values values = {trial->plan, caller->lynx, attempt->call.value};
    struct evaluation evaluation = formula_evaluation(&values, input, &trial->fault);
    return term_integer(formula->root, &evaluation);
}

static NOINLINE bool meets_claims(struct trial *trial, const struct caller *caller,
                                  const struct input *input, struct attempt *attempt)
{
    const struct sweep_plan *plan = trial->plan;
    bool met = true;
    for (unsigned i = 0; i < plan->claim_count; i++) {
        const struct claim *claim = &plan->claims[i];
        if (claim->kind == CLAIM_ASSERTS) {
            bool holds = !met || value_after(trial, caller, input, attempt, claim->value);
            if (is_faulty(trial, claim) || holds)
                continue;
            attempt->claim = i;
            return false;
        }
        const struct target_value *target = &trial->targets[i];
        int64_t value = attempt->call.value;
        if (claim->place) {
            value = value_after(trial, caller, input, attempt, claim->place);
            if (trial->fault.reason && !trial->faulty)
                trial->fault.at -= claim->value_at; /* which its reporter adds */
            is_faulty(trial, claim);
        }
        double error = exactly(value, claim->type).real - target->real;
        if (plan->modulo)
            error = remainder(error, (double)plan->modulo);
        bool is_exact = claim->kind == CLAIM_EXPECTS;
        bool right = is_exact ? value == target->exact : fabs(error) <= plan->tolerance;
        if (i == 0 || (is_exact ? met && !right : fabs(error) > fabs(attempt->error))) {
            attempt->claim = i;
            attempt->value = value;
            attempt->target = *target;
            attempt->error = error;
        }
        met &= right;
    }
    return met;
}

/* Another routine */

/* Notes the lowest byte that differs, in the pages that one of the two has changed. */
static void compare_memory(const struct trial *trial, const struct caller *changer,
                           const struct caller *caller, struct attempt *attempt)
{
    const uint8_t *ours = inspect_machine(caller->lynx)->ram;
    const uint8_t *its = inspect_machine(trial->twin->lynx)->ram;
    size_t count;
    const uint8_t *pages = sandbox_changed_pages(changer->sandbox, &count);
    bool found = false;
    for (size_t i = 0; i < count && !found; i++) {
        unsigned first = pages[i] * (unsigned)CPU_PAGE_SIZE;
        if (memcmp(ours + first, its + first, CPU_PAGE_SIZE) == 0)
            continue;
        for (unsigned at = first; at < first + CPU_PAGE_SIZE && !found; at++) {
            found = ours[at] != its[at] && !(trial->plan->layout.roles[at] & ROLE_TEMPORARY);
            if (found && (attempt->fault != FAULT_TWIN_MEMORY || at < attempt->address)) {
                attempt->fault = FAULT_TWIN_MEMORY;
                attempt->address = (uint16_t)at;
            }
        }
    }
}

static NOINLINE enum attempt_fault
compare_with_twin(struct trial *trial, const struct caller *caller, const struct input *input,
                  const struct variant *variant, struct attempt *attempt)
{
    struct call_outcome twin = caller_call(trial->twin, input, variant, !variant);
    attempt->twin_ticks = twin.ticks;
    if (twin.end != CALL_RETURNED)
        return FAULT_TWIN_LOST;
    if (twin.value != attempt->call.value || !attempt->target.known) {
        const struct c_type *type = &trial->plan->routine.prototype.result.type;
        attempt->value = attempt->call.value;
        attempt->target = exactly(twin.value, type);
        attempt->error = exactly(attempt->value, type).real - attempt->target.real;
    }
    if (twin.value != attempt->call.value)
        return FAULT_TWIN_RESULT;
    compare_memory(trial, caller, caller, attempt);
    compare_memory(trial, trial->twin, caller, attempt);
    return attempt->fault;
}

/* The verdict */

static bool changes_bank(const struct sweep_plan *plan, const uint8_t *ram,
                         const struct input *input, const struct variant *variant)
{
    unsigned bank = plan->layout.register_bank;
    const uint8_t *before = inspect_machine(plan->origin)->ram;
    if (memcmp(ram + bank, before + bank, C_REGISTER_BANK_SIZE) == 0 && !variant)
        return false;
    for (unsigned at = bank; at < bank + C_REGISTER_BANK_SIZE; at++) {
        unsigned roles = plan->layout.roles[at];
        bool is_filled = variant && variant->choices[FACTOR_BANK] && roles & ROLE_SCRATCH;
        if (!(roles & ROLE_INPUT) &&
            ram[at] != (is_filled ? variant_byte(variant, input, at) : before[at]))
            return true;
    }
    return false;
}

ALWAYS_INLINE enum attempt_fault find_breach(const struct trial *trial, const struct caller *caller,
                                             const struct input *input,
                                             const struct variant *variant)
{
    const struct prototype *prototype = &trial->plan->routine.prototype;
    const struct machine *machine = inspect_machine(caller->lynx);
    bool is_negative = prototype->result.type.is_signed && machine->cpu.a & CPU_FLAG_N;
    if (machine->cpu.p & CPU_FLAG_D)
        return FAULT_DECIMAL;
    if (caller->path->leaves_masked)
        return FAULT_LEFT_MASKED;
    if (prototype->widens_result && machine->cpu.x != (is_negative ? UINT8_MAX : 0))
        return FAULT_NARROW_RESULT;
    if (prototype->has_c_stack && changes_bank(trial->plan, machine->ram, input, variant))
        return FAULT_REGISTER_BANK;
    return FAULT_OF_CALL;
}

ALWAYS_INLINE enum verdict_kind judge_return(struct trial *trial, const struct caller *caller,
                                             const struct input *input,
                                             const struct variant *variant, struct attempt *attempt)
{
    const struct sweep_plan *plan = trial->plan;
    bool met = (trial->expects_result_alone && attempt->value == attempt->target.exact) ||
               meets_claims(trial, caller, input, attempt);
    if (trial->twin) {
        struct attempt compared = *attempt;
        compared.fault = compare_with_twin(trial, caller, input, variant, &compared);
        attempt->twin_ticks = compared.twin_ticks;
        *attempt = met ? compared : *attempt;
    }
    if (!met) {
        attempt->fault = FAULT_OF_CLAIM;
    } else if (trial->usual_result.known && attempt->value != trial->usual_result.exact) {
        attempt->fault = FAULT_UNUSUAL_RESULT;
        attempt->target = trial->usual_result;
    }
    if (attempt->fault)
        return INPUT_WRONG;
    if (plan->max_ticks && attempt->call.ticks > plan->max_ticks &&
        !(variant && variant->choices[FACTOR_C_STACK]))
        return INPUT_TOO_SLOW;
    if (plan->checks_entry && (attempt->fault = find_breach(trial, caller, input, variant)))
        return INPUT_CONVENTION;
    if (caller->path->strays && (plan->checks_entry || plan->lists_writes))
        return INPUT_STRAY_WRITE;
    if (!plan->check)
        return INPUT_PASSES;
    if (plan->handler_uses_block && caller->path->can_be_interrupted)
        attempt->fault = FAULT_UNMASKED;
    return attempt->fault || caller->hazards.count ? INPUT_HAZARD : INPUT_PASSES;
}

void trial_attempt(struct trial *trial, const struct input *input, const struct variant *variant,
                   struct attempt *attempt)
{
    static const enum verdict_kind of_end[] = {
        [CALL_NO_RETURN] = INPUT_NO_RETURN,
        [CALL_HIT_BRK] = INPUT_BRK,
        [CALL_UNBALANCED] = INPUT_UNBALANCED,
        [CALL_C_STACK_UNBALANCED] = INPUT_UNBALANCED,
    };
    struct caller *caller =
        variant && variant->choices[FACTOR_MODEL] ? trial->other_model : trial->routine;
    attempt->call = caller_call(caller, input, variant, !variant);
    attempt->fault = FAULT_OF_CALL;
    attempt->claim = 0;
    attempt->value = attempt->call.value;
    attempt->target = trial->targets[0];
    attempt->error = 0;
    attempt->twin_ticks = 0;
    attempt->verdict = LIKELY(attempt->call.end == CALL_RETURNED)
                           ? judge_return(trial, caller, input, variant, attempt)
                           : of_end[attempt->call.end];
}
