/* What each operator does, in integers and in real numbers. Sweeps come here for every call. */
#include "program/expression/expression.h"

#include <math.h>

/* Far past any result, and small enough for sums of squared errors to stay exact. */
static const double LARGEST_REAL = 1e30;
static const double LARGEST_WHOLE = 9e18;

static int fail(const struct evaluation *evaluation, const struct term *term, const char *reason)
{
    if (!evaluation->fault->reason)
        *evaluation->fault = (struct expression_fault){reason, term->at};
    return 0;
}

/* Signs */

enum sign { MAY_BE_NEGATIVE, NEVER_NEGATIVE, IS_U64 };

static enum sign joined_sign(enum sign one, enum sign other)
{
    return one == IS_U64 || other == IS_U64 ? IS_U64 : one < other ? one : other;
}

static enum sign settle_sign(struct term *term)
{
    if (!term || term->kind == TERM_NUMBER) /* one that was typed has a length, and no minus */
        return term && term->number < 0 && !term->length ? MAY_BE_NEGATIVE : NEVER_NEGATIVE;
    enum term_kind kind = term->kind;
    enum sign first = settle_sign(term->operands[0]), second = settle_sign(term->operands[1]);
    enum sign sign =
        joined_sign(kind == TERM_CHOICE ? settle_sign(term->operands[2]) : first, second);
    if (kind < TERM_CHOICE || kind == TERM_CAST)
        sign = term->is_signed ? MAY_BE_NEGATIVE : term->bytes == 8 ? IS_U64 : NEVER_NEGATIVE;
    else if (kind == TERM_SHIFT_LEFT || kind == TERM_SHIFT_RIGHT)
        sign = first;
    term->is_unsigned = sign != MAY_BE_NEGATIVE;
    if (term_is_test(term) || kind == TERM_LOW_BYTE || kind == TERM_HIGH_BYTE || kind == TERM_ABS)
        return NEVER_NEGATIVE;
    bool may_set_sign = kind == TERM_SUBTRACT || kind == TERM_NEGATE || kind == TERM_INVERT ||
                        kind == TERM_SHIFT_LEFT;
    return may_set_sign && sign == NEVER_NEGATIVE ? MAY_BE_NEGATIVE : sign;
}

void term_settle_signs(struct term *term)
{
    settle_sign(term);
}

/* Integers */

static int64_t integer_root(uint64_t square)
{
    uint64_t root = (uint64_t)fmin(sqrt((double)square), UINT32_MAX);
    while (root * root > square)
        root--;
    while (root < UINT32_MAX && (root + 1) * (root + 1) <= square)
        root++;
    return (int64_t)root;
}

static int64_t negated(int64_t value)
{
    return (int64_t)(0 - (uint64_t)value);
}

int64_t number_narrow(int64_t number, unsigned bits, bool is_signed)
{
    if (bits == 0 || bits >= 64)
        return number;
    int64_t sign = INT64_C(1) << (bits - 1),
            low = (int64_t)((uint64_t)number & (2 * (uint64_t)sign - 1));
    return is_signed ? (low ^ sign) - sign : low;
}

static NOINLINE int64_t integer_of_one(const struct evaluation *evaluation, const struct term *term,
                                       int64_t value)
{
    switch (term->kind) {
    case TERM_NEGATE:
        return negated(value);
    case TERM_NOT:
        return !value;
    case TERM_INVERT:
        return ~value;
    case TERM_CAST:
        return term->is_bool ? value != 0 : number_narrow(value, 8 * term->bytes, term->is_signed);
    case TERM_LOW_BYTE:
        return value & 0xFF;
    case TERM_HIGH_BYTE:
        return value >> 8 & 0xFF;
    case TERM_ABS:
        return value < 0 ? negated(value) : value;
    default:
        return value < 0 && !term->is_unsigned
                   ? fail(evaluation, term, "takes the root of a negative number")
                   : integer_root((uint64_t)value);
    }
}

ALWAYS_INLINE int64_t integer_of_two(const struct evaluation *evaluation, const struct term *term,
                                     int64_t left, int64_t right)
{
    switch (term->kind) {
    case TERM_ADD:
        return (int64_t)((uint64_t)left + (uint64_t)right);
    case TERM_SUBTRACT:
        return (int64_t)((uint64_t)left - (uint64_t)right);
    case TERM_MULTIPLY:
        return (int64_t)((uint64_t)left * (uint64_t)right);
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        if (right == 0)
            return fail(evaluation, term, "divides by zero");
        if (right == -1) /* the host would trap on the lowest number */
            return term->kind == TERM_DIVIDE ? negated(left) : 0;
        return term->kind == TERM_DIVIDE ? left / right : left % right;
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
        if (right < 0)
            return fail(evaluation, term, "shifts by a negative count");
        if (term->kind == TERM_SHIFT_RIGHT)
            return left >> (right < 63 ? right : 63);
        return right < 64 ? (int64_t)((uint64_t)left << right) : 0;
    case TERM_AND:
        return left & right;
    case TERM_OR:
        return left | right;
    case TERM_XOR:
        return left ^ right;
    case TERM_LESS:
        return left < right;
    case TERM_GREATER:
        return left > right;
    case TERM_AT_MOST:
        return left <= right;
    case TERM_AT_LEAST:
        return left >= right;
    case TERM_EQUAL:
        return left == right;
    case TERM_UNEQUAL:
        return left != right;
    case TERM_MIN:
        return left < right ? left : right;
    default:
        return left > right ? left : right;
    }
}

static int64_t integer_operation(const struct evaluation *evaluation, const struct term *term);

/* Half of all terms are leaves, which this takes without a call. */
ALWAYS_INLINE int64_t integer_value(const struct evaluation *evaluation, const struct term *term)
{
    if (term->kind == TERM_INPUT)
        return evaluation->inputs[term->number];
    return term->kind == TERM_NUMBER ? term->number : integer_operation(evaluation, term);
}

static int64_t integer_operation(const struct evaluation *evaluation, const struct term *term)
{
    if (LIKELY(term->kind >= TERM_ADD)) {
        int64_t left = integer_value(evaluation, term->operands[0]);
        int64_t right = integer_value(evaluation, term->operands[1]);
        if (UNLIKELY(term->is_unsigned && (left | right) < 0))
            return term_apply_unsigned(term, (uint64_t)left, (uint64_t)right, evaluation->fault);
        return integer_of_two(evaluation, term, left, right);
    }
    if (term->kind < TERM_CHOICE)
        return evaluation->read(evaluation, term);
    int64_t first = integer_value(evaluation, term->operands[0]);
    if (term->kind == TERM_CHOICE)
        return integer_value(evaluation, term->operands[first ? 1 : 2]);
    if (term->kind == TERM_BOTH)
        return first && integer_value(evaluation, term->operands[1]);
    if (term->kind == TERM_EITHER)
        return first || integer_value(evaluation, term->operands[1]);
    return integer_of_one(evaluation, term, first);
}

int64_t term_integer(const struct term *term, const struct evaluation *evaluation)
{
    return integer_value(evaluation, term);
}

int64_t term_apply(const struct term *term, int64_t left, int64_t right,
                   struct expression_fault *fault)
{
    struct evaluation evaluation = {.fault = fault};
    return term->kind >= TERM_ADD ? integer_of_two(&evaluation, term, left, right)
                                  : integer_of_one(&evaluation, term, left);
}

int64_t term_apply_unsigned(const struct term *term, uint64_t left, uint64_t right,
                            struct expression_fault *fault)
{
    if (term_is_test(term))
        return term_apply(term, left > right, left < right, fault);
    if (term->kind == TERM_MIN || term->kind == TERM_MAX)
        return (int64_t)((left < right) == (term->kind == TERM_MIN) ? left : right);
    if ((term->kind == TERM_DIVIDE || term->kind == TERM_REMAINDER) && right != 0)
        return (int64_t)(term->kind == TERM_DIVIDE ? left / right : left % right);
    if (term->kind == TERM_SHIFT_RIGHT && right <= INT64_MAX)
        return right < 64 ? (int64_t)(left >> right) : 0;
    return term_apply(term, (int64_t)left, (int64_t)right, fault);
}

/* Real numbers */

static int64_t whole(const struct evaluation *evaluation, const struct term *term, double value)
{
    if (fabs(value) < LARGEST_WHOLE && value == trunc(value))
        return (int64_t)value;
    return fail(evaluation, term, "needs a whole number here");
}

static double real_value(const struct evaluation *evaluation, const struct term *term);

/* Or of a choice, given its first operand. */
static double real_of_one(const struct evaluation *evaluation, const struct term *term,
                          double value)
{
    switch (term->kind) {
    case TERM_CHOICE:
        return real_value(evaluation, term->operands[value != 0 ? 1 : 2]);
    case TERM_BOTH:
        return value != 0 && real_value(evaluation, term->operands[1]) != 0;
    case TERM_EITHER:
        return value != 0 || real_value(evaluation, term->operands[1]) != 0;
    case TERM_NEGATE:
        return -value;
    case TERM_NOT:
        return value == 0;
    case TERM_ABS:
        return fabs(value);
    case TERM_REAL_FUNCTION:
        return term->of_one(value);
    case TERM_CAST:
        value = trunc(value);
        break;
    default:
        break;
    }
    return (double)integer_of_one(evaluation, term, whole(evaluation, term, value));
}

static double real_of_two(const struct evaluation *evaluation, const struct term *term, double left,
                          double right)
{
    switch (term->kind) {
    case TERM_ADD:
        return left + right;
    case TERM_SUBTRACT:
        return left - right;
    case TERM_MULTIPLY:
        return left * right;
    case TERM_DIVIDE:
        return right == 0 ? fail(evaluation, term, "divides by zero") : left / right;
    case TERM_REMAINDER:
        return right == 0 ? fail(evaluation, term, "divides by zero") : fmod(left, right);
    case TERM_LESS:
    case TERM_GREATER:
    case TERM_AT_MOST:
    case TERM_AT_LEAST:
    case TERM_EQUAL:
    case TERM_UNEQUAL:
        return (double)integer_of_two(evaluation, term, left > right, left < right);
    case TERM_MIN:
        return fmin(left, right);
    case TERM_MAX:
        return fmax(left, right);
    case TERM_REAL_FUNCTION_OF_TWO:
        /* Adding 0 makes -0 into 0, which atan2 would tell apart. */
        return term->of_two(left + 0.0, right + 0.0);
    default:
        return (double)integer_of_two(evaluation, term, whole(evaluation, term, left),
                                      whole(evaluation, term, right));
    }
}

static double real_value(const struct evaluation *evaluation, const struct term *term)
{
    if (term->kind == TERM_NUMBER)
        return term->real;
    if (term->kind == TERM_INPUT)
        return number_real(evaluation->inputs[term->number], term->is_unsigned);
    double value;
    if (LIKELY(term->kind >= TERM_ADD)) {
        double left = real_value(evaluation, term->operands[0]);
        value = real_of_two(evaluation, term, left, real_value(evaluation, term->operands[1]));
    } else if (term->kind < TERM_CHOICE) {
        value = number_real(evaluation->read(evaluation, term), term->is_unsigned);
    } else {
        value = real_of_one(evaluation, term, real_value(evaluation, term->operands[0]));
    }
    return fabs(value) < HUGE_VAL ? value : fail(evaluation, term, "has no finite value");
}

double term_real(const struct term *term, const struct evaluation *evaluation)
{
    double value = real_value(evaluation, term);
    return fabs(value) <= LARGEST_REAL ? value : fail(evaluation, term, "is above 1e30");
}
