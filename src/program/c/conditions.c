/* Which group of an #if the compiler took, and how sure that is. */
#include "program/c/preprocessor.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* Names in one condition that are tried both as defined and as not. */
enum { MOST_OPEN_NAMES = 4 };

/* The beginnings of the names that other targets and other compilers define. */
#define FOREIGN                                                                                    \
    "__AGAT__ __APPLE __ATARI __ATMOS__ __BBC__ __C128__ __C16__ __C64__ __C65__ __CBM "           \
    "__CREATIVISION__ __CX16__ __GAMATE__ __GEOS __KIM1__ __LUNIX__ __MEGA65__ __NES__ "           \
    "__OSIC1P__ __PCE__ __PET__ __PLUS4__ __RP6502__ __SIM65 __SUPERVISION__ __SYM1__ "            \
    "__TELESTRAT__ __VIC20__ __cplusplus __GNUC__ __clang__ __INTELLISENSE__ __linux __unix "      \
    "__mos__ __SDCC __EMSCRIPTEN__ _MSC_VER _WIN32 _WIN64 "
/* And of those that cc65 defines in some versions, or as it goes. */
#define COMPILERS_OWN "__CPU __STDC_ __LINE__ __FILE__ __DATE__ __TIME__ __COUNTER__ __has_ "
#define TUNING        "__OPT_i __OPT_r __OPT_s __EAGERLY "

/* Each beginning in the list ends with a space. */
static bool begins_as(const char *name, const char *list)
{
    for (; *list; list += strcspn(list, " ") + 1)
        if (strncmp(name, list, strcspn(list, " ")) == 0)
            return true;
    return false;
}

const char *c_flags_doubt(struct c_unit *unit, const char *name)
{
    if (unit->flags.why_unknown)
        return pool_text(&unit->pool, "it depends on %.40s, which a compiler flag may have set; %s",
                         name, unit->flags.why_unknown);
    return pool_text(&unit->pool,
                     "it depends on %.40s, which a compiler flag may have set; give the flags with "
                     "--cflags or compile_commands.json",
                     name);
}

/* Why a name may or may not have been a macro for the compiler. NULL if it was as it is here. */
static const char *doubt_of(const struct preprocessor *preprocessor, const struct c_word *word)
{
    struct c_unit *unit = preprocessor->unit;
    const char *name = word->text;
    if (word->macro || word->doubt)
        return word->doubt;
    if (begins_as(name, COMPILERS_OWN) || (unit->flags.is_tuned && begins_as(name, TUNING)))
        return pool_text(&unit->pool, "it depends on %.40s, which the compiler may have set", name);
    bool is_librarys_own =
        preprocessor->in_library && (strncmp(name, "_HAVE_", 6) == 0 || strcmp(name, "NULL") == 0);
    if (begins_as(name, FOREIGN) || is_librarys_own)
        return NULL;
    if (unit->trouble)
        return pool_text(&unit->pool, "it depends on %.40s, and %s", name, unit->trouble);
    bool is_sure = unit->flags.definitions || word->was_undefined || word->flag == FLAG_ABSENT;
    return is_sure ? NULL : c_flags_doubt(unit, name);
}

struct answer {
    bool holds;
    const char *doubt;
};

/* The names whose being defined is in doubt. Those whose bit is set count as the opposite. */
struct open_names {
    unsigned count, opposites;
    const char *doubt;
};

static bool is_defined(const struct preprocessor *preprocessor, const struct c_word *word,
                       struct open_names *open)
{
    const char *doubt = doubt_of(preprocessor, word);
    bool is_opposite =
        doubt && open->count < MOST_OPEN_NAMES && (open->opposites >> open->count & 1);
    open->count += doubt != NULL;
    open->doubt = open->doubt ? open->doubt : doubt;
    return (word->macro != NULL) != is_opposite;
}

static struct answer work_out(struct preprocessor *preprocessor, const struct c_token *tokens,
                              size_t count, struct open_names *open)
{
    struct c_tokens asked = {0}, expanded = {0};
    for (size_t i = 0; i < count; i++) {
        struct c_token token = tokens[i];
        size_t brackets = i + 1 < count && c_token_is(&tokens[i + 1], "(");
        if (c_token_is(&token, "defined") && i + 1 + brackets < count) {
            bool holds = is_defined(preprocessor, tokens[i + 1 + brackets].word, open);
            token.kind = TOKEN_NUMBER;
            token.word = c_word(preprocessor->expander.words, holds ? "1" : "0", 1);
            i += 1 + 2 * brackets;
        }
        *array_add(&asked) = token;
    }
    c_expand(&preprocessor->expander, asked.items, asked.count, &expanded);

    const char *doubt = NULL;
    struct memory_stream stream;
    memory_stream_open(&stream);
    for (size_t i = 0; i < expanded.count; i++) {
        const struct c_token *token = &expanded.items[i];
        bool is_name = token->kind == TOKEN_NAME;
        /* In cc65's headers, the standard only hides declarations. */
        if (!doubt && !(preprocessor->in_library && token->doubt == preprocessor->standard_doubt))
            doubt = token->doubt;
        if (!doubt && is_name)
            doubt = doubt_of(preprocessor, token->word);
        if (!token->is_gap)
            fprintf(stream.file, "%s ", is_name ? "0" : token->word->text);
    }
    char *text = memory_stream_close(&stream);
    int64_t value = 0;
    if (!c_constant(text, false, &value) && !doubt)
        doubt = "it depends on an #if that was not understood";
    free(text);
    free(asked.items);
    free(expanded.items);
    return (struct answer){value != 0, doubt};
}

static struct answer evaluate(struct preprocessor *preprocessor, const struct c_token *tokens,
                              size_t count)
{
    struct open_names open = {0};
    struct answer answer = work_out(preprocessor, tokens, count, &open);
    bool varies = open.count > MOST_OPEN_NAMES;
    for (unsigned opposites = 1; !varies && opposites < 1U << open.count; opposites++)
        varies =
            work_out(preprocessor, tokens, count, &(struct open_names){0, opposites, NULL}).holds !=
            answer.holds;
    answer.doubt = varies ? open.doubt : answer.doubt;
    return answer;
}

/* The name in "#ifdef NAME" or "#if !defined(NAME)" and the like; otherwise NULL. */
static struct c_word *sole_name(const struct c_token *directive, size_t count, bool *is_negated)
{
    *is_negated = c_token_is(directive, "ifndef");
    if (*is_negated || c_token_is(directive, "ifdef"))
        return count > 0 ? directive[1].word : NULL;
    *is_negated = count > 0 && c_token_is(directive + 1, "!");
    const struct c_token *at = directive + 1 + *is_negated;
    size_t rest = count - *is_negated;
    if ((rest != 2 && rest != 4) || !c_token_is(at, "defined"))
        return NULL;
    return rest == 2 ? at[1].word : c_token_is(at + 1, "(") ? at[2].word : NULL;
}

/* Whether `next` defines the name as an include guard does, and not to give it a default. Nobody
 * sets a guard by a flag. */
static bool is_guard(const struct c_token *directive, const struct c_word *name,
                     const struct c_token *next)
{
    if (!c_is_directive(next) || !c_token_is(next + 1, "define") || next[2].word != name)
        return false;
    const struct c_token *after = next + 3;
    size_t length = strlen(name->text);
    bool names_header = strstr(name->text, "_H_") || strstr(name->text, "INCLUDED") ||
                        (length > 2 && strcmp(name->text + length - 2, "_H") == 0);
    bool is_empty = after->starts_line;
    after += c_token_is(after, "1");
    bool guards_more =
        after->starts_line && !(c_is_directive(after) && c_token_is(after + 1, "endif"));
    return is_empty || (names_header && guards_more && directive[-1].is_first);
}

static struct answer ask(struct preprocessor *preprocessor, const struct c_token *directive,
                         size_t count)
{
    bool is_negated;
    const struct c_word *name = sole_name(directive, count, &is_negated);
    if (c_token_is(directive, "else"))
        return (struct answer){.holds = true};
    if (!name)
        return evaluate(preprocessor, directive + 1, count);
    bool is_sure = is_negated && !name->doubt && is_guard(directive, name, directive + 1 + count);
    return (struct answer){(name->macro != NULL) != is_negated,
                           is_sure ? NULL : doubt_of(preprocessor, name)};
}

/* The debug file lists the lines that made code. NULL unless just one group has any. A header's
 * lines tell nothing, since other files may have read it under other flags. */
static const struct c_token *find_group_with_code(const struct preprocessor *preprocessor,
                                                  const struct c_token *directive)
{
    const struct c_token *found = NULL, *group = directive;
    unsigned depth = 1, groups = 0;
    if (directive->file != preprocessor->unit->module->source)
        return NULL;
    for (const struct c_token *at = directive; at->kind != TOKEN_END && depth > 0; at++) {
        if (!c_is_directive(at))
            continue;
        bool ends = c_token_is(at + 1, "endif");
        if (depth == 1 && (ends || c_token_is(at + 1, "else") || c_token_is(at + 1, "elif"))) {
            if (symbols_lines_made_code(preprocessor->sources->symbols, at->file, group->line + 1,
                                        at->line - 1)) {
                found = group;
                groups++;
            }
            group = at + 1;
        }
        depth += (unsigned)(strncmp(at[1].word->text, "if", 2) == 0) - ends;
    }
    return groups == 1 ? found : NULL;
}

/* If no source defines the name, then the code shows what the flags did. */
static void learn(struct preprocessor *preprocessor, const struct c_token *directive, size_t count,
                  bool holds)
{
    bool is_negated;
    struct c_word *name = sole_name(directive, count, &is_negated);
    if (!name || name->macro || name->doubt || name->flag || preprocessor->unit->trouble)
        return;
    name->flag = holds != is_negated ? FLAG_GIVEN : FLAG_ABSENT;
    preprocessor->has_learnt = true;
}

void c_begin_group(struct preprocessor *preprocessor, struct condition *condition,
                   const struct c_token *directive, size_t count)
{
    condition->is_active = false;
    condition->doubt = NULL;
    if (condition->is_surely_settled)
        return;
    struct answer answer = ask(preprocessor, directive, count);
    if (condition->made_code) {
        bool holds = directive == condition->made_code;
        if (answer.doubt)
            learn(preprocessor, directive, count, holds);
        preprocessor->is_contradicted |= !answer.doubt && answer.holds != holds;
        condition->is_active = condition->is_surely_settled = holds;
        return;
    }
    condition->is_active = answer.holds && !condition->is_settled;
    if (!condition->earlier_doubt)
        condition->earlier_doubt = answer.doubt;
    if (answer.holds || answer.doubt)
        condition->doubt = condition->earlier_doubt;
    condition->is_settled |= answer.holds;
    condition->is_surely_settled = answer.holds && !answer.doubt;
}

struct condition c_begin_condition(struct preprocessor *preprocessor, const struct condition *outer,
                                   const struct c_token *directive, size_t count)
{
    struct condition condition = {.is_settled = !outer->is_active,
                                  .is_surely_settled = !outer->is_active && !outer->doubt,
                                  .earlier_doubt = outer->doubt};
    if (outer->is_active && !outer->doubt)
        condition.made_code = find_group_with_code(preprocessor, directive);
    c_begin_group(preprocessor, &condition, directive, count);
    return condition;
}
