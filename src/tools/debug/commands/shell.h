/* The debugger's command language, after gdb's. It takes lines and gives lines, so it serves a
 * terminal, an editor's console and a page alike. */
#ifndef DEBUG_COMMANDS_SHELL_H
#define DEBUG_COMMANDS_SHELL_H

#include "tools/debug/debugger.h"

enum { SHELL_LINE_LIMIT = 4096, SHELL_SCRIPT_DEPTH_LIMIT = 16 };

/* In the order, and with the numbers, of the program's exit statuses. */
enum outcome {
    OUTCOME_OK,
    OUTCOME_FAILED,  /* an assertion was false, or a run did not get there in time */
    OUTCOME_REFUSED, /* a command could not be understood or carried out */
};

struct shell;

/* Gets each line as safe text (text/text.h), without a line feed. */
typedef void shell_printer(void *context, const char *line, bool is_complaint);

/* The debugger must outlive the shell. */
struct shell *shell_new(struct debugger *debugger, shell_printer *print, void *context);
void shell_free(struct shell *shell);
/* For a rebuilt cart in a session of its own: takes over the breakpoints and the displays, and says
 * which have moved, as `reload` does. */
void shell_inherit(struct shell *shell, struct shell *former);

/* For a front end that shows by itself where the program has stopped. */
void shell_hide_position(struct shell *shell);

/* Until a command chooses the language, a line is in C if the program has C in it. */
enum outcome shell_run(struct shell *shell, const char *line);
/* For a line from the keyboard: an empty one repeats the last command, where that makes sense. */
enum outcome shell_run_typed(struct shell *shell, const char *line);
/* Stops at the first command that fails. From standard input, "-", it goes on. */
enum outcome shell_run_script(struct shell *shell, const char *path);
/* After the last line: complains if a list of commands has no `end`. */
enum outcome shell_finish(struct shell *shell);
/* Whether the next line will be added to a list of commands. */
bool shell_is_in_list(const struct shell *shell);
/* Whether the line starts with a command's name, or belongs to a list of commands. */
bool shell_takes(const struct shell *shell, const char *line);
/* Says what is loaded and where the console stands. */
void shell_greet(struct shell *shell);

/* For a front end that shows what `display` has been given. */
struct display_view {
    unsigned id;
    const char *expression;
    struct value_format format;
    struct typed_value value;
    ml_error fault; /* why it has no value, or "" */
};

/* From index 0 until false. */
bool shell_view_display(const struct shell *shell, size_t index, struct display_view *view);
/* As debugger_profile, but heeds `profile start` and `profile mark`. */
bool shell_profile(struct shell *shell, uint64_t since, struct profile *profile, ml_error *error);

/* True after `quit`. Sets *status only if that gave one. */
bool shell_has_quit(const struct shell *shell, int *status);

/* The words that could stand at the end of a line, sorted. */
struct completions {
    size_t start; /* of the unfinished word in the line */
    char **words;
    size_t count;
};

struct completions shell_complete(const struct shell *shell, const char *line);
void completions_free(struct completions *completions);

#endif
