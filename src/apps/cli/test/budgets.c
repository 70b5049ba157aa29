#include "apps/cli/test/budgets.h"

#include "apps/cli/run/profiling.h"
#include "core/base/error.h"
#include "program/symbols/address.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool read_rate(struct budgets *budgets, const char *text, ml_error *error)
{
    uint64_t scaled;
    if (!parse_seconds(text, &scaled, NULL) || scaled == 0)
        return error_set(error, "--min-fps: '%.60s' is not a frame rate, such as 30 or 59.5", text);
    budgets->min_fps = (double)scaled / ML_TICKS_PER_SECOND;
    return true;
}

static bool read_most_ticks(struct budgets *budgets, const char *text, ml_error *error)
{
    const char *equals = strrchr(text, '=');
    size_t index = budgets->plan.timed_count++;
    if (!equals)
        return error_set(error, "'%.60s' is not PLACE=N, such as update=20000", text);
    char *place = allocate_text("%.*s", (int)(equals - text), text);
    bool ok = parse_code_place(place, budgets->plan.symbols, &budgets->places[index], error) &&
              parse_decimal(equals + 1, INT64_MAX, &budgets->most_ticks[index], error);
    free(place);
    return ok;
}

bool budgets_read(struct budgets *budgets, const struct arguments *arguments,
                  const struct symbols *symbols, ml_error *error)
{
    const char *rate = option_value(arguments, "--min-fps");
    size_t position = 0;
    budgets->plan.symbols = symbols;
    budgets->plan.timed = budgets->places =
        allocate(arguments->option_count + 1, sizeof *budgets->places);
    budgets->most_ticks = allocate(arguments->option_count + 1, sizeof *budgets->most_ticks);
    for (const char *text; (text = option_next(arguments, "--max-ticks", &position));)
        if (!read_most_ticks(budgets, text, error))
            return file_blame(error, "--max-ticks");
    if (!rate)
        return !option_given(arguments, "--frame-mark") ||
               error_set(error, "--frame-mark does nothing without --min-fps");
    return read_rate(budgets, rate, error) &&
           read_frame_mark(arguments, &budgets->mark, &budgets->plan, error);
}

void budgets_free(struct budgets *budgets)
{
    free(budgets->places);
    free(budgets->most_ticks);
    profile_free(&budgets->profile);
}

void budgets_start(struct budgets *budgets, ml_lynx *lynx)
{
    if (has_budgets(budgets))
        budgets->profiler = profiler_new(lynx, &budgets->plan);
}

void budgets_finish(struct budgets *budgets)
{
    if (budgets->profiler)
        budgets->profile = profiler_finish(budgets->profiler);
}

static void check_rate(const struct budgets *budgets, const char *cart, struct test_report *report)
{
    char name[64];
    snprintf(name, sizeof name, "keeps up %g frames a second", budgets->min_fps);
    const struct game_frames *frames = &budgets->profile.frames;
    double allowed = ML_TICKS_PER_SECOND / budgets->min_fps;
    size_t slow = 0, longest = 1;
    for (size_t i = 1; i < frames->count; i++) {
        slow += (double)frames->items[i].ticks > allowed;
        longest = frames->items[i].ticks > frames->items[longest].ticks ? i : longest;
    }
    bool is_stuck = (double)frames->unfinished_ticks > allowed;
    report_result(report, frames->count < 2 || slow || is_stuck ? TEST_FAIL : TEST_PASS, cart, name,
                  NULL);
    if (frames->count < 2) {
        report_note(report, "no game frame after the first ended, so nothing was measured; if "
                            "the program has only one buffer, give --frame-mark");
        return;
    }
    const struct game_frame *frame = &frames->items[longest];
    report_note(report,
                "%zu of %zu frames were too slow; the longest, at %.2f a second, is frame %zu: "
                "'goto tick %" PRIu64 " %" PRIu64 "' in the debugger",
                slow, frames->count - 1, ML_TICKS_PER_SECOND / (double)frame->ticks, longest + 1,
                frame->first_tick, frame->first_tick + frame->ticks);
    if (is_stuck)
        report_note(report, "no frame ended in the last %" PRIu64 " ticks",
                    frames->unfinished_ticks);
}

static void check_calls(const struct budgets *budgets, size_t index, const char *name,
                        const char *cart, struct test_report *report)
{
    struct code_place place = budgets->places[index];
    uint64_t calls = 0, abandoned = 0, longest = 0, unfinished = 0;
    uint64_t allowed = budgets->most_ticks[index];
    for (size_t i = 0; i < budgets->profile.functions.count; i++) {
        const struct profile_function *function = budgets->profile.functions.items[i];
        if (!is_code_place(&place, function->place))
            continue;
        calls += function->timed_calls;
        abandoned += function->abandoned_calls;
        longest = later(longest, function->max_ticks);
        unfinished = later(unfinished, function->unfinished_ticks);
    }
    bool passes = calls > 0 && abandoned == 0 && later(longest, unfinished) <= allowed;
    report_result(report, passes ? TEST_PASS : TEST_FAIL, cart, name, NULL);
    if (calls > 0)
        report_note(report,
                    "the longest of %" PRIu64 " call%s took %" PRIu64 " ticks, without interrupts",
                    calls, plural(calls), longest);
    else
        report_note(report, "no call of it returned, so nothing was measured");
    if (abandoned > 0)
        report_note(report,
                    "%" PRIu64 " could not be timed, since the routine gave up its return address "
                    "or had none; give a place that calls it",
                    abandoned);
    if (unfinished > allowed)
        report_note(report, "one had not returned after %" PRIu64 " ticks", unfinished);
}

void budgets_check(const struct budgets *budgets, const struct arguments *arguments,
                   const char *cart, struct test_report *report)
{
    if (budgets->min_fps > 0)
        check_rate(budgets, cart, report);
    for (size_t i = 0, position = 0; i < budgets->plan.timed_count; i++) {
        const char *text = option_next(arguments, "--max-ticks", &position);
        char *name = allocate_text("%.*s takes at most %" PRIu64 " ticks",
                                   (int)(strrchr(text, '=') - text), text, budgets->most_ticks[i]);
        check_calls(budgets, i, name, cart, report);
        free(name);
    }
}
