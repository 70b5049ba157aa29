#include "program/c/tokens.h"

#include "support/os/memory.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct c_word *c_word(struct c_words *words, const char *text, size_t length)
{
    size_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (31 * hash + (unsigned char)text[i]) % C_WORD_BUCKETS;
    struct c_word *word = words->buckets[hash];
    while (word && !(strncmp(word->text, text, length) == 0 && word->text[length] == '\0'))
        word = word->next;
    if (!word) {
        word = pool_allocate(&words->pool, sizeof *word + length + 1);
        memcpy(word->text, text, length);
        word->next = words->buckets[hash];
        words->buckets[hash] = word;
    }
    return word;
}

void c_tokens_add(struct c_tokens *tokens, struct c_token token)
{
    if (tokens->count == tokens->capacity) {
        tokens->capacity = 2 * tokens->capacity + 16;
        tokens->items = reallocate(tokens->items, tokens->capacity, sizeof token);
    }
    tokens->items[tokens->count++] = token;
}

bool c_token_is(const struct c_token *token, const char *text)
{
    return token->kind != TOKEN_END && strcmp(token->word->text, text) == 0;
}

static bool is_name_character(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/* Passes over spaces, comments and continued lines. */
static const char *skip_blanks(const char *at, struct c_token *token)
{
    for (;; token->follows_space = true) {
        if (at[0] == '/' && at[1] == '*') {
            for (at += 2; *at && !(at[0] == '*' && at[1] == '/'); at++)
                token->line += *at == '\n';
            at += *at ? 2 : 0;
        } else if (at[0] == '/' && at[1] == '/') {
            for (; *at && (*at != '\n' || at[-1] == '\\'); at++)
                token->line += *at == '\n';
        } else if (at[0] == '\\' && at[1 + strspn(at + 1, " \t")] == '\n') {
            at += 2 + strspn(at + 1, " \t");
            token->line++;
        } else if (*at && (unsigned char)*at <= ' ') {
            token->starts_line |= *at == '\n';
            token->line += *at++ == '\n';
        } else {
            return at;
        }
    }
}

static const char *read_character(const char *at, int64_t *value)
{
    static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
    *value = (unsigned char)*at++;
    if (*value != '\\' || !*at)
        return at;
    bool is_hexadecimal = *at == 'x' || *at == 'X';
    size_t digits =
        is_hexadecimal ? strspn(++at, "0123456789abcdefABCDEF") : strspn(at, "01234567");
    if (digits == 0 && !is_hexadecimal) {
        const char *letter = strchr(letters, *at);
        *value = (unsigned char)(letter ? meanings[letter - letters] : *at);
        return at + 1;
    }
    char number[4] = "";
    size_t most = is_hexadecimal ? 2 : 3;
    digits = digits < most ? digits : most;
    memcpy(number, at, digits);
    *value = strtol(number, NULL, is_hexadecimal ? 16 : 8);
    return at + digits;
}

/* A quote that is not closed ends with its line, as it may in text that #if leaves out. */
static const char *read_quoted(const char *at, struct c_token *token, unsigned *line)
{
    char quote = *at++;
    int64_t character = 0, length = 0;
    while (*at && *at != quote && *at != '\n') {
        bool is_continued = at[0] == '\\' && at[1] == '\n';
        *line += is_continued;
        length += !is_continued;
        at = read_character(at, &character);
    }
    token->kind = quote == '"' ? TOKEN_STRING : TOKEN_NUMBER;
    token->number = quote == '"' ? length : character;
    return at + (*at == quote);
}

static const char *read_word(const char *at, struct c_token *token)
{
    const char *start = at;
    while (is_name_character(*at))
        at++;
    token->kind = isdigit((unsigned char)*start) ? TOKEN_NUMBER : TOKEN_NAME;
    bool is_binary = start[0] == '0' && (start[1] == 'b' || start[1] == 'B');
    if (token->kind == TOKEN_NUMBER)
        token->number = (uint32_t)strtoull(start + (is_binary ? 2 : 0), NULL, is_binary ? 2 : 0);
    return at;
}

static const char *read_sign(const char *at, struct c_token *token)
{
    static const char *const signs[] = {
        "...", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "##", "->"};
    token->kind = TOKEN_SIGN;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(at, signs[i], strlen(signs[i])) == 0)
            return at + strlen(signs[i]);
    return at + 1;
}

void c_tokenize(struct c_words *words, const char *text, const char *file, struct c_tokens *tokens)
{
    unsigned line = 1;
    for (const char *at = text;;) {
        struct c_token token = {.file = file, .line = line, .starts_line = at == text};
        const char *start = at = skip_blanks(at, &token);
        line = token.line;
        if (*at == '"' || *at == '\'')
            at = read_quoted(at, &token, &line);
        else if (is_name_character(*at))
            at = read_word(at, &token);
        else if (*at)
            at = read_sign(at, &token);
        else
            token.starts_line = true;
        token.word = c_word(words, start, (size_t)(at - start));
        c_tokens_add(tokens, token);
        if (token.kind == TOKEN_END)
            return;
    }
}
