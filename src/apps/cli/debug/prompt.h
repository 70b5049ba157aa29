/* The debugger's prompt: line editing, history and completion. */
#ifndef CLI_DEBUG_PROMPT_H
#define CLI_DEBUG_PROMPT_H

#include "tools/debug/commands/shell.h"

/* Called before each key is read. It may return at once, or do other work until standard input can
 * be read or a signal has come; in that case it returns true. */
typedef bool prompt_waiter(void *context);

struct prompt;

struct prompt *prompt_open(const struct shell *shell, prompt_waiter *wait, void *context);
void prompt_close(struct prompt *prompt);

/* The next line, valid until the next call. NULL at the end of the input, or when a signal other
 * than Ctrl-C's is pending; Ctrl-C only drops the line being typed. */
const char *prompt_read(struct prompt *prompt);

#endif
