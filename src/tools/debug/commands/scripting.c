/* Commands that scripts need: printing, and lists of commands for breakpoints. */
#include "tools/debug/commands/commands.h"

#include <stdlib.h>
#include <string.h>

enum { COMMAND_LIST_LIMIT = 1 << 16 }; /* in bytes */

static bool echo(struct shell *shell, char *text)
{
    size_t length = strlen(text);
    if (length >= 2 && strcmp(text + length - 2, "\\n") == 0) /* gdb's scripts end each so */
        text[length - 2] = '\0';
    say(shell, "%s", text);
    return true;
}

static bool print_formatted(struct shell *shell, char *arguments)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct log_format *format =
        log_format_compile(arguments, LOG_PRINTF, &scope, NULL, &shell->error);
    if (!format)
        return false;
    char *text = log_format_fill(format, &scope);
    say_lines(shell, text);
    free(text);
    log_format_free(format);
    return true;
}

const struct command_list *command_list_of(const struct shell *shell, unsigned id)
{
    const struct command_list *list = shell->command_lists;
    while (list && list->id != id)
        list = list->next;
    return list;
}

/* Frees that breakpoint's list, or all of them for 0. */
static void free_lists(struct shell *shell, unsigned id)
{
    for (struct command_list **link = &shell->command_lists, *list; (list = *link);) {
        if (id && list->id != id) {
            link = &list->next;
            continue;
        }
        *link = list->next;
        free(list->text);
        free(list);
    }
}

void command_lists_free(struct shell *shell)
{
    free_lists(shell, 0);
}

static bool begin_list(struct shell *shell, char *arguments)
{
    struct breakpoints *breakpoints = debugger_breakpoints(shell->debugger);
    const struct breakpoint *breakpoint = *arguments
                                              ? shell_find_breakpoint(shell, arguments)
                                              : breakpoints_find(breakpoints, breakpoints->last_id);
    if (!breakpoint)
        return !*arguments && error_set(&shell->error, "give a breakpoint's number");
    if (breakpoint->log)
        return error_set(&shell->error, "a dprintf never stops, so it cannot run commands");
    free_lists(shell, breakpoint->id);
    struct command_list *list = allocate(1, sizeof *list);
    *list = (struct command_list){breakpoint->id, allocate(1, 1),
                                  debugger_scope(shell->debugger).language, false,
                                  shell->command_lists};
    shell->command_lists = shell->unfinished_list = list;
    return true;
}

bool command_list_add(struct shell *shell, const char *line)
{
    struct command_list *list = shell->unfinished_list;
    struct lookup lookup = command_look_up(line);
    if (strcmp(line, "end") == 0) {
        shell->unfinished_list = NULL;
    } else if (strcmp(line, "silent") == 0) {
        list->silent = true;
    } else if (!lookup.command) {
        return command_explain(&lookup, &shell->error);
    } else if (lookup.command->run == begin_list) {
        return error_set(&shell->error, "one list of commands cannot hold another; 'end' ends it");
    } else if (strlen(list->text) + strlen(line) >= COMMAND_LIST_LIMIT) {
        return error_set(&shell->error, "a list of commands is limited to %d bytes",
                         COMMAND_LIST_LIMIT);
    } else {
        char *before = list->text;
        list->text = allocate_text("%s%s\n", before, line);
        free(before);
    }
    return true;
}

static const char printf_details[] =
    "The format is C's, with %d, %u, %x, %X, %c and %s. %V shows a value as 'print' does, and\n"
    "its value may start with a format. For example: printf \"%04X is %V\", PC, /8.8 speed";

static const char list_details[] =
    "The lines that follow, up to 'end', run at each stop there. Without a number, it is the\n"
    "newest breakpoint. The line 'silent' hides the stop, and 'continue' goes on from it.";

static const struct shell_command commands[] = {
    {"commands", "[N]", "Give a breakpoint commands to run", .run = begin_list,
     .argument = TAKES_TEXT, .details = list_details, .shortest = 4},
    {"echo", "[TEXT]", "Print a line", .run = echo, .argument = TAKES_TEXT},
    {"printf", "\"FORMAT\"[, VALUE]...", "Print a line with values in it", .run = print_formatted,
     .argument = TAKES_EXPRESSION, .details = printf_details, .shortest = 6},
    {0},
};

const struct command_group script_commands = {"scripts", "Writing scripts", commands};
