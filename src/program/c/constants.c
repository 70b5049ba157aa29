/* C's constant expressions, for #if, the lengths of arrays and the values of enumerations. */
#include "program/c/tokens.h"

#include "program/c/operators.h"
#include <string.h>

static bool take(struct c_constant_reader *reader, const char *sign)
{
    bool is_next = c_token_is(*reader->at, sign);
    *reader->at += is_next;
    return is_next;
}

static bool read_unary(struct c_constant_reader *reader, int64_t *value)
{
    const struct c_token *token = *reader->at;
    if (token->kind == TOKEN_NUMBER) {
        *value = (*reader->at)++->number;
        return true;
    }
    bool was_read = reader->operand(reader, value);
    if (was_read || *reader->at != token)
        return was_read;
    if (take(reader, "("))
        return c_read_constant(reader, value) && take(reader, ")");
    if (!(take(reader, "+") || take(reader, "-") || take(reader, "~") || take(reader, "!")) ||
        !c_read_operand(reader, value))
        return false;
    char sign = token->word->text[0];
    if (sign != '+')
        *value = sign == '-'   ? operator_apply(OPERATOR_SUBTRACT, 0, *value)
                 : sign == '~' ? ~*value
                               : !*value;
    return true;
}

bool c_read_operand(struct c_constant_reader *reader, int64_t *value)
{
    bool was_read = ++*reader->depth < C_NESTING_LIMIT && read_unary(reader, value);
    --*reader->depth;
    return was_read;
}

static bool read_binary(struct c_constant_reader *reader, int lowest_precedence, int64_t *value)
{
    if (!c_read_operand(reader, value))
        return false;
    const struct operator_sign *sign;
    while ((*reader->at)->kind == TOKEN_SIGN && (sign = operator_at((*reader->at)->word->text)) &&
           sign->precedence >= lowest_precedence && take(reader, sign->text)) {
        int64_t right;
        if (!read_binary(reader, sign->precedence + 1, &right))
            return false;
        /* The compiler accepted this, so a division by zero is in a part that does not count. */
        *value = operator_divides(sign->meaning) && right == 0
                     ? 0
                     : operator_apply(sign->meaning, *value, right);
    }
    return true;
}

bool c_read_constant(struct c_constant_reader *reader, int64_t *value)
{
    if (!read_binary(reader, 0, value))
        return false;
    if (!take(reader, "?"))
        return true;
    int64_t if_true = 0, if_false = 0;
    bool was_read = ++*reader->depth < C_NESTING_LIMIT && c_read_constant(reader, &if_true) &&
                    take(reader, ":") && c_read_constant(reader, &if_false);
    --*reader->depth;
    *value = *value ? if_true : if_false;
    return was_read;
}
