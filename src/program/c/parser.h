/* What the parts of the declaration parser share. They read declarations and pass over all else.
 * The source has been through a compiler, so what they cannot read is marked unknown, not reported.
 */
#ifndef C_PARSER_H
#define C_PARSER_H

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

#define CONVENTIONS     "fastcall __fastcall__ cdecl __cdecl__"
#define STORAGE_CLASSES "typedef static extern register auto"

/* parser.c */

/* The list has spaces between its words. */
bool c_is_one_of(const struct c_token *token, const char *list);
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

const struct c_binding *c_binding_of(const struct c_token *token);
bool c_is_qualifier(const struct c_token *token);
bool c_names_type(const struct c_token *token);
bool c_looks_like_type(const struct c_token *token);
bool c_starts_type(const struct c_token *token);
/* Also true where a name can only be that of a type which is not known. */
bool c_starts_declaration(const struct c_parser *parser);
/* Whether no declaration can start with the word. False for NULL. */
bool c_starts_statement(const struct c_word *word);

struct c_type *c_new_type(struct c_parser *parser, enum c_kind kind, const char *keyword,
                          const char *name);
struct c_member *c_add_member(struct c_parser *parser, struct c_type *type, struct c_member ***tail,
                              struct c_member contents);
/* Its spelling, kept with the unit. Takes NULL. */
const char *c_keep_word(struct c_parser *parser, const struct c_word *word);

/* constants.c: passes over the expression. Returns why its value is not known, or NULL. */
const char *c_read_constant(struct c_parser *parser, int64_t *value);

/* tagged.c: from "struct", "union" or "enum". */
const struct c_type *c_read_tagged(struct c_parser *parser);

/* type_parse.c */

/* Without any, the type is int. */
struct c_specifiers c_read_specifiers(struct c_parser *parser);
/* The stars and qualifiers with which a declarator begins. */
struct c_declarator c_read_pointers(struct c_parser *parser, const struct c_type *type);
struct c_declarator c_read_declarator(struct c_parser *parser, const struct c_type *type);
/* What a parameter of that declared type really is. */
const struct c_type *c_decay(struct c_parser *parser, const struct c_type *type);

#endif
