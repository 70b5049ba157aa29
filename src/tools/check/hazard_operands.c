/* The hazards of an operation's inputs: flawed bytes, and the traps of signed mode. */
#include "tools/check/hazard_rules.h"

enum { SIGN_BIT = 0x8000 };

/* The handler is to blame, so the report is at its place, once for all that it overwrote. */
static void use_interrupted(struct hazard_check *check, const struct origin *origin,
                            const char *name, uint16_t place, const char *use)
{
    struct hazard_memory *memory = &check->memory;
    if (memory->level >= origin->level)
        return;
    hazard_found(
        check, NO_LETTER, (struct hazard_finding){HAZARD_INTERRUPT, origin->place, use, place, 0},
        "an interrupt handler overwrites %s, which the interrupted code still needs", name);
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++)
        if (memory->origins.letters[letter].flaw == FLAW_INTERRUPT)
            memory->origins.letters[letter].flaw = FLAW_NONE;
}

void hazard_use_flawed(struct hazard_check *check, enum letter letter, uint16_t place,
                       const char *use)
{
    struct origin *origin = &check->memory.origins.letters[letter];
    const char name[] = {letter_name(letter), '\0'};
    char culprit = letter_name(origin->culprit);

    switch ((enum flaw)origin->flaw) {
    case FLAW_UNSET:
        hazard_found(check, letter, (struct hazard_finding){.hazard = HAZARD_UNSET, .place = place},
                     "%s is %s, but %s%c was never set", name, use,
                     origin->marks & MARK_SUM ? "its sum began from JKLM, and " : "", culprit);
        break;
    case FLAW_DRAWN_OVER:
        hazard_found(
            check, letter,
            (struct hazard_finding){HAZARD_DRAWN_OVER, place, "drawing started", origin->place, 0},
            "%s is %s, but %sdrawing has overwritten %c", name, use,
            origin->marks & MARK_SUM ? "its sum began from JKLM, and " : "", culprit);
        break;
    case FLAW_REMAINDER:
        hazard_found(check, letter,
                     (struct hazard_finding){HAZARD_REMAINDER, place, "divided", origin->place, 0},
                     "%s is %s, and holds %sa remainder, which a console gets wrong", name, use,
                     origin->marks & MARK_SUM ? "a sum that began from " : "");
        break;
    case FLAW_WIPED:
        hazard_found(check, letter,
                     (struct hazard_finding){HAZARD_WIPED_HIGH_BYTE, origin->place,
                                             "high byte written", origin->wiped, 0},
                     "writing %c clears %s, which was written before it and not yet %s",
                     letter_name(letter - 1), name, use);
        origin->flaw = FLAW_NONE;
        break;
    case FLAW_INTERRUPT:
        use_interrupted(check, origin, name, place, use);
        break;
    case FLAW_NONE:
        break;
    }
}

/* Reports the first flaw among the letters from `first` to `last`, and says if there is one. */
ALWAYS_INLINE bool use_operands(struct hazard_check *check, enum letter first, enum letter last,
                                uint16_t place)
{
#pragma GCC unroll 6
    for (enum letter letter = first; letter <= last; letter++) {
        if (UNLIKELY(check->memory.origins.letters[letter].flaw != FLAW_NONE)) {
            hazard_use_flawed(check, letter, place, "used");
            return true;
        }
    }
    return false;
}

ALWAYS_INLINE void mark_used(struct origin *letters, enum letter first, enum letter last)
{
#pragma GCC unroll 6
    for (enum letter letter = first; letter <= last; letter++)
        letters[letter].marks &= (uint8_t)~MARK_UNUSED;
}

ALWAYS_INLINE void give_result(struct hazard_memory *memory, enum letter first)
{
    struct origin result = {.place = memory->start_place, .level = memory->level};
#pragma GCC unroll 6
    for (enum letter letter = first; letter < first + 4; letter++)
        memory->origins.letters[letter] = result;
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
    } else if (value & 0x80 && low->flaw == FLAW_NONE &&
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
    struct origin *modes = &check->memory.origins.modes;
    if (modes->flaw == FLAW_INTERRUPT) {
        use_interrupted(check, modes, "the modes in SPRSYS", place, "used");
        modes->flaw = FLAW_NONE;
    } else if (ab > SIGN_BIT || cd > SIGN_BIT) {
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){.hazard = HAZARD_UNSET, .place = place},
                     "the product depends on the sign mode, but SPRSYS was never written");
    }
}

/* The operations */

/* Programs leave accumulating on and ignore the sum, so a flaw in it waits for a read. It spoils
 * its own byte and, through the carry, those above. */
static void accumulate(struct hazard_check *check, uint16_t place)
{
    struct hazard_memory *memory = &check->memory;
    struct origin sum = {.place = place, .level = memory->level};
#pragma GCC unroll 4
    for (enum letter letter = LETTER_M; letter <= LETTER_J; letter++) {
        struct origin *origin = &memory->origins.letters[letter];
        if (origin->flaw == FLAW_WIPED)
            hazard_use_flawed(check, letter, place, "used");
        if (origin->flaw != FLAW_NONE && sum.flaw == FLAW_NONE) {
            sum = *origin;
            sum.marks = MARK_SUM;
        }
        *origin = sum;
    }
}

static bool is_sound_zero(const struct origin *pair, uint16_t value)
{
    return value == 0 && pair[0].flaw == FLAW_NONE && pair[1].flaw == FLAW_NONE;
}

static void start_multiply(struct hazard_check *check, uint8_t a, uint16_t place)
{
    const struct ml_suzy_math *math = check->math;
    struct origins *origins = &check->memory.origins;
    uint16_t ab = (uint16_t)(a << 8 | letter_value(math, LETTER_B)), cd = math->cells[MATH_CD];

    /* Zero times anything is zero. */
    if (!is_sound_zero(&origins->letters[LETTER_B], ab) &&
        !is_sound_zero(&origins->letters[LETTER_D], cd) &&
        !use_operands(check, LETTER_D, LETTER_A, place)) {
        if (origins->modes.flaw != FLAW_NONE)
            see_flawed_modes(check, ab, cd, place);
        else if (math->modes & ML_SPRSYS_SIGNED)
            see_signs(check, ab, cd, place);
    }
    mark_used(origins->letters, LETTER_D, LETTER_A);
    give_result(&check->memory, LETTER_H);
    if (math->modes & ML_SPRSYS_ACCUMULATE)
        accumulate(check, place);
}

static void start_divide(struct hazard_check *check, uint16_t place)
{
    struct origin *letters = check->memory.origins.letters;
    use_operands(check, LETTER_P, LETTER_E, place);
    mark_used(letters, LETTER_P, LETTER_E);
    give_result(&check->memory, LETTER_D);
    give_result(&check->memory, LETTER_M);
    letters[LETTER_M].flaw = letters[LETTER_L].flaw = FLAW_REMAINDER;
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
