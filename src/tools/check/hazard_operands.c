/* The hazards of an operation's inputs: flawed bytes, and the traps of signed mode. */
#include "tools/check/hazard_rules.h"

enum { SIGN_BIT = 0x8000 };

/* The handler is to blame, so the report is at its place, once for all that it overwrote. */
static void use_interrupted(struct hazard_check *check, union flaw flaw, const char *name,
                            uint16_t place, const char *use)
{
    struct hazard_memory *memory = &check->memory;
    if (memory->level >= flaw.level)
        return;
    hazard_found(
        check, NO_LETTER, (struct hazard_finding){HAZARD_INTERRUPT, flaw.place, use, place, 0},
        "an interrupt handler overwrites %s, which the interrupted code still needs", name);
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++)
        if (flaw_kind(memory, letter) == FLAW_INTERRUPT)
            memory->flaws[letter_byte(letter)] = 0;
}

void hazard_use_flawed(struct hazard_check *check, enum letter letter, uint16_t place,
                       const char *use)
{
    const struct origin *origin = &check->memory.origins.letters[letter];
    union flaw flaw = flaw_of(&check->memory, letter);
    const char name[] = {letter_name(letter), '\0'};
    char culprit = letter_name(flaw.culprit);

    switch (flaw.kind) {
    case FLAW_UNSET:
        hazard_found(check, letter, (struct hazard_finding){.hazard = HAZARD_UNSET, .place = place},
                     "%s is %s, but %s%c was never set", name, use,
                     origin->marks & MARK_SUM ? "its sum began from JKLM, and " : "", culprit);
        break;
    case FLAW_DRAWN_OVER:
        hazard_found(
            check, letter,
            (struct hazard_finding){HAZARD_DRAWN_OVER, place, "drawing started", flaw.place, 0},
            "%s is %s, but %sdrawing has overwritten %c", name, use,
            origin->marks & MARK_SUM ? "its sum began from JKLM, and " : "", culprit);
        break;
    case FLAW_REMAINDER:
        hazard_found(check, letter,
                     (struct hazard_finding){HAZARD_REMAINDER, place, "divided", flaw.place, 0},
                     "%s is %s, and holds %sa remainder, which a console gets wrong", name, use,
                     origin->marks & MARK_SUM ? "a sum that began from " : "");
        break;
    case FLAW_WIPED:
        hazard_found(check, letter,
                     (struct hazard_finding){HAZARD_WIPED_HIGH_BYTE, flaw.place,
                                             "high byte written", origin->wiped, 0},
                     "writing %c clears %s, which was written before it and not yet %s",
                     letter_name(letter - 1), name, use);
        check->memory.flaws[letter_byte(letter)] = 0;
        break;
    case FLAW_INTERRUPT:
        use_interrupted(check, flaw, name, place, use);
        break;
    default:
        break;
    }
}

/* Reports the first flaw among the operands, and says if there is one. */
ALWAYS_INLINE bool use_operands(struct hazard_check *check, enum math_kind kind, uint16_t place)
{
    if (LIKELY(!tags_of(check->memory.flaws, math_operands(kind), KEEP_ALL)))
        return false;
    enum letter letter = 0;
    while (!is_among(letter, math_operands(kind)) || !flaw_of(&check->memory, letter).tag)
        letter++;
    hazard_use_flawed(check, letter, place, "used");
    return true;
}

/* A flaw in an operand has been reported by now, and goes no further. Programs leave accumulating
 * on and ignore the sum, so a flaw in that waits for a read. */
ALWAYS_INLINE void follow_operation(struct hazard_memory *memory, struct math_flows flows,
                                    enum math_kind kind)
{
    flows.result.from = 0;
    flows.sign = flows.result_sign = flows.divisor = (struct tag_flow){0, 0};
    math_tags_compute(memory->flaws, flows, (uint8_t)kind, KEEP_FIRST);

#pragma GCC unroll 16
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++) {
        struct origin *origin = &memory->origins.letters[letter];
        union flaw flaw = flaw_of(memory, letter);
        if (is_among(letter, math_operands(kind)))
            origin->marks &= (uint8_t)~MARK_UNUSED;
        else if (is_among(letter, math_results(kind)))
            *origin = (struct origin){.place = memory->start_place,
                                      .marks = flaw.tag ? MARK_SUM : 0,
                                      .level = flaw.tag ? flaw.level : memory->level};
    }
}

/* Signed mode */

NOINLINE static void see_half_negated(struct hazard_check *check, enum letter high)
{
    const struct origin *pair = &check->memory.origins.letters[high - 1];
    hazard_found(
        check, NO_LETTER,
        (struct hazard_finding){HAZARD_STALE_SIGN, pair[1].place, "negated", pair[0].place, 0},
        "%c is written alone, but %c was negated along with the operand before", letter_name(high),
        letter_name(high - 1));
}

void hazard_take_sign(struct hazard_check *check, enum letter letter, uint8_t value)
{
    struct origins *origins = &check->memory.origins;
    struct origin *high = &origins->letters[letter], *low = high - 1;

    high->marks |= MARK_SIGNED;
    if (letter == LETTER_C)
        origins->sign_place = high->place;
    if (low->marks & MARK_MAGNITUDE) {
        see_half_negated(check, letter);
    } else if (value & 0x80 && !flaw_of(&check->memory, letter - 1).tag &&
               check->math->cells[letter == LETTER_C ? MATH_CD : MATH_AB] & 0x7F) {
        /* Negating leaves a low byte of $00 or $80 as it is. */
        low->marks = MARK_MAGNITUDE;
        low->place = high->place;
    }
}

/* A latch that is left over does no harm while it says "positive" of a positive value. */
static void see_left_over_sign(struct hazard_check *check, uint16_t cd, uint16_t place)
{
    const struct origins *origins = &check->memory.origins;
    struct math_sign latch = math_sign(check->math, MATH_CD);
    const struct origin *c = &origins->letters[LETTER_C];

    if (!latch.ever_set)
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){.hazard = HAZARD_STALE_SIGN, .place = place},
                     "CD has no sign: C has never been written in signed mode");
    else if (latch.negative)
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){HAZARD_STALE_SIGN, place, "sign latched",
                                             origins->sign_place, 0},
                     "CD = $%04X counts as -%u: it has the sign of an earlier operand", cd, cd);
    else if (cd & SIGN_BIT && c->marks & MARK_NOT_ZERO)
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){HAZARD_STALE_SIGN, place, "C written", c->place, 0},
                     "CD = $%04X counts as +%u: it was written before signed mode was set", cd, cd);
}

static void see_signs(struct hazard_check *check, uint16_t ab, uint16_t cd, uint16_t place)
{
    bool cd_signed = check->memory.origins.letters[LETTER_C].marks & MARK_SIGNED;
    if (!cd_signed)
        see_left_over_sign(check, cd, place);
    /* If both are $8000, the two errors cancel. */
    if ((ab == SIGN_BIT) != (cd_signed && cd == SIGN_BIT))
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){.hazard = HAZARD_SIGNED_8000, .place = place},
                     "%s = $8000 counts as +32768, so the product has the wrong sign",
                     ab == SIGN_BIT ? "AB" : "CD");
}

static void see_flawed_modes(struct hazard_check *check, uint16_t ab, uint16_t cd, uint16_t place)
{
    union flaw flaw = {.tag = check->memory.flaws[PART_SIGNED]};
    if (flaw.kind == FLAW_INTERRUPT) {
        use_interrupted(check, flaw, "the modes in SPRSYS", place, "used");
        tags_give(check->memory.flaws, PARTS_MODES, 0);
    } else if (ab > SIGN_BIT || cd > SIGN_BIT) {
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){.hazard = HAZARD_UNSET, .place = place},
                     "the product depends on the sign mode, but SPRSYS was never written");
    }
}

/* The operations */

static void start_multiply(struct hazard_check *check, uint8_t a, uint16_t place)
{
    const struct ml_suzy_math *math = check->math;
    struct hazard_memory *memory = &check->memory;
    uint16_t ab = (uint16_t)(a << 8 | letter_value(math, LETTER_B)), cd = math->cells[MATH_CD];

    /* Zero times anything is zero. */
    if ((ab != 0 || tags_of(memory->flaws, PARTS_AB, KEEP_ALL)) &&
        (cd != 0 || tags_of(memory->flaws, PARTS_CD, KEEP_ALL)) &&
        !use_operands(check, MATH_MUL, place)) {
        if (memory->flaws[PART_SIGNED])
            see_flawed_modes(check, ab, cd, place);
        else if (math->modes & ML_SPRSYS_SIGNED)
            see_signs(check, ab, cd, place);
    }
    if (!(math->modes & ML_SPRSYS_ACCUMULATE)) {
        follow_operation(memory, math_flows_of_a, MATH_MUL);
        return;
    }
    for (enum letter letter = LETTER_M; letter <= LETTER_J; letter++)
        if (flaw_kind(memory, letter) == FLAW_WIPED)
            hazard_use_flawed(check, letter, place, "used");
    follow_operation(memory, math_flows_of_a, MATH_MAC);
}

static void start_divide(struct hazard_check *check, uint16_t place)
{
    struct hazard_memory *memory = &check->memory;
    use_operands(check, MATH_DIV, place);
    follow_operation(memory, math_flows_of_e, MATH_DIV);
    tags_give(memory->flaws, PARTS_LM, flaw_tag(FLAW_REMAINDER, LETTER_M, memory->level, place));
}

void hazard_start_operation(struct hazard_check *check, const struct bus_access *access)
{
    struct hazard_memory *memory = &check->memory;
    memory->operations++;
    memory->start_place = access->instruction;
    memory->start_level = memory->level;
    if (access->address == ML_MATHA)
        start_multiply(check, access->value, access->instruction);
    else
        start_divide(check, access->instruction);
}
