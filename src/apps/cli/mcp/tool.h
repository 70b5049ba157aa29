/* A command as a tool: its table makes the tool's schema, and a call becomes a command line. */
#ifndef CLI_MCP_TOOL_H
#define CLI_MCP_TOOL_H

#include "apps/cli/command.h"
#include "support/text/json.h"

enum { MOST_TOOL_OPERANDS = 2 };

#define CART_HELP "a cart's file, or the name of one that comes with Mathland, such as demo"

struct tool {
    const char *name, *description;
    const struct command *command;
    /* Described as options are. All are required. */
    struct command_option operands[MOST_TOOL_OPERANDS];
    const char *implied; /* a flag that is always given, or NULL */
    bool shows_notes;    /* the command's, after the description */
    /* In place of the command's own, or NULL. It may add blocks to the result's content, and keep
     * a reference to `words`, which holds the arguments' texts. */
    enum status (*run)(const struct arguments *arguments, json_t *words, json_t *content);
};

json_t *tool_describe(const struct tool *tool);
/* Prints as the command would with --json. */
enum status tool_run(const struct tool *tool, json_t *members, json_t *content);

#endif
