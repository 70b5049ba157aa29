/* mathland debug: joins the debugger's shell to the command line, the terminal and the window. */
#include "apps/cli/debug/debug.h"

#include "apps/cli/debug/answer.h"
#include "apps/cli/debug/prompt.h"
#include "apps/sdl/viewer.h"
#include "support/os/file.h"
#include "support/os/line_editor.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/lines.h"
#include "support/text/number.h"
#include "tools/debug/views.h"
#include <stdlib.h>
#include <string.h>

enum { BATCH_RUN_SECONDS = 600 };

struct front_end {
    struct session *session;
    struct debugger *debugger;
    struct shell *shell;
    struct viewer *viewer;      /* or NULL */
    struct input_script *input; /* or NULL */
    struct debug_answer answer;
    bool in_json, at_keyboard;
    bool window_closed; /* since the last command began */
    bool left_echo;     /* likewise: the line on which the terminal showed ^C has been ended */
    enum outcome worst;
};

/* What the engine borrows */

static bool wants_stop(const struct front_end *front)
{
    return interrupt_pending() || front->window_closed;
}

static bool interrupted(void *context)
{
    struct front_end *front = context;
    if (interrupt_is_ctrl_c() && front->at_keyboard && !front->left_echo) {
        putchar('\n');
        front->left_echo = true;
    }
    return wants_stop(front);
}

/* Closing the window stops the program. The debugger goes on without it. */
static void drop_window(struct front_end *front)
{
    viewer_close(front->viewer);
    front->viewer = NULL;
}

static unsigned show_frame(void *context)
{
    struct front_end *front = context;
    if (front->viewer && !viewer_frame(front->viewer)) {
        drop_window(front);
        front->window_closed = true;
    }
    return front->viewer ? viewer_buttons(front->viewer) : 0;
}

static void print_cart_text(void *context, const char *line)
{
    struct front_end *front = context;
    if (!answer_take(&front->answer, "cart", line))
        printf("cart: %s\n", line);
    fflush(stdout);
}

static void print_log(void *context, const char *line)
{
    struct front_end *front = context;
    if (!answer_take(&front->answer, "output", line))
        puts(line);
    fflush(stdout);
}

static void follow_jump(void *context)
{
    struct front_end *front = context;
    if (front->viewer)
        viewer_follow(front->viewer, debugger_history(front->debugger));
}

/* Taking commands */

static void print_line(void *context, const char *line, bool is_complaint)
{
    struct front_end *front = context;
    if (!answer_take(&front->answer, is_complaint ? "errors" : "output", line))
        fprintf(is_complaint ? stderr : stdout, "%s\n", line);
    fflush(stdout);
}

static bool wait_for_key(void *context)
{
    struct front_end *front = context;
    char status[STOP_STATUS_SIZE];
    if (front->viewer && !viewer_wait(front->viewer, stop_status(front->debugger, status),
                                      debugger_now(front->debugger), STANDARD_INPUT))
        drop_window(front);
    return front->viewer != NULL;
}

static bool goes_on(const struct front_end *front)
{
    int status;
    return !shell_has_quit(front->shell, &status) && !wants_stop(front);
}

static void note_outcome(struct front_end *front, enum outcome outcome)
{
    if (front->worst < outcome)
        front->worst = outcome;
}

json_t *debug_answer(struct front_end *front, shell_runner *run, const char *text)
{
    answer_begin(&front->answer, front->debugger, text);
    enum outcome outcome = run(front->shell, text);
    debugger_flush_cart_text(front->debugger);
    return answer_end(&front->answer, front->debugger, outcome);
}

static void obey(struct front_end *front, shell_runner *run, const char *text)
{
    note_outcome(front, front->in_json ? answer_print(debug_answer(front, run, text))
                                       : run(front->shell, text));
}

/* As in gdb, one that fails does not keep the next from running. */
static void run_given_commands(struct front_end *front, const struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->option_count && goes_on(front); i++) {
        const struct given_option *given = &arguments->options[i];
        if (strcmp(given->option->name, "-ex") == 0)
            obey(front, shell_run, given->value);
        else if (strcmp(given->option->name, "-x") == 0)
            obey(front, shell_run_script, given->value);
    }
}

/* Ctrl-C and a closed window have done their work once the program has stopped. */
static bool wants_another_command(struct front_end *front)
{
    if (interrupt_is_ctrl_c())
        interrupt_clear();
    front->window_closed = front->left_echo = false;
    return goes_on(front);
}

static void converse(struct front_end *front)
{
    struct prompt *prompt = prompt_open(front->shell, wait_for_key, front);
    while (wants_another_command(front)) {
        const char *line = prompt_read(prompt);
        if (!line && front->at_keyboard)
            puts("quit");
        if (!line)
            break;
        note_outcome(front, (front->at_keyboard ? shell_run_typed : shell_run)(front->shell, line));
    }
    prompt_close(prompt);
}

/* The shell itself refuses what is left of a line that is too long. */
static void answer_each_line(struct front_end *front)
{
    ml_error error;
    struct line line;
    struct line_reader *lines = lines_open("-", 2 * (size_t)SHELL_LINE_LIMIT, &error);
    enum line_result result = lines ? LINE_READ : LINE_FAILED;
    while (result != LINE_FAILED && wants_another_command(front) &&
           (result = lines_next(lines, &line, &error)) != LINE_END) {
        if (result != LINE_FAILED && memchr(line.text, '\0', line.length)) {
            file_error(&error, "-", "line %lu: this is not text", line.number);
            result = LINE_FAILED;
        }
        if (result != LINE_FAILED)
            obey(front, shell_run, line.text);
    }
    if (result == LINE_FAILED) {
        complain(&error);
        note_outcome(front, OUTCOME_REFUSED);
    }
    lines_close(lines);
}

static int take_commands(struct front_end *front, const struct arguments *arguments)
{
    bool batch = option_given(arguments, "--batch");
    front->at_keyboard = !batch && !front->in_json && is_terminal(stdin);
    if (front->at_keyboard)
        shell_greet(front->shell);
    run_given_commands(front, arguments);
    /* Only the prompt can serve a window while it waits for a line. */
    if (front->in_json && !batch)
        answer_each_line(front);
    else if (front->at_keyboard || (!batch && front->viewer))
        converse(front);
    else if (!batch && goes_on(front))
        note_outcome(front, shell_run_script(front->shell, "-"));
    note_outcome(front, shell_finish(front->shell));
    /* Whoever is at the keyboard has seen the messages. */
    int status = front->at_keyboard ? STATUS_OK : (int)front->worst;
    shell_has_quit(front->shell, &status);
    return status;
}

/* Setting up */

static bool read_settings(const struct arguments *arguments, struct debug_settings *settings)
{
    uint64_t megabytes = USUAL_HISTORY_MB;
    const char *seconds = option_value(arguments, "--seconds");
    ml_error error;
    if (!option_number(arguments, "--history", SMALLEST_HISTORY_MB, LARGEST_HISTORY_MB, &megabytes))
        return false;
    settings->history_bytes = (size_t)megabytes * MIB;
    bool unattended = option_given(arguments, "--batch") || !is_terminal(stdin);
    if (unattended && !option_given(arguments, "--window"))
        settings->run_limit = (uint64_t)BATCH_RUN_SECONDS * ML_TICKS_PER_SECOND;
    if (seconds && !parse_seconds(seconds, &settings->run_limit, &error)) {
        refuse_usage(arguments, "--seconds: %s", error.message);
        return false;
    }
    return true;
}

/* The window's threads start with the terminal's signals blocked, so that the prompt gets them. */
static bool open_window(struct front_end *front, ml_error *error)
{
    line_editor_shield_threads(true);
    front->viewer = viewer_open(front->session, true, error);
    line_editor_shield_threads(false);
    return front->viewer != NULL;
}

static bool prepare(struct front_end *front, const struct arguments *arguments, ml_error *error)
{
    const char *state = option_value(arguments, "--load-state");
    const char *input = option_value(arguments, "--input");
    return check_files(arguments, front->session->files, error) &&
           (!state || session_load_state(front->session, state, error)) &&
           (!input || (front->input = input_script_open(input, &front->session, 1, error))) &&
           (!option_given(arguments, "--window") || open_window(front, error));
}

struct front_end *debug_open(const struct arguments *arguments)
{
    struct front_end *front = allocate(1, sizeof *front);
    struct debug_settings settings = {
        .host = {front, interrupted, show_frame, follow_jump, print_cart_text, print_log},
        .run_limit_name = "--seconds",
        .cflags = option_value(arguments, "--cflags"),
    };
    struct session_options options = option_session(arguments);
    ml_error error;
    if (!read_settings(arguments, &settings)) {
        free(front);
        return NULL;
    }
    front->in_json = option_given(arguments, "--json");
    front->session = session_open(arguments->operands[0], &options, &error);
    if (front->session)
        interrupt_catch();
    if (!front->session || !prepare(front, arguments, &error)) {
        complain(&error);
        debug_close(front);
        return NULL;
    }
    settings.input = front->input;
    front->debugger = debugger_new(front->session, &settings);
    follow_jump(front);
    front->shell = shell_new(front->debugger, print_line, front);
    return front;
}

bool debug_close(struct front_end *front)
{
    if (front->debugger) {
        shell_free(front->shell);
        debugger_free(front->debugger);
    }
    viewer_close(front->viewer);
    input_script_free(front->input);
    bool saved = !front->session || session_close(front->session);
    free(front);
    return saved;
}

struct debugger *debug_engine(const struct front_end *front)
{
    return front->debugger;
}

struct shell *debug_shell(const struct front_end *front)
{
    return front->shell;
}

static enum status debug(const struct arguments *arguments)
{
    if (option_given(arguments, "--json") && option_given(arguments, "--window") &&
        !option_given(arguments, "--batch"))
        return refuse_usage(arguments,
                            "--json cannot serve a window between commands; add --batch");
    struct front_end *front = debug_open(arguments);
    if (!front)
        return STATUS_UNUSABLE;
    int status = take_commands(front, arguments);
    return debug_close(front) ? (enum status)status : STATUS_UNUSABLE;
}

static const struct command_option options[] = {
    {"-ex", "COMMAND", "run a command first", .repeats = true, .alias = "--ex"},
    {"-x", "SCRIPT", "run the commands in a file first", .repeats = true, .file = FILE_READ},
    {"--batch", NULL, "leave after -ex and -x; fail if a command or assertion did",
     .alias = "-batch"},
    {"--input", "FILE", "press buttons as a script or a recording says", .file = FILE_READ},
    {"--load-state", "FILE", "start from a saved state", .file = FILE_STATE_READ},
    {"--window", NULL, "show the picture and the math panel, and take buttons", .repeats = false},
    {"--cflags", "FLAGS", .help = C_FLAGS_HELP, .holds_options = true},
    {"--history", "MB", "memory for running backwards (default 64)", .kind = OPTION_INTEGER},
    {"--seconds", "S", "fail a run after S emulated seconds (600 without a terminal; 0 for never)",
     .kind = OPTION_NUMBER},
    {0},
};

const struct command debug_command = {
    .name = "debug",
    .operands = "CART",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Step through a cart, forwards and backwards",
    .options = options,
    .shared_options = TAKES_SESSION | TAKES_SAVE | TAKES_JSON,
    .notes = "The commands follow gdb's; 'help' at the prompt lists them.\n\n"
             "Examples:\n"
             "  mathland debug stale-sign\n"
             "  mathland debug game.lnx --batch -ex 'catch math done' -ex continue -ex math\n",
    .run = debug,
};
