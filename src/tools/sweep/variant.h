/* The ways in which a call may differ from the one that the sweep starts from: in what nobody has
 * measured, in the console's model, and in what earlier code has left behind. */
#ifndef SWEEP_VARIANT_H
#define SWEEP_VARIANT_H

#include "core/lynx/machine.h"
#include "tools/sweep/inputs.h"

/* The first ones are the assumptions, by their own numbers. `power-on` is never varied, since the
 * leftovers cover it; nor is AB's sign latch, which every signed multiply sets afresh. */
enum factor {
    FACTOR_MODEL = ASSUMPTION_COUNT,
    FACTOR_SIGN,
    FACTOR_SIGNED_MODE,
    FACTOR_ACCUMULATE_MODE,
    FACTOR_FLAGS,
    FACTOR_C,
    FACTOR_Z,
    FACTOR_N,
    FACTOR_V,
    FACTOR_C_STACK, /* where it lies in its page */
    /* The rest are wide: they have too many values to combine, and are filled together. */
    FACTOR_AB,
    FACTOR_CD,
    FACTOR_NP,
    FACTOR_EFGH,
    FACTOR_JKLM,
    FACTOR_A,
    FACTOR_X,
    FACTOR_Y,
    FACTOR_BANK, /* cc65's register variables */
    FACTOR_MEMORY,
    FACTOR_COUNT,
};

/* Bit N stands for factor N. */
typedef value_tag factor_set;

#define FACTOR(factor)       ((factor_set)1 << (factor))
#define FACTORS(first, last) (FACTOR((last) + 1) - FACTOR(first))
#define WIDE_FACTORS         FACTORS(FACTOR_AB, FACTOR_MEMORY)
#define ENTRY_FACTORS        (FACTORS(FACTOR_C, FACTOR_C_STACK) | FACTORS(FACTOR_A, FACTOR_MEMORY))
#define CONSOLE_FACTORS      (FACTORS(0, FACTOR_MEMORY) & ~ENTRY_FACTORS)
#define SUZY_LEFTOVERS       (CONSOLE_FACTORS & ~FACTORS(0, FACTOR_MODEL))

enum { MOST_CHOICES = 8, FINDING_NAME_SIZE = 80, FINDING_TEXT_SIZE = 240 };

/* Fill 0 is zeros, and fill 1 ones. The others are random, and give each byte each value once. */
enum { FEWEST_FILLS = 3, MOST_FILLS = 2 + 256 };

/* Choice 0 of a factor leaves it as it is. Choice 1 of a wide one fills it. */
struct variant {
    uint8_t choices[FACTOR_COUNT];
    unsigned fill;
    size_t first_byte, end_byte; /* the part of the layout's `scratch` that FACTOR_MEMORY fills */
};

unsigned factor_choices(unsigned factor);
/* The choices of Suzy's flags are all one finding. */
unsigned factor_finding(unsigned factor, unsigned choice);
/* For a choice other than 0: a name such as "remainder=shifted" or "stale-sign", and a phrase.
 * The choice of FACTOR_MEMORY is an address. */
void factor_describe(unsigned factor, unsigned choice, const struct machine *origin,
                     const struct sweep_layout *layout, char name[FINDING_NAME_SIZE],
                     char text[FINDING_TEXT_SIZE]);
/* The factors that --given NAME stands for; 0 if it is no register or flag. */
factor_set factors_called(const char *name);
/* The parts of the math block that a leftover is in. */
part_set factor_parts(unsigned factor);

/* These three make the changes, but for the model and the C stack. What is random follows from the
 * input. */
void variant_apply(const struct variant *variant, const struct input *input,
                   struct ml_suzy_math *math, ml_registers *cpu);
/* Whether the variant fills a byte of the layout's `scratch`. */
bool variant_fills(const struct variant *variant, const struct sweep_layout *layout, size_t index);
uint8_t variant_byte(const struct variant *variant, const struct input *input, unsigned address);

#endif
