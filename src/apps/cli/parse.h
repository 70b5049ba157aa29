/* Fits a command line to a command's table of options, and prints that table as help. */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include "apps/cli/command.h"

/* `words` follow the command's name. Tells the user what is wrong. Free `arguments` either way. */
bool arguments_parse(struct arguments *arguments, const struct command *command, char **words,
                     size_t count);
void arguments_free(struct arguments *arguments);

void command_print_help(const struct command *command);
/* For a shell, a word to a line. With NULL, its options. After one that takes a value, "file" or
 * "value", and then any choices. */
void command_print_completions(const struct command *command, const char *previous);

#endif
