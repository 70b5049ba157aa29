#include "tools/sweep/variant.h"

#include "core/suzy/math_flow.h"
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *text;
    const char *given; /* what declares it */
    part_set parts;
    uint8_t flag;
} leftovers[FACTOR_COUNT] = {
    [FACTOR_SIGN] = {"stale-sign", "a stale sign, which earlier code left in CD's latch", "CD",
                     PART(PART_CD_SIGN)},
    [FACTOR_SIGNED_MODE] = {"leftover-signed-mode", "whether earlier code left signed mode on",
                            "SPRSYS", PART(PART_SIGNED)},
    [FACTOR_ACCUMULATE_MODE] = {"leftover-accumulate-mode",
                                "whether earlier code left accumulate mode on", "SPRSYS",
                                PART(PART_ACCUMULATE)},
    [FACTOR_FLAGS] = {"leftover-flags",
                      "the overflow, last carry and unsafe flags that earlier code left", "SPRSYS",
                      PARTS_FLAGS},
    [FACTOR_C] = {"entry-C", "the caller's carry", "C", .flag = CPU_FLAG_C},
    [FACTOR_Z] = {"entry-Z", "the caller's zero flag", "Z", .flag = CPU_FLAG_Z},
    [FACTOR_N] = {"entry-N", "the caller's negative flag", "N", .flag = CPU_FLAG_N},
    [FACTOR_V] = {"entry-V", "the caller's overflow flag", "V", .flag = CPU_FLAG_V},
    [FACTOR_C_STACK] = {"entry-sp", "whether the C stack crosses the end of a page"},
    [FACTOR_AB] = {"leftover-AB", "what earlier code left in AB", "AB", PARTS_AB},
    [FACTOR_CD] = {"leftover-CD", "what earlier code left in CD", "CD", PARTS_CD},
    [FACTOR_NP] = {"leftover-NP", "what earlier code left in NP", "NP", PARTS_NP},
    [FACTOR_EFGH] = {"leftover-EFGH", "what earlier code left in EFGH", "EFGH", PARTS_EFGH},
    [FACTOR_JKLM] = {"leftover-JKLM", "what earlier code left in JKLM", "JKLM", PARTS_JKLM},
    [FACTOR_A] = {"entry-A", "what the caller left in A", "A"},
    [FACTOR_X] = {"entry-X", "what the caller left in X", "X"},
    [FACTOR_Y] = {"entry-Y", "what the caller left in Y", "Y"},
    [FACTOR_BANK] = {"entry-regbank", "the caller's register variables"},
};

part_set factor_parts(unsigned factor)
{
    return leftovers[factor].parts;
}

factor_set factors_called(const char *name)
{
    factor_set factors = 0;
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++)
        if (leftovers[factor].given && strcmp(leftovers[factor].given, name) == 0)
            factors |= FACTOR(factor);
    return factors;
}

unsigned factor_choices(unsigned factor)
{
    if (factor >= ASSUMPTION_COUNT)
        return factor == FACTOR_FLAGS ? 8 : 2;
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

#define ADVICE "; if the caller sets it, say --given "

static void describe_byte(const struct sweep_layout *layout, uint16_t address,
                          char name[FINDING_NAME_SIZE], char text[FINDING_TEXT_SIZE])
{
    char variable[VARIABLE_NAME_SIZE];
    uint16_t start;
    if (layout->roles[address] & ROLE_STACK) {
        bool is_cpus = address / CPU_PAGE_SIZE == CPU_STACK_PAGE / CPU_PAGE_SIZE;
        snprintf(name, FINDING_NAME_SIZE, "%s", is_cpus ? "leftover-stack" : "unset-local");
        snprintf(text, FINDING_TEXT_SIZE, "%s",
                 is_cpus ? "a byte of the CPU's stack that the routine did not push"
                         : "a local on the C stack that is used before it is set");
        return;
    }
    if (layout->roles[address] & ROLE_OVERREAD) {
        snprintf(name, FINDING_NAME_SIZE, "overread");
        snprintf(text, FINDING_TEXT_SIZE,
                 "a byte past the arguments, or past an object; if a pointer is to "
                 "an array, give its count, as in int v[3]");
        return;
    }
    if (!layout_name(layout, address, variable, &start))
        snprintf(variable, sizeof variable, "$%04X", address);
    const char *quote = strpbrk(variable, "$*") ? "'" : "";
    snprintf(name, FINDING_NAME_SIZE, "leftover-%s", variable);
    snprintf(text, FINDING_TEXT_SIZE, "what %s left in %s" ADVICE "%s%s%s",
             layout->roles[address] & (ROLE_TEMPORARY | ROLE_GUARD) ? "the caller"
             : layout->roles[address] & ROLE_NEVER_SET              ? "the boot ROM"
                                                                    : "an earlier call",
             variable, quote, variable, quote);
}

void factor_describe(unsigned factor, unsigned choice, const struct machine *origin,
                     const struct sweep_layout *layout, char name[FINDING_NAME_SIZE],
                     char text[FINDING_TEXT_SIZE])
{
    if (factor < ASSUMPTION_COUNT) {
        const ml_assumption *assumption = ml_suzy_math_assumption(factor);
        snprintf(name, FINDING_NAME_SIZE, "%s=%s", assumption->name,
                 assumption->values[rival(&origin->suzy.math, factor, choice)]);
        snprintf(text, FINDING_TEXT_SIZE, "nobody has measured %s", assumption->question);
    } else if (factor == FACTOR_MODEL) {
        snprintf(name, FINDING_NAME_SIZE, "model=lynx%d", origin->model == ML_LYNX_1 ? 2 : 1);
        snprintf(text, FINDING_TEXT_SIZE, "only a Lynx II has RMB, SMB, BBR and BBS");
    } else if (factor == FACTOR_MEMORY) {
        describe_byte(layout, (uint16_t)choice, name, text);
    } else {
        const char *given = leftovers[factor].given;
        snprintf(name, FINDING_NAME_SIZE, "%s", leftovers[factor].name);
        snprintf(text, FINDING_TEXT_SIZE, "%s%s%s", leftovers[factor].text, given ? ADVICE : "",
                 given ? given : "");
    }
}

uint8_t variant_byte(const struct variant *variant, const struct input *input, unsigned address)
{
    enum { ODD_STRIDE = 167, ADDRESS_BITS = 17 };
    if (variant->fill < 2)
        return variant->fill ? UINT8_MAX : 0;
    return (uint8_t)(scramble(input->number << ADDRESS_BITS | address) +
                     (uint64_t)variant->fill * ODD_STRIDE);
}

bool variant_fills(const struct variant *variant, const struct sweep_layout *layout, size_t index)
{
    if (layout_is_in_bank(layout, layout->scratch.items[index]))
        return variant->choices[FACTOR_BANK];
    return variant->choices[FACTOR_MEMORY] && index >= variant->first_byte &&
           index < variant->end_byte;
}

static void fill_register(const struct variant *variant, const struct input *input, unsigned factor,
                          struct ml_suzy_math *math, ml_registers *cpu)
{
    uint8_t *const registers[] = {&cpu->a, &cpu->x, &cpu->y};
    unsigned key = ML_RAM_SIZE + 4 * factor;
    if (factor >= FACTOR_A)
        *registers[factor - FACTOR_A] = variant_byte(variant, input, key);
    for (unsigned cell = 0; cell < SUZY_CELL_BYTES / 2; cell++) {
        if (!(leftovers[factor].parts & PART(2 * cell)))
            continue;
        unsigned low = variant_byte(variant, input, key++);
        math_set_cell(math, cell,
                      (uint16_t)(low | (unsigned)variant_byte(variant, input, key++) << 8));
    }
}

void variant_apply(const struct variant *variant, const struct input *input,
                   struct ml_suzy_math *math, ml_registers *cpu)
{
    for (unsigned factor = 0; factor <= FACTOR_Y; factor++) {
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
            math->flags ^= (uint8_t)((choice & 1 ? ML_SPRSYS_MATHBIT : 0) |
                                     (choice & 2 ? ML_SPRSYS_LAST_CARRY : 0) |
                                     (choice & 4 ? ML_SPRSYS_UNSAFE : 0));
        else if (FACTOR(factor) & WIDE_FACTORS)
            fill_register(variant, input, factor, math, cpu);
        else
            cpu->p ^= leftovers[factor].flag;
    }
}
