/* Fits a command line to a command's table of options, and prints that table as help. */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include "apps/cli/command.h"

/* `words` follow the command's name. Tells the user what is wrong. Free `arguments` either way. */
bool arguments_parse(struct arguments *arguments, const struct command *command, char **words,
                     size_t count);
void arguments_free(struct arguments *arguments);

void command_print_help(const struct command *command);

#endif
