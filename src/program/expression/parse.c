/* The grammar of expressions, by precedence climbing. */
#include "program/expression/expression.h"

#include "support/os/memory.h"
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* C's, with the longer of two marks that begin alike first. */
static const struct infix {
    const char *mark;
    enum term_kind kind;
    unsigned precedence;
} infixes[] = {
    {"||", TERM_EITHER, 1},   {"&&", TERM_BOTH, 2},       {"|", TERM_OR, 3},
    {"^", TERM_XOR, 4},       {"&", TERM_AND, 5},         {"==", TERM_EQUAL, 6},
    {"!=", TERM_UNEQUAL, 6},  {"<<", TERM_SHIFT_LEFT, 8}, {">>", TERM_SHIFT_RIGHT, 8},
    {"<=", TERM_AT_MOST, 7},  {">=", TERM_AT_LEAST, 7},   {"<", TERM_LESS, 7},
    {">", TERM_GREATER, 7},   {"+", TERM_ADD, 9},         {"-", TERM_SUBTRACT, 9},
    {"*", TERM_MULTIPLY, 10}, {"/", TERM_DIVIDE, 10},     {"%", TERM_REMAINDER, 10},
};

static const struct prefix {
    const char *opening, *closing;
    enum term_kind kind;
    unsigned bytes;
} prefixes[] = {
    {"[", "]", TERM_MEMORY, 1},       {"{", "}", TERM_MEMORY, 2},   {"long(", ")", TERM_MEMORY, 4},
    {"signed(", ")", TERM_SIGNED, 0}, {"*", NULL, TERM_FOLLOW, 0},  {"-", NULL, TERM_NEGATE, 0},
    {"!", NULL, TERM_NOT, 0},         {"~", NULL, TERM_INVERT, 0},  {"<", NULL, TERM_LOW_BYTE, 1},
    {">", NULL, TERM_HIGH_BYTE, 1},   {"&", NULL, TERM_POINTER, 0},
};

static struct term *read_operand(struct parser *parser);

/* Making terms */

struct term *parser_refuse(struct parser *parser, size_t at, const char *format, ...)
{
    ml_error fault;
    va_list values;
    va_start(values, format);
    vsnprintf(fault.message, sizeof fault.message, format, values);
    va_end(values);
    lexer_fail(&parser->lexer, at, "%s", fault.message);
    return NULL;
}

struct term *parser_add(struct parser *parser, struct term term)
{
    if (++parser->terms > EXPRESSION_TERM_LIMIT)
        return parser_refuse(parser, term.at, "the expression has more than the limit of %d terms",
                             EXPRESSION_TERM_LIMIT);
    term.older = parser->expression->newest;
    return parser->expression->newest = memcpy(allocate(1, sizeof term), &term, sizeof term);
}

static struct term *admit(struct parser *parser, struct term *term)
{
    if (!term || term->kind >= TERM_CHOICE)
        return term;
    if (!parser->names->admit)
        return parser_refuse(parser, term->at,
                             "only arithmetic can stand here, and no memory, pointers or sizes");
    return parser->names->admit(parser, term) ? term : NULL;
}

/* Takes NULL for an operand that could not be read. */
static struct term *apply(struct parser *parser, struct term *first, struct term term)
{
    if (!first)
        return NULL;
    term.operands[0] = first;
    return admit(parser, parser_add(parser, term));
}

/* Operands */

static struct term *read_bracketed(struct parser *parser, const char *closing)
{
    struct term *inner = parser_read(parser);
    return inner && lexer_require(&parser->lexer, closing) ? inner : NULL;
}

static struct term *read_member(struct parser *parser, struct term *whole, size_t at)
{
    char name[LEXER_NAME_SIZE];
    if (!lexer_take_name(&parser->lexer, name)) {
        lexer_expected(&parser->lexer, "a member's name");
        return NULL;
    }
    struct term *member =
        parser_add(parser, (struct term){TERM_MEMBER, {whole}, .at = at, .is_typed = true});
    if (member)
        member->name = allocate_text("%s", name);
    return admit(parser, member);
}

static struct term *read_index(struct parser *parser, struct term *array, size_t at)
{
    bool only_c = parser->only_c;
    parser->only_c = true;
    struct term *index = read_bracketed(parser, "]");
    parser->only_c = only_c;
    return index ? apply(parser, array,
                         (struct term){TERM_INDEX, {NULL, index}, .at = at, .is_typed = true})
                 : NULL;
}

/* Brackets may have been read as an address, before it was known what would follow. */
static struct term *as_typed(struct term *term)
{
    return term && term->kind == TERM_PLACE ? term->operands[0] : term;
}

static struct term *read_suffixes(struct parser *parser, struct term *term)
{
    struct lexer *lexer = &parser->lexer;
    while (term && term->is_typed && !lexer_sees(lexer, "..")) {
        size_t at = lexer->at;
        if (lexer_take(lexer, "["))
            term = read_index(parser, as_typed(term), at);
        else if (lexer_take(lexer, "->") || lexer_take(lexer, "."))
            term = read_member(parser, as_typed(term), at);
        else
            break;
    }
    return term;
}

/* Takes a type in brackets, if one comes next. */
static bool take_type(struct parser *parser, struct term *term)
{
    struct lexer *lexer = &parser->lexer;
    size_t start = lexer->at;
    struct term typed = *term;
    if (parser->names->type && lexer_take(lexer, "(") && parser->names->type(parser, &typed) &&
        lexer_take(lexer, ")")) {
        *term = typed;
        return true;
    }
    lexer->at = start;
    return false;
}

static struct term *read_size(struct parser *parser, size_t at)
{
    struct term size = {TERM_SIZE, .at = at};
    bool only_c = parser->only_c;
    unsigned uses = parser->expression->uses;
    parser->position = IN_VALUE;
    if (take_type(parser, &size))
        return admit(parser, parser_add(parser, size));
    parser->only_c = true;
    struct term *operand = read_operand(parser);
    parser->only_c = only_c;
    parser->expression->uses = uses;
    return apply(parser, operand, size);
}

static struct term *read_prefixed(struct parser *parser, const struct prefix *prefix, size_t at)
{
    if (prefix->kind == TERM_MEMORY || prefix->kind == TERM_POINTER)
        parser->position = IN_ADDRESS;
    else if (prefix->kind == TERM_FOLLOW)
        parser->position = IN_POINTER;
    struct term *operand =
        prefix->closing ? read_bracketed(parser, prefix->closing) : read_operand(parser);
    struct term term = {prefix->kind, .at = at, .bytes = prefix->bytes};
    term.is_typed =
        (term.kind == TERM_FOLLOW || term.kind == TERM_POINTER) && operand && operand->is_typed;
    return apply(parser, term.kind == TERM_POINTER ? as_typed(operand) : operand, term);
}

static struct term *read_unary(struct parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    lexer_peek(lexer);
    struct term cast = {TERM_CAST, .at = lexer->at, .is_typed = true};
    for (const struct prefix *prefix = prefixes; prefix < prefixes + COUNT_OF(prefixes); prefix++)
        if (lexer_take(lexer, prefix->opening))
            return read_prefixed(parser, prefix, cast.at);
    if (lexer_take(lexer, "+") || lexer_take(lexer, "#"))
        return read_operand(parser);
    if (lexer_take_word(lexer, "sizeof"))
        return read_size(parser, cast.at);
    if (take_type(parser, &cast)) {
        if (parser->position == IN_ADDRESS)
            parser->position = IN_POINTER;
        return apply(parser, read_operand(parser), cast);
    }
    return read_suffixes(parser, lexer_take(lexer, "(") ? read_bracketed(parser, ")")
                                                        : parser_read_word(parser));
}

static struct term *nest(struct parser *parser, struct term *(*read)(struct parser *))
{
    if (parser->depth > EXPRESSION_DEPTH_LIMIT)
        return parser_refuse(parser, parser->lexer.at,
                             "the expression is nested deeper than the limit of %d",
                             EXPRESSION_DEPTH_LIMIT);
    parser->depth++;
    struct term *term = read(parser);
    parser->depth--;
    return term;
}

static struct term *read_operand(struct parser *parser)
{
    bool is_address = parser->position == IN_ADDRESS;
    struct term *term = nest(parser, read_unary);
    if (term && is_address && term->is_typed && term->kind != TERM_PLACE)
        return apply(parser, term, (struct term){TERM_PLACE, .at = term->at, .is_typed = true});
    return term;
}

/* Operators */

static const struct infix *next_infix(struct lexer *lexer)
{
    for (size_t i = 0; i < COUNT_OF(infixes); i++)
        if (lexer_sees(lexer, infixes[i].mark))
            return &infixes[i];
    return NULL;
}

static bool is_ordering(enum term_kind kind)
{
    return kind >= TERM_LESS && kind <= TERM_AT_LEAST;
}

/* The grammar would allow these, but whoever types them means something else. */
static const char *misuse(struct parser *parser, enum term_kind kind, bool follows_ordering)
{
    struct lexer *lexer = &parser->lexer;
    if (lexer->notation == NOTATION_C_SOURCE)
        return NULL;
    if (kind == TERM_XOR && parser->is_real)
        return "'^' is not a power; write pow(x, y)";
    if (lexer_sees(lexer, "->") &&
        (isalpha((unsigned char)lexer->text[lexer->at + 2]) || lexer->text[lexer->at + 2] == '_'))
        return "what stands before '->' is not known to be a pointer; to subtract a high byte, "
               "write '- >'";
    if (lexer_sees(lexer, ">>>") || lexer_sees(lexer, "<<<") || lexer_sees(lexer, "<>"))
        return "C has no such operator";
    return follows_ordering && is_ordering(kind) ? "comparisons do not chain; join them with &&"
                                                 : NULL;
}

static struct term *read_binary(struct parser *parser, unsigned least_precedence)
{
    struct lexer *lexer = &parser->lexer;
    struct term *left = read_operand(parser);
    bool is_ordered = false;
    for (const struct infix *next;
         left && (next = next_infix(lexer)) && next->precedence >= least_precedence;) {
        struct term term = {next->kind, .at = lexer->at};
        const char *fault = misuse(parser, next->kind, is_ordered);
        if (fault)
            return parser_refuse(parser, term.at, "%s", fault);
        is_ordered = is_ordering(next->kind);
        lexer_take(lexer, next->mark);
        if (!(term.operands[1] = read_binary(parser, next->precedence + 1)))
            return NULL;
        term.is_typed = (term.kind == TERM_ADD || term.kind == TERM_SUBTRACT) &&
                        (left->is_typed || term.operands[1]->is_typed);
        left = apply(parser, left, term);
    }
    return left;
}

struct term *parser_read(struct parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    bool is_address = parser->position == IN_ADDRESS;
    struct term *condition = read_binary(parser, 1);
    if (!condition || lexer_peek(lexer) != '?')
        return condition;
    struct term choice = {TERM_CHOICE, .at = lexer->at++};
    if (is_address) /* where a variable, as the condition, would stand for its place */
        return parser_refuse(parser, choice.at, "an address cannot start with a condition");
    choice.operands[1] = nest(parser, parser_read);
    if (!choice.operands[1] || !lexer_require(lexer, ":"))
        return NULL;
    if (!(choice.operands[2] = nest(parser, parser_read)))
        return NULL;
    choice.is_typed = choice.operands[1]->is_typed || choice.operands[2]->is_typed;
    return apply(parser, condition, choice);
}

struct term *parser_read_call(struct parser *parser, const char *name, struct term call)
{
    call.kind = TERM_CALL;
    struct term *term = parser_add(parser, call);
    if (!term)
        return NULL;
    term->name = allocate_text("%s", name);
    if (lexer_take(&parser->lexer, ")"))
        return term;
    struct term **next = &term->operands[0];
    for (unsigned count = 1;; count++) {
        parser->position = IN_VALUE;
        struct term *value = parser_read(parser);
        if (!value ||
            !(*next = parser_add(parser, (struct term){TERM_ARGUMENT, .operands = {value}})))
            return NULL;
        next = &(*next)->operands[1];
        if (count == MOST_CALL_ARGUMENTS || !lexer_take(&parser->lexer, ","))
            return lexer_require(&parser->lexer, ")") ? term : NULL;
    }
}

struct expression *expression_parse(struct parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    struct expression *expression = parser->expression = allocate(1, sizeof *expression);
    expression->root = parser_read(parser);
    if (expression->root && !lexer_peek(lexer))
        return expression;
    if (expression->root && lexer_peek(lexer) == '=')
        parser_refuse(parser, lexer->at, "'=' is not an operator; compare with ==");
    else if (expression->root)
        lexer_expected(lexer, "an operator");
    expression_free(expression);
    return NULL;
}

void expression_free(struct expression *expression)
{
    for (struct term *term = expression ? expression->newest : NULL, *older; term; term = older) {
        older = term->older;
        free(term->name);
        free(term);
    }
    free(expression);
}
