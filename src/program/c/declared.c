#include "program/c/declared.h"

#include "core/base/error.h"
#include "program/c/parser.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* A prototype's u8 or bool means the same in every program. In a cast, the program's comes first.
 */
static const struct c_type *find_typedef(const struct c_program *program,
                                         const struct c_viewpoint *from, const char *word,
                                         enum c_reading reading)
{
    if (reading == C_CAST && c_find_variable(program, word, from, NULL))
        return NULL;
    const struct c_name *own = c_find_name(program, C_TYPEDEF_NAME, word, from);
    const struct c_type *standard = c_standard_type(word);
    return own && (!standard || (reading == C_CAST && c_size(own->type) > 0)) ? own->type
                                                                              : standard;
}

static void bind_word(struct c_parser *parser, const struct c_program *program,
                      const struct c_viewpoint *from, struct c_word *word, enum c_reading reading)
{
    const struct c_type *type = find_typedef(program, from, word->text, reading);
    const struct c_name *constant = c_find_name(program, C_CONSTANT_NAME, word->text, from);
    const struct c_name *tag = c_find_name(program, C_TAG_NAME, word->text, from);
    if (type)
        c_bind(parser, &word->binding, (struct c_binding){BINDS_TYPE, .type = type});
    else if (constant)
        c_bind(parser, &word->binding,
               (struct c_binding){BINDS_CONSTANT, .value = constant->value});
    /* It counts as defined, so the parser will not write to it. */
    if (tag)
        c_bind(parser, &word->tag,
               (struct c_binding){BINDS_TYPE, .tagged = (struct c_type *)tag->type, .value = true});
}

static bool refuse_start(const struct c_token *first, enum c_reading reading, ml_error *error)
{
    if (first->kind != TOKEN_NAME || reading == C_CAST)
        return error_set(error, "expected a type, such as int or u8");
    if (reading == C_RESULT && c_token_is(first + 1, "("))
        return error_set(error, "the result's type must come before '%.60s'", first->word->text);
    return error_set(error, "'%.60s' is not a known type; use one of C's, or one such as u8 or s32",
                     first->word->text);
}

static bool read_declared(struct c_parser *parser, enum c_reading reading,
                          struct c_declared *declared, ml_error *error)
{
    const struct c_token *first = parser->at;
    if (reading == C_CAST ? !c_starts_type(first) : !c_starts_declaration(parser))
        return refuse_start(first, reading, error);
    struct c_specifiers specifiers = c_read_specifiers(parser);
    if (specifiers.is_impossible)
        return error_set(error, "cc65 has no such type; its widest is long");
    struct c_declarator declarator = reading == C_RESULT
                                         ? c_read_pointers(parser, specifiers.type)
                                         : c_read_declarator(parser, specifiers.type);
    *declared = (struct c_declared){declarator.type, .is_cdecl = declarator.is_cdecl};
    for (const struct c_token *at = first; at < parser->at; at++) {
        if (at->word == declarator.name) {
            declared->name_at = at->offset;
            declared->name_length = strlen(at->word->text);
        }
    }
    if (reading == C_PARAMETER)
        declared->type = c_decay(parser, declared->type);
    bool is_no_cast = reading == C_CAST && (declarator.name || c_is(declared->type, C_FUNCTION));
    return !(declarator.is_garbled || is_no_cast) || error_set(error, "this is not a type");
}

bool c_read_type(struct c_program *program, const struct c_viewpoint *from, const char *text,
                 size_t *at, enum c_reading reading, struct c_declared *declared, ml_error *error)
{
    const struct c_viewpoint outside = {0};
    struct c_words *words = allocate(1, sizeof *words);
    struct c_tokens tokens = {0};
    c_tokenize(words, text + *at, "", &tokens);
    struct c_unit unit = {.pool = program ? program->pool : (struct pool){0}};
    struct c_parser parser = {tokens.items, &unit, .words = words};
    for (const struct c_token *token = tokens.items; token->kind != TOKEN_END; token++)
        if (token->kind == TOKEN_NAME)
            bind_word(&parser, program, from ? from : &outside, token->word, reading);

    bool was_read = read_declared(&parser, reading, declared, error);
    if (was_read && !program && unit.pool.last)
        was_read = error_set(error, "only an integer type can stand here");
    if (was_read)
        declared->name_at += *at;
    *at += (was_read ? parser.at : tokens.items)->offset;
    if (program)
        program->pool = unit.pool;
    else
        pool_free(&unit.pool);
    free(tokens.items);
    pool_free(&words->pool);
    free(words);
    return was_read;
}
