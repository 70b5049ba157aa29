/* C's directives, followed as cc65 followed them. The debug file lists the headers that were read,
 * which stands in for -I. */
#include "program/c/preprocessor.h"

#include "support/os/memory.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    TOKEN_BUDGET = 4000000,
    MACRO_BUDGET = 400, /* for one that an expression may use */
    MOST_INCLUDES = 2000,
    MOST_PASSES = 4,
};

static const char predefined[] = "#define __LYNX__ 1\n#define __STDC__ 1\n"
                                 "#define __CC65_STD_C89__ 0\n#define __CC65_STD_C99__ 1\n"
                                 "#define __CC65_STD_CC65__ 2\n#define __CC65_STD__ 2\n";

/* For a cart that was built where cc65 was installed, and is debugged where it is not. */
static const struct {
    const char *name, *text;
} stand_ins[] = {
    {"stdbool.h", "typedef unsigned char bool;\n#define true 1\n#define false 0\n"},
    {"stddef.h", "typedef unsigned size_t; typedef int ptrdiff_t;"},
    {"stdint.h", "typedef signed char int8_t; typedef int int16_t; typedef long int32_t;"
                 "typedef unsigned char uint8_t; typedef unsigned uint16_t, uintptr_t;"
                 "typedef unsigned long uint32_t; typedef int intptr_t;"},
};

static void read_tokens(struct preprocessor *preprocessor, const char *text, const char *file);

static void note_trouble(struct preprocessor *preprocessor, const char *file, const char *what)
{
    struct c_unit *unit = preprocessor->unit;
    if (!unit->trouble)
        unit->trouble = pool_text(&unit->pool, "%.60s %s", path_base(file), what);
}

/* Files */

/* Notes that the compiler may have read more here. */
static void add_gap(struct preprocessor *preprocessor, const char *doubt, struct c_word *first,
                    bool is_whole)
{
    if (doubt)
        *array_add(&preprocessor->output) = (struct c_token){
            TOKEN_BAD, .word = first, .doubt = doubt, .is_gap = true, .is_whole = is_whole};
}

static void read_file(struct preprocessor *preprocessor, const struct compiled_file *file)
{
    const struct c_sources *sources = preprocessor->sources;
    const char *why_not = "was not found";
    char *text = sources->read ? sources->read(sources->context, file, &why_not) : NULL;
    const char *usable = text;
    for (size_t i = 0; !usable && i < COUNT_OF(stand_ins); i++)
        if (strcmp(path_base(file->path), stand_ins[i].name) == 0)
            usable = stand_ins[i].text;
    if (usable) {
        read_tokens(preprocessor, usable, file->path);
    } else {
        note_trouble(preprocessor, file->path, why_not);
        add_gap(preprocessor, preprocessor->unit->trouble, NULL, true);
    }
    free(text);
}

/* Among the files that the module read; one beside the including file comes first. */
static const struct compiled_file *find_header(const struct compiled_module *module,
                                               const char *name, const char *includer)
{
    const struct compiled_file *found = NULL;
    size_t folder = (size_t)(path_base(includer) - includer);
    for (size_t i = 0; i < module->files.count; i++) {
        const char *path = module->files.items[i].path;
        size_t length = strlen(path), tail = strlen(name);
        if (tail > length || strcmp(path + length - tail, name) != 0 ||
            (length > tail && path[length - tail - 1] != '/') || path == includer)
            continue;
        if (!found || (length == folder + tail && strncmp(path, includer, folder) == 0))
            found = &module->files.items[i];
    }
    return found;
}

static void include(struct preprocessor *preprocessor, const struct c_token *tokens, size_t count)
{
    struct c_tokens expanded = {0};
    const char *includer = tokens->file;
    if (tokens->kind == TOKEN_NAME) {
        c_expand(&preprocessor->expander, tokens, count, &expanded);
        tokens = expanded.items;
        count = expanded.count;
    }
    bool was_in_library = preprocessor->in_library;
    preprocessor->in_library |= count > 0 && c_token_is(tokens, "<");
    char name[512] = "";
    for (size_t i = 0, length = 0; i < count; i++)
        for (const char *at = tokens[i].word->text; *at && length + 1 < sizeof name; at++)
            if (!strchr("\"<>", *at))
                name[length++] = (char)(*at == '\\' ? '/' : *at);
    free(expanded.items);

    const struct compiled_file *file = find_header(preprocessor->unit->module, name, includer);
    if (file && preprocessor->depth < C_NESTING_LIMIT && ++preprocessor->includes < MOST_INCLUDES)
        read_file(preprocessor, file);
    preprocessor->in_library = was_in_library;
}

/* Directives */

enum { CHARS_BITS = 2 };
static const uint32_t CHARS_MASK = (1U << CHARS_BITS) - 1;

static void obey_pragma(struct preprocessor *preprocessor, const struct c_token *tokens,
                        size_t count)
{
    if (!c_token_is(tokens, "signedchars") &&
        !(count > 3 && c_token_is(tokens, "signed") && c_token_is(tokens + 2, "chars")))
        return;
    uint32_t *stack = &preprocessor->chars;
    for (const struct c_token *at = tokens; at < tokens + count; at++) {
        if (c_token_is(at, "push"))
            *stack <<= CHARS_BITS;
        else if (c_token_is(at, "pop"))
            *stack >>= CHARS_BITS;
        else if (c_token_is(at, "on") || c_token_is(at, "true") ||
                 (at->kind == TOKEN_NUMBER && at->number))
            *stack = (*stack & ~CHARS_MASK) | C_CHARS_SIGNED;
        else if (c_token_is(at, "off") || c_token_is(at, "false") || at->kind == TOKEN_NUMBER)
            *stack = (*stack & ~CHARS_MASK) | C_CHARS_UNSIGNED;
    }
}

/* `count` tokens follow the directive's name. Its group is active, or in doubt. */
static void obey(struct preprocessor *preprocessor, const struct c_token *directive, size_t count,
                 const struct condition *group)
{
    bool undefines = c_token_is(directive, "undef");
    if (count == 0)
        return;
    if (undefines || c_token_is(directive, "define")) {
        struct c_word *name = directive[1].word;
        name->doubt = group->doubt;
        name->was_undefined |= undefines && !group->doubt;
        name->had_macro |= undefines && group->is_active && name->macro;
        if (group->is_active && undefines)
            name->macro = NULL;
        else if (group->is_active)
            c_define(preprocessor->expander.words, directive + 1, count);
    } else if (c_token_is(directive, "include")) {
        /* A header that the debug file lists was read, if not here then elsewhere. */
        add_gap(preprocessor, group->doubt, NULL, true);
        include(preprocessor, directive + 1, count);
    } else if (c_token_is(directive, "pragma") && !group->doubt) {
        obey_pragma(preprocessor, directive + 1, count);
    }
}

static const struct c_token *read_text(struct preprocessor *preprocessor, const struct c_token *at,
                                       const struct condition *group)
{
    const struct c_token *first = at;
    while (at->kind != TOKEN_END && !c_is_directive(at))
        at++;
    size_t done = preprocessor->output.count;
    if (group->is_active)
        c_expand(&preprocessor->expander, first, (size_t)(at - first), &preprocessor->output);
    else if (at > first)
        add_gap(preprocessor, group->doubt, first->word,
                c_token_is(at - 1, ";") || c_token_is(at - 1, "}"));
    for (; done < preprocessor->output.count; done++) {
        struct c_token *token = &preprocessor->output.items[done];
        token->chars = preprocessor->chars & CHARS_MASK;
        token->doubt = group->doubt ? group->doubt : token->doubt;
    }
    return at;
}

static void read_tokens(struct preprocessor *preprocessor, const char *text, const char *file)
{
    struct c_tokens tokens = {0};
    struct condition conditions[C_NESTING_LIMIT] = {{.is_active = true}}, *top = conditions;
    size_t *budget = &preprocessor->expander.budget;
    c_tokenize(preprocessor->expander.words, text, file, &tokens);
    *budget -= tokens.count < *budget ? tokens.count : *budget;
    preprocessor->depth++;
    for (const struct c_token *at = tokens.items;
         *budget > 0 && (at = read_text(preprocessor, at, top))->kind != TOKEN_END;) {
        const struct c_token *directive = ++at;
        while (!at->starts_line)
            at++;
        if (at == directive)
            continue;
        size_t count = (size_t)(at - directive) - 1;
        if (strncmp(directive->word->text, "if", 2) == 0) {
            if (top == conditions + C_NESTING_LIMIT - 1) {
                *budget = 0;
                break;
            }
            top[1] = c_begin_condition(preprocessor, top, directive, count);
            top++;
        } else if (top > conditions && c_token_is(directive, "endif")) {
            top--;
        } else if (top > conditions &&
                   (c_token_is(directive, "else") || c_token_is(directive, "elif"))) {
            c_begin_group(preprocessor, top, directive, count);
        } else if (top->is_active || top->doubt) {
            obey(preprocessor, directive, count, top);
        }
    }
    preprocessor->depth--;
    free(tokens.items);
}

/* Keeps what a macro such as MAX_BALLS or SUZY stands for. */
static void keep_macro(struct c_unit *unit, struct c_words *words, struct c_word *word)
{
    struct c_expander expander = {.words = words, .budget = MACRO_BUDGET};
    struct c_tokens tokens = {0};
    c_expand(&expander, &(struct c_token){TOKEN_NAME, .word = word}, 1, &tokens);
    char text[MACRO_BUDGET];
    size_t length = 0;
    for (size_t i = 0; i < tokens.count && length < sizeof text; i++)
        length += (size_t)snprintf(text + length, sizeof text - length, "%s ",
                                   tokens.items[i].word->text);
    const char *doubt =
        tokens.count > 0 ? c_doubt_among(tokens.items, tokens.items + tokens.count) : NULL;
    free(tokens.items);
    if (expander.budget == 0 || length == 0 || length >= sizeof text)
        return;
    int64_t value;
    if (unit->is_recent && c_constant(text, true, &value))
        snprintf(text, sizeof text, "%" PRId64, value);
    if (word->had_macro)
        doubt = "it is defined more than once, with an #undef between";
    struct c_name *name = pool_allocate(&unit->pool, sizeof *name);
    *name = (struct c_name){C_MACRO_NAME, pool_text(&unit->pool, "%s", word->text),
                            .text = pool_text(&unit->pool, "%s", text), .doubt = doubt,
                            .next = unit->names};
    unit->names = name;
}

/* The name is surely defined, but its value is in doubt. */
static void define_in_doubt(struct c_words *words, const char *name, const char *value,
                            const char *doubt)
{
    const struct c_token definition[] = {{TOKEN_NAME, .word = c_word(words, name, strlen(name))},
                                         {TOKEN_NUMBER, .word = c_word(words, value, strlen(value)),
                                          .follows_space = true, .doubt = doubt}};
    c_define(words, definition, COUNT_OF(definition));
}

static void read_unit(struct preprocessor *preprocessor)
{
    struct c_unit *unit = preprocessor->unit;
    struct c_words *words = preprocessor->expander.words;
    unit->trouble = NULL;
    for (size_t i = 0; i < C_WORD_BUCKETS; i++) {
        for (struct c_word *word = words->buckets[i]; word; word = word->next) {
            word->macro = NULL;
            word->doubt = NULL;
            word->was_undefined = word->had_macro = false;
            if (word->flag == FLAG_GIVEN)
                define_in_doubt(words, word->text, "1", c_flags_doubt(unit, word->text));
        }
    }
    read_tokens(preprocessor, predefined, "");
    define_in_doubt(words, "__CC65__", "0x213", "it depends on the version of cc65");
    preprocessor->chars = !unit->flags.definitions   ? C_CHARS_UNKNOWN
                          : unit->flags.signed_chars ? C_CHARS_SIGNED
                                                     : C_CHARS_UNSIGNED;
    if (unit->flags.definitions) {
        read_tokens(preprocessor, unit->flags.definitions, "");
    } else {
        preprocessor->standard_doubt = c_flags_doubt(unit, "__CC65_STD__");
        define_in_doubt(words, "__CC65_STD__", "2", preprocessor->standard_doubt);
    }
    for (size_t i = 0; i < unit->module->files.count; i++)
        if (unit->module->files.items[i].path == unit->module->source)
            read_file(preprocessor, &unit->module->files.items[i]);
}

/* Takes the gaps out, and notes each in the token after it. */
static void close_gaps(struct c_tokens *tokens)
{
    size_t kept = 0;
    struct c_token noted = {0};
    for (size_t i = 0; i < tokens->count; i++) {
        struct c_token token = tokens->items[i];
        if (token.is_gap) {
            noted.gap_word = noted.gap_doubt ? NULL : token.word;
            noted.gap_doubt = token.doubt;
            noted.doubt = token.is_whole ? noted.doubt : token.doubt;
            continue;
        }
        token.gap_word = noted.gap_word;
        token.gap_doubt = noted.gap_doubt;
        token.doubt = token.doubt ? token.doubt : noted.doubt;
        tokens->items[kept++] = token;
        noted = (struct c_token){0};
    }
    tokens->count = kept;
}

struct c_tokens c_preprocess(struct c_unit *unit, struct c_words *words,
                             const struct c_sources *sources)
{
    struct preprocessor preprocessor;
    for (unsigned pass = 1;; pass++) {
        preprocessor = (struct preprocessor){unit, sources, .expander = {words, TOKEN_BUDGET, 0}};
        read_unit(&preprocessor);
        if (preprocessor.is_contradicted && unit->flags.definitions)
            unit->flags =
                (struct c_flags){.why_unknown = "the flags that were given do not fit the cart"};
        else if (!preprocessor.has_learnt || pass >= MOST_PASSES)
            break;
        free(preprocessor.output.items);
    }
    if (preprocessor.expander.budget == 0) {
        note_trouble(&preprocessor, unit->module->source, "is too large or too deeply nested");
        preprocessor.output.count = 0;
    }
    for (size_t i = 0; i < C_WORD_BUCKETS; i++)
        for (struct c_word *word = words->buckets[i]; word; word = word->next)
            if (word->macro ? !word->macro->takes_arguments : word->doubt != NULL)
                keep_macro(unit, words, word);
    *array_add(&preprocessor.output) = (struct c_token){TOKEN_END, .word = c_word(words, "", 0)};
    close_gaps(&preprocessor.output);
    return preprocessor.output;
}
