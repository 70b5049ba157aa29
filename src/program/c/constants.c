/* The value that cc65 gives a constant expression. */
#include "program/c/tokens.h"

#include "program/expression/expression.h"
#include <string.h>

static struct term *refuse_name(struct parser *parser, const char *name, size_t at)
{
    return parser_refuse(parser, at, "'%s' is no constant", name);
}

static bool take_type(struct parser *parser, struct term *cast)
{
    struct lexer ahead = parser->lexer;
    char name[LEXER_NAME_SIZE];
    const struct c_type *type = lexer_take_name(&ahead, name) ? c_standard_type(name) : NULL;
    if (!type)
        return false;
    parser->lexer = ahead;
    cast->bytes = type->size;
    cast->is_signed = type->is_signed;
    return true;
}

/* An int, an unsigned, a long or an unsigned long, in the order of C's conversions. */
enum rank { RANK_INT, RANK_UNSIGNED, RANK_LONG, RANK_UNSIGNED_LONG };

struct ranked {
    int64_t value;
    enum rank rank;
};

static struct ranked as_rank(int64_t value, enum rank rank)
{
    bool is_signed = rank == RANK_INT || rank == RANK_LONG;
    return (struct ranked){c_cut(c_integer(rank < RANK_LONG ? 2 : 4, is_signed), value), rank};
}

/* A number has the first type that its spelling allows and that holds it. */
static struct ranked rank_number(const struct term *term, const char *text)
{
    const char *spelling = text + term->at;
    bool is_character = *spelling == '\'';
    bool says_unsigned = !is_character && strcspn(spelling, "uU") < term->length;
    bool says_long = !is_character && strcspn(spelling, "lL") < term->length;
    enum rank rank = says_long ? RANK_LONG : RANK_INT;
    for (; rank < RANK_UNSIGNED_LONG; rank++) {
        bool is_allowed =
            rank == RANK_UNSIGNED ? says_unsigned || *spelling == '0' : !says_unsigned;
        if (is_allowed && as_rank(term->number, rank).value == term->number)
            break;
    }
    return as_rank(term->number, rank);
}

static struct ranked in_c_types(const struct term *term, const char *text,
                                struct expression_fault *fault)
{
    if (term->kind == TERM_NUMBER)
        return rank_number(term, text);
    struct ranked left = in_c_types(term->operands[0], text, fault);
    if (term->kind == TERM_CHOICE)
        return in_c_types(term->operands[left.value ? 1 : 2], text, fault);
    if (term->kind == TERM_BOTH || term->kind == TERM_EITHER) {
        bool goes_on = (left.value != 0) == (term->kind == TERM_BOTH);
        return as_rank((goes_on ? in_c_types(term->operands[1], text, fault) : left).value != 0,
                       RANK_INT);
    }
    struct ranked right = term->operands[1] ? in_c_types(term->operands[1], text, fault) : left;
    bool is_shift = term->kind == TERM_SHIFT_LEFT || term->kind == TERM_SHIFT_RIGHT;
    enum rank rank = is_shift || left.rank > right.rank ? left.rank : right.rank;
    int64_t value =
        term_apply(term, as_rank(left.value, rank).value, as_rank(right.value, rank).value, fault);
    if (term->kind == TERM_CAST)
        rank = term->bytes == 1 ? RANK_INT
                                : (term->bytes == 2 ? RANK_INT : RANK_LONG) + !term->is_signed;
    bool is_truth =
        term->kind == TERM_NOT || (term->kind >= TERM_LESS && term->kind <= TERM_UNEQUAL);
    return as_rank(value, is_truth ? RANK_INT : rank);
}

bool c_constant(const char *text, bool has_c_types, int64_t *value)
{
    struct parser parser = {.lexer = {text, .notation = NOTATION_C_SOURCE},
                            .names = &(struct names){refuse_name, .type = take_type}};
    struct expression *expression = expression_parse(&parser);
    struct expression_fault fault = {0};
    if (!expression)
        return false;
    *value = has_c_types ? in_c_types(expression->root, text, &fault).value
                         : term_integer(expression->root, &(struct evaluation){.fault = &fault});
    expression_free(expression);
    return !fault.reason;
}
