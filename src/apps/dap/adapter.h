/* What the files of the debug adapter share. It turns an editor's requests into calls of the
 * debugger's engine, and renders the engine's views as JSON.
 *
 * There is one thread. While the console runs, the engine's `interrupted` callback takes requests.
 */
#ifndef DAP_ADAPTER_H
#define DAP_ADAPTER_H

#include "apps/dap/framing.h"
#include "core/base/error.h"
#include "support/os/array.h"
#include "support/os/memory.h"
#include "support/text/json.h"
#include "tools/debug/commands/shell.h"
#include "tools/debug/views.h"

enum { THREAD_ID = 1, FIRST_FRAME_ID = 1 };

struct adapter {
    /* server.c: the connection */
    struct inbox inbox;
    json_int_t sent;
    json_t *request;   /* being served, until it has had its response */
    json_t *held;      /* a list of those that have come during a run, and wait for it to stop */
    double held_since; /* or since the run began, if that was later */
    ml_error error;    /* of the request that has just failed */
    bool input_has_ended, is_over, met_fault;

    /* launch.c: the editor, and the program */
    bool is_greeted, is_announced, is_configured, has_started, is_terminated;
    unsigned first_line, first_column; /* the numbers that the editor gives them */
    bool takes_invalidation;
    json_t *launch; /* its arguments, which hold the session's options */
    struct session *session;
    struct input_script *input;
    struct debugger *debugger;
    struct shell *shell;
    struct viewer *viewer; /* or NULL */

    /* running.c */
    const char *next_command; /* to be run once the response has gone */
    bool in_command, is_running, wants_pause;
    uint64_t moves_before; /* the command */
    double next_poll;
    struct memory_stream results, complaints; /* of a command whose request waits for them */
    bool collects;
    unsigned console_level; /* the editor's frame at the last command; `up` may have left it */

    struct editor_breakpoint *breakpoints;
    unsigned last_breakpoint_id;
    ARRAY(struct container) containers; /* of variables; they last until the console moves */
};

/* Returns the response's body; or NULL, having set adapter->error. `arguments` may be NULL. */
typedef json_t *request_handler(struct adapter *adapter, json_t *arguments);

/* server.c */

/* Both free the body. Without one, the response is adapter->error. */
void send_response(struct adapter *adapter, json_t *body);
void send_event(struct adapter *adapter, const char *name, json_t *body);
void send_output(struct adapter *adapter, const char *category, const char *line);
/* Serves whatever has come that can be served during a run. */
void serve_while_running(struct adapter *adapter);
/* Sets adapter->error, and returns NULL. */
json_t *refuse_request(struct adapter *adapter, const char *format, ...) PRINTF_LIKE(2, 3);
/* Leaves *value alone if the member is absent. On failure, sets adapter->error. */
bool read_integer(struct adapter *adapter, const json_t *object, const char *name, int64_t smallest,
                  int64_t largest, int64_t *value);
/* NULL, with adapter->error set, unless the member is text. */
const char *read_text(struct adapter *adapter, const json_t *object, const char *name);

/* launch.c */
request_handler greet, launch, finish_configuration, disconnect, terminate;
/* Tells the editor, once, that it may set breakpoints. */
void announce(struct adapter *adapter);
void close_program(struct adapter *adapter);

/* running.c */
request_handler resume, pause_program, describe_exception;
struct debug_host running_host(struct adapter *adapter);
shell_printer print_shell_line;
/* Whatever is due after a request: the program's start, or a run. */
void run_what_is_due(struct adapter *adapter);
/* Responds to the request by itself, with what the command prints. */
void run_console_command(struct adapter *adapter, const char *line);
/* Tells the editor that a change of the PC has moved the program. */
void report_jump(struct adapter *adapter);
/* Serves the window, if there is one, until there is input. */
void show_stopped_console(struct adapter *adapter);

/* breakpoints.c */
request_handler set_source_breakpoints, set_function_breakpoints, set_instruction_breakpoints,
    set_data_breakpoints, set_exception_breakpoints;
json_t *exception_filters(void);
/* Gives the engine those that were set before the launch. */
void install_breakpoints(struct adapter *adapter);
/* Tells the editor of any that have moved or gone. */
void report_breakpoints(struct adapter *adapter);
/* The editor's number for one of the engine's, or 0; and then what the editor calls such a stop. */
unsigned editor_breakpoint_id(const struct adapter *adapter, unsigned id, const char **reason);
void free_breakpoints(struct adapter *adapter);

/* code.c */
request_handler list_threads, trace_stack, disassemble_memory, read_memory, write_memory;
/* Adds `source` and `line`, or nothing if the file cannot be found. */
void add_source(const struct adapter *adapter, json_t *object, const char *key,
                const struct source_line *line);
json_t *address_json(uint16_t address);
/* Reads a reference such as "0x0200" under that name, and adds any `offset`. */
bool read_address(struct adapter *adapter, const json_t *object, const char *name,
                  int64_t *address);

/* variables.c */
request_handler list_scopes, list_variables, set_variable, set_expression, evaluate,
    describe_data_breakpoint, complete;
/* For the editor's own expressions, which are in C if the program has C in it. */
struct scope editor_scope(const struct adapter *adapter, unsigned level);
void forget_variables(struct adapter *adapter);
/* Asks the editor to read all that it shows again. */
void invalidate(struct adapter *adapter);

#endif
