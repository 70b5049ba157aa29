/* Finding a command by its name, an alias, or any unambiguous start of each of its words. */
#include "tools/debug/commands/commands.h"

#include "support/text/phrase.h"
#include "support/text/text.h"
#include <string.h>
#include <strings.h>

const struct command_group *command_group_item(size_t index)
{
    static const struct command_group *const groups[] = {
        &running_commands,  &breakpoint_commands, &data_commands,   &memory_commands,
        &frame_commands,    &calling_commands,    &code_commands,   &math_commands,
        &hardware_commands, &drawing_commands,    &timing_commands, &session_commands,
        &script_commands,   &help_commands,
    };
    return index < COUNT_OF(groups) ? groups[index] : NULL;
}

const struct shell_command *command_item(size_t index)
{
    for (size_t i = 0; command_group_item(i); i++)
        for (const struct shell_command *at = command_group_item(i)->commands; at->name; at++)
            if (index-- == 0)
                return at;
    return NULL;
}

const char *command_next_word(const struct shell_command *command, const char *family,
                              size_t *length)
{
    size_t skipped = strlen(family);
    if (skipped > 0 &&
        (strncmp(command->name, family, skipped) != 0 || command->name[skipped] != ' '))
        return NULL;
    const char *word = command->name + skipped + (skipped > 0);
    *length = strcspn(word, " ");
    return word;
}

static size_t typed_length(const char *text)
{
    return strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-");
}

/* An alias within a family is listed with it: "info:b". */
static bool has_alias(const struct shell_command *command, const char *family, const char *typed,
                      size_t length)
{
    char alias[sizeof(struct lookup){0}.name * 2];
    snprintf(alias, sizeof alias, "%s%s%.*s", family, *family ? ":" : "", (int)length, typed);
    return command->aliases && find_keyword(command->aliases, alias) >= 0;
}

/* Lists in `choices` the members' next words that start as typed, and returns how many. A whole
 * word is the only choice. */
static size_t match_words(const char *family, const char *typed, size_t length, char *choices,
                          size_t size)
{
    size_t count = 0, word_length;
    const struct shell_command *command;
    choices[0] = '\0';
    for (size_t i = 0; (command = command_item(i)); i++) {
        const char *at = command_next_word(command, family, &word_length);
        if (!at || word_length < length || length < command->shortest ||
            strncasecmp(at, typed, length) != 0)
            continue;
        char word[sizeof(struct lookup){0}.name];
        snprintf(word, sizeof word, "%.*s", (int)word_length, at);
        if (word_length == length) {
            snprintf(choices, size, "%s", word);
            return 1;
        }
        if (find_keyword(choices, word) < 0) {
            phrase_add(&(struct phrase){choices, size, " "}, "%s", word);
            count++;
        }
    }
    return count;
}

static bool extend(struct lookup *lookup, size_t length)
{
    const struct shell_command *command;
    for (size_t i = 0; (command = command_item(i)); i++) {
        if (has_alias(command, lookup->name, lookup->rest, length)) {
            snprintf(lookup->name, sizeof lookup->name, "%s", command->name);
            return true;
        }
    }
    char choices[256];
    if (match_words(lookup->name, lookup->rest, length, choices, sizeof choices) != 1)
        return false;
    phrase_add(&(struct phrase){lookup->name, sizeof lookup->name, " "}, "%s", choices);
    return true;
}

struct lookup command_look_up(const char *line)
{
    struct lookup lookup = {.rest = line + strspn(line, " \t")};
    for (size_t length; (length = typed_length(lookup.rest)) > 0 && extend(&lookup, length);)
        lookup.rest += length + strspn(lookup.rest + length, " \t");
    for (size_t i = 0; command_item(i); i++)
        if (strcmp(command_item(i)->name, lookup.name) == 0)
            lookup.command = command_item(i);
    return lookup;
}

static bool explain_unknown(const char *typed, ml_error *error)
{
    struct suggestion suggestion = {.typed = typed};
    for (size_t i = 0; command_item(i); i++)
        suggestion_offer(&suggestion, command_item(i)->name);
    if (suggestion.best)
        return error_set(error, "there is no command '%s'; did you mean '%s'?", typed,
                         suggestion.best);
    return error_set(error, "there is no command '%s'; 'help' lists them", typed);
}

bool command_explain(const struct lookup *lookup, ml_error *error)
{
    char typed[41], choices[256];
    size_t length = typed_length(lookup->rest);
    snprintf(typed, sizeof typed, "%.*s", (int)(length ? length : strlen(lookup->rest)),
             lookup->rest);
    if (length > 0 && match_words(lookup->name, lookup->rest, length, choices, sizeof choices) > 1)
        return error_set(error, "'%s' could be any of: %s", typed, choices);
    if (!*lookup->name)
        return explain_unknown(typed, error);
    if (match_words(lookup->name, "", 0, choices, sizeof choices) == 0)
        return error_set(error, "'%s' takes nothing after it", lookup->name);
    if (!*typed)
        return error_set(error, "'%s' needs one of: %s", lookup->name, choices);
    return error_set(error, "there is no '%s %s'; after '%s' comes one of: %s", lookup->name, typed,
                     lookup->name, choices);
}
