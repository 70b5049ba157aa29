/* Commands for the session as a whole: the cart, files and buttons. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* In the order of the ML_BUTTON_ bits. */
#define BUTTONS "a b option2 option1 right left down up pause"

enum file_action { SAVE_STATE, LOAD_STATE, SAVE_SCREEN, LOAD_SYMBOLS, RUN_SCRIPT };

static void show_symbols(const struct shell *shell)
{
    const struct symbols *symbols = shell->session->symbols;
    if (!symbols_path(symbols))
        say(shell,
            "No symbols: there is no usable .dbg, .sym, .lbl, .lab or .elf beside the cart.");
    else
        say(shell, "Read %zu symbol%s%s from %s.", symbols_count(symbols),
            plural(symbols_count(symbols)),
            symbols_source_file(symbols, 0) ? " and source lines" : "", symbols_path(symbols));
}

void shell_greet(struct shell *shell)
{
    show_symbols(shell);
    if (ml_lynx_ticks(shell->session->lynx) == 0)
        say(shell, "The console has just been switched on. Try 'start', 'step' and 'help'.");
    else
        say(shell, "The console is as the state left it. Try 'continue', 'step' and 'help'.");
    show_position(shell, SHOW_FUNCTION);
}

static bool show_new_start(struct shell *shell)
{
    shell_restart_clocks(shell);
    show_position(shell, SHOW_FUNCTION);
    return true;
}

static void adopt_symbols(struct shell *shell)
{
    free(shell->listed_file);
    shell->listed_file = NULL;
    show_symbols(shell);
    show_moved_breakpoints(shell);
}

static bool reset(struct shell *shell)
{
    debugger_reset(shell->debugger);
    return show_new_start(shell);
}

static bool load_symbols(struct shell *shell, const char *path)
{
    if (!debugger_load_symbols(shell->debugger, path, &shell->error))
        return false;
    adopt_symbols(shell);
    return true;
}

static bool reload(struct shell *shell)
{
    if (!debugger_reload(shell->debugger, &shell->error))
        return false;
    adopt_symbols(shell);
    return show_new_start(shell);
}

static bool save(struct shell *shell, const char *path, enum file_action action)
{
    if (!session_allows_output(shell->session, path, action == SAVE_STATE ? "save" : "screenshot",
                               &shell->error))
        return false;
    if (!(action == SAVE_STATE ? session_save_state(shell->session, path, &shell->error)
                               : session_screenshot(shell->session, path, &shell->error)))
        return false;
    say(shell, "Saved %s.", path);
    return true;
}

static bool act_on_file(struct shell *shell, const char *path, enum file_action action)
{
    if (strcmp(path, "-") == 0)
        return error_set(&shell->error, "give a file's name; for one called -, write ./-");
    switch (action) {
    case LOAD_STATE:
        return debugger_load_state(shell->debugger, path, &shell->error) && show_new_start(shell);
    case LOAD_SYMBOLS:
        return load_symbols(shell, path);
    case RUN_SCRIPT:
        shell->failure = shell_run_script(shell, path);
        return shell->failure == OUTCOME_OK;
    default:
        return save(shell, path, action);
    }
}

static bool use_file(struct shell *shell, char *arguments)
{
    int action = shell->variant;
    char *path =
        *arguments ? read_path(arguments) : path_with_extension(shell->session->file, ".state");
    bool done = act_on_file(shell, path, (enum file_action)action);
    free(path);
    return done;
}

static bool press(struct shell *shell, char *arguments)
{
    unsigned held = 0;
    while (*arguments) {
        const char *word = cut_word(&arguments);
        int bit = find_keyword(BUTTONS, word);
        if (bit < 0)
            return error_set(&shell->error, "'%.40s' is none of: " BUTTONS, word);
        held |= 1U << bit;
    }
    debugger_press(shell->debugger, held);
    return true;
}

static bool quit(struct shell *shell, char *arguments)
{
    uint64_t status = 0;
    if (!shell_count(shell, arguments, 0, UINT8_MAX, &status))
        return false;
    shell->has_quit = true;
    shell->has_status = *arguments != '\0';
    shell->status = (int)status;
    return true;
}

static const char state_details[] = "Without a name, the state of game.lnx is game.state.";

static const struct shell_command commands[] = {
    {"reset", "", "Switch the console off and on", .act = reset},
    {"reload", "", "Read the cart and its symbols again, and reset", .act = reload,
     .details = "Breakpoints follow their symbols and lines."},
    {"save", "[FILE]", "Save the console's state", .run = use_file, .argument = TAKES_FILE,
     .variant = SAVE_STATE, .details = state_details},
    {"load", "[FILE]", "Load a state, and start the history there", .run = use_file,
     .argument = TAKES_FILE, .variant = LOAD_STATE, .details = state_details},
    {"screenshot", "FILE", "Save the last complete picture as a PNG", .run = use_file,
     .argument = TAKES_FILE, .variant = SAVE_SCREEN},
    {"symbol-file", "FILE", "Read the symbols from another file", .run = use_file,
     .argument = TAKES_FILE, .variant = LOAD_SYMBOLS},
    {"press", "[BUTTON]...", "Hold these buttons down, and release the others", .run = press,
     .argument = TAKES_TEXT, .details = "The buttons are: " BUTTONS, .keywords = BUTTONS},
    {"source", "FILE", "Run the commands in a file, until one fails", .run = use_file,
     .argument = TAKES_FILE, .variant = RUN_SCRIPT},
    {"quit", "[STATUS]", "Leave the debugger", .run = quit, .argument = TAKES_TEXT,
     .aliases = "q exit"},
    {0},
};

const struct command_group session_commands = {"session", "The cart and files", commands};
