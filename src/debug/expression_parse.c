/* The grammar of expressions, by precedence climbing. A function that fails returns NULL, and has
 * freed the terms that it was given. */
#include "debug/expression_tree.h"

#include "base/error.h"
#include "os/memory.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct parser {
    const char *at;
    const struct symbols *symbols;
    enum reading reading; /* of the next number or name */
    unsigned depth, terms, uses;
    ml_error *error;
};

/* Longer signs come before their prefixes. */
static const struct binary {
    const char *sign;
    enum operation operation;
    int precedence;
} binaries[] = {
    {"||", OP_EITHER, 1},
    {"&&", OP_BOTH, 2},
    {"|", OP_OR, 3},
    {"^", OP_XOR, 4},
    {"&", OP_AND, 5},
    {"==", OP_EQUAL, 6},
    {"!=", OP_UNEQUAL, 6},
    {"<<", OP_SHIFT_LEFT, 8},
    {">>", OP_SHIFT_RIGHT, 8},
    {"<=", OP_LESS_OR_EQUAL, 7},
    {">=", OP_GREATER_OR_EQUAL, 7},
    {"<", OP_LESS, 7},
    {">", OP_GREATER, 7},
    {"+", OP_ADD, 9},
    {"-", OP_SUBTRACT, 9},
    {"*", OP_MULTIPLY, 10},
    {"/", OP_DIVIDE, 10},
    {"%", OP_REMAINDER, 10},
};

/* Prefixes and brackets. */
static const struct unary {
    const char *opening, *closing;
    enum operation operation;
    unsigned bytes;
} unaries[] = {
    {"[", "]", OP_MEMORY, 1},       {"{", "}", OP_MEMORY, 2},  {"long(", ")", OP_MEMORY, 4},
    {"signed(", ")", OP_SIGNED, 0}, {"*", NULL, OP_MEMORY, 1}, {"-", NULL, OP_NEGATE, 0},
    {"!", NULL, OP_NOT, 0},         {"~", NULL, OP_INVERT, 0}, {"<", NULL, OP_LOW_BYTE, 1},
    {">", NULL, OP_HIGH_BYTE, 1},
};

static struct term *parse_binary(struct parser *parser, int lowest_precedence);
static struct term *parse_operand(struct parser *parser);

static bool comes_next(struct parser *parser, const char *sign)
{
    parser->at += strspn(parser->at, " \t");
    return strncmp(parser->at, sign, strlen(sign)) == 0;
}

static bool take(struct parser *parser, const char *sign)
{
    if (!comes_next(parser, sign))
        return false;
    parser->at += strlen(sign);
    return true;
}

static struct term *refuse(struct parser *parser, const char *wanted)
{
    if (*parser->at == '\0')
        error_set(parser->error, "expected %s at the end of the expression", wanted);
    else if (*parser->at == '=')
        error_set(parser->error, "'=' is not an operator; compare with ==, or assign with 'set'");
    else
        error_set(parser->error, "expected %s before '%.40s'", wanted, parser->at);
    return NULL;
}

static struct term *new_term(struct parser *parser, struct term contents)
{
    struct term *term = allocate(1, sizeof *term);
    *term = contents;
    if (term->operation == OP_MEMORY)
        parser->uses |= USES_STATE;
    if (++parser->terms <= EXPRESSION_TERM_LIMIT)
        return term;
    error_set(parser->error, "the expression has more than the limit of %d terms",
              EXPRESSION_TERM_LIMIT);
    term_free(term);
    return NULL;
}

/* Takes in local labels (main@loop, .loop, main::loop), but not the ".." or ":" of a range. */
static size_t word_length(const char *text)
{
    size_t length = *text == '$' || *text == '%';
    for (;;) {
        unsigned char c = (unsigned char)text[length];
        if (c == ':' && text[length + 1] == ':')
            length += 2;
        else if (isalnum(c) || c > 0x7F || (c && strchr("_@?", c)) ||
                 (c == '.' && text[length + 1] != '.'))
            length++;
        else
            return length;
    }
}

static struct term *parse_word(struct parser *parser)
{
    struct term word = {.operation = OP_NUMBER};
    const char *text = parser->at;
    size_t length = word_length(text);
    if (text[0] == '\'' && text[1] && text[2] == '\'') {
        word.number = (unsigned char)text[1];
        length = 3;
    } else if (length == 0) {
        return refuse(parser, "a number or name");
    } else if (!term_from_word(&word, text, length, parser->reading, parser->symbols, &parser->uses,
                               parser->error)) {
        return NULL;
    }
    parser->at += length;
    parser->reading = AS_VALUE;
    if (word.operation != OP_MEMORY)
        return new_term(parser, word);
    struct term *address = new_term(parser, (struct term){OP_NUMBER, .number = word.number});
    return address ? new_term(parser, (struct term){OP_MEMORY, 1, .left = address}) : NULL;
}

static struct term *parse_bracketed(struct parser *parser, const char *closing)
{
    struct term *inner = parse_binary(parser, 0);
    if (!inner || take(parser, closing))
        return inner;
    term_free(inner);
    return refuse(parser, (char[]){'\'', *closing, '\'', '\0'});
}

static struct term *parse_unary(struct parser *parser)
{
    for (const struct unary *unary = unaries; unary < unaries + COUNT_OF(unaries); unary++) {
        if (!take(parser, unary->opening))
            continue;
        if (unary->operation == OP_MEMORY)
            parser->reading = AS_ADDRESS;
        struct term *operand =
            unary->closing ? parse_bracketed(parser, unary->closing) : parse_operand(parser);
        struct term term = {unary->operation, unary->bytes, .left = operand};
        return operand ? new_term(parser, term) : NULL;
    }
    if (take(parser, "("))
        return parse_bracketed(parser, ")");
    if (take(parser, "&"))
        parser->reading = AS_ADDRESS;
    else
        take(parser, "#");
    return parse_word(parser);
}

static struct term *parse_operand(struct parser *parser)
{
    if (parser->depth > EXPRESSION_DEPTH_LIMIT) {
        error_set(parser->error, "the expression is nested deeper than the limit of %d",
                  EXPRESSION_DEPTH_LIMIT);
        return NULL;
    }
    parser->depth++;
    struct term *term = parse_unary(parser);
    parser->depth--;
    return term;
}

static const struct binary *next_binary(struct parser *parser)
{
    for (size_t i = 0; i < COUNT_OF(binaries); i++)
        if (comes_next(parser, binaries[i].sign))
            return &binaries[i];
    return NULL;
}

static struct term *parse_binary(struct parser *parser, int lowest_precedence)
{
    struct term *left = parse_operand(parser);
    const struct binary *binary;
    while (left && (binary = next_binary(parser)) && binary->precedence >= lowest_precedence) {
        take(parser, binary->sign);
        struct term *right = parse_binary(parser, binary->precedence + 1);
        if (!right) {
            term_free(left);
            return NULL;
        }
        left = new_term(parser, (struct term){binary->operation, .left = left, .right = right});
    }
    return left;
}

struct expression *expression_parse(const char *text, enum reading reading,
                                    const struct symbols *symbols, ml_error *error)
{
    struct parser parser = {.at = text, .symbols = symbols, .reading = reading, .error = error};
    struct term *root = parse_binary(&parser, 0);
    if (root && *parser.at != '\0') {
        term_free(root);
        root = refuse(&parser, "an operator");
    }
    if (!root)
        return NULL;
    struct expression *expression = allocate(1, sizeof *expression);
    *expression = (struct expression){allocate_text("%s", text), parser.uses, root};
    return expression;
}
