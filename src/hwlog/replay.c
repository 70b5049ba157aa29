#include "hwlog/replay.h"

#include "hwlog/fit.h"
#include "os/memory.h"

#include <stdlib.h>
#include <string.h>

struct replay {
    const struct settings *settings;
    bool fitting;
    struct replay_listener listener;
    struct tally tally;
    char *source;
    void *states[CHIP_COUNT];
    struct fit *fits[CHIP_COUNT];
    size_t current; /* the chip of the case */
};

struct replay *replay_new(const struct settings *settings, bool fit,
                          const struct replay_listener *listener)
{
    struct replay *replay = allocate(1, sizeof *replay);
    *replay = (struct replay){.settings = settings, .fitting = fit, .listener = *listener};
    return replay;
}

void replay_free(struct replay *replay)
{
    for (size_t i = 0; i < CHIP_COUNT; i++) {
        free(replay->states[i]);
        fit_free(replay->fits[i]);
    }
    free(replay->source);
    free(replay);
}

static void pass_note(void *context, const struct log_position *position, const char *text)
{
    const struct replay_listener *listener = &((struct replay *)context)->listener;
    if (listener->note)
        listener->note(listener->context, position, text);
}

static void start_case(struct replay *replay, const struct chip *chip)
{
    size_t index = replay->current = chip_index(chip);
    replay->tally.cases++;
    if (replay->states[index])
        return;
    replay->states[index] = chip_state_new(chip, replay->settings);
    if (replay->fitting)
        replay->fits[index] = fit_new(chip, replay->settings);
}

static void announce_source(struct replay *replay, const char *source)
{
    if (replay->source && strcmp(replay->source, source) == 0)
        return;
    free(replay->source);
    replay->source = allocate_text("%s", source);
    if (replay->listener.source)
        replay->listener.source(replay->listener.context, source);
}

static void report(struct replay *replay, const struct log_position *position,
                   const struct step *read, const struct chip_reading *reading)
{
    struct mismatch mismatch = {.position = position, .read = read, .emulated = reading->value};
    struct chip_assumption assumption;
    for (unsigned i = 0; chip_assumption(position->chip, i, &assumption); i++) {
        if (!(reading->rests_on >> i & 1))
            continue;
        const char *given = settings_value(replay->settings, assumption.name);
        mismatch.assumptions[mismatch.assumption_count].name = assumption.name;
        mismatch.assumptions[mismatch.assumption_count++].value =
            given ? given : assumption.values[0];
    }
    replay->tally.mismatches++;
    if (replay->listener.mismatch)
        replay->listener.mismatch(replay->listener.context, &mismatch);
}

static bool check_read(struct replay *replay, const struct log_position *position,
                       const struct step *read, const struct chip_reading *reading, ml_error *error)
{
    bool matches = ((reading->value ^ read->value) & read->mask) == 0;
    if (!matches && read->loss == MAYBE_LOST_DIGITS)
        return error_set(error, CUT_OFF_MESSAGE);
    replay->tally.reads++;
    announce_source(replay, position->source);
    if (!matches)
        report(replay, position, read, reading);
    if (read->loss == MAYBE_LOST_DIGITS || (!matches && read->loss == MAYBE_LOST_MASK))
        pass_note(replay, position, MAYBE_CUT_OFF_NOTE);
    return true;
}

static bool take_step(void *context, const struct log_position *position, const struct step *step,
                      ml_error *error)
{
    struct replay *replay = context;
    if (step->kind == STEP_CASE)
        start_case(replay, position->chip);
    struct chip_reading reading;
    if (!step_apply(step, position->chip, replay->states[replay->current], &reading, error))
        return false;
    if (replay->fitting)
        fit_step(replay->fits[replay->current], position, step);
    return step->kind != STEP_READ || check_read(replay, position, step, &reading, error);
}

bool replay_log(struct replay *replay, struct line_reader *lines, const char *file,
                struct log_fault *fault)
{
    return log_read(lines, file, &(struct log_sink){take_step, pass_note, replay}, fault);
}

struct tally replay_tally(const struct replay *replay)
{
    return replay->tally;
}

size_t replay_verdicts(struct replay *replay, struct verdict verdicts[CHIP_COUNT])
{
    size_t count = 0;
    for (size_t i = 0; i < CHIP_COUNT; i++)
        if (replay->fits[i])
            fit_conclude(replay->fits[i], &verdicts[count++]);
    return count;
}
