/* The console edits the line and keeps its history. That blocks, so a thread waits for it. */
#include "support/os/line_editor.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/os/windows/win32.h"
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 4096, CTRL_Z = 26, CTRL_C_MILLISECONDS = 50 };

struct line_editor {
    struct line_editor_settings settings;
    wchar_t typed[LONGEST_LINE];
    DWORD length;
    bool ended;
    char line[3 * LONGEST_LINE + 1];
};

static HANDLE reader; /* the thread, while a line is being typed */

bool console_has_input(HANDLE console)
{
    return WaitForSingleObject(reader ? reader : console, 0) == WAIT_OBJECT_0;
}

struct line_editor *line_editor_open(const struct line_editor_settings *settings)
{
    struct line_editor *editor = allocate(1, sizeof *editor);
    editor->settings = *settings;
    return editor;
}

void line_editor_close(struct line_editor *editor)
{
    if (!reader) /* otherwise the thread still has it */
        free(editor);
}

static DWORD WINAPI read_console(void *context)
{
    struct line_editor *editor = context;
    CONSOLE_READCONSOLE_CONTROL control = {
        .nLength = sizeof control, .nInitialChars = editor->length, .dwCtrlWakeupMask = 1 << '\t'};
    editor->length = 0;
    editor->ended = !ReadConsoleW(handle_of(STANDARD_INPUT), editor->typed, LONGEST_LINE,
                                  &editor->length, &control);
    return 0;
}

/* False if a signal asks for an end to the line. */
static bool wait_for_input(const struct line_editor *editor)
{
    while (!interrupt_pending()) {
        bool has_waited = editor->settings.wait(editor->settings.context);
        if (file_wait(STANDARD_INPUT, has_waited ? 0 : -1))
            return true;
    }
    return false;
}

/* Goes on from the text in `line`, until Enter, Tab or Ctrl-C. */
static void edit(struct line_editor *editor)
{
    printf("\r%s%s", editor->settings.prompt, editor->line);
    fflush(stdout);
    int length = MultiByteToWideChar(CP_UTF8, 0, editor->line, (int)strlen(editor->line),
                                     editor->typed, LONGEST_LINE / 2);
    editor->length = (DWORD)length;
    reader = CreateThread(NULL, 0, read_console, editor, 0, NULL);
    editor->line[0] = '\0';
    if (!reader || (!wait_for_input(editor) && !interrupt_is_ctrl_c()))
        return;
    if (WaitForSingleObject(reader, CTRL_C_MILLISECONDS) != WAIT_OBJECT_0)
        CancelSynchronousIo(reader);
    WaitForSingleObject(reader, INFINITE);
    CloseHandle(reader);
    reader = NULL;
    if (editor->length == 0)
        Sleep(CTRL_C_MILLISECONDS); /* Ctrl-C ends the read before its event comes */
    length = WideCharToMultiByte(CP_UTF8, 0, editor->typed, (int)editor->length, editor->line,
                                 sizeof editor->line - 1, NULL, NULL);
    editor->line[length] = '\0';
}

static void complete(struct line_editor *editor, char *tab)
{
    *tab = '\0';
    char *rest = editor->settings.complete(editor->settings.context, editor->line);
    if (rest)
        snprintf(tab, sizeof editor->line - (size_t)(tab - editor->line), "%s", rest);
    free(rest);
}

static const char *read_from_console(struct line_editor *editor)
{
    editor->line[0] = '\0';
    for (;;) {
        edit(editor);
        char *tab = strchr(editor->line, '\t');
        if (interrupt_is_ctrl_c()) {
            interrupt_clear();
            puts("^C");
            editor->line[0] = '\0';
        } else if (tab) {
            complete(editor, tab);
        } else {
            bool ended = interrupt_pending() || editor->ended || editor->line[0] == CTRL_Z;
            return ended || !editor->line[0] ? NULL : editor->line;
        }
    }
}

static const char *read_from_pipe(struct line_editor *editor)
{
    size_t length = 0;
    while (length + 1 < sizeof editor->line && wait_for_input(editor)) {
        size_t count = 1;
        if (!file_read_some(STANDARD_INPUT, "-", editor->line + length, &count, NULL) || !count)
            break;
        if (editor->line[length++] == '\n')
            break;
    }
    editor->line[length] = '\0';
    return length ? editor->line : NULL;
}

const char *line_editor_read(struct line_editor *editor)
{
    return is_terminal(stdin) ? read_from_console(editor) : read_from_pipe(editor);
}

void line_editor_shield_threads(bool shielded)
{
    (void)shielded; /* Windows has no signals for a thread to take */
}
