/* Reads lines from standard input, with editing, history and completion. */
#ifndef OS_LINE_EDITOR_H
#define OS_LINE_EDITOR_H

#include <stdbool.h>

struct line_editor_settings {
    const char *prompt;
    const char *history_name; /* of a file for user_state_path */
    void *context;
    /* Called before each key is read. It may return false at once; or do other work until
     * file_wait says that standard input can be read, or a signal has come, and return true. */
    bool (*wait)(void *context);
    /* Tab has been pressed after `line`. Returns what to insert, for the editor to free: NULL if
     * nothing fits, or "" if it has printed the choices. */
    char *(*complete)(void *context, const char *line);
};

struct line_editor;

struct line_editor *line_editor_open(const struct line_editor_settings *settings);
void line_editor_close(struct line_editor *editor);

/* The next line, valid until the next call. NULL at the end of the input, or when a signal other
 * than Ctrl-C's is pending; Ctrl-C only drops the line being typed. */
const char *line_editor_read(struct line_editor *editor);

/* Threads that start between these two calls leave the terminal's signals to the editor. */
void line_editor_shield_threads(bool shielded);

#endif
