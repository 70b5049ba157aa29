/* --min-fps and --max-ticks: what `mathland test` demands of a cart's speed. */
#ifndef CLI_TEST_BUDGETS_H
#define CLI_TEST_BUDGETS_H

#include "apps/cli/command.h"
#include "apps/cli/test/test_report.h"
#include "tools/profile/profiler.h"

/* Starts zeroed, and must not move. */
struct budgets {
    double min_fps; /* or 0 */
    struct code_place mark;
    struct code_place *places; /* for each --max-ticks */
    uint64_t *most_ticks;
    struct profile_plan plan;
    struct profiler *profiler;
    struct profile profile;
};

static inline bool has_budgets(const struct budgets *budgets)
{
    return budgets->min_fps > 0 || budgets->plan.timed_count > 0;
}

/* Free the budgets either way. */
bool budgets_read(struct budgets *budgets, const struct arguments *arguments,
                  const struct symbols *symbols, ml_error *error);
void budgets_free(struct budgets *budgets);

/* Before and after the run. */
void budgets_start(struct budgets *budgets, ml_lynx *lynx);
void budgets_finish(struct budgets *budgets);
/* Reports a result for each. One that nothing was measured against fails. */
void budgets_check(const struct budgets *budgets, const struct arguments *arguments,
                   const char *cart, struct test_report *report);

#endif
