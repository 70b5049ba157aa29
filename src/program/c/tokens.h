/* C source as tokens, before and after preprocessing. */
#ifndef DEBUG_C_TOKENS_H
#define DEBUG_C_TOKENS_H

#include "program/c/model.h"
#include "program/expression/lexer.h"
#include "support/os/array.h"

/* A spelling, kept once, with what it means at present. */
struct c_word {
    struct c_word *next;
    struct c_macro *macro;
    struct c_binding *binding, *tag;
    char text[];
};

enum { C_WORD_BUCKETS = 4096 };

struct c_words {
    struct pool pool; /* also for all else that lasts only while a unit is read */
    struct c_word *buckets[C_WORD_BUCKETS];
};

struct c_token {
    enum token_kind kind;
    struct c_word *word;
    int64_t number; /* or a string's length */
    const char *file;
    unsigned line;
    size_t offset; /* in its text */
    bool starts_line, follows_space;
    bool is_spent;         /* a macro's name within its own expansion */
    bool chars_are_signed; /* by a pragma */
};

struct c_tokens {
    ARRAY_OF(struct c_token);
};

struct c_word *c_word(struct c_words *words, const char *text, size_t length);
void c_tokens_add(struct c_tokens *tokens, struct c_token token);
/* Adds the text's tokens, and a TOKEN_END. */
void c_tokenize(struct c_words *words, const char *text, const char *file, struct c_tokens *tokens);
bool c_token_is(const struct c_token *token, const char *text);

/* constants.c: a constant expression at *at. `operand` reads any that is not a number, and may
 * decline by leaving *at alone. */
struct c_constant_reader {
    const struct c_token **at;
    bool (*operand)(struct c_constant_reader *reader, int64_t *value);
    void *context;
    unsigned *depth;
};

bool c_read_constant(struct c_constant_reader *reader, int64_t *value);
/* Only as far as a unary operator would take. */
bool c_read_operand(struct c_constant_reader *reader, int64_t *value);

/* preprocessor.c: gives the unit its macros and any `trouble`. The tokens end with a TOKEN_END, and
 * the caller frees them. */
struct c_tokens c_preprocess(struct c_unit *unit, struct c_words *words,
                             const struct c_sources *sources);

#endif
