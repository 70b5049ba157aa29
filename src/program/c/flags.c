#include "program/c/flags.h"

#include "program/symbols/compiled.h"
#include "support/os/array.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

struct flag_words {
    ARRAY_OF(const char *);
};

static void split(struct pool *pool, const char *typed, struct flag_words *words)
{
    char *text = pool_text(pool, "%s", typed);
    text_tidy(text, strlen(text));
    for (char *out = pool_allocate(pool, strlen(text) + 1); *(text += strspn(text, " \t\r\n"));
         out++) {
        *array_add(words) = out;
        for (char quote = 0; *text && (quote || !strchr(" \t\r\n", *text)); text++) {
            if (*text == '\\' && quote != '\'' && text[1] && strchr("\"'\\ ()", text[1]))
                *out++ = *++text;
            else if (quote ? *text == quote : *text == '"' || *text == '\'')
                quote = (char)(quote ? 0 : *text);
            else
                *out++ = *text;
        }
    }
}

/* cl65 hands the compiler what follows -Wc, cut at its commas. */
static struct flag_words compiler_words(struct pool *pool, const struct flag_words *given)
{
    struct flag_words words = {0};
    for (size_t i = 0; i < given->count; i++) {
        const char *word = given->items[i];
        bool is_handed_on = strcmp(word, "-Wc") == 0 || strcmp(word, "--cc-args") == 0;
        if (is_handed_on && ++i < given->count) {
            for (const char *at = given->items[i]; *at; at += *at == ',') {
                *array_add(&words) = pool_text(pool, "%.*s", (int)strcspn(at, ","), at);
                at += strcspn(at, ",");
            }
        } else if (strcmp(word, "-Wa") == 0 || strcmp(word, "--asm-args") == 0 ||
                   strcmp(word, "-Wl") == 0 || strcmp(word, "--ld-args") == 0) {
            i++;
        } else {
            *array_add(&words) = word;
        }
    }
    return words;
}

/* The value of "-t lynx", "-tlynx" or "--target lynx"; or NULL if `word`, at *i, is another option.
 */
static const char *value_of(const char *word, const struct flag_words *words, size_t *i,
                            const char *letter, const char *name)
{
    bool has_letter = letter && strncmp(word, letter, 2) == 0;
    if (has_letter && word[2])
        return word + 2;
    return (has_letter || strcmp(word, name) == 0) && *i + 1 < words->count ? words->items[++*i]
                                                                            : NULL;
}

static void define_optimizer_macros(FILE *lines, const char *letters)
{
    fputs("#define __OPT__ 1\n", lines);
    for (; *letters; letters++)
        if (strchr("irs", *letters))
            fprintf(lines, "#define __OPT_%c__ %d\n", *letters, *letters == 'i' ? 200 : 1);
}

static struct c_flags from_words(struct pool *pool, const struct flag_words *given)
{
    static const char *const tuners[] = {"-r", "--register-vars", "--codesize", "--inline-stdfuncs",
                                         "--eagerly-inline-funcs"};
    struct flag_words words = compiler_words(pool, given);
    struct c_flags flags = {0};
    struct memory_stream definitions;
    FILE *lines = memory_stream_open(&definitions);
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i], *value;
        if ((value = value_of(word, &words, &i, "-D", "--define"))) {
            int length = (int)strcspn(value, "=");
            fprintf(lines, "#define %.*s %s\n", length, value,
                    value[length] ? value + length + 1 : "1");
        } else if ((value = value_of(word, &words, &i, "-t", "--target"))) {
            if (strcmp(value, "lynx") != 0)
                fputs("#undef __LYNX__\n", lines);
        } else if ((value = value_of(word, &words, &i, NULL, "--standard"))) {
            fprintf(lines, "#define __CC65_STD__ %d\n",
                    strcmp(value, "c89") == 0 ? 0 : 1 + (strcmp(value, "c99") != 0));
        } else if (strncmp(word, "-O", 2) == 0) {
            define_optimizer_macros(lines, word + 2);
        } else if (word[0] == '@') {
            flags.why_unknown = pool_text(pool, "those in %.40s are not read", word);
        }
        flags.signed_chars |= strcmp(word, "-j") == 0 || strcmp(word, "--signed-chars") == 0;
        flags.all_cdecl |= strcmp(word, "--all-cdecl") == 0;
        for (size_t j = 0; j < COUNT_OF(tuners); j++)
            flags.is_tuned |= strcmp(word, tuners[j]) == 0;
    }
    char *text = memory_stream_close(&definitions);
    flags.definitions = flags.why_unknown ? NULL : pool_text(pool, "%s", text);
    free(text);
    free(words.items);
    return flags;
}

struct c_flags c_flags_from_text(struct pool *pool, const char *text)
{
    struct flag_words words = {0};
    split(pool, text, &words);
    struct c_flags flags = from_words(pool, &words);
    free(words.items);
    return flags;
}

/* compile_commands.json */

static const char *text_in(const json_t *entry, const char *key)
{
    const char *text = json_string_value(json_object_get(entry, key));
    return text ? text : "";
}

/* 2 if the entry is for that very file, and 1 if for one of its name, as after a move. */
static int closeness(const json_t *entry, const char *path, const char *name)
{
    const char *file = text_in(entry, "file");
    char *whole = path_is_absolute(file)
                      ? allocate_text("%s", file)
                      : allocate_text("%s/%s", text_in(entry, "directory"), file);
    while (strncmp(name, "../", 3) == 0 || strncmp(name, "./", 2) == 0)
        name = strchr(name, '/') + 1;
    int found = path && file_exists(whole) && file_is_same(whole, path)
                    ? 2
                    : source_is_named(whole, name, strlen(name));
    free(whole);
    return found;
}

/* The same source may also be built for the host, by another compiler. */
static bool read_entry(struct pool *pool, const json_t *entry, struct c_flags *flags)
{
    const json_t *arguments = json_object_get(entry, "arguments");
    struct flag_words words = {0};
    for (size_t i = 0; i < json_array_size(arguments); i++)
        if (json_is_string(json_array_get(arguments, i)))
            *array_add(&words) = json_string_value(json_array_get(arguments, i));
    if (words.count == 0)
        split(pool, text_in(entry, "command"), &words);
    bool is_cc65 = false;
    for (size_t i = 0; i < words.count && words.items[i][0] != '-'; i++)
        is_cc65 |=
            strstr(path_base(words.items[i]), "cc65") || strstr(path_base(words.items[i]), "cl65");
    if (is_cc65)
        *flags = from_words(pool, &words);
    free(words.items);
    return is_cc65;
}

static bool are_alike(const struct c_flags *a, const struct c_flags *b)
{
    return a->definitions && b->definitions && strcmp(a->definitions, b->definitions) == 0 &&
           a->signed_chars == b->signed_chars && a->all_cdecl == b->all_cdecl &&
           a->is_tuned == b->is_tuned;
}

struct c_flags c_flags_from_commands(struct pool *pool, const json_t *commands, const char *path,
                                     const char *name)
{
    struct c_flags best = {.why_unknown = "compile_commands.json has no cc65 command for its file"};
    int closest = 0;
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *entry = json_array_get(commands, i);
        int nearness = closeness(entry, path, name);
        struct c_flags flags;
        if (nearness == 0 || nearness < closest || !read_entry(pool, entry, &flags))
            continue;
        if (nearness > closest)
            best = flags;
        else if (!are_alike(&best, &flags))
            best = (struct c_flags){.why_unknown =
                                        "compile_commands.json builds its file in several ways"};
        closest = nearness;
    }
    return best;
}
