/* Suzy has 648 combinations of assumptions, but most cases touch one assumption or none. So a case
 * is held back until it ends, and is run only under the combinations of those in play. Its score
 * is filed under that set, and counts for every combination that agrees on the set. */
#include "tools/logs/fit.h"

#include "support/os/array.h"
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

struct case_label {
    const char *file;
    char source[LONGEST_NAME], name[LONGEST_NAME];
};

struct held_step {
    struct log_step step;
    size_t label;
    size_t kept; /* 1 + its place among the kept reads, or 0 */
};

/* One that some combination fails to explain. They are in the order of the logs. */
struct kept_read {
    struct log_step step;
    struct case_label label;
};

struct miss {
    size_t combination;
    size_t read; /* among the held steps; once it is filed, among the kept reads */
    struct chip_reading reading;
};

struct misses {
    ARRAY_OF(struct miss);
};

struct score {
    uint64_t mismatches, excused_bits;
    unsigned blamed; /* the assumptions on which some mismatch rests */
};

struct fit_record {
    struct score score;
    struct misses first; /* as many as can be listed */
};

struct axis {
    const ml_assumption *assumption;
    const char *given;
    size_t count;  /* of the values to try */
    size_t weight; /* a combination's number is the sum of each value's index times this */
};

/* The combinations that leave every assumption outside a set at its default, and their scores. */
struct trials {
    size_t count;
    size_t *combinations;
    struct fit_record *records; /* by the combination's number */
};

struct fit {
    const struct chip *chip;
    struct axis axes[CHIP_MAX_ASSUMPTIONS];
    size_t axis_count, combination_count;
    unsigned varied;
    void **states;
    struct trials trials[SET_COUNT];
    ARRAY(struct kept_read) kept;

    struct held_step held[HELD_STEPS];
    size_t held_count;
    ARRAY(struct case_label) labels;

    /* What came of the held steps. The first two are by the combination's number. */
    struct chip_reading *readings;
    uint64_t *excused_bits;
    struct misses misses;
};

/* Combinations */

static size_t value_in(const struct axis *axis, size_t combination)
{
    return combination / axis->weight % axis->count;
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
    trials->records = allocate(fit->combination_count, sizeof *trials->records);
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        if (restricted(fit, combination, set) == combination)
            trials->combinations[trials->count++] = combination;
    return trials;
}

static void *new_state(const struct fit *fit, const struct settings *settings, size_t combination)
{
    void *state = chip_state_new(fit->chip, settings);
    for (const struct axis *axis = fit->axes; axis < fit->axes + fit->axis_count; axis++) {
        char setting[128];
        snprintf(setting, sizeof setting, "%s=%s", axis->assumption->name,
                 axis->assumption->values[value_in(axis, combination)]);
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
        axis->weight = fit->combination_count;
        fit->combination_count *= axis->count;
        fit->varied |= (unsigned)!axis->given << i;
    }
    fit->readings = allocate(fit->combination_count, sizeof *fit->readings);
    fit->excused_bits = allocate(fit->combination_count, sizeof *fit->excused_bits);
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
    for (struct trials *trials = fit->trials; trials < fit->trials + SET_COUNT; trials++) {
        for (size_t i = 0; i < trials->count; i++)
            free(trials->records[trials->combinations[i]].first.items);
        free(trials->combinations);
        free(trials->records);
    }
    free(fit->states);
    free(fit->kept.items);
    free(fit->labels.items);
    free(fit->readings);
    free(fit->excused_bits);
    free(fit->misses.items);
    free(fit);
}

/* Scoring */

/* A read rests on an assumption if the chip says so under any of its values, or if they differ. */
static unsigned basis_of(const struct fit *fit, const struct log_step *read, size_t combination,
                         unsigned set)
{
    const struct chip_reading *own = &fit->readings[combination];
    unsigned basis = own->rests_on;
    for (size_t i = 0; i < fit->axis_count; i++) {
        const struct axis *axis = &fit->axes[i];
        size_t first = combination - value_in(axis, combination) * axis->weight;
        for (size_t value = 0; set >> i & 1 && value < axis->count; value++) {
            const struct chip_reading *other = &fit->readings[first + value * axis->weight];
            if (other->rests_on >> i & 1 || (other->value ^ own->value) & read->mask)
                basis |= 1U << i;
        }
    }
    return basis;
}

static void try_step(struct fit *fit, size_t index, unsigned set)
{
    const struct log_step *step = &fit->held[index].step;
    const size_t *first = fit->trials[set].combinations, *end = first + fit->trials[set].count;
    for (const size_t *trial = first; trial < end; trial++)
        step_apply(step, fit->chip, fit->states[*trial], &fit->readings[*trial], NULL);
    for (const size_t *trial = first; step->kind == STEP_READ && trial < end; trial++) {
        struct chip_reading reading = fit->readings[*trial];
        fit->excused_bits[*trial] += (unsigned)__builtin_popcountll(reading.arbitrary & step->mask);
        if (step_matches(step, &reading))
            continue;
        reading.rests_on = basis_of(fit, step, *trial, set);
        *array_add(&fit->misses) = (struct miss){*trial, index, reading};
    }
}

/* Returns the set, widened by whatever came into play. */
static unsigned try_set(struct fit *fit, unsigned set)
{
    const struct trials *trials = trials_for(fit, set);
    fit->misses.count = 0;
    for (size_t i = 0; i < trials->count; i++)
        fit->excused_bits[trials->combinations[i]] = 0;
    for (size_t index = 0; index < fit->held_count; index++)
        try_step(fit, index, set);
    for (size_t i = 0; i < trials->count; i++)
        set |= fit->chip->in_play ? fit->chip->in_play(fit->states[trials->combinations[i]])
                                  : fit->varied;
    return set & fit->varied;
}

static void file_miss(struct fit *fit, struct fit_record *record, struct miss miss)
{
    record->score.mismatches++;
    record->score.blamed |= miss.reading.rests_on;
    if (record->first.count == MOST_UNEXPLAINED_LISTED)
        return;
    struct held_step *held = &fit->held[miss.read];
    if (!held->kept) {
        *array_add(&fit->kept) = (struct kept_read){held->step, fit->labels.items[held->label]};
        held->kept = fit->kept.count;
    }
    miss.read = held->kept - 1;
    *array_add(&record->first) = miss;
}

static void score_held(struct fit *fit, bool ends_case)
{
    bool whole_case = ends_case && fit->held[0].step.kind == STEP_CASE;
    unsigned set = whole_case ? 0 : fit->varied;
    for (unsigned wider; (wider = try_set(fit, set)) != set;)
        set = wider;
    struct trials *trials = trials_for(fit, set);
    for (size_t i = 0; i < trials->count; i++) {
        size_t combination = trials->combinations[i];
        trials->records[combination].score.excused_bits += fit->excused_bits[combination];
    }
    for (size_t i = 0; i < fit->misses.count; i++)
        file_miss(fit, &trials->records[fit->misses.items[i].combination], fit->misses.items[i]);
    fit->held_count = fit->labels.count = 0;
}

static void hold_label(struct fit *fit, const struct log_case *taken)
{
    struct case_label *label = array_add(&fit->labels);
    label->file = taken->file;
    memcpy(label->source, taken->source, strnlen(taken->source, LONGEST_NAME - 1));
    memcpy(label->name, taken->name, strnlen(taken->name, LONGEST_NAME - 1));
}

void fit_case(struct fit *fit, const struct log_case *taken)
{
    for (size_t i = 0; i < taken->count; i++) {
        bool starts_case = taken->steps[i].kind == STEP_CASE;
        if (fit->held_count && (starts_case || fit->held_count == HELD_STEPS))
            score_held(fit, starts_case);
        if (!i || !fit->held_count)
            hold_label(fit, taken);
        fit->held[fit->held_count++] =
            (struct held_step){.step = taken->steps[i], .label = fit->labels.count - 1};
    }
}

/* The verdict */

/* Of the cases in which this set was in play; NULL if there were none. */
static const struct fit_record *record_of(const struct fit *fit, size_t combination, unsigned set)
{
    const struct trials *trials = &fit->trials[set];
    return trials->count ? &trials->records[restricted(fit, combination, set)] : NULL;
}

static struct score total_score(const struct fit *fit, size_t combination)
{
    struct score total = {0};
    for (unsigned set = 0; set < SET_COUNT; set++) {
        const struct fit_record *record = record_of(fit, combination, set);
        if (!record)
            continue;
        total.mismatches += record->score.mismatches;
        total.excused_bits += record->score.excused_bits;
        total.blamed |= record->score.blamed;
    }
    return total;
}

static int by_read(const void *one, const void *other)
{
    size_t a = ((const struct miss *)one)->read, b = ((const struct miss *)other)->read;
    return (a > b) - (a < b);
}

/* In the order of the logs. The caller frees the items. */
static struct misses misses_of(const struct fit *fit, size_t combination)
{
    struct misses all = {0};
    for (unsigned set = 0; set < SET_COUNT; set++) {
        const struct fit_record *record = record_of(fit, combination, set);
        for (size_t i = 0; record && i < record->first.count; i++)
            *array_add(&all) = record->first.items[i];
    }
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_read);
    return all;
}

/* The first mismatch that rests on all of `needed`. */
static struct log_line first_miss(const struct fit *fit, size_t combination, unsigned needed)
{
    struct misses misses = misses_of(fit, combination);
    struct log_line found = {0};
    for (size_t i = 0; i < misses.count && !found.file; i++) {
        const struct kept_read *read = &fit->kept.items[misses.items[i].read];
        if ((misses.items[i].reading.rests_on & needed) == needed)
            found = (struct log_line){read->label.file, read->step.line};
    }
    free(misses.items);
    return found;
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
        bool explains = totals[combination].mismatches == totals[best].mismatches &&
                        !((totals[combination].blamed | totals[best].blamed) >> index & 1);
        judged->value = values[value];
        judged->needs_luck = explains && totals[combination].excused_bits >=
                                             totals[best].excused_bits + CONVINCING_BITS;
        judged->fits = explains && !judged->needs_luck;
        if (!explains)
            judged->against = first_miss(fit, combination, 1U << index);
        verdict->fitting += judged->fits;
    }
}

static void tell_of_miss(const struct fit *fit, const struct miss *miss,
                         const struct fit_verdict *verdict, const struct log_listener *listener)
{
    const struct kept_read *read = &fit->kept.items[miss->read];
    const struct log_case in = {.file = read->label.file,
                                .chip = fit->chip,
                                .source = read->label.source,
                                .name = read->label.name};
    struct mismatch mismatch = {.in = &in, .read = &read->step, .reading = miss->reading};
    for (size_t i = 0; i < verdict->count; i++)
        mismatch.assumed[i] = verdict->assumptions[i].best;
    listener->mismatch(listener->context, &mismatch);
}

void fit_conclude(struct fit *fit, const struct log_listener *listener, struct fit_verdict *verdict)
{
    if (fit->held_count)
        score_held(fit, true);
    struct score *totals = allocate(fit->combination_count, sizeof *totals);
    for (size_t combination = 0; combination < fit->combination_count; combination++)
        totals[combination] = total_score(fit, combination);

    size_t best = best_combination(fit, totals, NULL, 0);
    *verdict = (struct fit_verdict){.chip = fit->chip,
                                    .count = fit->axis_count,
                                    .unexplained = totals[best].mismatches,
                                    .first_unexplained = first_miss(fit, best, 0)};
    for (size_t i = 0; i < fit->axis_count; i++)
        judge_axis(fit, totals, best, i, &verdict->assumptions[i]);
    free(totals);

    struct misses misses = misses_of(fit, best);
    for (size_t i = 0; listener->mismatch && i < misses.count && i < MOST_UNEXPLAINED_LISTED; i++)
        tell_of_miss(fit, &misses.items[i], verdict, listener);
    free(misses.items);
}
