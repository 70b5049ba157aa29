#include "support/text/option.h"

#include "core/base/error.h"
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum option_kind option_kind(const struct command_option *option)
{
    return !option->value ? OPTION_FLAG : option->file ? OPTION_PATH : option->kind;
}

char *option_key(const struct command_option *option, char key[OPTION_WORD_SIZE])
{
    snprintf(key, OPTION_WORD_SIZE, "%s", option->name + strspn(option->name, "-"));
    for (char *dash; (dash = strchr(key, '-'));) {
        memmove(dash, dash + 1, strlen(dash));
        *dash = (char)toupper((unsigned char)*dash);
    }
    return key;
}

bool option_choice(const struct command_option *option, size_t index, char word[OPTION_WORD_SIZE])
{
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        if (index-- == 0)
            return snprintf(word, OPTION_WORD_SIZE, "%s", *choice) > 0;
    const ml_assumption *assumption;
    for (unsigned i = 0; option->assumptions && (assumption = option->assumptions(i)); i++)
        for (const char *const *value = assumption->values; *value; value++)
            if (index-- == 0)
                return snprintf(word, OPTION_WORD_SIZE, "%s=%s", assumption->name, *value) > 0;
    return false;
}

static void append(char phrase[OPTION_PHRASE_SIZE], const char *first, const char *second)
{
    size_t used = strlen(phrase);
    snprintf(phrase + used, OPTION_PHRASE_SIZE - used, "%s%s", first, second);
}

/* "a, b or c" */
static void append_choices(char phrase[OPTION_PHRASE_SIZE], const char *const *choices)
{
    for (size_t i = 0; choices[i]; i++)
        append(phrase, i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
}

bool option_choose(const struct command_option *option, const char *text, unsigned *index,
                   ml_error *error)
{
    for (*index = 0; option->choices[*index]; ++*index)
        if (strcasecmp(text, option->choices[*index]) == 0)
            return true;
    char choices[OPTION_PHRASE_SIZE] = "";
    append_choices(choices, option->choices);
    return error_set(error, "'%.60s' is not a choice; use %s", text, choices);
}

char *option_help(const struct command_option *option, char phrase[OPTION_PHRASE_SIZE])
{
    snprintf(phrase, OPTION_PHRASE_SIZE, "%s", option->help);
    if (option->choices && option->choices[1]) {
        append(phrase, " (", "");
        append_choices(phrase, option->choices);
        append(phrase, option->is_list ? ", or several with commas" : "", ")");
    }
    return phrase;
}

char *option_sentence(const struct command_option *option, char phrase[OPTION_PHRASE_SIZE])
{
    snprintf(phrase, OPTION_PHRASE_SIZE, "%c%s.", toupper((unsigned char)*option->help),
             option->help + 1);
    return phrase;
}
