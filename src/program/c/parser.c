#include "program/c/parser.h"

#include <string.h>

bool c_is_one_of(const struct c_token *token, const char *list)
{
    size_t length =
        token->kind == TOKEN_NAME || token->kind == TOKEN_SIGN ? strlen(token->word->text) : 0;
    for (const char *at = list; length > 0 && (at = strstr(at, token->word->text)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

#define QUALIFIERS                                                                                 \
    "const volatile restrict inline __inline__ _Noreturn __near__ __far__ fastcall "               \
    "__fastcall__ cdecl __cdecl__"
#define TYPE_WORDS      "void char short int long signed unsigned float double struct union enum"
#define STATEMENT_WORDS "return goto else do case sizeof asm __asm__"

/* A routine in assembly may have a parameter called near or far. */
bool c_is_qualifier(const struct c_token *token)
{
    return c_is_one_of(token, QUALIFIERS) ||
           (c_is_one_of(token, "near far") &&
            (token[1].kind == TOKEN_NAME || c_token_is(token + 1, "*")));
}

bool c_take(struct c_parser *parser, const char *text)
{
    bool is_next = c_token_is(parser->at, text);
    parser->at += is_next;
    return is_next;
}

void c_skip(struct c_parser *parser)
{
    for (size_t depth = 0; parser->at->kind != TOKEN_END;) {
        depth += c_is_one_of(parser->at, "( [ {");
        depth -= depth > 0 && c_is_one_of(parser->at, ") ] }");
        parser->at++;
        if (depth == 0)
            return;
    }
}

void c_skip_expression(struct c_parser *parser)
{
    while (parser->at->kind != TOKEN_END && !c_is_one_of(parser->at, ", ; ) ] }"))
        c_skip(parser);
}

/* Names */

struct c_binding *c_bind(struct c_parser *parser, struct c_binding **slot, struct c_binding meaning)
{
    struct c_binding *binding = pool_allocate(&parser->words->pool, sizeof *binding);
    *binding = meaning;
    binding->level = parser->level;
    binding->slot = slot;
    binding->hidden = *slot;
    binding->older = parser->bindings;
    return parser->bindings = *slot = binding;
}

void c_leave_block(struct c_parser *parser)
{
    parser->level--;
    for (; parser->bindings && parser->bindings->level > parser->level;
         parser->bindings = parser->bindings->older)
        *parser->bindings->slot = parser->bindings->hidden;
}

struct c_name *c_keep_name(struct c_parser *parser, enum c_name_kind kind,
                           const struct c_word *word, const struct c_type *type, int64_t value)
{
    struct c_unit *unit = parser->unit;
    struct c_name *name = pool_allocate(&unit->pool, sizeof *name);
    *name = (struct c_name){kind,
                            pool_text(&unit->pool, "%s", word->text),
                            parser->function,
                            type,
                            value,
                            .next = unit->names};
    return unit->names = name;
}

const struct c_binding *c_binding_of(const struct c_token *token)
{
    return token->kind == TOKEN_NAME ? token->word->binding : NULL;
}

bool c_names_type(const struct c_token *token)
{
    return c_binding_of(token) && c_binding_of(token)->kind == BINDS_TYPE;
}

/* A typedef from a header that is missing still looks like one. */
bool c_looks_like_type(const struct c_token *token)
{
    return token->kind == TOKEN_NAME && !c_binding_of(token) &&
           !c_is_one_of(token, STATEMENT_WORDS) &&
           (token[1].kind == TOKEN_NAME || c_token_is(token + 1, "*")) &&
           !c_token_is(token + 1, "__attribute__");
}

bool c_starts_type(const struct c_token *token)
{
    return c_is_one_of(token, TYPE_WORDS " " STORAGE_CLASSES) || c_is_qualifier(token) ||
           c_names_type(token);
}

bool c_starts_declaration(const struct c_parser *parser)
{
    return (c_starts_type(parser->at) && !c_token_is(parser->at + 1, ":")) ||
           c_looks_like_type(parser->at);
}

bool c_starts_statement(const struct c_word *word)
{
    const struct c_token token = {TOKEN_NAME, .word = (struct c_word *)word};
    return word &&
           (word->binding
                ? word->binding->kind != BINDS_TYPE
                : c_is_one_of(&token, STATEMENT_WORDS
                              " if for while switch break continue default * ( { + - ++ --"));
}

struct c_type *c_new_type(struct c_parser *parser, enum c_kind kind, const char *keyword,
                          const char *name)
{
    struct c_type *type = pool_allocate(&parser->unit->pool, sizeof *type);
    type->kind = kind;
    type->name = pool_text(&parser->unit->pool, "%s%s%s", keyword, *keyword ? " " : "", name);
    return type;
}

struct c_member *c_add_member(struct c_parser *parser, struct c_type *type, struct c_member ***tail,
                              struct c_member contents)
{
    struct c_member *member = pool_allocate(&parser->unit->pool, sizeof *member);
    *member = contents;
    member->next = NULL;
    **tail = member;
    *tail = &member->next;
    type->count++;
    if (member->type && member->type->nesting >= type->nesting)
        type->nesting = member->type->nesting + 1;
    return member;
}

const char *c_keep_word(struct c_parser *parser, const struct c_word *word)
{
    return word ? pool_text(&parser->unit->pool, "%s", word->text) : NULL;
}
