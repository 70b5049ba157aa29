/* Tries one input on the variants that could make a difference.
 *
 * A factor that a call has not noticed cannot change it. So each call leads on only to variants of
 * the factors that it did notice, and these calls in turn to those that they notice. That covers
 * every combination, at the cost of the few that matter. The wide factors count as one, whose
 * choices are the fills. */
#include "tools/sweep/trial.h"

#include <string.h>

/* It stands for all the wide ones. */
enum { FACTOR_FILL = FACTOR_AB };

struct exploration {
    struct trial *trial;
    const struct input *input;
    enum verdict_kind usual;
    factor_set ever_noticed;
    struct variant_findings *findings;
};

static bool works(enum verdict_kind verdict)
{
    return verdict == INPUT_PASSES || verdict == INPUT_HAZARD;
}

static factor_set take_noticed(struct trial *trial, struct variant_findings *findings)
{
    factor_set noticed = caller_take_noticed(trial->routine);
    findings->doubts |= trial->routine->path->doubts;
    if (trial->twin) {
        noticed |= caller_take_noticed(trial->twin);
        findings->doubts |= trial->twin->path->doubts;
    }
    return noticed & trial->plan->varied;
}

/* A mode that was left on brings hazards that need not matter; if one does, the result shows it. */
static bool changes_verdict(const struct exploration *exploration, const struct variant *variant)
{
    static const uint8_t same_console[FACTOR_C];
    struct attempt attempt;
    trial_attempt(exploration->trial, exploration->input, variant, &attempt);
    exploration->findings->calls++;
    if (exploration->usual == INPUT_PASSES && attempt.verdict == INPUT_HAZARD)
        return memcmp(variant->choices, same_console, sizeof same_console) == 0;
    return works(attempt.verdict) != works(exploration->usual);
}

/* Moves one end of the bytes that are filled towards the other, as far as the verdict allows. */
static void narrow_bytes(const struct exploration *exploration, struct variant *variant,
                         size_t *end, size_t too_far)
{
    for (size_t good = *end; (good > too_far ? good - too_far : too_far - good) > 1; *end = good) {
        *end = (good + too_far) / 2;
        if (changes_verdict(exploration, variant))
            good = *end;
        else
            too_far = *end;
    }
}

/* Blames only the choices without which the verdict would not change. */
static void blame(const struct exploration *exploration, struct variant variant, unsigned latest)
{
    struct variant_findings *findings = exploration->findings;
    if (!findings->any_blamed)
        memset(findings->blamed, 0, sizeof findings->blamed);
    for (unsigned factor = FACTOR_COUNT; factor-- > 0;) {
        uint8_t choice = variant.choices[factor];
        if (choice == 0)
            continue;
        variant.choices[factor] = 0;
        if ((factor == latest && latest != FACTOR_FILL) ||
            !changes_verdict(exploration, &variant)) {
            variant.choices[factor] = choice;
            findings->blamed[factor] |= (uint8_t)(1U << factor_finding(factor, choice));
        }
    }
    if (variant.choices[FACTOR_MEMORY]) {
        narrow_bytes(exploration, &variant, &variant.end_byte, variant.first_byte);
        narrow_bytes(exploration, &variant, &variant.first_byte, variant.end_byte);
        findings->blamed_byte = exploration->trial->plan->layout.scratch.items[variant.first_byte];
    }
    if (!findings->any_blamed)
        findings->first_blamed = variant;
    findings->any_blamed = true;
}

static void choose(const struct sweep_plan *plan, struct variant *variant, unsigned factor,
                   unsigned choice)
{
    if (factor != FACTOR_FILL) {
        variant->choices[factor] = (uint8_t)choice;
        return;
    }
    for (unsigned wide = FACTOR_FILL; wide < FACTOR_COUNT; wide++)
        variant->choices[wide] = choice && plan->varied & FACTOR(wide);
    variant->fill = choice ? choice - 1 : 0;
    variant->end_byte = plan->layout.scratch.count;
}

/* An input that fails anyway is varied only to name a cause. */
static unsigned choices_of(const struct exploration *exploration, unsigned factor,
                           factor_set noticed)
{
    if (factor != FACTOR_FILL)
        return factor_choices(factor);
    bool is_thorough = works(exploration->usual) && noticed & WIDE_FACTORS & ~FACTOR(FACTOR_BANK);
    return 1 + (is_thorough ? exploration->trial->plan->fills : FEWEST_FILLS);
}

static factor_set open_factors(factor_set noticed, factor_set settled)
{
    return ((noticed & ~WIDE_FACTORS) | (noticed & WIDE_FACTORS ? FACTOR(FACTOR_FILL) : 0)) &
           ~settled;
}

/* Varies each factor that was noticed; those in `settled` stay as they are from here on. */
static void explore(struct exploration *exploration, struct variant variant, factor_set noticed,
                    factor_set settled)
{
    const struct sweep_plan *plan = exploration->trial->plan;
    factor_set open = open_factors(noticed, settled), noticed_with[FACTOR_COUNT] = {0};
    for (factor_set rest = open; rest; rest &= rest - 1) {
        unsigned factor = (unsigned)__builtin_ctz(rest);
        for (unsigned choice = 1; choice < choices_of(exploration, factor, noticed); choice++) {
            choose(plan, &variant, factor, choice);
            bool changes = changes_verdict(exploration, &variant);
            noticed_with[factor] |= take_noticed(exploration->trial, exploration->findings);
            if (!changes)
                continue;
            blame(exploration, variant, factor);
            settled |= FACTOR(factor);
            if (factor >= ASSUMPTION_COUNT)
                break;
        }
        choose(plan, &variant, factor, 0);
        exploration->ever_noticed |= noticed_with[factor];
    }
    for (factor_set rest = open & ~settled; rest; rest &= rest - 1) {
        unsigned factor = (unsigned)__builtin_ctz(rest);
        settled |= FACTOR(factor);
        for (unsigned choice = 1; open_factors(noticed_with[factor], settled) &&
                                  choice < choices_of(exploration, factor, noticed) &&
                                  !(factor == FACTOR_FILL && exploration->findings->any_blamed);
             choice++) {
            choose(plan, &variant, factor, choice);
            explore(exploration, variant, noticed_with[factor], settled);
        }
        choose(plan, &variant, factor, 0);
    }
}

static NOINLINE void vary(struct trial *trial, const struct input *input, struct attempt *usual,
                          factor_set noticed, struct variant_findings *findings)
{
    struct exploration exploration = {trial, input, usual->verdict, noticed, findings};
    if (!trial->plan->claim_count && !trial->twin && usual->call.end == CALL_RETURNED)
        trial->usual_result = (struct target_value){true, usual->value, (double)usual->value};
    explore(&exploration, (struct variant){0}, noticed, FACTOR(FACTOR_MODEL));

    struct variant other_model = {.choices[FACTOR_MODEL] = 1};
    if (exploration.ever_noticed & FACTOR(FACTOR_MODEL) && works(usual->verdict) &&
        changes_verdict(&exploration, &other_model))
        blame(&exploration, other_model, FACTOR_MODEL);
    if (usual->verdict != INPUT_PASSES)
        return;
    if (exploration.ever_noticed & WIDE_FACTORS & ~FACTOR(FACTOR_BANK))
        findings->doubts |= 1U << DOUBT_LEFTOVERS;
    for (unsigned factor = 0; findings->any_blamed && factor < FACTOR_COUNT; factor++)
        if (findings->first_blamed.choices[factor] && usual->verdict != INPUT_ENTRY_STATE)
            usual->verdict =
                FACTOR(factor) & ENTRY_FACTORS ? INPUT_ENTRY_STATE : INPUT_OTHER_CONSOLE;
}

void trial_vary(struct trial *trial, const struct input *input, struct attempt *usual,
                struct variant_findings *findings)
{
    findings->calls = findings->doubts = 0;
    findings->any_blamed = false;
    factor_set noticed = take_noticed(trial, findings);
    if (noticed)
        vary(trial, input, usual, noticed, findings);
    if (usual->verdict != INPUT_PASSES)
        findings->doubts = 0;
}
