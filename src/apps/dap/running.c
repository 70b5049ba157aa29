/* Running and stopping. Each run is one of the debugger's own commands, so that displays, lists of
 * commands and the notes on the math block work as they do at the prompt. */
#include "apps/dap/adapter.h"

#include "apps/sdl/viewer.h"
#include "program/symbols/place.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/terminal.h"
#include <stdlib.h>
#include <string.h>

#define POLL_SECONDS 0.01
/* A console command that has run for this long is answered, and goes on as a run. */
#define PATIENCE_SECONDS 0.25

/* What the commands print */

void print_shell_line(void *context, const char *line, bool is_complaint)
{
    struct adapter *adapter = context;
    struct memory_stream *stream = is_complaint ? &adapter->complaints : &adapter->results;
    if (adapter->collects)
        fprintf(stream->file, "%s\n", line);
    else
        send_output(adapter, is_complaint ? "stderr" : "console", line);
}

static char *close_without_last_newline(struct memory_stream *stream)
{
    char *text = memory_stream_close(stream);
    if (*text)
        text[strlen(text) - 1] = '\0';
    return text;
}

static void answer_command(struct adapter *adapter)
{
    if (!adapter->collects)
        return;
    adapter->collects = false;
    char *results = close_without_last_newline(&adapter->results);
    char *complaints = close_without_last_newline(&adapter->complaints);
    if (*complaints && *results)
        send_event(adapter, "output",
                   json_pack("{ss ss+}", "category", "console", "output", results, "\n"));
    send_response(adapter, *complaints
                               ? refuse_request(adapter, "%s", complaints)
                               : json_pack("{ss si}", "result", results, "variablesReference", 0));
    free(complaints);
    free(results);
}

/* What the engine borrows */

static bool has_moved(const struct adapter *adapter)
{
    return debugger_moves(adapter->debugger) != adapter->moves_before;
}

static bool interrupted(void *context)
{
    struct adapter *adapter = context;
    if (has_moved(adapter) && clock_seconds() >= adapter->next_poll) {
        answer_command(adapter);
        if (!adapter->is_running)
            send_event(adapter, "continued",
                       json_pack("{si sb}", "threadId", THREAD_ID, "allThreadsContinued", true));
        adapter->is_running = true;
        serve_while_running(adapter);
        adapter->next_poll = clock_seconds() + POLL_SECONDS;
    }
    return adapter->wants_pause || adapter->is_over || adapter->is_terminated ||
           interrupt_pending();
}

static void drop_window(struct adapter *adapter)
{
    viewer_close(adapter->viewer);
    adapter->viewer = NULL;
}

/* Closing the window pauses the program. */
static unsigned show_frame(void *context)
{
    struct adapter *adapter = context;
    if (adapter->viewer && !viewer_frame(adapter->viewer)) {
        drop_window(adapter);
        adapter->wants_pause = true;
    }
    return adapter->viewer ? viewer_buttons(adapter->viewer) : 0;
}

static void follow_jump(void *context)
{
    struct adapter *adapter = context;
    if (adapter->viewer)
        viewer_follow(adapter->viewer, debugger_history(adapter->debugger));
}

static void print_cart_text(void *context, const char *line)
{
    send_output(context, "stdout", line);
}

static void print_log(void *context, const char *line)
{
    send_output(context, "console", line);
}

struct debug_host running_host(struct adapter *adapter)
{
    return (struct debug_host){adapter,     interrupted,     show_frame,
                               follow_jump, print_cart_text, print_log};
}

void show_stopped_console(struct adapter *adapter)
{
    char status[STOP_STATUS_SIZE];
    if (adapter->viewer && !viewer_wait(adapter->viewer, stop_status(adapter->debugger, status),
                                        debugger_now(adapter->debugger), STANDARD_INPUT))
        drop_window(adapter);
}

/* Stops */

static bool is_exception(const struct hit *hit)
{
    return hit->trigger != ON_ARRIVAL && hit->trigger != ON_SPRITE && !is_watch(hit->trigger);
}

/* NULL if no catchpoint has stopped the program. */
static const struct hit *find_exception(const struct stop *stop)
{
    for (size_t i = 0; i < stop->hit_count; i++)
        if (is_exception(&stop->hits[i]))
            return &stop->hits[i];
    return NULL;
}

static const char *exception_name(const struct hit *hit)
{
    return hit->trigger == ON_HAZARD ? hit->hazard.kind->name : trigger_name(hit->trigger);
}

static json_t *exception_text(const struct adapter *adapter, const struct hit *hit)
{
    char text[PLACE_SIZE];
    if (hit->trigger == ON_HAZARD)
        return json_safe_text(hit->hazard.message);
    if (hit->trigger == ON_IRQ || hit->trigger == ON_BRK)
        return json_sprintf("at %s", place_text(adapter->session->symbols, hit->instruction, text));
    return json_safe_text(math_format_record(&hit->operation.record, text));
}

/* Editors show `stackTrace` beneath the description. */
static json_t *hazard_details(const struct adapter *adapter, const struct finding *hazard)
{
    const struct symbols *symbols = symbols_view(adapter->session->symbols, hazard->cause.overlay);
    const char *remedy = hazard->kind->remedy;
    struct source_line line;
    char place[PLACE_SIZE];
    if (!hazard->cause_role)
        return json_pack("{so}", "stackTrace", json_sprintf("Remedy: %s", remedy));
    if (symbols_line_at(symbols, hazard->cause.address, &line))
        snprintf(place, sizeof place, "%s:%u", path_base(line.file), line.number);
    else
        place_text(symbols, hazard->cause.address, place);
    return json_pack(
        "{so}", "stackTrace",
        json_sprintf("Cause: %s at %s\nRemedy: %s", hazard->cause_role, place, remedy));
}

json_t *describe_exception(struct adapter *adapter, json_t *arguments)
{
    (void)arguments;
    const struct hit *hit = find_exception(debugger_last_stop(adapter->debugger));
    if (!hit)
        return refuse_request(adapter, "no exception has stopped the program");
    json_t *body = json_pack("{ss so ss}", "exceptionId", exception_name(hit), "description",
                             exception_text(adapter, hit), "breakMode", "always");
    if (hit->trigger == ON_HAZARD)
        json_object_set_new(body, "details", hazard_details(adapter, &hit->hazard));
    return body;
}

/* `reason` is for a run that has arrived where it was sent. */
static void report_stop(struct adapter *adapter, const char *reason)
{
    const struct stop *stop = debugger_last_stop(adapter->debugger);
    const struct hit *exception = find_exception(stop);
    json_t *ids = json_array();
    forget_variables(adapter);
    adapter->console_level = 0;
    if (stop->reason == STOP_INTERRUPTED)
        reason = "pause";
    for (size_t i = 0; i < stop->hit_count; i++) {
        reason = is_watch(stop->hits[i].trigger) ? "data breakpoint" : "breakpoint";
        unsigned id = editor_breakpoint_id(adapter, stop->hits[i].id, &reason);
        if (id)
            json_array_append_new(ids, json_integer(id));
    }
    json_t *body =
        json_pack("{ss si sb so}", "reason", exception ? "exception" : reason, "threadId",
                  THREAD_ID, "allThreadsStopped", true, "hitBreakpointIds", ids);
    if (exception) {
        json_object_set_new(body, "description",
                            json_sprintf("%s %s", exception->id ? "Paused on" : "Crashed:",
                                         exception_name(exception)));
        json_object_set_new(body, "text", exception_text(adapter, exception));
    } else if (stop->reason == STOP_HISTORY_START) {
        json_object_set_new(body, "description", json_string("Paused at the start of the history"));
    }
    send_event(adapter, "stopped", body);
}

void report_jump(struct adapter *adapter)
{
    report_stop(adapter, "goto");
}

/* Commands */

/* `is_running` says that the editor knows of the run. */
static void run_command(struct adapter *adapter, const char *line, bool is_running,
                        const char *reason)
{
    int status = 0;
    adapter->in_command = true;
    adapter->is_running = is_running;
    adapter->wants_pause = false;
    adapter->held_since = clock_seconds();
    adapter->moves_before = debugger_moves(adapter->debugger);
    adapter->next_poll = clock_seconds() + (is_running ? POLL_SECONDS : PATIENCE_SECONDS);
    shell_run_typed(adapter->shell, line);
    adapter->in_command = false;
    answer_command(adapter);

    if (shell_has_quit(adapter->shell, &status) && !adapter->is_terminated) {
        adapter->is_terminated = true;
        send_event(adapter, "exited", json_pack("{si}", "exitCode", status));
        send_event(adapter, "terminated", json_object());
    }
    if (adapter->is_terminated || adapter->is_over)
        return;
    if (adapter->has_started && (is_running || has_moved(adapter)))
        report_stop(adapter, reason);
    report_breakpoints(adapter);
}

void run_console_command(struct adapter *adapter, const char *line)
{
    adapter->collects = true;
    memory_stream_open(&adapter->results);
    memory_stream_open(&adapter->complaints);
    uint64_t edits = debugger_edits(adapter->debugger);
    run_command(adapter, line, false, "step");
    if (!has_moved(adapter) && debugger_edits(adapter->debugger) != edits)
        invalidate(adapter);
}

static void start(struct adapter *adapter)
{
    const json_t *commands = json_object_get(adapter->launch, "commands");
    bool stops = json_is_true(json_object_get(adapter->launch, "stopOnEntry")) &&
                 !json_is_true(json_object_get(adapter->launch, "noDebug"));
    for (size_t i = 0; i < json_array_size(commands) && !adapter->is_terminated; i++)
        run_command(adapter, json_string_value(json_array_get(commands, i)), true, "entry");
    shell_finish(adapter->shell);
    adapter->has_started = true;
    if (adapter->is_terminated)
        return;
    if (!stops)
        run_command(adapter, "continue", true, "step");
    else if (ml_lynx_ticks(adapter->session->lynx) == 0)
        run_command(adapter, "start", true, "entry");
    else
        report_stop(adapter, "entry");
}

void run_what_is_due(struct adapter *adapter)
{
    const char *command = adapter->next_command;
    adapter->next_command = NULL;
    if (!adapter->debugger || adapter->is_over || adapter->is_terminated)
        return;
    if (command) {
        adapter->has_started = true;
        shell_finish(adapter->shell);
        debugger_select_frame(adapter->debugger, 0);
        run_command(adapter, command, true, "step");
    } else if (adapter->is_configured && !adapter->has_started) {
        start(adapter);
    }
}

json_t *resume(struct adapter *adapter, json_t *arguments)
{
    static const struct {
        const char *request, *by_line, *by_instruction;
    } runs[] = {
        {"continue", "continue", "continue"},
        {"next", "next", "nexti"},
        {"stepIn", "step", "stepi"},
        {"stepOut", "finish", "finish"},
        {"stepBack", "reverse-next", "reverse-stepi"},
        {"reverseContinue", "reverse-continue", "reverse-continue"},
    };
    const char *request = optional_text(adapter->request, "command");
    const char *granularity = optional_text(arguments, "granularity");
    bool by_instruction = granularity && strcmp(granularity, "instruction") == 0;
    if (adapter->is_terminated)
        return refuse_request(adapter, "the program has been terminated");
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        if (strcmp(runs[i].request, request) == 0)
            adapter->next_command = by_instruction ? runs[i].by_instruction : runs[i].by_line;
    return json_pack("{sb}", "allThreadsContinued", true);
}

json_t *pause_program(struct adapter *adapter, json_t *arguments)
{
    (void)arguments;
    adapter->wants_pause = true;
    return json_object();
}
