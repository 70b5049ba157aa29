#include "tools/sweep/variant.h"

#include "core/suzy/math_flow.h"
#include <stdio.h>

enum { REGISTER_ZEROS = 1, REGISTER_ONES, REGISTER_RANDOM, REGISTER_CHOICES };

static const struct {
    const char *name, *text;
    part_set parts;
} leftovers[FACTOR_COUNT] = {
    [FACTOR_SIGN] = {"stale-sign", "a stale sign, which earlier code left in CD's latch",
                     PART(PART_CD_SIGN)},
    [FACTOR_SIGNED_MODE] = {"leftover-signed-mode", "whether earlier code left signed mode on",
                            PART(PART_SIGNED)},
    [FACTOR_ACCUMULATE_MODE] = {"leftover-accumulate-mode",
                                "whether earlier code left accumulate mode on",
                                PART(PART_ACCUMULATE)},
    [FACTOR_FLAGS] = {"leftover-flags",
                      "the overflow, last carry and unsafe flags that earlier code left",
                      PARTS_FLAGS},
    [FACTOR_AB] = {"leftover-AB", "what earlier code left in AB", PARTS_AB},
    [FACTOR_CD] = {"leftover-CD", "what earlier code left in CD", PARTS_CD},
    [FACTOR_NP] = {"leftover-NP", "what earlier code left in NP", PARTS_NP},
    [FACTOR_EFGH] = {"leftover-EFGH", "what earlier code left in EFGH", PARTS_EFGH},
    [FACTOR_JKLM] = {"leftover-JKLM", "what earlier code left in JKLM", PARTS_JKLM},
};

part_set factor_parts(unsigned factor)
{
    return leftovers[factor].parts;
}

unsigned factor_cells(unsigned factor, unsigned *count)
{
    part_set bytes = leftovers[factor].parts & PARTS_LETTERS;
    *count = (unsigned)__builtin_popcountll(bytes) / 2;
    return bytes ? (unsigned)__builtin_ctzll(bytes) / 2 : 0;
}

unsigned factor_choices(unsigned factor)
{
    if (factor >= ASSUMPTION_COUNT)
        return leftovers[factor].parts & PARTS_LETTERS ? REGISTER_CHOICES : 2;
    const char *const *values = ml_suzy_math_assumption(factor)->values;
    unsigned count = 1;
    while (values[count] && count < MOST_CHOICES && factor != ASSUME_POWER_ON)
        count++;
    return count;
}

unsigned factor_finding(unsigned factor, unsigned choice)
{
    return factor < ASSUMPTION_COUNT ? choice : 1;
}

static uint8_t rival(const struct ml_suzy_math *math, unsigned assumption, unsigned choice)
{
    return (uint8_t)((math->assumed[assumption] + choice) % factor_choices(assumption));
}

void factor_describe(unsigned factor, unsigned choice, const struct machine *origin,
                     char name[FINDING_NAME_SIZE], char text[FINDING_TEXT_SIZE])
{
    if (factor < ASSUMPTION_COUNT) {
        const ml_assumption *assumption = ml_suzy_math_assumption(factor);
        snprintf(name, FINDING_NAME_SIZE, "%s=%s", assumption->name,
                 assumption->values[rival(&origin->suzy.math, factor, choice)]);
        snprintf(text, FINDING_TEXT_SIZE, "nobody has measured %s", assumption->question);
    } else if (factor == FACTOR_MODEL) {
        snprintf(name, FINDING_NAME_SIZE, "model=lynx%d", origin->model == ML_LYNX_1 ? 2 : 1);
        snprintf(text, FINDING_TEXT_SIZE, "only a Lynx II has RMB, SMB, BBR and BBS");
    } else {
        snprintf(name, FINDING_NAME_SIZE, "%s", leftovers[factor].name);
        snprintf(text, FINDING_TEXT_SIZE, "%s", leftovers[factor].text);
    }
}

static void fill_register(unsigned factor, unsigned choice, const struct input *input,
                          struct ml_suzy_math *math)
{
    uint64_t bits = choice == REGISTER_ZEROS ? 0 : UINT64_MAX;
    if (choice == REGISTER_RANDOM) {
        bits = factor;
        for (unsigned i = 0; i < PROTOTYPE_MOST_PARAMETERS; i++)
            bits = scramble(bits + (uint64_t)input->arguments[i]);
    }
    unsigned count, cell = factor_cells(factor, &count);
    for (unsigned i = 0; i < count; i++)
        math_set_cell(math, cell + i, (uint16_t)(bits >> 16 * i));
}

void variant_apply(const struct variant *variant, const struct input *input,
                   struct ml_suzy_math *math)
{
    for (unsigned factor = 0; factor < FACTOR_MODEL; factor++) {
        unsigned choice = variant->choices[factor];
        if (choice == 0)
            continue;
        if (factor < ASSUMPTION_COUNT)
            math->assumed[factor] = rival(math, factor, choice);
        else if (factor == FACTOR_SIGN)
            math_set_sign(math, MATH_CD, !math_sign(math, MATH_CD).negative);
        else if (factor == FACTOR_SIGNED_MODE)
            math->modes ^= ML_SPRSYS_SIGNED;
        else if (factor == FACTOR_ACCUMULATE_MODE)
            math->modes ^= ML_SPRSYS_ACCUMULATE;
        else if (factor == FACTOR_FLAGS)
            math->flags ^= ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY | ML_SPRSYS_UNSAFE;
        else
            fill_register(factor, choice, input, math);
    }
}

void make_other_model(struct machine *machine)
{
    machine->model = machine->model == ML_LYNX_1 ? ML_LYNX_2 : ML_LYNX_1;
    machine->cpu.has_bit_instructions = machine->model == ML_LYNX_2;
}
