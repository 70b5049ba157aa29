/* The variables and functions that a source declares, and the lines of each one's block. */
#include "program/c/parser.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

struct declaration_reader {
    struct c_parser parser;
    struct c_variable **global_tail, **local_tail;
    struct c_function **function_tail;
    struct c_variable *latest; /* the last local that is in scope */
    const char *doubt; /* why an inner block around here may have locals that were not read */
};

/* Reads an initializer, which gives its length to an array that was declared without one. */
static const struct c_type *read_initializer(struct c_parser *parser, const struct c_type *type,
                                             bool is_open_ended)
{
    const struct c_token *start = parser->at;
    const struct c_type *element = c_is(type, C_ARRAY) ? c_plain(type)->target : NULL;
    if (element && is_open_ended) {
        int64_t count = 0;
        bool is_list = c_take(parser, "{");
        if (parser->at->kind == TOKEN_STRING && c_is(element, C_INTEGER)) {
            for (count = 1; parser->at->kind == TOKEN_STRING; parser->at++)
                count += parser->at->number;
        } else {
            for (; is_list && !c_token_is(parser->at, "}"); is_list = c_take(parser, ",")) {
                c_skip_expression(parser);
                count++;
            }
        }
        const char *doubt = c_doubt_among(start, parser->at + (parser->at->kind != TOKEN_END));
        struct c_type *array = c_array(&parser->unit->pool, element, doubt ? 0 : count);
        array->doubt = doubt;
        type = array;
    }
    parser->at = start;
    c_skip_expression(parser);
    return type;
}

static struct c_variable *new_variable(struct declaration_reader *reader, const char *name,
                                       const struct c_type *type)
{
    struct c_parser *parser = &reader->parser;
    struct c_variable *variable = pool_allocate(&parser->unit->pool, sizeof *variable);
    *variable = (struct c_variable){pool_text(&parser->unit->pool, "%s", name), type, parser->unit,
                                    .function = parser->function};
    variable->full_name = variable->name;
    return variable;
}

static void add_local(struct declaration_reader *reader, struct c_variable *local)
{
    local->previous = reader->latest;
    local->doubt = reader->doubt;
    local->is_nested = reader->parser.level > 1;
    reader->latest = *reader->local_tail = local;
    reader->local_tail = &local->next;
}

/* A global may be declared many times, and each may add to what is known. */
static void declare_global(struct declaration_reader *reader, const struct c_specifiers *specifiers,
                           struct c_declarator declarator)
{
    const struct c_binding *earlier = declarator.name->binding;
    struct c_variable *global = earlier ? earlier->global : NULL;
    if (!global) {
        global = *reader->global_tail =
            new_variable(reader, declarator.name->text, declarator.type);
        global->function = NULL;
        global->is_extern = true;
        reader->global_tail = &global->next;
    }
    if (c_size(declarator.type) > 0 || (c_size(global->type) == 0 && !specifiers->is_extern))
        global->type = declarator.type;
    global->is_static |= specifiers->is_static;
    global->is_extern &= specifiers->is_extern;
    c_bind(&reader->parser, &declarator.name->binding,
           (struct c_binding){BINDS_OBJECT, global->type, .global = global});
}

static void declare(struct declaration_reader *reader, const struct c_specifiers *specifiers,
                    struct c_declarator declarator, const struct c_token *first)
{
    struct c_parser *parser = &reader->parser;
    struct c_word *name = declarator.name;
    bool is_open_ended = false;
    for (const struct c_token *at = parser->at - 1; at > first && at->word != name; at--)
        is_open_ended = c_token_is(at, "[") && c_token_is(at + 1, "]");
    bool has_initializer = c_take(parser, "=");
    if (has_initializer)
        declarator.type = read_initializer(parser, declarator.type, is_open_ended);

    if (specifiers->is_typedef) {
        struct c_type *alias = c_derive(&parser->unit->pool, C_ALIAS, declarator.type);
        alias->name = pool_text(&parser->unit->pool, "%s", name->text);
        c_bind(parser, &name->binding,
               (struct c_binding){BINDS_TYPE, alias, .value = specifiers->says_signed});
        c_keep_name(parser, C_TYPEDEF_NAME, name, alias, 0);
    } else if (c_is(declarator.type, C_FUNCTION)) {
        c_bind(parser, &name->binding, (struct c_binding){BINDS_OBJECT, .type = declarator.type});
        c_keep_name(parser, C_FUNCTION_NAME, name, declarator.type, 0);
    } else if (!parser->function || specifiers->is_extern) {
        declare_global(reader, specifiers, declarator);
    } else {
        struct c_variable *local = new_variable(reader, name->text, declarator.type);
        local->is_static = specifiers->is_static;
        local->has_initializer = has_initializer;
        local->file = first->file;
        local->first_line = first->line;
        local->ready_line = parser->at->line;
        add_local(reader, local);
        c_bind(parser, &name->binding, (struct c_binding){BINDS_OBJECT, .type = declarator.type});
    }
}

/* From the first declarator, which has been read, to the semicolon. */
static bool declare_all(struct declaration_reader *reader, const struct c_specifiers *specifiers,
                        struct c_declarator declarator, const struct c_token *first)
{
    struct c_parser *parser = &reader->parser;
    for (;; declarator = c_read_declarator(parser, specifiers->type)) {
        if (declarator.name)
            declare(reader, specifiers, declarator, first);
        if (!c_take(parser, ","))
            return c_take(parser, ";");
    }
}

static void close_block(struct declaration_reader *reader, struct c_variable *outside,
                        const struct c_token *brace)
{
    const struct c_token *after = brace;
    while (c_token_is(after, "}") || c_token_is(after, ";"))
        after++;
    for (; reader->latest != outside; reader->latest = reader->latest->previous) {
        reader->latest->last_line = brace->line;
        reader->latest->code_follows_block = after->kind != TOKEN_END && after->line == brace->line;
        if (reader->latest->file != brace->file && !reader->latest->is_argument)
            reader->parser.function->is_damaged = true;
    }
    c_leave_block(&reader->parser);
}

/* Why the compiler may have read a declaration at this start of a statement; or NULL. */
static const char *hidden_declaration(const struct c_parser *parser)
{
    const struct c_token *token = parser->at;
    if (token->doubt || (token->gap_doubt && !c_starts_statement(token->gap_word)))
        return token->doubt ? token->doubt : token->gap_doubt;
    bool may_be_macro = token->kind == TOKEN_NAME && !c_starts_declaration(parser) &&
                        !c_starts_statement(token->word);
    return may_be_macro ? parser->unit->trouble : NULL;
}

/* After the opening brace, with the block's level entered. */
static void read_block(struct declaration_reader *reader, struct c_variable *outside)
{
    struct c_parser *parser = &reader->parser;
    const char *outer_doubt = reader->doubt;
    /* The debug file lists the locals of the outermost block. */
    for (bool starts_statement = true, may_declare = parser->level > 1;
         parser->at->kind != TOKEN_END && !c_token_is(parser->at, "}");) {
        const struct c_token *first = parser->at;
        if (may_declare && !reader->doubt)
            reader->doubt = hidden_declaration(parser);
        may_declare &= c_starts_declaration(parser);
        if (starts_statement && c_starts_declaration(parser)) {
            struct c_specifiers specifiers = c_read_specifiers(parser);
            starts_statement =
                declare_all(reader, &specifiers, c_read_declarator(parser, specifiers.type), first);
            parser->function->is_damaged |= !starts_statement;
        } else if (parser->level < C_NESTING_LIMIT && c_take(parser, "{")) {
            parser->level++;
            read_block(reader, reader->latest);
            starts_statement = true;
        } else {
            c_skip(parser);
            starts_statement = c_token_is(first, ";");
            parser->function->has_goto |= c_token_is(first, "goto");
            parser->function->is_damaged |= c_token_is(first, "{"); /* it is past the limit */
        }
    }
    reader->doubt = outer_doubt;
    parser->function->last_line = parser->at->line;
    close_block(reader, outside, parser->at);
    parser->function->is_damaged |= !c_take(parser, "}");
}

/* In the old style, the parameters' types follow their list. */
static void read_parameter_types(struct c_parser *parser, const struct c_type *function)
{
    while (c_starts_declaration(parser)) {
        const struct c_type *type = c_read_specifiers(parser).type;
        do {
            struct c_declarator declarator = c_read_declarator(parser, type);
            for (struct c_member *member = function->members; member; member = member->next)
                if (declarator.name && member->name &&
                    strcmp(member->name, declarator.name->text) == 0)
                    member->type = c_decay(parser, declarator.type);
        } while (c_take(parser, ","));
        if (!c_take(parser, ";"))
            return;
    }
}

static void read_function(struct declaration_reader *reader, struct c_declarator declarator)
{
    struct c_parser *parser = &reader->parser;
    struct c_function *function = pool_allocate(&parser->unit->pool, sizeof *function);
    *function = (struct c_function){pool_text(&parser->unit->pool, "%s", declarator.name->text),
                                    declarator.type, parser->unit, .first_line = parser->at->line};
    *reader->function_tail = function;
    reader->function_tail = &function->next;
    c_bind(parser, &declarator.name->binding,
           (struct c_binding){BINDS_OBJECT, .type = declarator.type});
    c_keep_name(parser, C_FUNCTION_NAME, declarator.name, declarator.type, 0);

    parser->function = function;
    parser->level++;
    reader->local_tail = &function->variables;
    for (const struct c_member *member = declarator.type->members; member; member = member->next) {
        const char *name = member->name ? member->name : "";
        add_local(reader, new_variable(reader, name, member->type));
        reader->latest->is_argument = true;
        c_bind(parser, &c_word(parser->words, name, strlen(name))->binding,
               (struct c_binding){BINDS_OBJECT, .type = member->type});
    }
    parser->at++;
    read_block(reader, NULL);
    parser->function = NULL;
}

static void read_external(struct declaration_reader *reader)
{
    struct c_parser *parser = &reader->parser;
    const struct c_token *first = parser->at;
    struct c_specifiers specifiers = c_read_specifiers(parser);
    struct c_declarator declarator = c_read_declarator(parser, specifiers.type);
    bool is_function = declarator.name && declarator.type->kind == C_FUNCTION;
    if (is_function && !declarator.type->has_prototype && declarator.type->members)
        read_parameter_types(parser, declarator.type);
    if (is_function && c_token_is(parser->at, "{"))
        read_function(reader, declarator);
    else if (!declare_all(reader, &specifiers, declarator, first))
        while (parser->at->kind != TOKEN_END && !c_take(parser, ";")) {
            bool is_body = c_token_is(parser->at, "{");
            c_skip(parser);
            if (is_body)
                break;
        }
}

void c_unit_read(struct c_unit *unit, const struct c_sources *sources)
{
    struct c_words *words = allocate(1, sizeof *words);
    struct c_tokens tokens = c_preprocess(unit, words, sources);
    struct declaration_reader reader = {{tokens.items, unit, .words = words},
                                        .global_tail = &unit->globals,
                                        .function_tail = &unit->functions};
    while (reader.parser.at->kind != TOKEN_END)
        read_external(&reader);
    free(tokens.items);
    pool_free(&words->pool);
    free(words);
}
