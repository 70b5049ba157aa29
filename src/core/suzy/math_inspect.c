#include "core/suzy/math_inspect.h"

#include <inttypes.h>
#include <stdio.h>

const struct math_quirk_text *math_quirk_text(enum math_quirk quirk)
{
    static const struct math_quirk_text texts[QUIRK_COUNT] = {
        [QUIRK_8000_POSITIVE] = {"8000-positive", "$8000 counts as +32768, not -32768", "measured",
                                 "lynx-tests, math 4; Epyx 12.1.4"},
        [QUIRK_ZERO_NEGATIVE] = {"zero-negative", "0 sets its sign latch to negative", "specified",
                                 "Epyx 12.1.4"},
        [QUIRK_STALE_SIGN] = {"stale-sign", "CD has the sign of an earlier operand", "measured",
                              "lynx-tests, math 3; Epyx 12.1.1"},
        [QUIRK_OVERFLOW] = {"overflow", "the accumulator carried out of 32 bits", "measured",
                            "lynx-tests, math 2"},
        [QUIRK_DIVIDE_BY_ZERO] = {"divide-by-zero", "a zero divisor gives $FFFFFFFF", "measured",
                                  "lynx-tests, math 7; Epyx 12.1"},
        [QUIRK_REMAINDER] = {"remainder", "a console's remainder is faulty in unpublished ways",
                             "unknown", "Epyx 12.1.4"},
        [QUIRK_QBERT_ROOT] = {"qbert-root", "E was written during a multiply", "unknown",
                              "Epyx 12.4"},
    };
    return &texts[quirk];
}

const char *math_kind_name(enum math_kind kind)
{
    if (kind == MATH_DIV)
        return "div";
    if (kind & ML_SPRSYS_ACCUMULATE)
        return kind & ML_SPRSYS_SIGNED ? "smac" : "mac";
    return kind & ML_SPRSYS_SIGNED ? "smul" : "mul";
}

char math_letter(uint8_t offset)
{
    return (char)(offset < MATH_END ? math_registers[offset].letter : 0);
}

const char *math_assumed_value(const struct ml_suzy_math *math, enum math_assumption assumption)
{
    return ml_suzy_math_assumption(assumption)->values[math->assumed[assumption]];
}

static unsigned quirks_of_operand(uint32_t magnitude, bool negative, bool stale)
{
    if (stale) {
        bool looks_negative = magnitude & 0x8000;
        return magnitude != 0 && (looks_negative || negative) ? 1 << QUIRK_STALE_SIGN : 0;
    }
    return magnitude == 0x8000 ? 1 << QUIRK_8000_POSITIVE
           : magnitude == 0    ? 1 << QUIRK_ZERO_NEGATIVE
                               : 0;
}

static unsigned quirks_of(const struct ml_suzy_math *math, uint8_t flags)
{
    const struct math_operation *operation = &math->operation;
    const struct math_operation_origin *origin = &math->tracking.operation;
    unsigned quirks = origin->qbert ? 1 << QUIRK_QBERT_ROOT : 0;
    if (flags & ML_SPRSYS_MATHBIT)
        quirks |= operation->kind == MATH_DIV ? 1 << QUIRK_DIVIDE_BY_ZERO : 1 << QUIRK_OVERFLOW;
    else if (operation->kind == MATH_DIV && flags & ML_SPRSYS_LAST_CARRY)
        quirks |= 1 << QUIRK_REMAINDER;
    if (operation->kind & ML_SPRSYS_SIGNED) {
        quirks |= quirks_of_operand(operation->left, operation->left_negative, false);
        quirks |=
            quirks_of_operand(operation->right, operation->right_negative, origin->cd_sign_stale);
    }
    return quirks;
}

static unsigned rests_on(const struct ml_suzy_math *math, uint8_t flags)
{
    const struct math_operation *operation = &math->operation;
    bool has_remainder = operation->kind == MATH_DIV && flags == ML_SPRSYS_LAST_CARRY;
    return math->tracking.rests_on[PART_CARRY] | (has_remainder ? 1U << ASSUME_REMAINDER : 0) |
           (math_has_one_mode(operation) ? 1U << ASSUME_MODE_TICKS : 0);
}

static int64_t with_sign(int64_t magnitude, bool negative)
{
    return negative ? -magnitude : magnitude;
}

struct math_record math_record(const struct ml_suzy_math *math)
{
    const struct math_operation *operation = &math->operation;
    struct math_outcome outcome = math_outcome(math);
    return (struct math_record){
        .kind = (enum math_kind)operation->kind,
        .started = operation->started,
        .ticks = (unsigned)(operation->done_at - operation->started),
        .left = with_sign(operation->left, operation->left_negative),
        .right = with_sign(operation->right, operation->right_negative),
        .result = outcome.result,
        .jklm_before = operation->old_jklm,
        .jklm = outcome.jklm,
        .flags = outcome.flags,
        .quirks = quirks_of(math, outcome.flags),
        .rests_on = rests_on(math, outcome.flags),
    };
}

static struct math_value look(const struct ml_suzy_math *math, uint16_t lowest, unsigned bytes,
                              uint64_t now)
{
    struct math_value seen = {0, 0};
    for (unsigned i = 0; i < bytes; i++) {
        uint16_t address = (uint16_t)(lowest + i);
        seen.value |= (uint32_t)ml_suzy_math_peek(math, address, now) << 8 * i;
        seen.rests_on |= ml_suzy_math_rests_on(math, address, 0xFF, now);
    }
    return seen;
}

struct math_snapshot math_snapshot(const struct ml_suzy_math *math, uint64_t now)
{
    return (struct math_snapshot){
        .abcd = look(math, ML_MATHD, 4, now),
        .efgh = look(math, ML_MATHH, 4, now),
        .jklm = look(math, ML_MATHM, 4, now),
        .np = look(math, ML_MATHP, 2, now),
        .status = look(math, ML_SPRSYS, 1, now),
        .signed_mode = math->modes & ML_SPRSYS_SIGNED,
        .accumulate_mode = math->modes & ML_SPRSYS_ACCUMULATE,
        .ab_negative = math->ab_negative,
        .cd_negative = math->cd_negative,
        .has_operation = math->operation.done_at != 0,
        .operation = math_record(math),
        .ticks_left = math_ticks_left(math, now),
        .progress = math_progress(&math->operation, now),
    };
}

int64_t math_in_mode(const struct math_record *record, uint32_t value)
{
    bool negative = record->kind & ML_SPRSYS_SIGNED && value >> 31;
    return negative ? value - (INT64_C(1) << 32) : value;
}

const char *math_format_record(const struct math_record *record, char text[MATH_TEXT_SIZE])
{
    bool divide = record->kind == MATH_DIV;
    int used = snprintf(text, MATH_TEXT_SIZE, "%s %" PRId64 " %c %" PRId64 " = %" PRId64,
                        math_kind_name(record->kind), record->left, divide ? '/' : 'x',
                        record->right, math_in_mode(record, record->result));
    if (divide || record->kind & ML_SPRSYS_ACCUMULATE)
        snprintf(text + used, (size_t)(MATH_TEXT_SIZE - used), "%s %" PRId64,
                 divide ? " rem" : ", sum", math_in_mode(record, record->jklm));
    return text;
}

const char *math_format_assumptions(const struct ml_suzy_math *math, unsigned set,
                                    char text[MATH_TEXT_SIZE])
{
    int used = 0;
    text[0] = '\0';
    for (unsigned i = 0; i < ASSUMPTION_COUNT; i++) {
        if (set >> i & 1)
            used += snprintf(text + used, (size_t)(MATH_TEXT_SIZE - used), "%s%s=%s",
                             used ? ", " : "", ml_suzy_math_assumption(i)->name,
                             math_assumed_value(math, (enum math_assumption)i));
    }
    return text;
}
