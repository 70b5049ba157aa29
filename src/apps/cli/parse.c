#include "apps/cli/parse.h"

#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const struct command_option *find_option(const struct arguments *arguments, const char *name)
{
    const struct command *command = arguments->command;
    const struct command_option *option;
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; (option = command_option(command, i)); i++) {
        if (option_is_called(option, name))
            return option;
        suggestion_offer(&suggestion, option->name);
    }
    if (suggestion.best)
        refuse_usage(arguments, "%s has no option '%s'; did you mean '%s'?", command->name, name,
                     suggestion.best);
    else
        refuse_usage(arguments, "%s has no option '%s'", command->name, name);
    return NULL;
}

static bool may_repeat(const struct command *command, const struct command_option *option)
{
    return option->repeats || (option->per_console && command->shared_options & TAKES_RIG);
}

/* Takes the option at *next, and its value, whether that follows = or is the next word. */
static bool take_option(struct arguments *arguments, char **words, size_t count, size_t *next)
{
    const char *word = words[(*next)++];
    size_t length = strcspn(word, "=");
    char *name = allocate_text("%.*s", (int)length, word);
    const struct command_option *option = find_option(arguments, name);
    free(name);
    if (!option)
        return false;

    const char *value = word[length] ? word + length + 1 : NULL;
    if (option->value && !value && *next < count &&
        (option->holds_options || strncmp(words[*next], "--", 2) != 0))
        value = words[(*next)++];
    if (option->value && !value) {
        refuse_usage(arguments, "%s needs a value: %s %s", option->name, option->name,
                     option->value);
    } else if (!option->value && value) {
        refuse_usage(arguments, "%s takes no value", option->name);
    } else if (option->value && !may_repeat(arguments->command, option) &&
               option_given(arguments, option->name)) {
        refuse_usage(arguments, "%s is given twice; keep one", option->name);
    } else {
        arguments->options[arguments->option_count++] =
            (struct given_option){option, value ? value : ""};
        return true;
    }
    return false;
}

/* "-" names standard input, and "-3" is a number. */
static bool looks_like_option(const struct command *command, const char *word)
{
    if (word[0] != '-' || (command->shared_options & TAKES_NEGATIVES && hex_digits(word + 1)))
        return false;
    return word[1] == '-' || isalpha((unsigned char)word[1]);
}

static bool saves_make_sense(const struct arguments *arguments)
{
    size_t position = 0, count = option_count(arguments, "--save");
    const char *path;
    while ((path = option_next(arguments, "--save", &position)) && strcmp(path, "-") != 0)
        continue;
    if (path)
        refuse_usage(arguments, "--save needs a file, since it is both read and written");
    else if (count && option_given(arguments, "--no-save"))
        refuse_usage(arguments, "--save and --no-save contradict each other; keep one");
    else if (count > 1 + option_count(arguments, "--link"))
        refuse_usage(arguments, "--save is given more often than there are consoles");
    else
        return true;
    return false;
}

bool arguments_parse(struct arguments *arguments, const struct command *command, char **words,
                     size_t count)
{
    *arguments = (struct arguments){
        .command = command,
        .operands = allocate(count, sizeof *arguments->operands),
        .options = allocate(count, sizeof *arguments->options),
    };
    bool options_ended = false;
    for (size_t next = 0; next < count;) {
        if (options_ended || !looks_like_option(command, words[next])) {
            arguments->operands[arguments->operand_count++] = words[next++];
        } else if (strcmp(words[next], "--") == 0) {
            options_ended = true;
            next++;
        } else if (!take_option(arguments, words, count, &next)) {
            return false;
        }
    }

    if (option_given(arguments, "--help"))
        return true;
    if (arguments->operand_count < command->fewest_operands)
        refuse_usage(arguments, "%s needs %s", command->name, command->operands);
    else if (arguments->operand_count > command->most_operands)
        refuse_usage(arguments, "'%s' is one word too many: %s takes %s",
                     arguments->operands[command->most_operands], command->name, command->operands);
    else
        return saves_make_sense(arguments);
    return false;
}

void arguments_free(struct arguments *arguments)
{
    free(arguments->operands);
    free(arguments->options);
}

enum { HELP_COLUMN = 26, LINE_WIDTH = 80 };

static void print_wrapped(const char *text, int column)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > HELP_COLUMN && column + 1 + length > LINE_WIDTH)
            column = printf("\n%*s", HELP_COLUMN - 1, "") - 1;
        column += printf(" %.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

static void print_option(const struct command *command, const struct command_option *option)
{
    int column = printf("  %s", option->name);
    if (option->alias)
        column += printf(", %s", option->alias);
    if (option->value)
        column += printf(" %s", option->value);
    if (column >= HELP_COLUMN - 1) {
        putchar('\n');
        column = 0;
    }
    column += printf("%*s", HELP_COLUMN - 1 - column, "");
    char phrase[OPTION_PHRASE_SIZE];
    char *help = allocate_text("%s%s", option_help(option, phrase),
                               option->repeats               ? " (repeatable)"
                               : may_repeat(command, option) ? "; once for each console"
                                                             : "");
    print_wrapped(help, column);
    free(help);
}

void command_print_help(const struct command *command)
{
    printf("Usage: mathland %s %s [OPTION]...\n%c%s.\n\nOptions:\n", command->name,
           command->operands, toupper((unsigned char)command->summary[0]), command->summary + 1);
    const struct command_option *option;
    for (size_t i = 0; (option = command_option(command, i)); i++)
        print_option(command, option);
    if (command->notes && *command->notes) {
        bool ended = command->notes[strlen(command->notes) - 1] == '\n';
        printf("\n%s%s", command->notes, ended ? "" : "\n");
    }
}

void command_print_completions(const struct command *command, const char *previous)
{
    const struct command_option *option;
    char word[OPTION_WORD_SIZE];
    for (size_t i = 0; (option = command_option(command, i)); i++) {
        if (!previous) {
            puts(option->name);
            if (option->alias)
                puts(option->alias);
        } else if (option->value && option_is_called(option, previous)) {
            puts(option_kind(option) == OPTION_PATH ? "file" : "value");
            for (size_t n = 0; option_choice(option, n, word); n++)
                puts(word);
        }
    }
}
