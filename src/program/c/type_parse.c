/* The specifiers and declarators of a declaration. */
#include "program/c/parser.h"

enum { FLOAT_SIZE = 4 };

/* What a declaration has in place of a type that is in doubt. */
static const struct c_type *unless_in_doubt(struct c_parser *parser, const struct c_type *type,
                                            const char *doubt)
{
    if (!doubt)
        return type;
    struct c_type *opaque = c_new_type(parser, C_OPAQUE, "", "a type in doubt");
    opaque->doubt = doubt;
    return opaque;
}

struct c_specifiers c_read_specifiers(struct c_parser *parser)
{
    struct c_specifiers specifiers = {0};
    struct c_type_words words = {0};
    enum c_chars chars = parser->at->chars;
    const char *doubt = NULL;
    while (parser->at->kind == TOKEN_NAME) {
        const struct c_token *token = parser->at;
        doubt = doubt ? doubt : token->doubt;
        bool has_type = specifiers.type || words.count > 0;
        if (c_is_one_of(token, "struct union enum")) {
            doubt = doubt ? doubt : token[1].doubt;
            specifiers.type = c_read_tagged(parser);
            continue;
        }
        if (c_is_one_of(token, CONVENTIONS))
            break;
        if (c_is_one_of(token, STORAGE_CLASSES) || c_is_qualifier(token)) {
            specifiers.is_typedef |= c_token_is(token, "typedef");
            specifiers.is_static |= c_token_is(token, "static");
            specifiers.is_extern |= c_token_is(token, "extern");
        } else if (c_is_one_of(token, "float double")) {
            struct c_type *floating = c_new_type(parser, C_OPAQUE, "", token->word->text);
            floating->size = FLOAT_SIZE;
            specifiers.type = floating;
        } else if (c_add_type_word(&words, token->word->text)) {
            specifiers.says_signed = words.is_signed;
        } else if (!has_type && c_names_type(token)) {
            specifiers.type = c_binding_of(token)->type;
            specifiers.says_signed = c_binding_of(token)->value;
        } else if (!has_type && c_looks_like_type(token)) {
            specifiers.type = c_new_type(parser, C_OPAQUE, "", token->word->text);
        } else {
            break;
        }
        parser->at++;
    }
    specifiers.is_impossible = !c_words_make_type(words);
    if (!specifiers.type)
        specifiers.type = c_type_of_words(words, chars);
    specifiers.type = unless_in_doubt(parser, specifiers.type, doubt);
    return specifiers;
}

/* Declarators */

const struct c_type *c_decay(struct c_parser *parser, const struct c_type *type)
{
    if (c_is(type, C_ARRAY)) {
        struct c_type *pointer = c_derive(&parser->unit->pool, C_POINTER, c_plain(type)->target);
        pointer->count = c_plain(type)->count;
        return pointer;
    }
    return c_is(type, C_FUNCTION) ? c_derive(&parser->unit->pool, C_POINTER, type) : type;
}

static void read_parameters(struct c_parser *parser, struct c_type *function)
{
    struct c_member **tail = &function->members;
    function->has_prototype = c_starts_declaration(parser);
    if (c_token_is(parser->at, ")") ||
        (c_token_is(parser->at, "void") && c_token_is(parser->at + 1, ")")))
        return;
    do {
        if ((function->is_variadic = c_take(parser, "...")))
            return;
        struct c_declarator parameter = c_read_declarator(parser, c_read_specifiers(parser).type);
        c_add_member(parser, function, &tail,
                     (struct c_member){c_keep_word(parser, parameter.name),
                                       .type = c_decay(parser, parameter.type)});
    } while (c_take(parser, ","));
}

static const struct c_type *read_suffixes(struct c_parser *parser, const struct c_type *type,
                                          bool is_cdecl)
{
    const struct c_token *opening = parser->at;
    if (!c_is_one_of(opening, "[ ("))
        return type;
    c_skip(parser);
    if (++parser->depth < C_NESTING_LIMIT) {
        type = read_suffixes(parser, type, false);
        const struct c_token *end = parser->at;
        parser->at = opening + 1;
        if (c_token_is(opening, "[")) {
            int64_t count = 0;
            const char *doubt =
                c_token_is(parser->at, "]") ? NULL : c_read_constant(parser, &count);
            struct c_type *array = c_array(&parser->unit->pool, type, doubt ? 0 : count);
            array->doubt = doubt;
            type = array;
        } else {
            struct c_type *function = c_derive(&parser->unit->pool, C_FUNCTION, type);
            function->is_cdecl = is_cdecl;
            function->doubt = c_doubt_among(opening, end);
            read_parameters(parser, function);
            type = function;
        }
        parser->at = end;
    } else {
        type = c_new_type(parser, C_OPAQUE, "", "a type that is nested too deeply");
    }
    parser->depth--;
    return type;
}

struct c_declarator c_read_pointers(struct c_parser *parser, const struct c_type *type)
{
    struct c_declarator declarator = {.type = type, .is_cdecl = parser->unit->flags.all_cdecl};
    for (; c_token_is(parser->at, "*") || c_is_qualifier(parser->at); parser->at++) {
        if (c_is_one_of(parser->at, CONVENTIONS))
            declarator.is_cdecl = c_is_one_of(parser->at, "cdecl __cdecl__");
        if (c_token_is(parser->at, "*"))
            declarator.type = c_derive(&parser->unit->pool, C_POINTER, declarator.type);
    }
    return declarator;
}

struct c_declarator c_read_declarator(struct c_parser *parser, const struct c_type *type)
{
    const struct c_token *first = parser->at;
    struct c_declarator declarator = c_read_pointers(parser, type);
    const struct c_token *inner = parser->at + 1;
    bool is_nested = c_token_is(parser->at, "(") && !c_token_is(inner, ")") &&
                     (!c_starts_type(inner) || c_is_one_of(inner, CONVENTIONS));
    if (is_nested)
        c_skip(parser);
    else if (parser->at->kind == TOKEN_NAME)
        declarator.name = parser->at++->word;
    const char *doubt = c_doubt_among(first, parser->at + 1);
    declarator.type =
        read_suffixes(parser, unless_in_doubt(parser, declarator.type, doubt), declarator.is_cdecl);
    if (!c_is(declarator.type, C_FUNCTION))
        declarator.type =
            unless_in_doubt(parser, declarator.type, doubt ? doubt : parser->at->doubt);
    while (c_take(parser, "__attribute__"))
        c_skip(parser);
    if (is_nested && ++parser->depth < C_NESTING_LIMIT) {
        const struct c_token *end = parser->at;
        parser->at = inner;
        declarator = c_read_declarator(parser, declarator.type);
        declarator.is_garbled |= !c_token_is(parser->at, ")") || c_token_is(inner, "[");
        parser->at = end;
    }
    parser->depth -= is_nested;
    return declarator;
}
