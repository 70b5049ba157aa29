#include "tools/logs/search.h"

#include "core/base/assumption.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SETTING = 128 };

struct rival_search {
    trial_function *try_settings;
    void *context;
    struct fit_verdict *verdict;
    char texts[CHIP_MAX_ASSUMPTIONS][LONGEST_SETTING];
    const char *list[CHIP_MAX_ASSUMPTIONS];
    struct trial_result best;
};

static void select_value(struct rival_search *search, size_t index, const char *value)
{
    snprintf(search->texts[index], LONGEST_SETTING, "%s=%s",
             search->verdict->assumptions[index].name, value);
    search->list[index] = search->texts[index];
}

static struct trial_result try_selection(const struct rival_search *search)
{
    return search->try_settings(search->context,
                                &(struct settings){search->list, search->verdict->count});
}

/* The first of `one`'s misses that `other` does not have, just as it is; or none. */
static struct log_line first_apart(const struct trial_result *one, const struct trial_result *other)
{
    for (size_t i = 0, j = 0; i < one->count; i++, j++) {
        const struct trial_miss *miss = &one->items[i];
        while (j < other->count && (other->items[j].at.file != miss->at.file ||
                                    other->items[j].at.line != miss->at.line))
            j++;
        if (j == other->count || other->items[j].emulated != miss->emulated)
            return miss->at;
    }
    return (struct log_line){0};
}

/* A line that the best value leaves unexplained rests on the assumption if a rival changes it. */
static void judge(struct assumption_verdict *assumption, const struct trial_result *results,
                  const struct trial_result *best)
{
    struct log_line unexplained = {0};
    for (size_t i = 0; i < assumption->count && !unexplained.file; i++)
        unexplained = first_apart(best, &results[i]);
    assumption->fitting = 0;
    for (size_t i = 0; i < assumption->count; i++) {
        struct value_verdict *judged = &assumption->values[i];
        struct log_line own = first_apart(&results[i], best);
        judged->against = own.file ? own : unexplained;
        judged->fits = !judged->against.file;
        judged->by_one_seed = unexplained.file && strcmp(judged->value, ASSUMPTION_RANDOM) == 0;
        assumption->fitting += judged->fits;
    }
}

/* Returns whether some rival did better than the best so far. */
static bool vary(struct rival_search *search, size_t index)
{
    struct assumption_verdict *assumption = &search->verdict->assumptions[index];
    struct trial_result results[CHIP_MAX_RIVALS] = {0}, before = search->best;
    const char *current = assumption->best;
    for (size_t i = 0; i < assumption->count; i++) {
        const char *value = assumption->values[i].value;
        select_value(search, index, value);
        results[i] = value == current ? before : try_selection(search);
        if (results[i].mismatches < search->best.mismatches) {
            search->best = results[i];
            assumption->best = value;
        }
    }
    select_value(search, index, assumption->best);
    judge(assumption, results, &search->best);
    for (size_t i = 0; i < assumption->count; i++)
        if (results[i].items != search->best.items)
            free(results[i].items);
    return assumption->best != current;
}

static void start(struct rival_search *search, const struct settings *given)
{
    struct fit_verdict *verdict = search->verdict;
    const ml_assumption *known;
    for (unsigned i = 0; (known = chip_assumption(verdict->chip, i)); i++) {
        struct assumption_verdict *assumption = &verdict->assumptions[verdict->count++];
        assumption->name = known->name;
        assumption->given = settings_value(given, known);
        assumption->best = assumption->given ? assumption->given : known->values[0];
        assumption->count = assumption->given ? 0 : chip_value_count(known);
        for (size_t value = 0; value < assumption->count; value++)
            assumption->values[value].value = known->values[value];
        select_value(search, i, assumption->best);
    }
    search->best = try_selection(search);
}

void search_assumptions(const struct chip *chip, const struct settings *given,
                        trial_function *try_settings, void *context, struct fit_verdict *verdict)
{
    *verdict = (struct fit_verdict){.chip = chip};
    struct rival_search search = {
        .try_settings = try_settings, .context = context, .verdict = verdict};
    start(&search, given);
    /* Goes round until each has been judged with all the others at their best. */
    for (size_t index = 0, settled = 0; settled < verdict->count;
         index = (index + 1) % verdict->count)
        settled = vary(&search, index) ? 1 : settled + 1;
    verdict->unexplained = search.best.mismatches;
    if (search.best.count)
        verdict->first_unexplained = search.best.items[0].at;
    free(search.best.items);
}
