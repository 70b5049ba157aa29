#include "cli/debug/prompt.h"

#include "os/file.h"
#include "os/memory.h"
#include "os/terminal.h"
#include "text/text.h"
#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wchar.h>

enum { HISTORY_LINES = 1000, MOST_COMPLETIONS_SHOWN = 200, USUAL_WIDTH = 80 };

struct prompt {
    const struct shell *shell;
    prompt_waiter *wait;
    void *context;
    EditLine *editor;
    History *history;
    char *history_path; /* NULL if there is no place for it */
};

static struct prompt *prompt_of(EditLine *editor)
{
    void *prompt;
    el_get(editor, EL_CLIENTDATA, &prompt);
    return prompt;
}

static const char *prompt_text(EditLine *editor)
{
    (void)editor;
    return "(mathland) ";
}

static volatile sig_atomic_t terminal_changed;

static void note_terminal_change(int number)
{
    (void)number;
    terminal_changed = true;
}

/* After a resize, or after Ctrl-Z has let the shell have the terminal. */
static void redraw(EditLine *editor)
{
    terminal_changed = false;
    el_set(editor, EL_PREP_TERM, 0);
    el_set(editor, EL_PREP_TERM, 1);
    el_resize(editor);
    fputs("\r", stdout);
    el_set(editor, EL_REFRESH);
}

/* False if a signal asks for an end to the line. */
static bool wait_for_input(const struct prompt *prompt)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    while (!interrupt_pending()) {
        if (terminal_changed && isatty(STDIN_FILENO))
            redraw(prompt->editor);
        bool has_waited = prompt->wait(prompt->context);
        if (!interrupt_pending() && poll(&input, 1, has_waited ? 0 : -1) > 0)
            return true;
    }
    return false;
}

/* Takes the place of libedit's own reading, so that a window is served between keys. */
static int read_character(EditLine *editor, wchar_t *character)
{
    mbstate_t state = {0};
    for (char byte; wait_for_input(prompt_of(editor));) {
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

/* Completion */

static size_t terminal_width(void)
{
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
}

static void show_choices(const struct completions *found)
{
    size_t shown = found->count < MOST_COMPLETIONS_SHOWN ? found->count : MOST_COMPLETIONS_SHOWN;
    size_t width = 1;
    for (size_t i = 0; i < shown; i++)
        if (width < strlen(found->words[i]) + 2)
            width = strlen(found->words[i]) + 2;
    size_t columns = width < terminal_width() ? terminal_width() / width : 1;
    for (size_t i = 0; i < shown; i++) {
        if (i % columns == 0)
            putchar('\n');
        else
            printf("%*s", (int)(width - strlen(found->words[i - 1])), "");
        text_print(stdout, found->words[i]);
    }
    if (shown < found->count)
        printf("\n... and %zu more", found->count - shown);
    putchar('\n');
}

/* What the first and the last have in common, all of a sorted list has. */
static size_t common_length(const struct completions *found)
{
    const char *first = found->words[0], *last = found->words[found->count - 1];
    size_t length = 0;
    while (first[length] && first[length] == last[length])
        length++;
    return length;
}

static unsigned char apply_completions(EditLine *editor, const struct completions *found,
                                       size_t typed)
{
    if (found->count == 0)
        return CC_ERROR;
    const char *word = found->words[0];
    size_t common = common_length(found);
    if (common == typed && found->count > 1) {
        show_choices(found);
        return CC_REDISPLAY;
    }
    bool is_whole = found->count == 1 && !strchr("/:", word[common - 1]);
    char *rest = allocate_text("%.*s%s", (int)(common - typed), word + typed, is_whole ? " " : "");
    el_insertstr(editor, rest);
    free(rest);
    return CC_REFRESH;
}

static unsigned char complete(EditLine *editor, int key)
{
    (void)key;
    const LineInfo *info = el_line(editor);
    char *line = allocate_text("%.*s", (int)(info->cursor - info->buffer), info->buffer);
    struct completions found = shell_complete(prompt_of(editor)->shell, line);
    unsigned char result = apply_completions(editor, &found, strlen(line) - found.start);
    completions_free(&found);
    free(line);
    return result;
}

/* History */

static void make_folders_for(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

/* Where the XDG Base Directory Specification puts it. */
static char *history_path(void)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/')
        return allocate_text("%s/mathland/debug-history", state);
    return home && *home ? allocate_text("%s/.local/state/mathland/debug-history", home) : NULL;
}

static void open_history(struct prompt *prompt)
{
    HistEvent event;
    prompt->history = history_init();
    prompt->history_path = isatty(STDIN_FILENO) ? history_path() : NULL;
    history(prompt->history, &event, H_SETSIZE, HISTORY_LINES);
    history(prompt->history, &event, H_SETUNIQUE, 1);
    if (prompt->history_path)
        history(prompt->history, &event, H_LOAD, prompt->history_path);
}

/* A history that cannot be saved is not worth a message. */
static void close_history(struct prompt *prompt)
{
    HistEvent event;
    struct file_writer writer;
    if (prompt->history_path) {
        make_folders_for(prompt->history_path);
        if (file_writer_open(&writer, prompt->history_path, NULL)) {
            history(prompt->history, &event, H_SAVE_FP, writer.stream);
            file_writer_commit(&writer, NULL);
        }
    }
    history_end(prompt->history);
    free(prompt->history_path);
}

struct prompt *prompt_open(const struct shell *shell, prompt_waiter *wait, void *context)
{
    struct prompt *prompt = allocate(1, sizeof *prompt);
    *prompt = (struct prompt){.shell = shell, .wait = wait, .context = context};
    setlocale(LC_CTYPE, "");
    open_history(prompt);
    struct sigaction action = {.sa_handler = note_terminal_change, .sa_flags = SA_RESTART};
    sigaction(SIGWINCH, &action, NULL);
    sigaction(SIGCONT, &action, NULL);

    EditLine *editor = prompt->editor = el_init("mathland", stdin, stdout, stderr);
    el_set(editor, EL_CLIENTDATA, prompt);
    el_set(editor, EL_PROMPT, prompt_text);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_HIST, history, prompt->history);
    el_set(editor, EL_GETCFN, read_character);
    el_set(editor, EL_ADDFN, "complete", "Complete a command, symbol or file name", complete);
    el_set(editor, EL_BIND, "^I", "complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_source(editor, NULL);
    return prompt;
}

void prompt_close(struct prompt *prompt)
{
    el_end(prompt->editor);
    close_history(prompt);
    free(prompt);
}

const char *prompt_read(struct prompt *prompt)
{
    int length;
    const char *line;
    terminal_changed = false;
    el_resize(prompt->editor);
    while (!(line = el_gets(prompt->editor, &length)) && interrupt_pending() == SIGINT) {
        interrupt_clear();
        el_reset(prompt->editor);
        puts("^C");
    }
    if (!line)
        return NULL;
    HistEvent event;
    char *copy = allocate_text("%s", line);
    if (*text_trim(copy))
        history(prompt->history, &event, H_ENTER, text_trim(copy));
    free(copy);
    return line;
}
