#include "program/expression/lexer.h"

#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS     "0123456789"
#define HEX_DIGITS DIGITS "ABCDEFabcdef"

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* White space */

/* The length of the comment or the continued line's end that the text starts with, or 0. */
static size_t comment_length(const char *text)
{
    const char *end = text;
    if (starts_with(text, "/*")) {
        end = strstr(text + 2, "*/");
        return end ? (size_t)(end + 2 - text) : strlen(text);
    }
    if (starts_with(text, "//"))
        while (*end && (*end != '\n' || end[-1] == '\\'))
            end++;
    else if (text[0] == '\\' && text[1 + strspn(text + 1, " \t")] == '\n')
        end = strchr(text, '\n') + 1;
    return (size_t)(end - text);
}

char lexer_peek(struct lexer *lexer)
{
    static const char no_break_space[] = "\xC2\xA0"; /* as pasted from a web page */
    bool in_c = lexer->notation == NOTATION_C_SOURCE;
    for (;;) {
        const char *next = lexer->text + lexer->at;
        unsigned char first = (unsigned char)*next;
        size_t blank = isspace(first) || (in_c && first && first < ' ') ? 1
                       : starts_with(next, no_break_space)              ? strlen(no_break_space)
                       : in_c                                           ? comment_length(next)
                                                                        : 0;
        if (blank == 0)
            return *next;
        lexer->passed_line_end |= first == '\n';
        lexer->at += blank;
    }
}

/* Numbers */

static void spoil(struct token *token, const char *fault)
{
    token->kind = TOKEN_BAD;
    token->fault = fault;
}

/* The rest of the token, from `prefix` on. C's suffixes mean nothing, but come with pasted code. */
static void read_digits(const char *text, size_t prefix, unsigned base, struct token *token)
{
    const char *digits = text + prefix;
    const char *allowed = base == 16   ? HEX_DIGITS
                          : base == 10 ? DIGITS
                          : base == 8  ? "01234567"
                                       : "01";
    size_t count = strspn(digits, allowed);
    if (count == 0 || prefix + count + strspn(digits + count, "uUlL") != token->length)
        spoil(token, base == 16  ? "is not a hexadecimal number"
                     : base == 2 ? "is not a binary number"
                                 : "is not a decimal number; put $ or 0x before hexadecimal");
    else if (!digits_value(digits, count, base, UINT64_MAX, &token->number))
        spoil(token, "is too large for 64 bits");
}

/* 1.5, .5 or 1e3; but not 1..5, which is a range, or 1E3 and 01e3, which look hexadecimal. */
static bool read_real(const char *text, struct token *token)
{
    const char *after = text + strspn(text, DIGITS);
    if (!(after[0] == '.' && after[1] != '.') && !(after[0] == 'e' && text[0] != '0'))
        return false;
    char *end;
    token->real = strtod(text, &end);
    if (end <= after || word_length(end) > 0)
        return false;
    token->kind = TOKEN_REAL;
    token->length = (size_t)(end - text);
    if (token->real >= HUGE_VAL)
        spoil(token, "is too large");
    return true;
}

static void read_number(const char *text, enum notation notation, struct token *token)
{
    bool has_mark = text[0] == '$' || text[0] == '%', has_zero = text[0] == '0';
    token->kind = TOKEN_NUMBER;
    token->length = has_mark + word_length(text + has_mark);
    size_t digits = strspn(text, DIGITS);
    bool looks_hexadecimal =
        notation == NOTATION_MONITOR && (has_zero || strspn(text, HEX_DIGITS) > digits);
    bool looks_binary = has_zero && tolower((unsigned char)text[1]) == 'b';
    bool is_short = token->length <= strlen("0B11");

    if (has_mark)
        read_digits(text, 1, text[0] == '$' ? 16 : 2, token);
    else if (has_zero && tolower((unsigned char)text[1]) == 'x')
        read_digits(text, 2, 16, token);
    else if (notation == NOTATION_ADDRESS && text[0] != '.' && (is_short || !looks_binary))
        read_digits(text, 0, 16, token);
    else if (looks_binary && (text[1] == 'b' || !is_short || notation == NOTATION_C_SOURCE))
        read_digits(text, 2, 2, token);
    else if (looks_binary && 2 + strspn(text + 2, "01") == token->length)
        spoil(token, "is unclear; put $ before hexadecimal, or 0b before binary");
    else if (read_real(text, token))
        return;
    else if (notation == NOTATION_STRICT && has_zero && digits > 1)
        spoil(token, "has a leading zero, which is unclear; leave it out for decimal, or put $ or "
                     "0x before hexadecimal");
    else
        read_digits(text, 0, looks_hexadecimal ? 16 : has_zero ? 8 : 10, token);
    if (token->length == 0) /* .5x */
        token->length = 1;
}

/* Quotes */

static const char *read_character(const char *at, uint64_t *value)
{
    static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
    *value = (unsigned char)*at++;
    if (*value != '\\' || !*at)
        return at;
    bool is_hexadecimal = *at == 'x' || *at == 'X';
    size_t digits = is_hexadecimal ? strspn(++at, HEX_DIGITS) : strspn(at, "01234567");
    if (digits == 0 && !is_hexadecimal) {
        const char *letter = strchr(letters, *at);
        *value = (unsigned char)(letter ? meanings[letter - letters] : *at);
        return at + 1;
    }
    size_t most = is_hexadecimal ? 2 : 3;
    digits = digits < most ? digits : most;
    digits_value(at, digits, is_hexadecimal ? 16 : 8, UINT64_MAX, value);
    return at + digits;
}

/* A quote that is not closed ends with its line, as it may in text that #if leaves out. */
static void read_quoted(const char *text, struct token *token)
{
    const char *at = text + 1;
    uint64_t character = 0, count = 0;
    while (*at && *at != text[0] && *at != '\n') {
        count += !starts_with(at, "\\\n");
        at = read_character(at, &character);
    }
    bool is_string = text[0] == '"', is_closed = *at == text[0];
    token->kind = is_string ? TOKEN_STRING : TOKEN_NUMBER;
    token->number = is_string ? count : character;
    token->length = (size_t)(at - text) + is_closed;
    if (!is_closed)
        spoil(token, "has no closing quote");
    else if (!is_string && count != 1)
        spoil(token, "is not one character");
}

/* Tokens */

static size_t sign_length(const char *text)
{
    static const char *const signs[] = {
        "...", "..", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "##", "->"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text[0] == signs[i][0] && starts_with(text, signs[i]))
            return strlen(signs[i]);
    size_t length = 1;
    while ((text[length] & 0xC0) == 0x80) /* all of its UTF-8 bytes */
        length++;
    return length;
}

bool lexer_sees_number(struct lexer *lexer)
{
    char first = lexer_peek(lexer);
    return isdigit((unsigned char)(first == '.' ? lexer->text[lexer->at + 1] : first)) ||
           ((first == '$' || first == '%') && lexer->notation != NOTATION_C_SOURCE);
}

struct token lexer_next(struct lexer *lexer)
{
    bool is_number = lexer_sees_number(lexer);
    const char *text = lexer->text + lexer->at;
    struct token token = {.at = lexer->at, .length = word_length(text)};
    if (is_number) {
        read_number(text, lexer->notation, &token);
    } else if (token.length > 0) {
        token.kind = TOKEN_NAME;
    } else if (*text == '"' || *text == '\'') {
        read_quoted(text, &token);
    } else if (*text) {
        token.kind = TOKEN_SIGN;
        token.length = sign_length(text);
    }
    lexer->at += token.length;
    return token;
}

bool lexer_sees(struct lexer *lexer, const char *mark)
{
    lexer_peek(lexer);
    return starts_with(lexer->text + lexer->at, mark);
}

bool lexer_take(struct lexer *lexer, const char *mark)
{
    if (!lexer_sees(lexer, mark))
        return false;
    lexer->at += strlen(mark);
    return true;
}

bool lexer_take_word(struct lexer *lexer, const char *word)
{
    lexer_peek(lexer);
    return word_length(lexer->text + lexer->at) == strlen(word) && lexer_take(lexer, word);
}

bool lexer_take_name(struct lexer *lexer, char name[LEXER_NAME_SIZE])
{
    char first = lexer_peek(lexer);
    size_t length = word_length(lexer->text + lexer->at);
    if (length == 0 || length >= LEXER_NAME_SIZE || isdigit((unsigned char)first))
        return false;
    memcpy(name, lexer->text + lexer->at, length);
    name[length] = '\0';
    lexer->at += length;
    return true;
}

bool lexer_require(struct lexer *lexer, const char *mark)
{
    char quoted[8];
    snprintf(quoted, sizeof quoted, "'%s'", mark);
    return lexer_take(lexer, mark) || lexer_expected(lexer, quoted);
}

bool lexer_integer(struct lexer *lexer, uint64_t *value)
{
    if (!lexer_sees_number(lexer))
        return lexer_expected(lexer, "a number");
    struct token token = lexer_next(lexer);
    *value = token.number;
    return token.kind == TOKEN_NUMBER ||
           lexer_refuse(lexer, token, token.fault ? token.fault : "is not a whole number");
}

/* Faults */

bool lexer_fail(struct lexer *lexer, size_t at, const char *format, ...)
{
    lexer->at = at;
    va_list values;
    va_start(values, format);
    if (lexer->error)
        vsnprintf(lexer->error->message, sizeof lexer->error->message, format, values);
    va_end(values);
    return false;
}

bool lexer_refuse(struct lexer *lexer, struct token token, const char *fault)
{
    char text[72];
    text_safe_bytes(text, sizeof text, lexer->text + token.at, token.length);
    return lexer_fail(lexer, token.at, "'%s' %s", text, fault);
}

bool lexer_expected(struct lexer *lexer, const char *what)
{
    struct token token = lexer_next(lexer);
    if (token.kind == TOKEN_END)
        return lexer_fail(lexer, token.at, "expected %s, but the text ends", what);
    char found[40];
    return lexer_fail(lexer, token.at, "expected %s, but found '%s'", what,
                      text_safe_bytes(found, sizeof found, lexer->text + token.at, token.length));
}
