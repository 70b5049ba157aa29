/* Running lines and scripts. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/lines.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

/* What a round of breakpoints' commands counts for against the limit on a run, at the least. */
enum { LEAST_ROUND_TICKS = 10000 };

struct shell *shell_new(struct debugger *debugger, shell_printer *print, void *context)
{
    struct shell *shell = allocate(1, sizeof *shell);
    shell->debugger = debugger;
    shell->session = debugger_session(debugger);
    shell->print = print;
    shell->print_context = context;
    shell->next_disassembled = shell_machine(shell)->cpu.pc;
    return shell;
}

void shell_free(struct shell *shell)
{
    if (!shell)
        return;
    for (size_t i = 0; i < shell->display_count; i++)
        free(shell->displays[i].text);
    command_lists_free(shell);
    free(shell->listed_file);
    free(shell->frame_mark);
    free(shell->repeat);
    free(shell);
}

void shell_inherit(struct shell *shell, struct shell *former)
{
    struct breakpoints *list = debugger_breakpoints(shell->debugger);
    *list = *debugger_breakpoints(former->debugger);
    *debugger_breakpoints(former->debugger) = (struct breakpoints){0};
    for (size_t i = list->count; i-- > 0;)
        if (list->items[i].call_depth) /* its local has gone with the console */
            breakpoints_remove(list, &list->items[i]);
    *debugger_own_variables(shell->debugger) = *debugger_own_variables(former->debugger);
    *debugger_own_variables(former->debugger) = NULL;

    memcpy(shell->displays, former->displays, sizeof shell->displays);
    shell->display_count = former->display_count;
    shell->last_display_id = former->last_display_id;
    shell->command_lists = former->command_lists;
    shell->frame_mark = former->frame_mark;
    former->display_count = 0;
    former->command_lists = former->unfinished_list = NULL;
    former->frame_mark = NULL;

    struct scope scope = debugger_scope(shell->debugger);
    breakpoints_follow_symbols(list, &scope, false);
    show_moved_breakpoints(shell);
}

void shell_hide_position(struct shell *shell)
{
    shell->hides_position = true;
}

bool shell_is_in_list(const struct shell *shell)
{
    return shell->unfinished_list != NULL;
}

bool shell_takes(const struct shell *shell, const char *line)
{
    return shell->unfinished_list || *command_look_up(line).name;
}

bool shell_has_quit(const struct shell *shell, int *status)
{
    if (shell->has_status)
        *status = shell->status;
    return shell->has_quit;
}

/* Prints shell->error, unless a nested script has already printed it and left it empty. */
static enum outcome complain(struct shell *shell)
{
    if (shell->error.message[0] == '\0')
        return shell->failure;
    char *line = shell->script ? allocate_text("%s: line %lu: %s", file_name(shell->script),
                                               shell->script_line, shell->error.message)
                               : allocate_text("%s", shell->error.message);
    char safe[SHELL_LINE_LIMIT];
    shell->print(shell->print_context, text_safe(safe, sizeof safe, line), true);
    free(line);
    shell->error.message[0] = '\0';
    return shell->failure;
}

static bool needs_arguments(const struct shell_command *command)
{
    int depth = 0;
    for (const char *at = command->usage; *at; at++) {
        depth += (*at == '[') - (*at == ']');
        if (depth == 0 && *at >= 'A' && *at <= 'Z')
            return true;
    }
    return false;
}

static bool dispatch(struct shell *shell, const char *line)
{
    struct lookup lookup = command_look_up(line);
    const struct shell_command *command = lookup.command;
    if (!command || (command->argument == TAKES_NOTHING && *lookup.rest))
        return command_explain(&lookup, &shell->error);
    if (!*lookup.rest && needs_arguments(command))
        return error_set(&shell->error, "usage: %s %s", command->name, command->usage);
    shell->variant = command->variant;
    if (command->act)
        return command->act(shell);
    char *arguments = allocate_text("%s", lookup.rest);
    bool done = command->run(shell, arguments);
    free(arguments);
    return done;
}

/* The caller frees it. In a file's name, an odd space is meant. */
static char *tidy_line(const char *line)
{
    char *copy = allocate_text("%s", line);
    const struct shell_command *command = command_look_up(line).command;
    if (!command || command->argument != TAKES_FILE)
        text_tidy(copy, strlen(copy));
    return copy;
}

static enum outcome run_line(struct shell *shell, const char *line, enum language language)
{
    debugger_set_language(shell->debugger, language);
    shell->failure = OUTCOME_REFUSED;
    if (strlen(line) > SHELL_LINE_LIMIT) {
        error_set(&shell->error, "the line is longer than the limit of %d bytes", SHELL_LINE_LIMIT);
        return complain(shell);
    }
    char *copy = tidy_line(line), *text = text_trim(copy);
    bool done = *text == '\0' || *text == '#' ||
                (shell->unfinished_list ? command_list_add : dispatch)(shell, text);
    free(copy);
    /* The next line may be long in coming. session_tend is the one to report a failure. */
    session_save_eeprom(shell->session, NULL);
    session_tend(shell->session);
    return done ? OUTCOME_OK : complain(shell);
}

/* As in gdb, a command that runs the program is the last of its list. */
static enum outcome run_list(struct shell *shell, const struct command_list *list)
{
    enum outcome outcome = OUTCOME_OK;
    enum language language = list->language;
    char *text = allocate_text("%s", list->text);
    for (char *line = text, *end; outcome == OUTCOME_OK && !shell->lists_due && !shell->has_quit &&
                                  (end = strchr(line, '\n'));
         line = end + 1) {
        *end = '\0';
        outcome = run_line(shell, line, language);
    }
    free(text);
    return outcome;
}

static enum outcome run_lists_of_stop(struct shell *shell)
{
    struct stop stop = *debugger_last_stop(shell->debugger);
    enum outcome outcome = OUTCOME_OK;
    shell->lists_due = false;
    for (size_t i = 0; i < stop.hit_count && outcome == OUTCOME_OK && !shell->lists_due; i++) {
        const struct command_list *list = command_list_of(shell, stop.hits[i].id);
        if (list && !stop.hits[i].call_is_over)
            outcome = run_list(shell, list);
    }
    return outcome;
}

/* Lists that end in `continue` make one long run, and the limit on a run holds for it. */
static enum outcome run_due_lists(struct shell *shell)
{
    uint64_t limit = debugger_settings(shell->debugger)->run_limit, spent = 0;
    enum outcome outcome = OUTCOME_OK;
    shell->in_lists = true;
    while (shell->lists_due && outcome == OUTCOME_OK && !shell->has_quit) {
        uint64_t before = debugger_now(shell->debugger);
        outcome = run_lists_of_stop(shell);
        uint64_t after = debugger_now(shell->debugger);
        spent += after > before ? after - before : LEAST_ROUND_TICKS;
        if (limit && spent > limit && shell->lists_due && outcome == OUTCOME_OK) {
            shell_fail_for_time(shell);
            outcome = complain(shell);
        }
    }
    shell->in_lists = shell->lists_due = false;
    return outcome;
}

static enum outcome run_with_lists(struct shell *shell, const char *line)
{
    enum language usual = usual_language(shell->session->symbols);
    enum outcome outcome =
        run_line(shell, line, shell->has_chosen_language ? shell->chosen_language : usual);
    return outcome == OUTCOME_OK && !shell->in_lists ? run_due_lists(shell) : outcome;
}

enum outcome shell_run(struct shell *shell, const char *line)
{
    shell->interrupted = false;
    return run_with_lists(shell, line);
}

enum outcome shell_finish(struct shell *shell)
{
    if (!shell->unfinished_list)
        return OUTCOME_OK;
    command_list_add(shell, "end");
    shell->failure = OUTCOME_REFUSED;
    error_set(&shell->error, "'commands' has no 'end'");
    return complain(shell);
}

enum outcome shell_run_typed(struct shell *shell, const char *line)
{
    if (shell->unfinished_list)
        return shell_run(shell, line);
    if (line[strspn(line, " \t\r\n")] == '\0')
        return shell->repeat ? shell_run(shell, shell->repeat) : OUTCOME_OK;

    enum outcome outcome = shell_run(shell, line);
    struct lookup lookup = command_look_up(line);
    const struct shell_command *command = lookup.command;
    free(shell->repeat);
    shell->repeat = NULL;
    if (outcome == OUTCOME_OK && command && command->repetition == REPEATS_WHOLE)
        shell->repeat = allocate_text("%s", line);
    else if (outcome == OUTCOME_OK && command && command->repetition == REPEATS_ONWARDS)
        shell->repeat = allocate_text("%s %s", command->name, *lookup.rest == '-' ? "-" : "+");
    return outcome;
}

static enum outcome run_lines(struct shell *shell, struct line_reader *lines, bool goes_on)
{
    enum outcome worst = OUTCOME_OK;
    while (!shell->has_quit && !shell->interrupted && (worst == OUTCOME_OK || goes_on)) {
        struct line line;
        enum line_result result = lines_next(lines, &line, &shell->error);
        if (result == LINE_END)
            break;
        bool is_binary = result == LINE_READ && strlen(line.text) != line.length;
        if (is_binary)
            file_error(&shell->error, shell->script,
                       "line %lu: this is not text; give a file of commands", line.number);
        if (result != LINE_READ || is_binary) {
            shell->script = NULL; /* the message has the name and the line already */
            shell->failure = OUTCOME_REFUSED;
            return complain(shell);
        }
        shell->script_line = line.number;
        enum outcome outcome = run_with_lists(shell, line.text);
        worst = outcome > worst ? outcome : worst;
    }
    return worst;
}

enum outcome shell_run_script(struct shell *shell, const char *path)
{
    struct line_reader *lines = NULL;
    shell->failure = OUTCOME_REFUSED;
    shell->interrupted = false;
    if (shell->script_depth == SHELL_SCRIPT_DEPTH_LIMIT)
        error_set(&shell->error, "scripts are nested deeper than the limit of %d",
                  SHELL_SCRIPT_DEPTH_LIMIT);
    else
        lines = lines_open(path, SHELL_LINE_LIMIT, &shell->error);
    if (!lines)
        return complain(shell);

    guard_add_input(shell->session->files, path, "a script");
    const char *outer = shell->script;
    unsigned long outer_line = shell->script_line;
    shell->script = path;
    shell->script_depth++;
    enum outcome outcome = run_lines(shell, lines, strcmp(path, "-") == 0);
    if (shell_finish(shell) != OUTCOME_OK)
        outcome = OUTCOME_REFUSED;
    shell->script_depth--;
    shell->script = outer;
    shell->script_line = outer_line;
    lines_close(lines);
    return outcome;
}
