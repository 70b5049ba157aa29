/* The access is tried on a copy of the block, and the two are compared. So the words follow the
 * block's rules without repeating them. */
#include "tools/trace/narration.h"

#include "core/lynx/inspect.h"
#include "core/suzy/math_inspect.h"
#include "support/text/phrase.h"

struct effect_trial {
    const struct ml_suzy_math *before;
    struct ml_suzy_math after;
    uint64_t now;
    uint8_t offset;
    struct phrase phrase;
};

static const char *mode_name(uint8_t modes)
{
    if (modes & ML_SPRSYS_ACCUMULATE)
        return modes & ML_SPRSYS_SIGNED ? "signed, accumulating" : "unsigned, accumulating";
    return modes & ML_SPRSYS_SIGNED ? "signed" : "unsigned";
}

static const char *route(const struct effect_trial *trial)
{
    return trial->offset < MATH_MIRROR ? " by its sprite address" : "";
}

static void tell_read(const struct effect_trial *trial, char letter)
{
    unsigned early = math_ticks_left(trial->before, trial->now);
    if (early && math_writes_cell(&trial->before->operation, trial->offset % MATH_MIRROR / 2))
        phrase_add(&trial->phrase, "read %c%s, %u ticks early", letter, route(trial), early);
    else
        phrase_add(&trial->phrase, "read %c%s", letter, route(trial));
}

static void tell_sign(const struct effect_trial *trial, const char *name, enum math_cell cell,
                      bool negative)
{
    uint16_t magnitude = trial->after.cells[cell];
    if (!negative)
        phrase_add(&trial->phrase, "%s latched as positive", name);
    else
        phrase_add(&trial->phrase, "%s latched as negative, and now holds $%04X", name, magnitude);
}

static void tell_start(const struct effect_trial *trial)
{
    const struct math_record record = math_record(&trial->after);
    char text[MATH_TEXT_SIZE];
    if (record.started != trial->now) {
        phrase_add(&trial->phrase, "ignored during the multiply (qbert=ignored)");
        return;
    }
    phrase_add(&trial->phrase, "started %s, %u ticks", math_format_record(&record, text),
               record.ticks);
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++)
        if (record.quirks >> quirk & 1)
            phrase_add(&trial->phrase, "%s", math_quirk_text(quirk)->meaning);
}

static void tell_write(const struct effect_trial *trial, uint16_t address, char letter)
{
    const struct ml_suzy_math *after = &trial->after;
    bool is_signed = after->modes & ML_SPRSYS_SIGNED;

    phrase_add(&trial->phrase, "wrote %c%s", letter, route(trial));
    if (address % 2 == 0)
        phrase_add(&trial->phrase, "%c cleared", math_letter((trial->offset | MATH_MIRROR) + 1));
    if (is_signed && address == ML_MATHD && after->cd_negative)
        phrase_add(&trial->phrase, "CD's sign latch stays negative");
    if (is_signed && address == ML_MATHC)
        tell_sign(trial, "CD", MATH_CD, after->cd_negative);
    if (is_signed && address == ML_MATHA)
        tell_sign(trial, "AB", MATH_AB, after->ab_negative);
    if (address == ML_MATHA || address == ML_MATHE)
        tell_start(trial);
}

static void tell_status(const struct effect_trial *trial)
{
    unsigned left = math_ticks_left(trial->before, trial->now);
    if (left)
        phrase_add(&trial->phrase, "read SPRSYS; busy for %u more ticks", left);
    else
        phrase_add(&trial->phrase, "read SPRSYS; not busy");
}

bool math_effect(const ml_lynx *lynx, const struct bus_access *access, char text[MATH_EFFECT_SIZE])
{
    const struct ml_suzy_math *math = &inspect_machine(lynx)->suzy.math;
    struct effect_trial trial = {
        math, *math, access->tick, (uint8_t)access->address, {text, MATH_EFFECT_SIZE, "; "}};
    bool write = access->kind == CPU_CYCLE_WRITE;
    char letter = math_letter(trial.offset | MATH_MIRROR);

    text[0] = '\0';
    if (write)
        ml_suzy_math_write(&trial.after, access->address, access->value, access->tick);
    else
        ml_suzy_math_read(&trial.after, access->address, access->tick);

    if (access->address == ML_SPRSYS && write)
        phrase_add(&trial.phrase, "wrote SPRSYS; multiplies are %s", mode_name(trial.after.modes));
    else if (access->address == ML_SPRSYS)
        tell_status(&trial);
    else if (letter && write)
        tell_write(&trial, access->address, letter);
    else if (letter)
        tell_read(&trial, letter);

    if (math->flags & ~trial.after.flags & ML_SPRSYS_MATHBIT)
        phrase_add(&trial.phrase,
                   trial.offset < MATH_MIRROR ? "overflow bit lost" : "overflow bit cleared");
    return text[0] != '\0';
}
