#include "program/c/tokens.h"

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

const char *c_doubt_among(const struct c_token *first, const struct c_token *end)
{
    for (const struct c_token *at = first; at < end; at++)
        if (at->doubt || (at > first && at->gap_doubt))
            return at->doubt ? at->doubt : at->gap_doubt;
    return NULL;
}

bool c_token_is(const struct c_token *token, const char *text)
{
    return token->kind != TOKEN_END && strcmp(token->word->text, text) == 0;
}

void c_tokenize(struct c_words *words, const char *text, const char *file, struct c_tokens *tokens)
{
    struct lexer lexer = {.text = text, .notation = NOTATION_C_SOURCE, .passed_line_end = true};
    unsigned line = 1;
    for (size_t counted = 0;; lexer.passed_line_end = false) {
        size_t last_end = lexer.at;
        struct token token = lexer_next(&lexer);
        while (counted < token.at)
            line += text[counted++] == '\n';
        *array_add(tokens) = (struct c_token){
            .kind = token.kind,
            .word = c_word(words, text + token.at, token.length),
            .number = (uint32_t)token.number,
            .file = file,
            .line = line,
            .offset = token.at,
            .is_first = last_end == 0,
            .starts_line = lexer.passed_line_end || token.kind == TOKEN_END,
            .follows_space = token.at > last_end,
        };
        if (token.kind == TOKEN_END)
            return;
    }
}
