/* The one reader of names, numbers and marks: in expressions, prototypes, ranges and C source. */
#ifndef EXPRESSION_LEXER_H
#define EXPRESSION_LEXER_H

#include "core/base/compiler.h"
#include <mathland/lynx.h>

enum { LEXER_NAME_SIZE = 208 };

/* $1F and 0x1F are hexadecimal, and %101 and 0b101 binary. This decides what other numbers are. */
enum notation {
    NOTATION_STRICT,   /* 10 is decimal. 010 and 1F are refused, as they may be pasted from C */
    NOTATION_MONITOR,  /* 10 is decimal. 010 and 1F are hexadecimal, as the debugger shows them */
    NOTATION_ADDRESS,  /* all are hexadecimal */
    NOTATION_C_SOURCE, /* 010 is octal, $ and % are marks, and comments are white space */
};

/* Set `text` and `error`, and zero the rest. After a failure, `at` is the place of the fault. A
 * copy can look ahead. */
struct lexer {
    const char *text;
    size_t at;
    ml_error *error; /* may be NULL */
    enum notation notation;
    bool passed_line_end; /* set by one outside a comment, and never cleared */
};

enum token_kind {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER, /* or a character in quotes */
    TOKEN_REAL,
    TOKEN_STRING,
    TOKEN_SIGN,
    TOKEN_BAD,
};

struct token {
    enum token_kind kind;
    size_t at, length;
    uint64_t number; /* or a string's length */
    double real;
    const char *fault; /* of a TOKEN_BAD: "is not a binary number" */
};

/* Takes whatever comes next. */
struct token lexer_next(struct lexer *lexer);

/* Passes over white space, and returns the character that follows, which is 0 at the end. */
char lexer_peek(struct lexer *lexer);
bool lexer_sees(struct lexer *lexer, const char *mark);
bool lexer_sees_number(struct lexer *lexer);
/* Each of these three takes what comes next only if it is what was asked for. */
bool lexer_take(struct lexer *lexer, const char *mark);
bool lexer_take_word(struct lexer *lexer, const char *word);
bool lexer_take_name(struct lexer *lexer, char name[LEXER_NAME_SIZE]);

/* These two take what they ask for, or fail with a message. */
bool lexer_require(struct lexer *lexer, const char *mark);
bool lexer_integer(struct lexer *lexer, uint64_t *value);

/* All are always false. The second says "expected WHAT", and what it found instead. */
bool lexer_fail(struct lexer *lexer, size_t at, const char *format, ...) PRINTF_LIKE(3, 4);
bool lexer_expected(struct lexer *lexer, const char *what);
/* Quotes the token before the fault. */
bool lexer_refuse(struct lexer *lexer, struct token token, const char *fault);

#endif
