/* The ways in which the console that runs a call may differ from the one that the sweep starts
 * from: in what nobody has measured, in what earlier code has left in Suzy, and in its model. */
#ifndef SWEEP_VARIANT_H
#define SWEEP_VARIANT_H

#include "core/lynx/machine.h"
#include "tools/sweep/inputs.h"

/* The first ones are the assumptions, by their own numbers. `power-on` is never varied, since the
 * leftovers cover it; nor is AB's sign latch, which every signed multiply sets afresh. */
enum factor {
    FACTOR_SIGN = ASSUMPTION_COUNT,
    FACTOR_SIGNED_MODE,
    FACTOR_ACCUMULATE_MODE,
    FACTOR_FLAGS,
    FACTOR_AB,
    FACTOR_CD,
    FACTOR_NP,
    FACTOR_EFGH,
    FACTOR_JKLM,
    FACTOR_MODEL,
    FACTOR_COUNT,
};

enum { MOST_CHOICES = 8, FINDING_NAME_SIZE = 48, FINDING_TEXT_SIZE = 200 };

/* Choice 0 of a factor leaves it as it is. */
struct variant {
    uint8_t choices[FACTOR_COUNT];
};

unsigned factor_choices(unsigned factor);
/* The choices of a register are all one finding. */
unsigned factor_finding(unsigned factor, unsigned choice);
/* For a choice other than 0: a name such as "remainder=shifted" or "stale-sign", and a phrase. */
void factor_describe(unsigned factor, unsigned choice, const struct machine *origin,
                     char name[FINDING_NAME_SIZE], char text[FINDING_TEXT_SIZE]);

/* Changes all but the model. Registers that are to be random follow from the arguments. */
void variant_apply(const struct variant *variant, const struct input *input,
                   struct ml_suzy_math *math);
/* The parts of the math block that a leftover is in. */
part_set factor_parts(unsigned factor);
/* The first of the cells that a register's factor stands for, and how many there are. */
unsigned factor_cells(unsigned factor, unsigned *count);
void make_other_model(struct machine *machine);

#endif
