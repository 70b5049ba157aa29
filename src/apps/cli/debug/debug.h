/* The debugger as `mathland debug` sets it up, for `mathland mcp` to keep open. */
#ifndef CLI_DEBUG_DEBUG_H
#define CLI_DEBUG_DEBUG_H

#include "apps/cli/command.h"
#include "support/text/json.h"
#include "tools/debug/commands/shell.h"

struct front_end;

/* The arguments' texts must outlive it. NULL after telling the user why not. */
struct front_end *debug_open(const struct arguments *arguments);
/* False if the cart's save could not be written. */
bool debug_close(struct front_end *front);

struct debugger *debug_engine(const struct front_end *front);
struct shell *debug_shell(const struct front_end *front);

/* Such as shell_run and shell_run_script. */
typedef enum outcome shell_runner(struct shell *shell, const char *text);

/* Runs it, and returns what it would have printed as an answer (answer.h). */
json_t *debug_answer(struct front_end *front, shell_runner *run, const char *text);

#endif
