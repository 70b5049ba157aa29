#include "tools/logs/replay.h"

#include "support/os/memory.h"
#include "tools/logs/fit.h"

#include <stdlib.h>

struct chip_replay {
    void *state, *trial_state;
    struct fit *fit;
};

struct replay {
    struct replay_options options;
    struct log_summary summary;
    struct chip_replay chips[CHIP_COUNT];
    bool skipping;       /* the rest of a case that was set aside */
    bool hinted_decimal; /* in this file */
};

struct replay *replay_new(const struct replay_options *options, const struct log_listener *listener)
{
    struct replay *replay = allocate(1, sizeof *replay);
    replay->options = *options;
    replay->summary.listener = *listener;
    replay->summary.fitting = options->fit;
    replay->summary.skip_damaged = options->skip_damaged;
    return replay;
}

void replay_free(struct replay *replay)
{
    for (size_t i = 0; i < CHIP_COUNT; i++) {
        free(replay->chips[i].state);
        free(replay->chips[i].trial_state);
        fit_free(replay->chips[i].fit);
    }
    log_summary_free(&replay->summary);
    free(replay);
}

static struct chip_replay *replay_of(struct replay *replay, const struct chip *chip)
{
    struct chip_replay *of_chip = &replay->chips[chip_index(chip)];
    const struct settings *settings = &replay->options.settings;
    if (!of_chip->state)
        *of_chip =
            (struct chip_replay){chip_state_new(chip, settings), chip_state_new(chip, settings),
                                 replay->options.fit ? fit_new(chip, settings) : NULL};
    return of_chip;
}

static bool is_whole_case(const struct log_case *taken)
{
    return taken->steps[0].kind == STEP_CASE;
}

/* Doubts */

struct case_trial {
    bool matches, rests_on_assumption;
    bool refused; /* by the chip */
};

/* Runs a whole case without counting it. */
static struct case_trial try_case(struct replay *replay, const struct log_case *taken,
                                  bool as_decimal)
{
    struct case_trial trial = {.matches = true};
    void *state = replay_of(replay, taken->chip)->trial_state;
    for (size_t i = 0; i < taken->count && !trial.refused; i++) {
        struct log_step step = taken->steps[i];
        struct chip_reading reading = {0};
        step.value = as_decimal ? step.as_decimal : step.value;
        trial.refused = !step_apply(&step, taken->chip, state, &reading, NULL);
        if (step.kind != STEP_READ || trial.refused)
            continue;
        trial.matches &= step_matches(&step, &reading);
        trial.rests_on_assumption |= reading.rests_on != 0;
    }
    return trial;
}

static bool decimal_explains(struct replay *replay, const struct log_case *taken)
{
    if (!taken->may_be_decimal || !is_whole_case(taken))
        return false;
    struct case_trial trial = try_case(replay, taken, true);
    return trial.matches && !trial.refused;
}

static struct log_remark decimal_remark(const struct log_case *taken, unsigned long line)
{
    struct log_remark remark = {.file = taken->file, .line = line, .looks_decimal = true};
    error_set(&remark.error, "the values look decimal: this case matches if they are, but they "
                             "were read as hexadecimal");
    return remark;
}

/* A doubtful case counts only if it can mislead nobody: it matches, and favours no assumption. */
static bool admit(struct replay *replay, const struct log_case *taken)
{
    bool may_mislead_fit = replay->options.fit && taken->may_be_decimal;
    if (!taken->doubt && !may_mislead_fit)
        return true;
    struct case_trial trial = {0};
    if (is_whole_case(taken))
        trial = try_case(replay, taken, false);
    if (trial.refused)
        return true; /* to be refused in earnest */

    struct log_damage damage = {.cases = 1};
    if (taken->doubt) {
        damage.remark = *taken->doubt;
        if (trial.matches && !(replay->options.fit && trial.rests_on_assumption)) {
            log_summary_add_remark(&replay->summary, REMARK_NOTE, taken->doubt);
            return true;
        }
        damage.remark.looks_decimal = !trial.matches && decimal_explains(replay, taken);
    } else if (!trial.matches && trial.rests_on_assumption && decimal_explains(replay, taken)) {
        damage.remark = decimal_remark(taken, taken->steps[0].line);
    } else {
        return true;
    }
    log_summary_add_damage(&replay->summary, &damage);
    return false;
}

/* Reads */

static void report(struct replay *replay, const struct log_case *taken, const struct log_step *read,
                   const struct chip_reading *reading)
{
    struct mismatch mismatch = {.in = taken, .read = read, .reading = *reading};
    const ml_assumption *assumption;
    for (unsigned i = 0; (assumption = chip_assumption(taken->chip, i)); i++) {
        const char *given = settings_value(&replay->options.settings, assumption);
        mismatch.assumed[i] = given ? given : assumption->values[0];
    }
    const struct log_listener *listener = &replay->summary.listener;
    replay->summary.tally.mismatches++;
    if (listener->mismatch && !replay->options.fit)
        listener->mismatch(listener->context, &mismatch);
    if (!replay->hinted_decimal && decimal_explains(replay, taken)) {
        struct log_remark hint = decimal_remark(taken, read->line);
        log_summary_add_remark(&replay->summary, REMARK_NOTE, &hint);
        replay->hinted_decimal = true;
    }
}

static bool check_read(struct replay *replay, const struct log_case *taken,
                       const struct log_step *read, const struct chip_reading *reading,
                       ml_error *error)
{
    bool matches = step_matches(read, reading);
    if (!matches && read->loss == MAYBE_LOST_DIGITS && !decimal_explains(replay, taken))
        return error_set(error, CUT_OFF_MESSAGE);
    replay->summary.tally.reads++;
    log_summary_add_source(&replay->summary, taken->source);
    if (!matches)
        report(replay, taken, read, reading);
    if (read->loss == MAYBE_LOST_DIGITS || (!matches && read->loss == PROBABLY_WHOLE))
        log_summary_add_remark(
            &replay->summary, REMARK_NOTE,
            &(struct log_remark){taken->file, read->line, {MAYBE_CUT_OFF_NOTE}, false});
    return true;
}

static bool take_case(void *context, const struct log_case *taken, struct log_remark *fault)
{
    struct replay *replay = context;
    if (replay->skipping && !is_whole_case(taken))
        return true;
    replay->skipping = !admit(replay, taken);
    if (replay->skipping)
        return true;
    struct chip_replay *of_chip = replay_of(replay, taken->chip);
    replay->summary.tally.cases += is_whole_case(taken);
    for (const struct log_step *step = taken->steps; step < taken->steps + taken->count; step++) {
        struct chip_reading reading = {0};
        if (!step_apply(step, taken->chip, of_chip->state, &reading, &fault->error) ||
            (step->kind == STEP_READ &&
             !check_read(replay, taken, step, &reading, &fault->error))) {
            fault->line = step->line;
            fault->looks_decimal = false;
            return false;
        }
    }
    if (of_chip->fit)
        fit_case(of_chip->fit, taken);
    return true;
}

static void take_note(void *context, const struct log_remark *note)
{
    log_summary_add_remark(&((struct replay *)context)->summary, REMARK_NOTE, note);
}

static void take_damage(void *context, const struct log_damage *damage)
{
    log_summary_add_damage(&((struct replay *)context)->summary, damage);
}

bool replay_log(struct replay *replay, struct line_reader *lines, const char *file)
{
    struct log_sink sink = {take_case, take_note, take_damage, replay, replay->options.decimal};
    struct log_remark fault;
    replay->hinted_decimal = false;
    bool good = log_read(lines, file, &sink, &fault);
    if (!good)
        replay_add_fault(replay, &fault);
    return good;
}

void replay_add_fault(struct replay *replay, const struct log_remark *fault)
{
    log_summary_add_remark(&replay->summary, REMARK_FAULT, fault);
}

const struct log_summary *replay_conclude(struct replay *replay)
{
    struct log_summary *summary = &replay->summary;
    for (size_t i = 0; i < CHIP_COUNT; i++) {
        if (!replay->chips[i].fit)
            continue;
        struct fit_verdict verdict;
        fit_conclude(replay->chips[i].fit, &summary->listener, &verdict);
        if (log_summary_is_sound(summary))
            summary->verdicts[summary->verdict_count++] = verdict;
    }
    log_summary_conclude(summary);
    return summary;
}
