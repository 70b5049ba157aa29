/* What every kind of log comes down to: cases, each a list of steps. */
#ifndef LOGS_STEP_H
#define LOGS_STEP_H

#include "tools/logs/chip.h"

enum step_kind { STEP_CASE, STEP_WRITE, STEP_READ, STEP_WAIT, STEP_WAIT_DONE, STEP_EXECUTE };

/* What a read may have lost, if it stands last in a file that has no final line end.
 * If it is a mismatch, the second kind gets a note, and the third is refused. */
enum step_loss { LOST_NOTHING, PROBABLY_WHOLE, MAYBE_LOST_DIGITS };

#define CUT_OFF_MESSAGE                                                                            \
    "the last line has no line end and seems to be cut off; complete or delete it, or add a line " \
    "end if it is whole"

#define MAYBE_CUT_OFF_NOTE                                                                         \
    "the last line has no line end; it is taken as whole, but check that it was not cut off"

enum {
    LONGEST_PLACE_NAME = 24,
    LONGEST_NAME = 256, /* of a case or a source; the rest is not shown */
};

/* How a value was written, so that a report can answer in kind. */
enum step_notation { IN_HEX, IN_DECIMAL, IN_SIGNED_DECIMAL };

struct log_step {
    enum step_kind kind;
    enum step_loss loss;
    enum step_notation notation;
    struct chip_place place;
    unsigned long line;
    uint64_t value; /* written or observed; or a wait's length, or an opcode */
    uint64_t mask;
    uint64_t as_decimal;           /* the value, if its digits were meant as decimal */
    char name[LONGEST_PLACE_NAME]; /* of the place */
};

/* Something to tell the user about a place in a log. */
struct log_remark {
    const char *file;   /* NULL if the message names it already */
    unsigned long line; /* 0 for the file as a whole */
    ml_error error;
    bool looks_decimal; /* reading the values as decimal would mend it */
};

/* A very long case, or one whose source changes, comes in parts. Only the first starts with
 * STEP_CASE. `file` lasts as long as the name that was given; the rest, until the next case. */
struct log_case {
    const char *file;
    const struct chip *chip;
    const char *source, *name; /* may be empty */
    const struct log_step *steps;
    size_t count;
    const struct log_remark *doubt; /* why it may not say what its writer meant; or NULL */
    bool may_be_decimal;            /* the steps have `as_decimal` */
};

/* Fills in `reading` for a read. */
static inline bool step_apply(const struct log_step *step, const struct chip *chip, void *state,
                              struct chip_reading *reading, ml_error *error)
{
    switch (step->kind) {
    case STEP_CASE:
        chip->power_on(state);
        break;
    case STEP_WRITE:
        return chip->write(state, &step->place, step->value, error);
    case STEP_READ:
        *reading = (struct chip_reading){0};
        return chip->read(state, &step->place, step->mask, reading, error);
    case STEP_WAIT:
        chip->wait(state, (uint32_t)step->value);
        break;
    case STEP_WAIT_DONE:
        chip->wait_done(state);
        break;
    case STEP_EXECUTE:
        return chip->execute(state, (uint32_t)step->value, error);
    }
    return true;
}

static inline bool step_matches(const struct log_step *read, const struct chip_reading *reading)
{
    uint64_t compared = read->mask & ~reading->arbitrary;
    uint64_t differing = (reading->value ^ read->value) & compared;
    return !differing || differing == (reading->flips & compared);
}

static inline uint64_t place_mask(const struct chip_place *place)
{
    return UINT64_MAX >> (64 - place->bits);
}

static inline unsigned place_digits(const struct chip_place *place)
{
    return (place->bits + 3) / 4;
}

#endif
