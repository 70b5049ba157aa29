/* C source as tokens, before and after preprocessing. */
#ifndef C_TOKENS_H
#define C_TOKENS_H

#include "program/c/model.h"
#include "program/expression/lexer.h"
#include "support/os/array.h"

/* A spelling, kept once, with what it means at present. */
struct c_word {
    struct c_word *next;
    struct c_macro *macro;
    const char *doubt;  /* why it may be another macro, or none: see preprocessor.h */
    bool was_undefined; /* by an #undef */
    bool had_macro;     /* which that took away */
    enum { FLAG_UNKNOWN, FLAG_GIVEN, FLAG_ABSENT } flag; /* what the code shows of a -D for it */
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
    unsigned line;
    struct c_word *word;
    int64_t number; /* or a string's length */
    const char *file;
    size_t offset;     /* in its text */
    const char *doubt; /* why the compiler may have read something else here */
    /* Of the gap before it. The word is NULL if it is not known. */
    const char *gap_doubt;
    const struct c_word *gap_word;

    enum c_chars chars; /* by a pragma or a flag */
    bool is_first, starts_line, follows_space;
    bool is_spent; /* a macro's name within its own expansion */
    /* A gap stands for text that the compiler may have read, and has its first word. The parser
     * sees none: the next token notes it. */
    bool is_gap;
    bool is_whole; /* the gap is whole declarations or statements */
};

struct c_tokens {
    ARRAY_OF(struct c_token);
};

struct c_word *c_word(struct c_words *words, const char *text, size_t length);
/* Adds the text's tokens, and a TOKEN_END. */
void c_tokenize(struct c_words *words, const char *text, const char *file, struct c_tokens *tokens);
bool c_token_is(const struct c_token *token, const char *text);

/* Why the tokens from `first` up to `end` may not be what the compiler read; or NULL. */
const char *c_doubt_among(const struct c_token *first, const struct c_token *end);

/* constants.c: the text has numbers, operators and casts such as (u16). After 2.19, cc65 works in
 * C's types, so that 1 << 15 is negative. */
bool c_constant(const char *text, bool has_c_types, int64_t *value);

/* conditions.c: the doubt of what rests on a name that a flag may have defined. */
const char *c_flags_doubt(struct c_unit *unit, const char *name);

/* preprocessor.c: gives the unit its macros and any `trouble`. The tokens end with a TOKEN_END, and
 * the caller frees them. */
struct c_tokens c_preprocess(struct c_unit *unit, struct c_words *words,
                             const struct c_sources *sources);

#endif
