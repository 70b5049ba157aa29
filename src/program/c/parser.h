/* What type_parse.c and declarations.c share. They read declarations and pass over all else. The
 * source has been through a compiler, so what they cannot read is marked unknown, not reported. */
#ifndef DEBUG_C_PARSER_H
#define DEBUG_C_PARSER_H

#include "program/c/tokens.h"

/* What a word means within a block. */
struct c_binding {
    enum { BINDS_OBJECT, BINDS_TYPE, BINDS_CONSTANT } kind;
    const struct c_type *type;
    struct c_type *tagged; /* the same, for a tag, which may be completed later */
    int64_t value;
    const char *doubt; /* of a constant */
    unsigned level;
    struct c_variable *global;
    struct c_binding **slot, *hidden, *older;
};

struct c_parser {
    const struct c_token *at;
    struct c_unit *unit;
    struct c_words *words;
    struct c_function *function; /* being read, or NULL */
    struct c_binding *bindings;  /* newest first */
    unsigned level;              /* of blocks */
    unsigned depth;              /* of recursion */
};

struct c_specifiers {
    const struct c_type *type;
    bool is_typedef, is_static, is_extern, says_signed;
    bool is_impossible; /* such as "long long" */
};

struct c_declarator {
    struct c_word *name; /* NULL if there is none */
    const struct c_type *type;
    bool is_cdecl, is_garbled;
};

bool c_take(struct c_parser *parser, const char *text);
/* Passes over one token; or over an opening bracket and all up to its partner. */
void c_skip(struct c_parser *parser);
/* Stops before a comma, a semicolon or a closing bracket. */
void c_skip_expression(struct c_parser *parser);

struct c_binding *c_bind(struct c_parser *parser, struct c_binding **slot,
                         struct c_binding meaning);
void c_leave_block(struct c_parser *parser);
/* Makes a name known to the debugger's expressions. */
struct c_name *c_keep_name(struct c_parser *parser, enum c_name_kind kind,
                           const struct c_word *word, const struct c_type *type, int64_t value);

bool c_starts_type(const struct c_token *token);
/* Also true where a name can only be that of a type which is not known. */
bool c_starts_declaration(const struct c_parser *parser);
/* Whether no declaration can start with the word. False for NULL. */
bool c_starts_statement(const struct c_word *word);
/* Without any, the type is int. */
struct c_specifiers c_read_specifiers(struct c_parser *parser);
/* The stars and qualifiers with which a declarator begins. */
struct c_declarator c_read_pointers(struct c_parser *parser, const struct c_type *type);
struct c_declarator c_read_declarator(struct c_parser *parser, const struct c_type *type);
/* What a parameter of that declared type really is. */
const struct c_type *c_decay(struct c_parser *parser, const struct c_type *type);

#endif
