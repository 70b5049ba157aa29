/* Suzy has 648 combinations of assumptions, but most cases touch one assumption or none. So a case
 * is held back until it ends, and is run only under the combinations of those in play. Its score
 * is filed under that set, and counts for every combination that agrees on the set. */
#include "tools/logs/fit.h"

#include "core/base/assumption.h"
#include "support/os/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    HELD_STEPS = 1024, /* a longer case is run under every combination, a part at a time */
    SET_COUNT = 1 << CHIP_MAX_ASSUMPTIONS,
    /* A combination that predicts so many more bits beats one that leaves them to an open value. */
    CONVINCING_BITS = 16,
};

struct held_step {
    struct log_step step;
    const char *file;
    uint64_t order;
};

struct score {
    uint64_t mismatches, excused_bits;
    struct log_line first;
    uint64_t first_order;
};

struct axis {
    const ml_assumption *assumption;
    const char *given;
    bool ends_open; /* its last value stands for contents that cannot be listed */
    size_t count;   /* of the values to try */
    size_t weight;  /* a combination's number is the sum of each value's index times this */
};

/* The combinations that leave every assumption outside a set at its default, and their scores. */
struct trials {
    size_t count;
    size_t *combinations;
    struct score *scores; /* by the combination's number */
};

struct fit {
    const struct chip *chip;
    struct axis axes[CHIP_MAX_ASSUMPTIONS];
    size_t axis_count, combination_count;
    unsigned varied;
    void **states;
    struct trials trials[SET_COUNT];
    struct score *latest; /* of the held steps */

    struct held_step held[HELD_STEPS];
    size_t held_count;
    uint64_t steps_seen;
};

/* Combinations */

static size_t value_in(const struct axis *axis, size_t combination)
{
    return combination / axis->weight % axis->count;
}

static bool is_open(const struct axis *axis, size_t value)
{
    return axis->ends_open && value == axis->count - 1;
}

static size_t restricted(const struct fit *fit, size_t combination, unsigned set)
{
    size_t kept = 0;
    for (size_t i = 0; i < fit->axis_count; i++)
        if (set >> i & 1)
            kept += value_in(&fit->axes[i], combination) * fit->axes[i].weight;
    return kept;
}

static struct trials *trials_for(struct fit *fit, unsigned set)
{
    struct trials *trials = &fit->trials[set];
    if (trials->count)
        return trials;
    trials->combinations = allocate(fit->combination_count, sizeof *trials->combinations);
    trials->scores = allocate(fit->combination_count, sizeof *trials->scores);
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        if (restricted(fit, combination, set) == combination)
            trials->combinations[trials->count++] = combination;
    return trials;
}

static void *new_state(const struct fit *fit, const struct settings *settings, size_t combination)
{
    void *state = chip_state_new(fit->chip, settings);
    for (const struct axis *axis = fit->axes; axis < fit->axes + fit->axis_count; axis++) {
        size_t value = value_in(axis, combination);
        char setting[128];
        snprintf(setting, sizeof setting, "%s=%s%s", axis->assumption->name,
                 axis->assumption->values[value], is_open(axis, value) ? ":1" : "");
        if (!axis->given)
            fit->chip->assume(state, setting, NULL);
    }
    return state;
}

struct fit *fit_new(const struct chip *chip, const struct settings *settings)
{
    struct fit *fit = allocate(1, sizeof *fit);
    fit->chip = chip;
    fit->combination_count = 1;
    const ml_assumption *assumption;
    for (unsigned i = 0; (assumption = chip_assumption(chip, i)); i++) {
        struct axis *axis = &fit->axes[fit->axis_count++];
        axis->assumption = assumption;
        axis->given = settings_value(settings, assumption);
        axis->count = axis->given ? 1 : chip_value_count(assumption);
        axis->ends_open = strcmp(assumption->values[axis->count - 1], ASSUMPTION_RANDOM) == 0;
        axis->weight = fit->combination_count;
        fit->combination_count *= axis->count;
        fit->varied |= (unsigned)!axis->given << i;
    }
    fit->latest = allocate(fit->combination_count, sizeof *fit->latest);
    fit->states = allocate(fit->combination_count, sizeof *fit->states);
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        fit->states[combination] = new_state(fit, settings, combination);
    return fit;
}

void fit_free(struct fit *fit)
{
    if (!fit)
        return;
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        free(fit->states[combination]);
    for (size_t set = 0; set < SET_COUNT; set++) {
        free(fit->trials[set].combinations);
        free(fit->trials[set].scores);
    }
    free(fit->states);
    free(fit->latest);
    free(fit);
}

/* Scoring */

static void add_score(struct score *sum, const struct score *part)
{
    if (part->mismatches && (!sum->mismatches || part->first_order < sum->first_order)) {
        sum->first = part->first;
        sum->first_order = part->first_order;
    }
    sum->mismatches += part->mismatches;
    sum->excused_bits += part->excused_bits;
}

static bool has_open_value(const struct fit *fit, size_t combination)
{
    for (size_t i = 0; i < fit->axis_count; i++)
        if (is_open(&fit->axes[i], value_in(&fit->axes[i], combination)))
            return true;
    return false;
}

static struct score run_held(struct fit *fit, size_t combination)
{
    struct score score = {0};
    for (const struct held_step *held = fit->held; held < fit->held + fit->held_count; held++) {
        const struct log_step *step = &held->step;
        struct chip_reading reading = {0};
        if (!step_apply(step, fit->chip, fit->states[combination], &reading, NULL) ||
            step->kind != STEP_READ)
            continue;
        uint64_t excused = reading.arbitrary && has_open_value(fit, combination)
                               ? reading.arbitrary & step->mask
                               : 0;
        score.excused_bits += (unsigned)__builtin_popcountll(excused);
        if ((reading.value ^ step->value) & step->mask & ~excused)
            add_score(&score, &(struct score){1, 0, {held->file, step->line}, held->order});
    }
    return score;
}

/* Returns the set, widened by whatever came into play. */
static unsigned try_set(struct fit *fit, unsigned set)
{
    const struct trials *trials = trials_for(fit, set);
    for (size_t i = 0; i < trials->count; i++) {
        size_t combination = trials->combinations[i];
        fit->latest[i] = run_held(fit, combination);
        set |= fit->chip->in_play ? fit->chip->in_play(fit->states[combination]) : fit->varied;
    }
    return set & fit->varied;
}

static void score_held(struct fit *fit, bool ends_case)
{
    bool whole_case = ends_case && fit->held[0].step.kind == STEP_CASE;
    unsigned set = whole_case ? 0 : fit->varied;
    for (unsigned wider; (wider = try_set(fit, set)) != set;)
        set = wider;
    struct trials *trials = trials_for(fit, set);
    for (size_t i = 0; i < trials->count; i++)
        add_score(&trials->scores[trials->combinations[i]], &fit->latest[i]);
    fit->held_count = 0;
}

void fit_step(struct fit *fit, const char *file, const struct log_step *step)
{
    bool starts_case = step->kind == STEP_CASE;
    if (fit->held_count && (starts_case || fit->held_count == HELD_STEPS))
        score_held(fit, starts_case);
    fit->held[fit->held_count++] = (struct held_step){*step, file, fit->steps_seen++};
}

/* The verdict */

/* Over the cases in which all of `needed` were in play. */
static struct score total_score(const struct fit *fit, size_t combination, unsigned needed)
{
    struct score total = {0};
    for (unsigned set = 0; set < SET_COUNT; set++)
        if (fit->trials[set].count && (set & needed) == needed)
            add_score(&total, &fit->trials[set].scores[restricted(fit, combination, set)]);
    return total;
}

static bool is_better(const struct score *score, const struct score *other)
{
    return score->mismatches != other->mismatches ? score->mismatches < other->mismatches
                                                  : score->excused_bits < other->excused_bits;
}

/* Of the combinations that give `axis` this value, or of all if it is NULL. */
static size_t best_combination(const struct fit *fit, const struct score *totals,
                               const struct axis *axis, size_t value)
{
    size_t best = axis ? value * axis->weight : 0;
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        if ((!axis || value_in(axis, combination) == value) &&
            is_better(&totals[combination], &totals[best]))
            best = combination;
    return best;
}

static void judge_axis(const struct fit *fit, const struct score *totals, size_t best, size_t index,
                       struct assumption_verdict *verdict)
{
    const struct axis *axis = &fit->axes[index];
    const char *const *values = axis->assumption->values;
    *verdict = (struct assumption_verdict){
        .name = axis->assumption->name,
        .given = axis->given,
        .best = axis->given ? axis->given : values[value_in(axis, best)],
        .count = axis->given ? 0 : axis->count,
    };
    for (size_t value = 0; value < verdict->count; value++) {
        size_t combination = best_combination(fit, totals, axis, value);
        struct value_verdict *judged = &verdict->values[value];
        bool as_good = totals[combination].mismatches == totals[best].mismatches;
        judged->value = values[value];
        judged->needs_luck = as_good && totals[combination].excused_bits >=
                                            totals[best].excused_bits + CONVINCING_BITS;
        judged->fits = as_good && !judged->needs_luck;
        if (!as_good)
            judged->against = total_score(fit, combination, 1U << index).first;
        verdict->fitting += judged->fits;
    }
}

void fit_conclude(struct fit *fit, struct fit_verdict *verdict)
{
    if (fit->held_count)
        score_held(fit, true);
    struct score *totals = allocate(fit->combination_count, sizeof *totals);
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        totals[combination] = total_score(fit, combination, 0);

    size_t best = best_combination(fit, totals, NULL, 0);
    *verdict = (struct fit_verdict){.chip = fit->chip,
                                    .count = fit->axis_count,
                                    .unexplained = totals[best].mismatches,
                                    .first_unexplained = totals[best].first};
    for (size_t i = 0; i < fit->axis_count; i++)
        judge_axis(fit, totals, best, i, &verdict->assumptions[i]);
    free(totals);
}
