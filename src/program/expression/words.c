/* The numbers and names of an expression, and the functions that the language has. */
#include "program/expression/expression.h"

#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <math.h>
#include <string.h>

static const double PI = 3.14159265358979323846;

static const struct function {
    const char *name;
    enum term_kind kind;
    double (*of_one)(double);
    double (*of_two)(double, double);
} functions[] = {
#define OF_ONE(name) #name, TERM_REAL_FUNCTION, name, NULL
#define OF_TWO(name) #name, TERM_REAL_FUNCTION_OF_TWO, NULL, name
    {"abs", TERM_ABS, NULL, NULL},
    {"min", TERM_MIN, NULL, NULL},
    {"max", TERM_MAX, NULL, NULL},
    {"isqrt", TERM_ISQRT, NULL, NULL},
    {OF_ONE(sqrt)},
    {OF_ONE(sin)},
    {OF_ONE(cos)},
    {OF_ONE(tan)},
    {OF_ONE(asin)},
    {OF_ONE(acos)},
    {OF_ONE(atan)},
    {OF_ONE(log)},
    {OF_ONE(log2)},
    {OF_ONE(log10)},
    {OF_ONE(exp)},
    {OF_ONE(fabs)},
    {OF_ONE(floor)},
    {OF_ONE(ceil)},
    {OF_ONE(round)},
    {OF_ONE(trunc)},
    {OF_TWO(atan2)},
    {OF_TWO(pow)},
    {OF_TWO(hypot)},
};

/* Numbers */

static bool allow_real(struct parser *parser, size_t at, const char *what)
{
    return parser->is_real ||
           lexer_fail(&parser->lexer, at,
                      "%s is for real numbers, and this expression is in integers; %s", what,
                      strcmp(what, "sqrt") == 0 ? "isqrt gives the root, rounded down"
                                                : "only a sweep's --approx can use it");
}

static struct term *add_number(struct parser *parser, struct token token)
{
    struct lexer *lexer = &parser->lexer;
    if (token.kind == TOKEN_REAL && !parser->is_real &&
        strspn(lexer->text + token.at, "0123456789e") == token.length)
        token.fault = "is not an integer; put $ or 0x before hexadecimal";
    if (token.fault) {
        lexer_refuse(lexer, token, token.fault);
        return NULL;
    }
    if (token.kind == TOKEN_REAL && !allow_real(parser, token.at, "a fraction"))
        return NULL;
    return parser_add(
        parser,
        (struct term){TERM_NUMBER, .at = token.at, .length = token.length,
                      .number = (int64_t)token.number,
                      .real = token.kind == TOKEN_REAL ? token.real : (double)token.number});
}

static struct token take_number(struct parser *parser)
{
    struct lexer lexer = parser->lexer;
    if (lexer.notation == NOTATION_MONITOR && parser->position != IN_VALUE)
        lexer.notation = NOTATION_ADDRESS;
    struct token token = lexer_next(&lexer);
    parser->lexer.at = lexer.at;
    return token;
}

/* The language's own names */

const char *expression_function(size_t index)
{
    return index < COUNT_OF(functions) ? functions[index].name : NULL;
}

static const struct function *find_function(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(name, functions[i].name) == 0)
            return &functions[i];
    return NULL;
}

/* Outside an address, a word such as `add` is more likely a mistaken name than a number. */
bool parser_has_builtin(struct parser *parser, const char *name)
{
    if (hex_digits(name) == name)
        return parser->lexer.notation == NOTATION_MONITOR &&
               (parser->position != IN_VALUE || strpbrk(name, "0123456789"));
    return lexer_sees(&parser->lexer, "(") ? find_function(name) != NULL : strcmp(name, "pi") == 0;
}

static struct term *read_function(struct parser *parser, const struct function *function, size_t at)
{
    struct term term = {function->kind, .at = at, .of_one = function->of_one,
                        .of_two = function->of_two};
    if ((term.of_one || term.of_two) && !allow_real(parser, at, function->name))
        return NULL;
    parser->position = IN_VALUE;
    for (unsigned i = 0; i < (term.kind >= TERM_ADD ? 2U : 1U); i++)
        if (!lexer_require(&parser->lexer, i == 0 ? "(" : ",") ||
            !(term.operands[i] = parser_read(parser)))
            return NULL;
    return lexer_require(&parser->lexer, ")") ? parser_add(parser, term) : NULL;
}

struct term *parser_read_builtin(struct parser *parser, const char *name, size_t at)
{
    struct token token = {TOKEN_NUMBER, at, .length = strlen(name)};
    if (find_function(name))
        return read_function(parser, find_function(name), at);
    if (strcmp(name, "pi") == 0)
        return allow_real(parser, at, name)
                   ? parser_add(parser, (struct term){TERM_NUMBER, .at = at, .real = PI})
                   : NULL;
    if (!parse_hex(name, 64, &token.number, NULL))
        token.fault = "is too large for 64 bits";
    return add_number(parser, token);
}

/* Names */

/* Takes in local labels (main@loop, .loop, ?loop, main::loop) and files ('a/b.c'::count), but not
 * the ".." or ":" of a range. */
static size_t label_length(const char *text)
{
    const char *quote = *text == '\'' ? strchr(text + 1, '\'') : NULL;
    size_t length =
        quote && strncmp(quote, "'::", 3) == 0 ? (size_t)(quote + 1 - text) : *text == '$';
    for (;;) {
        unsigned char c = (unsigned char)text[length];
        bool is_space = c == 0xC2 && text[length + 1] == '\xA0';
        if (c == ':' && text[length + 1] == ':')
            length += 2;
        else if (isalnum(c) || (c > 0x7F && !is_space) || (c && strchr("_@?", c)) ||
                 (c == '.' && text[length + 1] != '.'))
            length++;
        else
            return length;
    }
}

/* A ? may be a label's or an operator, and a dot a label's, a file's or a member's. Copies the
 * longest name that exists; or else the shortest that could, and is false. */
static bool choose_name(struct parser *parser, char name[LEXER_NAME_SIZE], size_t *length)
{
    const char *text = parser->lexer.text + parser->lexer.at;
    bool in_file = false;
    size_t longest = *length = label_length(text);
    name[0] = '\0';
    for (size_t end = longest; end > 0; end--) {
        in_file = text[end] != '?' && end < longest && (in_file || text[end] == ':');
        if (end < longest && text[end] != '?' && (text[end] != '.' || in_file))
            continue;
        *length = end;
        if (end >= LEXER_NAME_SIZE)
            continue;
        memcpy(name, text, end);
        name[end] = '\0';
        if (parser->names->exists(parser, name))
            return true;
    }
    return false;
}

static struct term *read_word(struct parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    bool is_number = lexer_sees_number(lexer) || lexer_sees(lexer, "'");
    const char *text = lexer->text + lexer->at;
    struct token token = take_number(parser);
    char name[LEXER_NAME_SIZE];
    size_t length = token.kind == TOKEN_NAME ? token.length : 0;
    lexer->at = token.at;
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    if (parser->names->exists && lexer->notation != NOTATION_C_SOURCE) {
        bool exists = choose_name(parser, name, &length) && !isdigit((unsigned char)text[0]);
        is_number &= !exists && !strstr(name, "::") &&
                     !(token.fault && text[0] == '$' && isalpha((unsigned char)text[1]));
    }
    if (is_number) {
        lexer->at += token.length;
        return add_number(parser, token);
    }
    if (length == 0) {
        lexer_expected(lexer, "a number or a name");
        return NULL;
    }
    if (length >= sizeof name)
        return parser_refuse(parser, token.at,
                             "'%.40s...' is longer than the limit of %d characters", text,
                             LEXER_NAME_SIZE - 1);
    lexer->at += length;
    return parser->names->name(parser, name, token.at);
}

struct term *parser_read_word(struct parser *parser)
{
    struct term *term = read_word(parser);
    parser->position = IN_VALUE;
    return term;
}
