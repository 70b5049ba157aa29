#include "support/os/line_editor.h"

#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include <ctype.h>
#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

enum { HISTORY_LINES = 1000 };

struct line_editor {
    struct line_editor_settings settings;
    EditLine *libedit;
    History *history;
    char *history_path; /* NULL if there is no place for it */
};

static struct line_editor *editor_of(EditLine *libedit)
{
    void *editor;
    el_get(libedit, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *prompt_text(EditLine *libedit)
{
    return editor_of(libedit)->settings.prompt;
}

static volatile sig_atomic_t terminal_changed;

static void note_terminal_change(int number)
{
    (void)number;
    terminal_changed = true;
}

/* After a resize, or after Ctrl-Z has let the shell have the terminal. */
static void redraw(EditLine *libedit)
{
    terminal_changed = false;
    el_set(libedit, EL_PREP_TERM, 0);
    el_set(libedit, EL_PREP_TERM, 1);
    el_resize(libedit);
    fputs("\r", stdout);
    el_set(libedit, EL_REFRESH);
}

/* False if a signal asks for an end to the line. */
static bool wait_for_input(const struct line_editor *editor)
{
    while (!interrupt_pending()) {
        if (terminal_changed && isatty(STDIN_FILENO))
            redraw(editor->libedit);
        bool has_waited = editor->settings.wait(editor->settings.context);
        if (!interrupt_pending() && file_wait(STANDARD_INPUT, has_waited ? 0 : -1))
            return true;
    }
    return false;
}

/* Takes the place of libedit's own reading, so that a window is served between keys. */
static int read_character(EditLine *libedit, wchar_t *character)
{
    mbstate_t state = {0};
    for (char byte; wait_for_input(editor_of(libedit));) {
        if (read(STDIN_FILENO, &byte, 1) != 1)
            return 0;
        size_t result = mbrtowc(character, &byte, 1, &state);
        if (result == (size_t)-1)
            state = (mbstate_t){0};
        else if (result != (size_t)-2)
            return 1;
    }
    errno = EINTR;
    return -1;
}

static unsigned char complete(EditLine *libedit, int key)
{
    (void)key;
    const struct line_editor_settings *settings = &editor_of(libedit)->settings;
    const LineInfo *info = el_line(libedit);
    char *line = allocate_text("%.*s", (int)(info->cursor - info->buffer), info->buffer);
    char *rest = settings->complete(settings->context, line);
    unsigned char result = !rest ? CC_ERROR : *rest ? CC_REFRESH : CC_REDISPLAY;
    if (result == CC_REFRESH)
        el_insertstr(libedit, rest);
    free(rest);
    free(line);
    return result;
}

static void open_history(struct line_editor *editor)
{
    HistEvent event;
    editor->history = history_init();
    editor->history_path =
        isatty(STDIN_FILENO) ? user_state_path(editor->settings.history_name) : NULL;
    history(editor->history, &event, H_SETSIZE, HISTORY_LINES);
    history(editor->history, &event, H_SETUNIQUE, 1);
    if (editor->history_path)
        history(editor->history, &event, H_LOAD, editor->history_path);
}

/* A history that cannot be saved is not worth a message. */
static void close_history(struct line_editor *editor)
{
    HistEvent event;
    struct file_writer writer;
    if (editor->history_path) {
        folder_make_for(editor->history_path);
        if (file_writer_open(&writer, editor->history_path, NULL)) {
            history(editor->history, &event, H_SAVE_FP, writer.stream);
            file_writer_commit(&writer, NULL);
        }
    }
    history_end(editor->history);
    free(editor->history_path);
}

struct line_editor *line_editor_open(const struct line_editor_settings *settings)
{
    struct line_editor *editor = allocate(1, sizeof *editor);
    editor->settings = *settings;
    setlocale(LC_CTYPE, "");
    open_history(editor);
    struct sigaction action = {.sa_handler = note_terminal_change, .sa_flags = SA_RESTART};
    sigaction(SIGWINCH, &action, NULL);
    sigaction(SIGCONT, &action, NULL);

    EditLine *libedit = editor->libedit = el_init("mathland", stdin, stdout, stderr);
    el_set(libedit, EL_CLIENTDATA, editor);
    el_set(libedit, EL_PROMPT, prompt_text);
    el_set(libedit, EL_EDITOR, "emacs");
    el_set(libedit, EL_HIST, history, editor->history);
    el_set(libedit, EL_GETCFN, read_character);
    el_set(libedit, EL_ADDFN, "complete", "Complete a command, symbol or file name", complete);
    el_set(libedit, EL_BIND, "^I", "complete", NULL);
    el_set(libedit, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(libedit, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_source(libedit, NULL);
    return editor;
}

void line_editor_close(struct line_editor *editor)
{
    el_end(editor->libedit);
    close_history(editor);
    free(editor);
}

static void remember(struct line_editor *editor, const char *line)
{
    while (isspace((unsigned char)*line))
        line++;
    int length = (int)strlen(line);
    while (length > 0 && isspace((unsigned char)line[length - 1]))
        length--;
    HistEvent event;
    char *trimmed = allocate_text("%.*s", length, line);
    if (length > 0)
        history(editor->history, &event, H_ENTER, trimmed);
    free(trimmed);
}

const char *line_editor_read(struct line_editor *editor)
{
    int length;
    const char *line;
    terminal_changed = false;
    el_resize(editor->libedit);
    while (!(line = el_gets(editor->libedit, &length)) && interrupt_is_ctrl_c()) {
        interrupt_clear();
        el_reset(editor->libedit);
        puts("^C");
    }
    if (!line)
        return NULL;
    remember(editor, line);
    return line;
}

void line_editor_shield_threads(bool shielded)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCONT);
    sigaddset(&signals, SIGWINCH);
    sigprocmask(shielded ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}
