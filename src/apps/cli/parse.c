#include "apps/cli/parse.h"

#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    unsigned group; /* 0 for every command */
    struct command_option option;
} shared_options[] = {
    {TAKES_RIG, {.name = "--seconds", .value = "S", .help = "stop after S emulated seconds"}},
    {TAKES_RIG, {.name = "--frames", .value = "N", .help = "stop after N pictures"}},
    {TAKES_RIG,
     {.name = "--until",
      .value = "ADDR|SYMBOL",
      .help = "stop when the CPU gets there; fail if it never does"}},
    {TAKES_RIG, {.name = "--check", .help = "look for math hazards, and fail if there are any"}},
    {TAKES_RIG,
     {.name = "--input",
      .value = "SCRIPT",
      .help = "press buttons as the script says",
      .file = FILE_READ}},
    {TAKES_RIG,
     {.name = "--load-state",
      .value = "FILE",
      .help = "start from a saved state; once for each console",
      .repeats = true,
      .file = FILE_STATE_READ}},
    {TAKES_RIG,
     {.name = "--link",
      .value = "CART",
      .help = "add a console with this cart to the ComLynx cable",
      .repeats = true,
      .file = FILE_READ}},
    {TAKES_MACHINE, {.name = "--model", .value = "MODEL", .help = "lynx1 or lynx2 (the default)"}},
    {TAKES_MACHINE,
     {.name = "--bios",
      .value = "FILE",
      .help = "use this boot ROM instead of the built-in one",
      .file = FILE_READ}},
    {TAKES_MACHINE,
     {.name = "--symbols",
      .value = "FILE",
      .help = "read symbols from here instead of from beside the cart",
      .file = FILE_READ}},
    {TAKES_HEADER,
     {.name = "--rotate",
      .value = "WAY",
      .help = "left, right, half or none, whatever the cart's header says"}},
    {TAKES_HEADER,
     {.name = "--eeprom",
      .value = "CHIP",
      .help = "93c46, 93c56, 93c66, 93c76, 93c86 or none; add x8 for a chip wired in bytes, as "
              "in 93c46x8"}},
    {TAKES_HEADER,
     {.name = "--audin",
      .value = "on|off",
      .help =
          "whether the AUDIN pin switches between two sets of banks, whatever the header says"}},
    {TAKES_SAVE,
     {.name = "--save",
      .value = "FILE",
      .help = "keep the cart's save here instead of beside the cart; once for each console",
      .repeats = true}},
    {TAKES_SAVE, {.name = "--no-save", .help = "start with a blank save, and do not keep it"}},
    {TAKES_ASSUME,
     {.name = "--assume",
      .value = "NAME=VALUE",
      .help = "choose how the math hardware acts where nobody has measured it",
      .repeats = true}},
    {TAKES_JSON, {.name = "--json", .help = "print the results as JSON"}},
    {0, {.name = "--help", .help = "show this help", .alias = "-h"}},
};

/* A command's own options and then the shared ones, ending with NULL. */
static const struct command_option *nth_option(const struct command *command, size_t index)
{
    for (const struct command_option *own = command->options; own && own->name; own++)
        if (index-- == 0)
            return own;
    for (size_t i = 0; i < COUNT_OF(shared_options); i++) {
        unsigned group = shared_options[i].group;
        if ((command->shared_options & group) == group && index-- == 0)
            return &shared_options[i].option;
    }
    return NULL;
}

static const struct command_option *find_option(const struct arguments *arguments, const char *name)
{
    const struct command *command = arguments->command;
    const struct command_option *option;
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; (option = nth_option(command, i)); i++) {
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
    if (option->value && !value && *next < count && strncmp(words[*next], "--", 2) != 0)
        value = words[(*next)++];
    if (option->value && !value) {
        refuse_usage(arguments, "%s needs a value: %s %s", option->name, option->name,
                     option->value);
    } else if (!option->value && value) {
        refuse_usage(arguments, "%s takes no value", option->name);
    } else if (option->value && !option->repeats && option_given(arguments, option->name)) {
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

static void print_option(const struct command_option *option)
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
    char *help = allocate_text("%s%s", option->help, option->repeats ? " (repeatable)" : "");
    print_wrapped(help, column);
    free(help);
}

void command_print_help(const struct command *command)
{
    printf("Usage: mathland %s %s [OPTION]...\n%c%s.\n\nOptions:\n", command->name,
           command->operands, toupper((unsigned char)command->summary[0]), command->summary + 1);
    const struct command_option *option;
    for (size_t i = 0; (option = nth_option(command, i)); i++)
        print_option(option);
    if (command->notes && *command->notes) {
        bool ended = command->notes[strlen(command->notes) - 1] == '\n';
        printf("\n%s%s", command->notes, ended ? "" : "\n");
    }
}
