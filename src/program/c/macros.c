#include "program/c/macros.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_ARGUMENTS = 64 };

void c_define(struct c_words *words, const struct c_token *tokens, size_t count)
{
    if (count == 0 || tokens->kind != TOKEN_NAME)
        return;
    struct c_macro *macro = pool_allocate(&words->pool, sizeof *macro);
    tokens =
        memcpy(pool_allocate(&words->pool, count * sizeof *tokens), tokens, count * sizeof *tokens);
    size_t at = 1;
    if (count > 2 && c_token_is(&tokens[1], "(") && !tokens[1].follows_space) {
        macro->takes_arguments = true;
        macro->parameters = &tokens[2];
        for (at = 2; at < count && !c_token_is(&tokens[at], ")"); at++)
            macro->is_variadic = c_token_is(&tokens[at], "...");
        macro->parameter_count = (at - 1) / 2;
        at += at < count;
    }
    macro->body = tokens + at;
    macro->body_length = count - at;
    tokens->word->macro = macro;
}

/* The tokens to come: those of expansions, last first, and then the text's own. In `pending`, a
 * TOKEN_END marks where the macro that it names ends. */
struct macro_input {
    struct c_tokens pending;
    const struct c_token *at, *end;
};

static const struct c_token *peek(struct macro_input *input)
{
    struct c_tokens *pending = &input->pending;
    while (pending->count > 0 && pending->items[pending->count - 1].kind == TOKEN_END)
        pending->items[--pending->count].word->macro->is_expanding = false;
    if (pending->count > 0)
        return &pending->items[pending->count - 1];
    return input->at < input->end ? input->at : NULL;
}

/* There is one. */
static struct c_token next(struct macro_input *input)
{
    struct c_token token =
        input->pending.count > 0 ? input->pending.items[--input->pending.count] : *input->at++;
    token.doubt = token.doubt ? token.doubt : token.word->doubt;
    token.is_spent |= token.word->macro && token.word->macro->is_expanding;
    return token;
}

struct macro_arguments {
    struct c_tokens tokens;
    size_t starts[MOST_ARGUMENTS + 1], count;
};

static void collect(struct macro_input *input, const struct c_macro *macro,
                    struct macro_arguments *arguments)
{
    next(input);
    for (unsigned depth = 0; peek(input);) {
        struct c_token token = next(input);
        bool is_last = arguments->count + 1 >= MOST_ARGUMENTS ||
                       (macro->is_variadic && arguments->count + 1 >= macro->parameter_count);
        if (depth == 0 && c_token_is(&token, ")"))
            break;
        if (depth == 0 && c_token_is(&token, ",") && !is_last) {
            arguments->starts[++arguments->count] = arguments->tokens.count;
            continue;
        }
        depth += c_token_is(&token, "(");
        depth -= c_token_is(&token, ")");
        *array_add(&arguments->tokens) = token;
    }
    arguments->starts[++arguments->count] = arguments->tokens.count;
}

/* If the token names a parameter, gives its argument's tokens. */
static bool find_argument(const struct c_macro *macro, const struct macro_arguments *arguments,
                          const struct c_token *token, const struct c_token **first, size_t *count)
{
    for (size_t i = 0; token->kind == TOKEN_NAME && i < macro->parameter_count; i++) {
        const struct c_token *parameter = &macro->parameters[2 * i];
        if (parameter->word != token->word &&
            !(c_token_is(parameter, "...") && c_token_is(token, "__VA_ARGS__")))
            continue;
        *count = i < arguments->count ? arguments->starts[i + 1] - arguments->starts[i] : 0;
        *first = *count > 0 ? arguments->tokens.items + arguments->starts[i] : NULL;
        return true;
    }
    return false;
}

/* Only a string's length matters here. */
static struct c_token stringize(struct c_words *words, const struct c_token *tokens, size_t count)
{
    struct c_token string = {TOKEN_STRING, .word = c_word(words, "\"\"", 2), .number = 0};
    for (size_t i = 0; i < count; i++)
        string.number += (int64_t)strlen(tokens[i].word->text) + (i > 0 && tokens[i].follows_space);
    return string;
}

static void paste(struct c_words *words, struct c_tokens *output, const struct c_token *right)
{
    size_t place = --output->count;
    const char *doubt = right->doubt ? right->doubt : output->items[place].doubt;
    char *text = allocate_text("%.*s%.*s", SYMBOL_NAME_LIMIT, output->items[place].word->text,
                               SYMBOL_NAME_LIMIT, right->word->text);
    c_tokenize(words, text, NULL, output);
    output->items[place].doubt = doubt;
    output->count--;
    free(text);
}

static void substitute(struct c_expander *expander, const struct c_macro *macro,
                       const struct macro_arguments *arguments, struct c_tokens *output)
{
    const struct c_token *end = macro->body + macro->body_length;
    size_t operand_start = 0;
    for (const struct c_token *at = macro->body; at < end && output->count < expander->budget;
         at++) {
        bool is_pasted = at > macro->body && c_token_is(at - 1, "##");
        const struct c_token *first = at;
        size_t count = 1;
        if (c_token_is(at, "##"))
            continue;
        operand_start = is_pasted ? operand_start : output->count;
        if (c_token_is(at, "#") && at + 1 < end &&
            find_argument(macro, arguments, at + 1, &first, &count)) {
            *array_add(output) = stringize(expander->words, first, count);
            at++;
        } else if (find_argument(macro, arguments, at, &first, &count) && !is_pasted &&
                   !(at + 1 < end && c_token_is(at + 1, "##"))) {
            c_expand(expander, first, count, output);
        } else {
            for (size_t i = 0; i < count; i++) {
                if (i == 0 && is_pasted && output->count > operand_start)
                    paste(expander->words, output, first);
                else
                    *array_add(output) = first[i];
            }
        }
    }
}

static void push_expansion(struct c_expander *expander, struct macro_input *input,
                           struct c_token name)
{
    struct c_macro *macro = name.word->macro;
    struct macro_arguments arguments = {0};
    struct c_tokens result = {0};
    if (macro->takes_arguments)
        collect(input, macro, &arguments);
    substitute(expander, macro, &arguments, &result);
    size_t cost = 1 + result.count + arguments.tokens.count + macro->body_length;
    expander->budget -= cost < expander->budget ? cost : expander->budget;

    macro->is_expanding = true;
    *array_add(&input->pending) = (struct c_token){TOKEN_END, .word = name.word};
    if (result.count == 0 && name.doubt)
        *array_add(&result) =
            (struct c_token){TOKEN_BAD, .word = c_word(expander->words, "", 0), .is_gap = true};
    while (result.count > 0) {
        struct c_token token = result.items[--result.count];
        token.doubt = token.doubt ? token.doubt : name.doubt;
        token.file = name.file;
        token.line = name.line;
        *array_add(&input->pending) = token;
    }
    free(result.items);
    free(arguments.tokens.items);
}

void c_expand(struct c_expander *expander, const struct c_token *tokens, size_t count,
              struct c_tokens *output)
{
    if (count == 0)
        return;
    struct macro_input input = {.at = tokens, .end = tokens + count};
    if (++expander->depth > C_NESTING_LIMIT)
        expander->budget = 0;
    while (peek(&input)) {
        struct c_token token = next(&input);
        const struct c_macro *macro = token.is_spent ? NULL : token.word->macro;
        if (expander->budget == 0)
            continue;
        if (macro && (!macro->takes_arguments || (peek(&input) && c_token_is(peek(&input), "(")))) {
            push_expansion(expander, &input, token);
        } else {
            *array_add(output) = token;
            expander->budget--;
        }
    }
    expander->depth--;
    free(input.pending.items);
}
