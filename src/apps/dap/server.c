/* Reads requests, hands each to its handler, and writes responses and events. */
#include "apps/dap/server.h"

#include "apps/dap/adapter.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/terminal.h"
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 1 << 16,
    LONGEST_HOLD_SECONDS = 2,
    MOST_HELD = 256,
    /* Most editors launch at once. One that waits to be asked for its breakpoints is asked then. */
    LAUNCH_MILLISECONDS = 300,
};

/* Writing */

static void send_message(struct adapter *adapter, json_t *message)
{
    json_object_set_new(message, "seq", json_integer(++adapter->sent));
    adapter->is_over |= !message_write(stdout, message);
    json_decref(message);
}

void send_response(struct adapter *adapter, json_t *body)
{
    json_t *request = adapter->request;
    const char *command = optional_text(request, "command");
    json_t *response = json_pack("{ss sI ss sb}", "type", "response", "request_seq",
                                 json_integer_value(json_object_get(request, "seq")), "command",
                                 command ? command : "", "success", body != NULL);
    if (!body) {
        json_t *text = json_safe_text(adapter->error.message);
        json_object_set(response, "message", text);
        /* The text goes in as a variable, because braces in a format are special. */
        body = json_pack("{s{si ss s{so}}}", "error", "id", 1, "format", "{_text}", "variables",
                         "_text", text);
    }
    json_object_set_new(response, "body", body);
    send_message(adapter, response);
    json_decref(request);
    adapter->request = NULL;
}

void send_event(struct adapter *adapter, const char *name, json_t *body)
{
    send_message(adapter, json_pack("{ss ss so}", "type", "event", "event", name, "body", body));
}

void send_output(struct adapter *adapter, const char *category, const char *line)
{
    json_t *safe = json_safe_text(line);
    send_event(
        adapter, "output",
        json_pack("{ss ss+}", "category", category, "output", json_string_value(safe), "\n"));
    json_decref(safe);
}

/* Arguments */

json_t *refuse_request(struct adapter *adapter, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(adapter->error.message, sizeof adapter->error.message, format, values);
    va_end(values);
    return NULL;
}

bool read_integer(struct adapter *adapter, const json_t *object, const char *name, int64_t smallest,
                  int64_t largest, int64_t *value)
{
    const json_t *member = json_object_get(object, name);
    if (!member || json_is_null(member))
        return true;
    if (!json_is_integer(member) || json_integer_value(member) < smallest ||
        json_integer_value(member) > largest)
        return error_set(&adapter->error,
                         "'%s' must be a whole number from %" PRId64 " to %" PRId64, name, smallest,
                         largest);
    *value = json_integer_value(member);
    return true;
}

const char *read_text(struct adapter *adapter, const json_t *object, const char *name)
{
    const char *text = json_string_value(json_object_get(object, name));
    if (!text)
        error_set(&adapter->error, "'%s' must be given, as text", name);
    else if (strlen(text) > SHELL_LINE_LIMIT)
        error_set(&adapter->error, "'%s' is longer than the limit of %d bytes", name,
                  SHELL_LINE_LIMIT);
    return text && strlen(text) <= SHELL_LINE_LIMIT ? text : NULL;
}

/* Dispatch */

enum need { NEEDS_NOTHING, NEEDS_PROGRAM, NEEDS_STOP };

static const struct request_kind {
    const char *command;
    request_handler *serve;
    enum need need;
} kinds[] = {
    {"initialize", greet, NEEDS_NOTHING},
    {"launch", launch, NEEDS_NOTHING},
    {"configurationDone", finish_configuration, NEEDS_NOTHING},
    {"disconnect", disconnect, NEEDS_NOTHING},
    {"terminate", terminate, NEEDS_NOTHING},
    {"setBreakpoints", set_source_breakpoints, NEEDS_NOTHING},
    {"setFunctionBreakpoints", set_function_breakpoints, NEEDS_NOTHING},
    {"setInstructionBreakpoints", set_instruction_breakpoints, NEEDS_NOTHING},
    {"setDataBreakpoints", set_data_breakpoints, NEEDS_NOTHING},
    {"setExceptionBreakpoints", set_exception_breakpoints, NEEDS_NOTHING},
    {"threads", list_threads, NEEDS_NOTHING},
    {"pause", pause_program, NEEDS_PROGRAM},
    {"continue", resume, NEEDS_STOP},
    {"next", resume, NEEDS_STOP},
    {"stepIn", resume, NEEDS_STOP},
    {"stepOut", resume, NEEDS_STOP},
    {"stepBack", resume, NEEDS_STOP},
    {"reverseContinue", resume, NEEDS_STOP},
    {"exceptionInfo", describe_exception, NEEDS_STOP},
    {"stackTrace", trace_stack, NEEDS_STOP},
    {"disassemble", disassemble_memory, NEEDS_STOP},
    {"readMemory", read_memory, NEEDS_STOP},
    {"writeMemory", write_memory, NEEDS_STOP},
    {"scopes", list_scopes, NEEDS_STOP},
    {"variables", list_variables, NEEDS_STOP},
    {"setVariable", set_variable, NEEDS_STOP},
    {"setExpression", set_expression, NEEDS_STOP},
    {"evaluate", evaluate, NEEDS_STOP},
    {"dataBreakpointInfo", describe_data_breakpoint, NEEDS_STOP},
    {"completions", complete, NEEDS_STOP},
};

static const struct request_kind *kind_of(const json_t *request)
{
    const char *command = optional_text(request, "command");
    for (size_t i = 0; command && i < COUNT_OF(kinds); i++)
        if (strcmp(kinds[i].command, command) == 0)
            return &kinds[i];
    return NULL;
}

static json_t *answer(struct adapter *adapter, const json_t *request)
{
    const struct request_kind *kind = kind_of(request);
    const char *type = optional_text(request, "type"), *command = optional_text(request, "command");
    json_t *arguments = json_object_get(request, "arguments");
    if (!type || strcmp(type, "request") != 0 || !command)
        return refuse_request(adapter, "a message must have the type 'request', and a command");
    if (!kind)
        return refuse_request(adapter, "the request '%.60s' is not supported", command);
    if (arguments && !json_is_object(arguments) && !json_is_null(arguments))
        return refuse_request(adapter, "the arguments of '%s' must be an object", command);
    if (kind->need != NEEDS_NOTHING && !adapter->debugger)
        return refuse_request(adapter, "no program has been launched");
    if (kind->need == NEEDS_STOP && adapter->in_command)
        return refuse_request(adapter, "the program is running; pause it first");
    return kind->serve(adapter, arguments);
}

static void serve(struct adapter *adapter, json_t *request)
{
    adapter->request = json_incref(request);
    json_t *body = answer(adapter, request);
    if (adapter->request)
        send_response(adapter, body);
    json_decref(request);
}

/* Reading */

/* An editor passes over a response to no request, so the fault is also given as output. */
static void report_fault(struct adapter *adapter)
{
    adapter->met_fault = true;
    send_response(adapter, NULL);
    send_output(adapter, "stderr", adapter->error.message);
}

static void read_more(struct adapter *adapter)
{
    char bytes[READ_SIZE];
    size_t count = sizeof bytes;
    if (file_read_some(STANDARD_INPUT, "-", bytes, &count, NULL) && count > 0) {
        inbox_feed(&adapter->inbox, bytes, count);
        return;
    }
    if (inbox_is_cut_short(&adapter->inbox)) {
        refuse_request(adapter, "the input ends within a message");
        report_fault(adapter);
    }
    adapter->input_has_ended = true;
}

/* NULL if none has come. */
static json_t *take_message(struct adapter *adapter)
{
    while (!adapter->is_over && !adapter->input_has_ended) {
        json_t *message;
        enum inbox_result result = inbox_next(&adapter->inbox, &message, &adapter->error);
        if (result == INBOX_MESSAGE)
            return message;
        if (result == INBOX_FAULT)
            report_fault(adapter);
        else if (file_wait(STANDARD_INPUT, 0))
            read_more(adapter);
        else
            break;
    }
    return NULL;
}

static json_t *take_held(struct adapter *adapter, size_t index)
{
    json_t *message = json_incref(json_array_get(adapter->held, index));
    json_array_remove(adapter->held, index);
    return message;
}

/* A request that needs a stop waits a while for one, and those behind it keep their order. Only a
 * pause goes first, unless it is meant for a later run. NULL if none is to be served yet. */
static json_t *take_due(struct adapter *adapter)
{
    bool is_patient = clock_seconds() < adapter->held_since + LONGEST_HOLD_SECONDS;
    for (size_t i = 0; i < json_array_size(adapter->held); i++) {
        const struct request_kind *kind = kind_of(json_array_get(adapter->held, i));
        if (i == 0 && !(kind && kind->need == NEEDS_STOP && is_patient))
            return take_held(adapter, i);
        if (kind && kind->serve == pause_program)
            return take_held(adapter, i);
        if (kind && kind->serve == resume)
            break;
    }
    return NULL;
}

void serve_while_running(struct adapter *adapter)
{
    while (!adapter->wants_pause && !adapter->is_over) {
        size_t count = json_array_size(adapter->held);
        json_t *message = take_due(adapter);
        if (message) {
            serve(adapter, message);
        } else if (count < MOST_HELD && (message = take_message(adapter))) {
            if (count == 0)
                adapter->held_since = clock_seconds();
            json_array_append_new(adapter->held, message);
        } else {
            adapter->is_over |= count == 0 && adapter->input_has_ended;
            return;
        }
    }
}

static void wait_for_input(struct adapter *adapter)
{
    if (adapter->is_greeted && !adapter->is_announced) {
        if (!file_wait(STANDARD_INPUT, LAUNCH_MILLISECONDS))
            announce(adapter);
        return;
    }
    show_stopped_console(adapter);
    file_wait(STANDARD_INPUT, -1);
}

bool dap_serve(void)
{
    struct adapter adapter = {.first_line = 1, .first_column = 1, .held = json_array()};
    while (!adapter.is_over && !interrupt_pending()) {
        json_t *message =
            json_array_size(adapter.held) ? take_held(&adapter, 0) : take_message(&adapter);
        if (message)
            serve(&adapter, message);
        else if (adapter.input_has_ended)
            adapter.is_over = true;
        else if (!adapter.is_over)
            wait_for_input(&adapter);
        run_what_is_due(&adapter);
    }
    close_program(&adapter);
    free_breakpoints(&adapter);
    json_decref(adapter.held);
    inbox_free(&adapter.inbox);
    return !adapter.met_fault;
}
