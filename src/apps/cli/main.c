#include "apps/cli/command.h"
#include "apps/cli/parse.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/message.h"
#include "support/text/text.h"
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const struct command *const commands[] = {
    &run_command,       &test_command, &debug_command,   &dap_command,  &mcp_command,
    &sweep_command,     &play_command, &compare_command, &bus_command,  &capture_command,
    &make_cart_command, &calc_command, &snes_command,    &info_command,
};

static void print_overview(FILE *stream)
{
    fputs("Usage: mathland COMMAND [ARGUMENT]...\n"
          "An Atari Lynx emulator built around Suzy's math coprocessor.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-10s%c%s\n", commands[i]->name,
                tolower((unsigned char)commands[i]->summary[0]), commands[i]->summary + 1);
    fputs("\nOptions:\n"
          "  --help, -h  show this help; after a command, show that command's\n"
          "  --version   show the version\n\n"
          "Exit status: 0 for success, 1 if a test, check or comparison failed,\n"
          "2 for bad usage or unusable input.\n",
          stream);
}

static const struct command *find_command(const char *name)
{
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
        suggestion_offer(&suggestion, commands[i]->name);
    }
    suggestion_offer(&suggestion, "--help");
    suggestion_offer(&suggestion, "--version");
    if (suggestion.best)
        tell_user("there is no command '%s'; did you mean '%s'?", name, suggestion.best);
    else if (name[0] == '-')
        tell_user("the command must come before '%s'", name);
    else if (strchr(name, '.'))
        tell_user("a command must come first, as in: mathland play %s", name);
    else
        tell_user("there is no command '%s'", name);
    fputs("Try 'mathland --help'.\n", stderr);
    return NULL;
}

/* mathland --complete [COMMAND [PREVIOUS-WORD]], which completion.bash calls. */
static enum status complete(char **words, size_t count)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (count == 0)
            puts(commands[i]->name);
        else if (strcmp(commands[i]->name, words[0]) == 0)
            command_print_completions(commands[i], count > 1 ? words[1] : NULL);
    }
    return STATUS_OK;
}

static enum status dispatch(char **words, size_t count)
{
    if (count == 0) {
        print_overview(stderr);
        return STATUS_UNUSABLE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("mathland %s\n", ml_version());
        return STATUS_OK;
    }
    if (strcmp(words[0], "--complete") == 0)
        return complete(words + 1, count - 1);
    bool help = strcmp(words[0], "help") == 0 || strcmp(words[0], "--help") == 0 ||
                strcmp(words[0], "-h") == 0;
    if (help && count == 1) {
        print_overview(stdout);
        return STATUS_OK;
    }
    const struct command *command = find_command(words[help ? 1 : 0]);
    if (!command)
        return STATUS_UNUSABLE;

    struct arguments arguments = {0};
    enum status status = STATUS_OK;
    if (!help && !arguments_parse(&arguments, command, words + 1, count - 1))
        status = STATUS_UNUSABLE;
    else if (help || option_given(&arguments, "--help"))
        command_print_help(command);
    else
        status = command->run(&arguments);
    arguments_free(&arguments);
    return status;
}

static void give_up(void)
{
    tell_user("out of memory");
    exit(STATUS_UNUSABLE);
}

int main(int argc, char **argv)
{
    terminal_prepare();
    memory_on_exhaustion(give_up);
    enum status status = dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0);

    bool flushed = fflush(stdout) == 0;
    int cause = errno;
    interrupt_obey();
    if (!flushed || ferror(stdout)) {
        tell_user("standard output: cannot write: %s",
                  flushed ? "check that it is open, and that its disk has room" : strerror(cause));
        status = STATUS_UNUSABLE;
    }
    return (int)status;
}
