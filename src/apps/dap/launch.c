/* The start and the end of a debugging session. */
#include "apps/dap/adapter.h"

#include "apps/sdl/viewer.h"
#include "support/os/file.h"
#include "support/text/text.h"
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

enum shape { TEXT, FLAG, LIST };

static bool has_shape(const json_t *value, enum shape shape)
{
    if (shape != LIST)
        return shape == TEXT ? json_is_string(value) : json_is_boolean(value);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!json_is_string(json_array_get(value, i)))
            return false;
    return json_is_array(value);
}

static const struct {
    const char *name;
    enum shape shape;
} launch_options[] = {
    {"program", TEXT},  {"cwd", TEXT},       {"stopOnEntry", FLAG}, {"window", FLAG},
    {"model", TEXT},    {"bios", TEXT},      {"symbols", TEXT},     {"rotate", TEXT},
    {"eeprom", TEXT},   {"audin", TEXT},     {"assume", LIST},      {"save", TEXT},
    {"noSave", FLAG},   {"loadState", TEXT}, {"input", TEXT},       {"sourceFolders", LIST},
    {"commands", LIST},
};

/* Editors add members of their own, so only one that is nearly ours is worth a warning. */
static void warn_of_misspelling(struct adapter *adapter, const char *name)
{
    static const char *const editors_own[] = {"name", "type", "request", "noDebug"};
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(editors_own); i++)
        suggestion_offer(&suggestion, editors_own[i]);
    for (size_t i = 0; i < COUNT_OF(launch_options); i++)
        suggestion_offer(&suggestion, launch_options[i].name);
    if (!suggestion.best || strcmp(suggestion.best, name) == 0)
        return;
    char *line = allocate_text("'%s' is passed over; did you mean '%s'?", name, suggestion.best);
    send_output(adapter, "stderr", line);
    free(line);
}

static bool check_options(struct adapter *adapter, json_t *arguments)
{
    static const char *const shapes[] = {"text", "true or false", "a list of texts"};
    json_t *assumption = json_object_get(arguments, "assume");
    if (json_is_string(assumption))
        json_object_set_new(arguments, "assume", json_pack("[O]", assumption));
    for (size_t i = 0; i < COUNT_OF(launch_options); i++) {
        const json_t *value = json_object_get(arguments, launch_options[i].name);
        if (value && !json_is_null(value) && !has_shape(value, launch_options[i].shape))
            return error_set(&adapter->error, "'%s' must be %s", launch_options[i].name,
                             shapes[launch_options[i].shape]);
        const char *text = json_string_value(value);
        if (text && strcmp(text, "-") == 0)
            return error_set(&adapter->error, "'%s' cannot be standard input, which the editor has",
                             launch_options[i].name);
    }
    for (void *at = json_object_iter(arguments); at; at = json_object_iter_next(arguments, at))
        warn_of_misspelling(adapter, json_object_iter_key(at));
    if (json_array_size(json_object_get(arguments, "assume")) > SESSION_MAX_ASSUMPTIONS)
        return error_set(&adapter->error, "'assume' can have at most %d items",
                         SESSION_MAX_ASSUMPTIONS);
    return optional_text(arguments, "program") ||
           error_set(&adapter->error, "'program' must name the cart to debug");
}

static void warn(void *context, const char *message)
{
    send_output(context, "stderr", message);
}

static struct session_options session_options_of(struct adapter *adapter, const json_t *arguments)
{
    const json_t *assumptions = json_object_get(arguments, "assume");
    struct session_options options = {
        .model = optional_text(arguments, "model"),
        .bios = optional_text(arguments, "bios"),
        .symbols = optional_text(arguments, "symbols"),
        .rotate = optional_text(arguments, "rotate"),
        .eeprom = optional_text(arguments, "eeprom"),
        .audin = optional_text(arguments, "audin"),
        .assumption_count = json_array_size(assumptions),
        .save = optional_text(arguments, "save"),
        .without_save = json_is_true(json_object_get(arguments, "noSave")),
        .name_prefix = "",
        .warn = warn,
        .context = adapter,
    };
    for (size_t i = 0; i < options.assumption_count; i++)
        options.assumptions[i] = json_string_value(json_array_get(assumptions, i));
    return options;
}

static bool open_session(struct adapter *adapter, const json_t *arguments)
{
    struct session_options options = session_options_of(adapter, arguments);
    const char *folder = optional_text(arguments, "cwd");
    const char *state = optional_text(arguments, "loadState");
    const char *input = optional_text(arguments, "input");
    ml_error *error = &adapter->error;
    if (folder && !folder_change(folder, error))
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
        debugger_new(adapter->session, &(struct debug_settings){(size_t)megabytes * MIB,
                                                                .host = running_host(adapter),
                                                                .input = adapter->input});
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
