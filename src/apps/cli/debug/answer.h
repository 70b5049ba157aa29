/* The answer to a debugger's command as a JSON object: see doc/json.md. */
#ifndef CLI_DEBUG_ANSWER_H
#define CLI_DEBUG_ANSWER_H

#include "support/text/json.h"
#include "tools/debug/commands/shell.h"

/* Starts zeroed. */
struct debug_answer {
    json_t *object; /* NULL between commands */
    size_t size;
    uint64_t moves;
};

void answer_begin(struct debug_answer *answer, const struct debugger *debugger,
                  const char *command);
/* Adds a line to the list "output", "errors" or "cart". False if no answer has been begun. */
bool answer_take(struct debug_answer *answer, const char *list, const char *line);
json_t *answer_end(struct debug_answer *answer, const struct debugger *debugger,
                   enum outcome outcome);

enum outcome answer_outcome(const json_t *object);
/* Frees it, and returns its outcome. */
enum outcome answer_print(json_t *object);

#endif
