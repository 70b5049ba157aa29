#include "apps/cli/debug/prompt.h"

#include "support/os/line_editor.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_COMPLETIONS_SHOWN = 200 };

struct prompt {
    const struct shell *shell;
    prompt_waiter *wait;
    void *context;
    struct line_editor *editor;
    char text[16];
};

static void show_choices(const struct completions *found)
{
    size_t shown = found->count < MOST_COMPLETIONS_SHOWN ? found->count : MOST_COMPLETIONS_SHOWN;
    size_t width = 1;
    for (size_t i = 0; i < shown; i++)
        if (width < strlen(found->words[i]) + 2)
            width = strlen(found->words[i]) + 2;
    size_t columns = width < terminal_width(stdout) ? terminal_width(stdout) / width : 1;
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

static char *apply_completions(const struct completions *found, size_t typed)
{
    if (found->count == 0)
        return NULL;
    const char *word = found->words[0];
    size_t common = common_length(found);
    if (common == typed && found->count > 1)
        show_choices(found);
    bool is_whole = found->count == 1 && !strchr("/:", word[common - 1]);
    if (common == typed && found->count == 1 && !is_whole)
        return NULL;
    return allocate_text("%.*s%s", (int)(common - typed), word + typed, is_whole ? " " : "");
}

static char *complete(void *context, const char *line)
{
    const struct prompt *prompt = context;
    struct completions found = shell_complete(prompt->shell, line);
    char *rest = apply_completions(&found, strlen(line) - found.start);
    completions_free(&found);
    return rest;
}

static bool wait_for_key(void *context)
{
    const struct prompt *prompt = context;
    return prompt->wait(prompt->context);
}

struct prompt *prompt_open(const struct shell *shell, prompt_waiter *wait, void *context)
{
    struct prompt *prompt = allocate(1, sizeof *prompt);
    *prompt = (struct prompt){.shell = shell, .wait = wait, .context = context};
    prompt->editor = line_editor_open(&(struct line_editor_settings){
        .prompt = prompt->text,
        .history_name = "debug-history",
        .context = prompt,
        .wait = wait_for_key,
        .complete = complete,
    });
    return prompt;
}

void prompt_close(struct prompt *prompt)
{
    line_editor_close(prompt->editor);
    free(prompt);
}

const char *prompt_read(struct prompt *prompt)
{
    snprintf(prompt->text, sizeof prompt->text, "%s",
             shell_is_in_list(prompt->shell) ? ">" : "(mathland) ");
    return line_editor_read(prompt->editor);
}
