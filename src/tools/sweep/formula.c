/* What the names in a sweep's expressions mean. */
#include "tools/sweep/formula.h"

#include "program/c/declared.h"
#include "support/text/phrase.h"
#include "support/text/text.h"

static struct term *refuse_function(struct parser *parser, const char *name, size_t at)
{
    struct suggestion suggestion = {.typed = name};
    char known[sizeof(ml_error)] = "";
    for (size_t i = 0; expression_function(i); i++) {
        suggestion_offer(&suggestion, expression_function(i));
        phrase_add(&(struct phrase){known, sizeof known, ", "}, "%s", expression_function(i));
    }
    if (suggestion.best)
        return parser_refuse(parser, at, "there is no function '%.40s'; did you mean '%s'?", name,
                             suggestion.best);
    return parser_refuse(parser, at, "there is no function '%.40s'; the language has %s", name,
                         known);
}

static struct term *read_name(struct parser *parser, const char *name, size_t at)
{
    const struct prototype *prototype = parser->context;
    int parameter = prototype_find_parameter(prototype, name);
    bool is_call = lexer_sees(&parser->lexer, "(");
    if (parameter >= 0 && !is_call)
        return parser_add(parser, (struct term){TERM_INPUT, .at = at, .number = parameter});
    if (parser_has_builtin(parser, name))
        return parser_read_builtin(parser, name, at);
    if (is_call)
        return refuse_function(parser, name, at);
    char known[sizeof(ml_error)] = "";
    for (size_t i = 0; i < prototype->parameter_count; i++)
        phrase_add(&(struct phrase){known, sizeof known, ", "}, "%.40s",
                   prototype->parameters[i].name);
    return parser_refuse(parser, at, "there is no parameter '%.40s'; the prototype has %s", name,
                         *known ? known : "none");
}

static bool read_type(struct parser *parser, struct term *cast)
{
    struct lexer *lexer = &parser->lexer, ahead = *lexer;
    struct c_declared declared;
    char name[LEXER_NAME_SIZE];
    if (!lexer_take_name(&ahead, name) || prototype_find_parameter(parser->context, name) >= 0 ||
        !c_read_type(NULL, NULL, lexer->text, &lexer->at, C_CAST, &declared, NULL) ||
        !c_is(declared.type, C_INTEGER))
        return false;
    const struct c_type *type = c_plain(declared.type);
    cast->bytes = type->size;
    cast->is_signed = type->is_signed;
    cast->is_bool = type->is_bool;
    return true;
}

struct expression *formula_parse(const char *text, enum formula_kind kind,
                                 const struct prototype *prototype, size_t *fault_at,
                                 ml_error *error)
{
    static const struct names names = {read_name, .type = read_type};
    struct prototype parameters = *prototype;
    struct parser parser = {
        {text, .error = error}, &names, &parameters, .is_real = kind == FORMULA_REAL};
    struct expression *formula = expression_parse(&parser);
    *fault_at = parser.lexer.at;
    return formula;
}
