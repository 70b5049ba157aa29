/* The start and the end of a debugging session. */
#include "apps/dap/adapter.h"

#include "apps/dap/server.h"
#include "apps/sdl/viewer.h"
#include "support/os/file.h"
#include "support/text/option_json.h"
#include "support/text/text.h"
#include "tools/session/settings.h"
#include <stdlib.h>
#include <string.h>

json_t *greet(struct adapter *adapter, json_t *arguments)
{
    static const char *const features[] = {
        "supportsConfigurationDoneRequest",
        "supportsFunctionBreakpoints",
        "supportsConditionalBreakpoints",
        "supportsHitConditionalBreakpoints",
        "supportsDataBreakpoints",
        "supportsInstructionBreakpoints",
        "supportsLogPoints",
        "supportsStepBack",
        "supportsSteppingGranularity",
        "supportsEvaluateForHovers",
        "supportsSetVariable",
        "supportsSetExpression",
        "supportsValueFormattingOptions",
        "supportsCompletionsRequest",
        "supportsReadMemoryRequest",
        "supportsWriteMemoryRequest",
        "supportsDisassembleRequest",
        "supportsExceptionInfoRequest",
        "supportsTerminateRequest",
    };
    const char *paths = optional_text(arguments, "pathFormat");
    if (paths && strcmp(paths, "path") != 0)
        return refuse_request(adapter, "only the pathFormat 'path' is supported");
    adapter->is_greeted = true;
    adapter->first_line = !json_is_false(json_object_get(arguments, "linesStartAt1"));
    adapter->first_column = !json_is_false(json_object_get(arguments, "columnsStartAt1"));
    adapter->takes_invalidation =
        json_is_true(json_object_get(arguments, "supportsInvalidatedEvent"));

    json_t *body = json_pack("{so}", "exceptionBreakpointFilters", exception_filters());
    for (size_t i = 0; i < COUNT_OF(features); i++)
        json_object_set_new(body, features[i], json_true());
    return body;
}

void announce(struct adapter *adapter)
{
    if (!adapter->is_announced)
        send_event(adapter, "initialized", json_object());
    adapter->is_announced = true;
}

/* The arguments of `launch` */

static const struct command_option own_options[] = {
    {"program", "CART", "the cart, beside which its debug file is looked for", .file = FILE_READ},
    {"stopOnEntry", .help = "stop at main, or else at the program's first instruction"},
    {"window", .help = "show the picture and the math panel, run in real time, and take buttons"},
    {"cwd", "FOLDER", "the folder that other paths start from", .kind = OPTION_PATH},
    {"sourceFolders", "FOLDER", "further folders in which to look for source files",
     .repeats = true, .kind = OPTION_PATH},
    {"cflags", "FLAGS", .help = C_FLAGS_HELP},
    {"commands", "COMMAND", "debugger commands to run before the program starts", .repeats = true},
    {"input", "SCRIPT", "press buttons as a script or a recording says", .file = FILE_READ},
    {"loadState", "FILE", "start from a saved state", .file = FILE_STATE_READ},
    {"history", "MB", "megabytes of memory for running backwards", .kind = OPTION_INTEGER},
};

/* From index 0 until NULL. */
static const struct command_option *launch_option(size_t index)
{
    if (index < COUNT_OF(own_options))
        return &own_options[index];
    index -= COUNT_OF(own_options);
    return index < SETTING_COUNT ? &console_settings[index].option : NULL;
}

json_t *dap_launch_schema(void)
{
    json_t *properties = json_object();
    for (size_t i = 0; launch_option(i); i++)
        option_add_schema(launch_option(i), properties);
    return json_pack("{s[s] so}", "required", "program", "properties", properties);
}

/* Editors add members of their own, so only one that is nearly ours is worth a warning. */
static void warn_of_misspelling(struct adapter *adapter, const char *name)
{
    static const char *const editors_own[] = {"name", "type", "request", "noDebug"};
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(editors_own); i++)
        suggestion_offer(&suggestion, editors_own[i]);
    char keys[COUNT_OF(own_options) + SETTING_COUNT][OPTION_WORD_SIZE];
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        suggestion_offer(&suggestion, option_key(launch_option(i), keys[i]));
    if (!suggestion.best || strcmp(suggestion.best, name) == 0)
        return;
    char *line = allocate_text("'%s' is passed over; did you mean '%s'?", name, suggestion.best);
    send_output(adapter, "stderr", line);
    free(line);
}

static bool check_options(struct adapter *adapter, json_t *arguments)
{
    const struct command_option *option;
    for (size_t i = 0; (option = launch_option(i)); i++) {
        if (!option_check_member(option, arguments, &adapter->error))
            return false;
        char key[OPTION_WORD_SIZE];
        const char *text = json_string_value(option_member(option, arguments));
        if (text && strcmp(text, "-") == 0)
            return error_set(&adapter->error, "'%s' cannot be standard input, which the editor has",
                             option_key(option, key));
    }
    for (void *at = json_object_iter(arguments); at; at = json_object_iter_next(arguments, at))
        warn_of_misspelling(adapter, json_object_iter_key(at));
    return optional_text(arguments, "program") ||
           error_set(&adapter->error, "'program' must name the cart to debug");
}

static void warn(void *context, const char *message)
{
    send_output(context, "stderr", message);
}

static bool open_session(struct adapter *adapter, json_t *arguments)
{
    struct session_options options = {.warn = warn, .context = adapter};
    const char *folder = optional_text(arguments, "cwd");
    const char *state = optional_text(arguments, "loadState");
    const char *input = optional_text(arguments, "input");
    ml_error *error = &adapter->error;
    if (!settings_from_json(arguments, OF_ANY, &options, error) ||
        (folder && !folder_change(folder, error)))
        return false;
    adapter->session = session_open(optional_text(arguments, "program"), &options, error);
    if (!adapter->session || (state && !session_load_state(adapter->session, state, error)))
        return false;
    if (state)
        guard_add_input(adapter->session->files, state, "the loaded state");
    return !input || (adapter->input = input_script_open(input, &adapter->session, 1, error));
}

static void open_window(struct adapter *adapter)
{
    ml_error error;
    adapter->viewer = viewer_open(adapter->session, true, &error);
    if (!adapter->viewer)
        session_warn(adapter->session, "there will be no window: %s", error.message);
}

static bool open_debugger(struct adapter *adapter, const json_t *arguments)
{
    const json_t *folders = json_object_get(arguments, "sourceFolders");
    int64_t megabytes = USUAL_HISTORY_MB;
    if (!read_integer(adapter, arguments, "history", SMALLEST_HISTORY_MB, LARGEST_HISTORY_MB,
                      &megabytes))
        return false;
    if (json_is_true(json_object_get(arguments, "window")))
        open_window(adapter);
    adapter->debugger =
        debugger_new(adapter->session,
                     &(struct debug_settings){
                         (size_t)megabytes * MIB, .host = running_host(adapter),
                         .input = adapter->input, .cflags = optional_text(arguments, "cflags")});
    if (adapter->viewer)
        viewer_follow(adapter->viewer, debugger_history(adapter->debugger));
    adapter->shell = shell_new(adapter->debugger, print_shell_line, adapter);
    shell_hide_position(adapter->shell);
    for (size_t i = 0; i < json_array_size(folders); i++)
        if (!debugger_add_source_folder(
                adapter->debugger, json_string_value(json_array_get(folders, i)), &adapter->error))
            return false;
    return true;
}

json_t *launch(struct adapter *adapter, json_t *arguments)
{
    if (adapter->launch)
        return refuse_request(adapter, "a program has been launched already");
    if (!check_options(adapter, arguments))
        return NULL;
    adapter->launch = json_incref(arguments);
    if (!open_session(adapter, arguments) || !open_debugger(adapter, arguments)) {
        close_program(adapter);
        return NULL;
    }
    if (!symbols_source_file(adapter->session->symbols, 0))
        send_output(adapter, "console",
                    "The cart has no source lines. With cc65, compile with -g, and link with "
                    "-Wl --dbgfile,NAME.dbg to put a debug file beside it.");
    send_response(adapter, json_object());
    install_breakpoints(adapter);
    announce(adapter);
    return NULL;
}

json_t *finish_configuration(struct adapter *adapter, json_t *arguments)
{
    (void)arguments;
    adapter->is_configured = true;
    return json_object();
}

/* Ending */

void close_program(struct adapter *adapter)
{
    forget_variables(adapter);
    shell_free(adapter->shell);
    debugger_free(adapter->debugger);
    viewer_close(adapter->viewer);
    input_script_free(adapter->input);
    adapter->met_fault |= !session_close(adapter->session);
    json_decref(adapter->launch);
    adapter->shell = NULL;
    adapter->debugger = NULL;
    adapter->viewer = NULL;
    adapter->input = NULL;
    adapter->session = NULL;
    adapter->launch = NULL;
}

/* The editor may kill the adapter as soon as it has the response. */
static void save_now(struct adapter *adapter)
{
    ml_error error;
    if (adapter->session && !session_save_eeprom(adapter->session, &error))
        warn(adapter, error.message);
}

json_t *disconnect(struct adapter *adapter, json_t *arguments)
{
    (void)arguments;
    save_now(adapter);
    adapter->is_over = true;
    return json_object();
}

json_t *terminate(struct adapter *adapter, json_t *arguments)
{
    (void)arguments;
    save_now(adapter);
    adapter->is_terminated = true;
    send_response(adapter, json_object());
    send_event(adapter, "terminated", json_object());
    return NULL;
}
