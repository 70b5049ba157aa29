/* C's directives, followed as cc65 followed them.
 *
 * The compiler's command line is not recorded. But the debug file lists the headers that were read,
 * which stands in for -I; and the lines that made code, which gives away a -D that let them in. */
#include "program/c/macros.h"

#include "support/os/memory.h"
#include "support/text/lines.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    TOKEN_BUDGET = 4000000,
    MACRO_BUDGET = 400, /* for one that an expression may use */
    MOST_INCLUDES = 2000,
    MOST_ASSUMED = 16,
    LONGEST_LINE = 8 * MIB,
    BYTE_ORDER_MARK_SIZE = 3,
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

struct preprocessor {
    struct c_unit *unit;
    const struct c_sources *sources;
    struct c_expander expander;
    struct c_tokens output;
    unsigned depth, includes;
    uint32_t signed_chars;  /* the pragma's stack, a bit for each level */
    struct c_word *assumed; /* a name that must have been defined, so that this pass is wrong */
};

/* One #if, with its #elif and #else. */
struct condition {
    bool is_active, is_settled;
    unsigned line;            /* where the present group began */
    struct c_word *undefined; /* a name that it asked about in vain */
};

static void read_tokens(struct preprocessor *preprocessor, const char *text, const char *file);

static void note_trouble(struct preprocessor *preprocessor, const char *file, const char *what)
{
    struct c_unit *unit = preprocessor->unit;
    if (!unit->trouble)
        unit->trouble = pool_text(&unit->pool, "%.60s %s", path_base(file), what);
}

/* Files */

/* The text with plain line feeds; or NULL unless it could be what was compiled, in some form. */
static char *decode(const struct bytes *contents, const struct compiled_file *file)
{
    struct line_reader *reader =
        lines_from_memory(file->path, contents->data, contents->size, LONGEST_LINE);
    char *text = allocate(2 * contents->size + 2, 1);
    size_t length = 0, endings = 0;
    for (struct line line; lines_next(reader, &line, NULL) == LINE_READ;) {
        memcpy(text + length, line.text, line.length);
        length += line.length;
        text[length] = '\n';
        length += line.ended;
        endings += line.ended;
    }
    lines_close(reader);
    size_t sizes[] = {contents->size, length, length + endings, length + BYTE_ORDER_MARK_SIZE,
                      length + endings + BYTE_ORDER_MARK_SIZE};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (sizes[i] == file->size)
            return text;
    free(text);
    return NULL;
}

static void read_file(struct preprocessor *preprocessor, const struct compiled_file *file)
{
    const struct c_sources *sources = preprocessor->sources;
    struct bytes contents = {0};
    bool found = sources->read && sources->read(sources->context, file->path, &contents);
    char *text = found ? decode(&contents, file) : NULL;
    const char *usable = text;
    for (size_t i = 0; !usable && i < COUNT_OF(stand_ins); i++)
        if (strcmp(path_base(file->path), stand_ins[i].name) == 0)
            usable = stand_ins[i].text;
    if (found)
        free(contents.data);
    if (usable)
        read_tokens(preprocessor, usable, file->path);
    else
        note_trouble(preprocessor, file->path,
                     found ? "has changed since the cart was built" : "was not found");
    free(text);
}

/* Among the files that the module read; one beside the including file comes first. */
static const struct compiled_file *find_header(const struct compiled_module *module,
                                               const char *name, const char *includer)
{
    const struct compiled_file *found = NULL;
    size_t folder = (size_t)(path_base(includer) - includer);
    for (size_t i = 0; i < module->file_count; i++) {
        const char *path = module->files[i].path;
        size_t length = strlen(path), tail = strlen(name);
        if (tail > length || strcmp(path + length - tail, name) != 0 ||
            (length > tail && path[length - tail - 1] != '/') || path == includer)
            continue;
        if (!found || (length == folder + tail && strncmp(path, includer, folder) == 0))
            found = &module->files[i];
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
    char name[512] = "";
    for (size_t i = 0, length = 0; i < count; i++)
        for (const char *at = tokens[i].word->text; *at && length + 1 < sizeof name; at++)
            if (!strchr("\"<>", *at))
                name[length++] = (char)(*at == '\\' ? '/' : *at);
    free(expanded.items);

    const struct compiled_file *file = find_header(preprocessor->unit->module, name, includer);
    if (file && preprocessor->depth < C_NESTING_LIMIT && ++preprocessor->includes < MOST_INCLUDES)
        read_file(preprocessor, file);
}

/* Conditions */

static bool is_defined(const struct c_token *name, struct condition *condition)
{
    if (!name->word->macro && !condition->undefined && name->kind == TOKEN_NAME)
        condition->undefined = name->word;
    return name->word->macro != NULL;
}

static bool read_undefined_name(struct c_constant_reader *reader, int64_t *value)
{
    struct condition *condition = reader->context;
    if ((*reader->at)->kind != TOKEN_NAME)
        return false;
    *value = is_defined((*reader->at)++, condition);
    return true;
}

static bool evaluate(struct preprocessor *preprocessor, const struct c_token *tokens, size_t count,
                     struct condition *condition)
{
    struct c_tokens asked = {0}, expanded = {0};
    for (size_t i = 0; i < count; i++) {
        struct c_token token = tokens[i];
        size_t brackets = i + 1 < count && c_token_is(&tokens[i + 1], "(");
        if (c_token_is(&token, "defined") && i + 1 + brackets < count) {
            token.kind = TOKEN_NUMBER;
            token.number = is_defined(&tokens[i + 1 + brackets], condition);
            i += 1 + 2 * brackets;
        }
        c_tokens_add(&asked, token);
    }
    c_expand(&preprocessor->expander, asked.items, asked.count, &expanded);
    c_tokens_add(&expanded, (struct c_token){.kind = TOKEN_END});
    const struct c_token *at = expanded.items;
    unsigned depth = 0;
    int64_t value;
    struct c_constant_reader reader = {&at, read_undefined_name, condition, &depth};
    bool holds = c_read_constant(&reader, &value) && value != 0;
    free(asked.items);
    free(expanded.items);
    return holds;
}

static void begin_group(struct preprocessor *preprocessor, struct condition *condition,
                        const struct c_token *directive, size_t count)
{
    condition->line = directive->line;
    if (condition->is_settled)
        condition->is_active = false;
    else if (c_token_is(directive, "ifdef") || c_token_is(directive, "ifndef"))
        condition->is_active =
            count > 0 && is_defined(directive + 1, condition) == c_token_is(directive, "ifdef");
    else
        condition->is_active = c_token_is(directive, "else") ||
                               evaluate(preprocessor, directive + 1, count, condition);
    condition->is_settled |= condition->is_active;
}

static void end_group(struct preprocessor *preprocessor, const struct condition *condition,
                      const struct c_token *directive)
{
    if (!condition->is_active && condition->undefined && !preprocessor->assumed &&
        symbols_lines_made_code(preprocessor->sources->symbols, directive->file,
                                condition->line + 1, directive->line - 1))
        preprocessor->assumed = condition->undefined;
}

/* Directives */

static void obey_pragma(struct preprocessor *preprocessor, const struct c_token *tokens,
                        size_t count)
{
    if (!c_token_is(tokens, "signedchars") &&
        !(count > 3 && c_token_is(tokens, "signed") && c_token_is(tokens + 2, "chars")))
        return;
    uint32_t *stack = &preprocessor->signed_chars;
    for (const struct c_token *at = tokens; at < tokens + count; at++) {
        if (c_token_is(at, "push"))
            *stack <<= 1;
        else if (c_token_is(at, "pop"))
            *stack >>= 1;
        else if (c_token_is(at, "on") || c_token_is(at, "true") ||
                 (at->kind == TOKEN_NUMBER && at->number))
            *stack |= 1;
        else if (c_token_is(at, "off") || c_token_is(at, "false") || at->kind == TOKEN_NUMBER)
            *stack &= ~UINT32_C(1);
    }
}

/* `count` tokens follow the directive's name. */
static void obey(struct preprocessor *preprocessor, const struct c_token *directive, size_t count)
{
    if (count == 0)
        return;
    if (c_token_is(directive, "define"))
        c_define(preprocessor->expander.words, directive + 1, count);
    else if (c_token_is(directive, "undef"))
        directive[1].word->macro = NULL;
    else if (c_token_is(directive, "include"))
        include(preprocessor, directive + 1, count);
    else if (c_token_is(directive, "pragma"))
        obey_pragma(preprocessor, directive + 1, count);
}

static bool is_directive(const struct c_token *token)
{
    return token->starts_line && c_token_is(token, "#");
}

static const struct c_token *read_text(struct preprocessor *preprocessor, const struct c_token *at,
                                       bool is_active)
{
    const struct c_token *first = at;
    while (at->kind != TOKEN_END && !is_directive(at))
        at++;
    size_t done = preprocessor->output.count;
    if (is_active)
        c_expand(&preprocessor->expander, first, (size_t)(at - first), &preprocessor->output);
    for (; done < preprocessor->output.count; done++)
        preprocessor->output.items[done].chars_are_signed = preprocessor->signed_chars & 1;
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
         *budget > 0 && (at = read_text(preprocessor, at, top->is_active))->kind != TOKEN_END;) {
        const struct c_token *directive = ++at;
        while (!at->starts_line)
            at++;
        if (at == directive)
            continue;
        size_t count = (size_t)(at - directive) - 1;
        bool ends = c_token_is(directive, "endif");
        if (strncmp(directive->word->text, "if", 2) == 0) {
            if (top == conditions + C_NESTING_LIMIT - 1) {
                *budget = 0;
                break;
            }
            top[1] = (struct condition){.is_settled = !top->is_active};
            begin_group(preprocessor, ++top, directive, count);
        } else if (top > conditions &&
                   (ends || c_token_is(directive, "else") || c_token_is(directive, "elif"))) {
            end_group(preprocessor, top, directive);
            if (ends)
                top--;
            else
                begin_group(preprocessor, top, directive, count);
        } else if (top->is_active) {
            obey(preprocessor, directive, count);
        }
    }
    preprocessor->depth--;
    free(tokens.items);
}

/* Keeps what a macro such as MAX_BALLS or SUZY stands for, with its numbers in decimal. */
static void keep_macro(struct c_unit *unit, struct c_words *words, struct c_word *word)
{
    struct c_expander expander = {.words = words, .budget = MACRO_BUDGET};
    struct c_tokens tokens = {0};
    c_expand(&expander, &(struct c_token){TOKEN_NAME, .word = word}, 1, &tokens);
    char text[MACRO_BUDGET];
    size_t length = 0;
    for (size_t i = 0; i < tokens.count && length < sizeof text; i++) {
        const struct c_token *token = &tokens.items[i];
        length +=
            (size_t)(token->kind == TOKEN_NUMBER
                         ? snprintf(text + length, sizeof text - length, "%" PRId64 " ",
                                    token->number)
                         : snprintf(text + length, sizeof text - length, "%s ", token->word->text));
    }
    free(tokens.items);
    if (expander.budget == 0 || length == 0 || length >= sizeof text)
        return;
    struct c_name *name = pool_allocate(&unit->pool, sizeof *name);
    *name = (struct c_name){C_MACRO_NAME, pool_text(&unit->pool, "%s", word->text),
                            .text = pool_text(&unit->pool, "%s", text), .next = unit->names};
    unit->names = name;
}

static void begin_pass(struct preprocessor *preprocessor, struct c_word *const assumed[],
                       size_t count)
{
    struct c_words *words = preprocessor->expander.words;
    for (size_t i = 0; i < C_WORD_BUCKETS; i++)
        for (struct c_word *word = words->buckets[i]; word; word = word->next)
            word->macro = NULL;
    read_tokens(preprocessor, predefined, "");
    read_tokens(preprocessor,
                preprocessor->unit->is_recent ? "#define __CC65__ 0x213" : "#define __CC65__ 0x320",
                "");
    /* The value is not known, so each stands for itself. Only #if takes that as 1. */
    for (size_t i = 0; i < count; i++) {
        const struct c_token definition[] = {{TOKEN_NAME, .word = assumed[i]},
                                             {TOKEN_NAME, .word = assumed[i]}};
        c_define(words, definition, COUNT_OF(definition));
    }
}

struct c_tokens c_preprocess(struct c_unit *unit, struct c_words *words,
                             const struct c_sources *sources)
{
    const struct compiled_module *module = unit->module;
    struct c_word *assumed[MOST_ASSUMED];
    struct preprocessor preprocessor;
    for (size_t count = 0;; count++) {
        preprocessor = (struct preprocessor){unit, sources, .expander = {words, TOKEN_BUDGET, 0}};
        begin_pass(&preprocessor, assumed, count);
        for (size_t i = 0; i < module->file_count; i++)
            if (module->files[i].path == module->source)
                read_file(&preprocessor, &module->files[i]);
        if (!preprocessor.assumed || count == MOST_ASSUMED)
            break;
        assumed[count] = preprocessor.assumed;
        free(preprocessor.output.items);
    }
    if (preprocessor.expander.budget == 0 || preprocessor.assumed) {
        note_trouble(&preprocessor, module->source,
                     preprocessor.assumed ? "was built with macros that it does not define"
                                          : "is too large or too deeply nested");
        preprocessor.output.count = 0;
    }
    for (size_t i = 0; i < C_WORD_BUCKETS; i++)
        for (struct c_word *word = words->buckets[i]; word; word = word->next)
            if (word->macro && !word->macro->takes_arguments)
                keep_macro(unit, words, word);
    c_tokens_add(&preprocessor.output, (struct c_token){TOKEN_END, .word = c_word(words, "", 0)});
    return preprocessor.output;
}
