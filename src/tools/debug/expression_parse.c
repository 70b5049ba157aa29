/* The grammar of expressions, by precedence climbing. */
#include "tools/debug/expression_tree.h"

#include "core/base/error.h"
#include "program/c/frames.h"
#include "support/os/memory.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Prefixes and brackets. */
static const struct unary {
    const char *opening, *closing;
    enum operation operation;
    unsigned bytes;
} unaries[] = {
    {"[", "]", OP_MEMORY, 1},       {"{", "}", OP_MEMORY, 2},   {"long(", ")", OP_MEMORY, 4},
    {"signed(", ")", OP_SIGNED, 0}, {"*", NULL, OP_FOLLOW, 0},  {"-", NULL, OP_NEGATE, 0},
    {"!", NULL, OP_NOT, 0},         {"~", NULL, OP_INVERT, 0},  {"<", NULL, OP_LOW_BYTE, 1},
    {">", NULL, OP_HIGH_BYTE, 1},   {"&", NULL, OP_POINTER, 0},
};

static struct expression_term *parse_operand(struct parser *parser);

static bool comes_next(struct parser *parser, const char *sign)
{
    parser->at += strspn(parser->at, " \t");
    return strncmp(parser->at, sign, strlen(sign)) == 0;
}

bool parser_take(struct parser *parser, const char *sign)
{
    if (!comes_next(parser, sign))
        return false;
    parser->at += strlen(sign);
    return true;
}

struct expression_term *parser_refuse(struct parser *parser, const char *wanted)
{
    if (*parser->at == '\0')
        error_set(parser->error, "expected %s at the end of the expression", wanted);
    else if (*parser->at == '=')
        error_set(parser->error, "'=' is not an operator; compare with ==, or assign with 'set'");
    else
        error_set(parser->error, "expected %s before '%.40s'", wanted, parser->at);
    return NULL;
}

struct expression_term *parser_new_term(struct parser *parser, struct expression_term contents)
{
    if (++parser->terms > EXPRESSION_TERM_LIMIT) {
        error_set(parser->error, "the expression has more than the limit of %d terms",
                  EXPRESSION_TERM_LIMIT);
        return NULL;
    }
    struct expression_term *term = pool_allocate(&parser->expression->pool, sizeof *term);
    *term = contents;
    if (term->operation == OP_MEMORY || term->operation == OP_FOLLOW ||
        term->operation == OP_INDEX || term->operation == OP_MEMBER)
        parser->expression->uses |= USES_STATE;
    return term;
}

static struct expression_term *apply(struct parser *parser, struct expression_term *operand,
                                     struct expression_term contents)
{
    contents.left = operand;
    return operand ? parser_new_term(parser, contents) : NULL;
}

static struct expression_term *parse_bracketed(struct parser *parser, const char *closing)
{
    struct expression_term *inner = parse_expression(parser);
    if (!inner || parser_take(parser, closing))
        return inner;
    return parser_refuse(parser, (char[]){'\'', *closing, '\'', '\0'});
}

/* Whether it may have a type. After any other term, "->" is a minus sign and a high byte. */
static bool is_of_c(const struct expression_term *term)
{
    switch (term->operation) {
    case OP_C_VARIABLE:
    case OP_MEMBER:
    case OP_INDEX:
    case OP_CAST:
    case OP_CALL:
        return true;
    case OP_FOLLOW:
    case OP_POINTER:
    case OP_PLACE:
        return is_of_c(term->left);
    case OP_BINARY:
        return (term->binary == OPERATOR_ADD || term->binary == OPERATOR_SUBTRACT) &&
               (is_of_c(term->left) || is_of_c(term->right));
    default:
        return false;
    }
}

static struct expression_term *parse_member(struct parser *parser, struct expression_term *whole)
{
    comes_next(parser, "");
    size_t length = 0;
    while (isalnum((unsigned char)parser->at[length]) || parser->at[length] == '_')
        length++;
    if (length == 0)
        return parser_refuse(parser, "a member's name");
    const char *name = pool_text(&parser->expression->pool, "%.*s", (int)length, parser->at);
    parser->at += length;
    return apply(parser, whole, (struct expression_term){OP_MEMBER, .name = name});
}

/* No released script has an index, so it is C in either language. */
static struct expression_term *parse_index(struct parser *parser, struct expression_term *array)
{
    enum language language = parser->language;
    parser->language = LANGUAGE_C;
    struct expression_term *index = parse_bracketed(parser, "]");
    parser->language = language;
    return index ? apply(parser, array, (struct expression_term){OP_INDEX, .right = index}) : NULL;
}

/* Brackets may have been read as an address, before it was known what would follow. */
static struct expression_term *as_typed(struct expression_term *term)
{
    return term && term->operation == OP_PLACE ? term->left : term;
}

static struct expression_term *parse_suffixes(struct parser *parser, struct expression_term *term)
{
    while (term && is_of_c(term)) {
        if (parser_take(parser, "["))
            term = parse_index(parser, as_typed(term));
        else if (parser_take(parser, "->") ||
                 (!comes_next(parser, "..") && parser_take(parser, ".")))
            term = parse_member(parser, as_typed(term));
        else
            break;
    }
    return term;
}

static struct expression_term *parse_size(struct parser *parser)
{
    const char *start = parser->at;
    enum language language = parser->language;
    unsigned uses = parser->expression->uses;
    const struct c_type *type = parser_take(parser, "(") ? parse_type(parser) : NULL;
    parser->position = IN_VALUE;
    if (type)
        return parser_new_term(parser, (struct expression_term){OP_SIZE, .type = type});
    parser->at = start;
    parser->language = LANGUAGE_C;
    struct expression_term *operand = parse_operand(parser);
    parser->language = language;
    parser->expression->uses = uses;
    return apply(parser, operand, (struct expression_term){.operation = OP_SIZE});
}

static struct expression_term *parse_prefixed(struct parser *parser, const struct unary *unary)
{
    if (unary->operation == OP_MEMORY || unary->operation == OP_POINTER)
        parser->position = IN_ADDRESS;
    else if (unary->operation == OP_FOLLOW)
        parser->position = IN_POINTER;
    struct expression_term *operand =
        unary->closing ? parse_bracketed(parser, unary->closing) : parse_operand(parser);
    if (unary->operation != OP_POINTER)
        return apply(parser, operand,
                     (struct expression_term){unary->operation, .bytes = unary->bytes});
    /* A label, a hardware register or a math group has become its address already. */
    return operand && operand->operation == OP_PLACE
               ? apply(parser, operand->left, (struct expression_term){.operation = OP_POINTER})
               : operand;
}

static struct expression_term *parse_unary(struct parser *parser)
{
    for (const struct unary *unary = unaries; unary < unaries + COUNT_OF(unaries); unary++)
        if (parser_take(parser, unary->opening))
            return parse_prefixed(parser, unary);
    if (parser_take(parser, "sizeof ") ||
        (comes_next(parser, "sizeof(") && parser_take(parser, "sizeof")))
        return parse_size(parser);
    if (!parser_take(parser, "(")) {
        parser_take(parser, "#");
        return parse_suffixes(parser, parse_word(parser));
    }
    const struct c_type *type = parse_type(parser);
    if (!type)
        return parse_suffixes(parser, parse_bracketed(parser, ")"));
    if (parser->position == IN_ADDRESS)
        parser->position = IN_POINTER;
    if (c_is(type, C_ARRAY) || c_is(type, C_STRUCT))
        parser->expression->uses |= USES_STATE;
    return apply(parser, parse_operand(parser), (struct expression_term){OP_CAST, .type = type});
}

static struct expression_term *parse_operand(struct parser *parser)
{
    if (parser->depth > EXPRESSION_DEPTH_LIMIT) {
        error_set(parser->error, "the expression is nested deeper than the limit of %d",
                  EXPRESSION_DEPTH_LIMIT);
        return NULL;
    }
    bool is_address = parser->position == IN_ADDRESS;
    parser->depth++;
    struct expression_term *term = parse_unary(parser);
    parser->depth--;
    if (term && is_address && is_of_c(term) && term->operation != OP_PLACE)
        return apply(parser, term, (struct expression_term){.operation = OP_PLACE});
    return term;
}

static struct expression_term *parse_binary(struct parser *parser, int lowest_precedence)
{
    struct expression_term *left = parse_operand(parser);
    const struct operator_sign *sign;
    while (left && comes_next(parser, "") && (sign = operator_at(parser->at)) &&
           sign->precedence >= lowest_precedence) {
        parser_take(parser, sign->text);
        struct expression_term *right = parse_binary(parser, sign->precedence + 1);
        left = right ? apply(parser, left,
                             (struct expression_term){OP_BINARY, .binary = sign->meaning,
                                                      .right = right})
                     : NULL;
    }
    return left;
}

struct expression_term *parse_expression(struct parser *parser)
{
    return parse_binary(parser, 0);
}

struct expression *expression_compile(const char *text, enum reading reading,
                                      const struct scope *scope, const struct code_place *place,
                                      ml_error *error)
{
    struct expression *expression = allocate(1, sizeof *expression);
    struct code_place from = place ? *place : c_frame_place(scope);
    struct parser parser = {
        .at = pool_text(&expression->pool, "%s", text),
        .scope = scope,
        .expression = expression,
        .place = &from,
        .viewpoint = c_viewpoint_at(scope->program, from),
        .language = scope->language,
        .position = reading == AS_ADDRESS ? IN_ADDRESS : IN_VALUE,
        .error = error,
    };
    expression->root = parse_expression(&parser);
    if (expression->root && *parser.at != '\0')
        expression->root = parser_refuse(&parser, "an operator");
    if (expression->root && expression_check(expression, scope, error))
        return expression;
    expression_free(expression);
    return NULL;
}

void expression_free(struct expression *expression)
{
    if (expression)
        pool_free(&expression->pool);
    free(expression);
}

unsigned expression_uses(const struct expression *expression)
{
    return expression->uses;
}
