/* Making a debugger, changing its console, and looking at what it knows. */
#include "tools/debug/engine.h"

#include "core/base/error.h"
#include "program/c/program.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LOG_LINE = 4096 };

/* Speaking to the host */

static void listen_to_cart(struct debugger *debugger, bool wanted)
{
    const struct debug_host *host = &debugger->settings.host;
    cart_lines_free(debugger->cart_lines);
    debugger->cart_lines =
        wanted && host->cart_text
            ? cart_lines_new(debugger->session->lynx, host->cart_text, host->context)
            : NULL;
}

void debugger_flush_cart_text(struct debugger *debugger)
{
    if (debugger->cart_lines)
        cart_lines_flush(debugger->cart_lines);
}

void host_observe(struct debugger *debugger, bool wanted)
{
    const struct debug_host *host = &debugger->settings.host;
    listen_to_cart(debugger, wanted);
    if (wanted && host->jumped)
        host->jumped(host->context);
}

void host_log(const struct debugger *debugger, const char *text)
{
    const struct debug_host *host = &debugger->settings.host;
    while (host->log && *text) {
        char line[LONGEST_LOG_LINE];
        size_t length = strcspn(text, "\n");
        host->log(host->context, text_safe_bytes(line, sizeof line, text, length));
        text += length + (text[length] == '\n');
    }
}

/* Beginning and ending */

static void read_program(struct debugger *debugger)
{
    const struct session *session = debugger->session;
    sources_forget(debugger->sources);
    c_program_free(debugger->program);
    debugger->program = sources_read_program(debugger->sources, session->symbols);

    const char *file;
    for (size_t i = 0; (file = symbols_source_file(session->symbols, i)); i++) {
        char *path = debugger_source_path(debugger, file);
        if (path)
            guard_add_input(session->files, path, "a source file");
        free(path);
    }
}

static void follow_symbols(struct debugger *debugger)
{
    read_program(debugger);
    hazard_check_use_symbols(debugger->history->check, debugger->session->symbols);
    struct scope scope = running_scope(debugger);
    breakpoints_follow_symbols(&debugger->breakpoints, &scope, false);
}

void begin_move(struct debugger *debugger)
{
    debugger->stop = (struct stop){0};
    debugger->ticks_ahead = debugger->selected_frame = 0;
    debugger->moves++;
}

static void end_local_watchpoints(struct debugger *debugger)
{
    struct breakpoints *list = &debugger->breakpoints;
    for (size_t i = list->count; i-- > 0;) {
        if (!list->items[i].call_depth)
            continue;
        char note[96];
        snprintf(note, sizeof note,
                 "Watchpoint %u is deleted, because the call that its variable belongs to is over.",
                 list->items[i].id);
        host_log(debugger, note);
        breakpoints_remove(list, &list->items[i]);
    }
}

/* `input` may be NULL. */
static void start_afresh(struct debugger *debugger, const struct input_script *input)
{
    const struct machine *machine = machine_of(debugger);
    uint64_t now = machine->cpu.now;
    debugger->knowledge =
        (struct knowledge){.booted_at = is_about_to_boot(&machine->cpu) ? NEVER : now};
    if (now > 0)
        calls_guess(&debugger->knowledge.calls, machine->ram, machine->cpu.s);
    /* A program in RAM starts at its first instruction, which has yet to be arrived at. */
    debugger->checked.arrival_at = now > 0 ? now : NEVER;
    debugger->checked.operations_until = debugger->frame_began = now;
    begin_move(debugger);
    end_local_watchpoints(debugger);
    if (input)
        debugger->knowledge.input = input_player_start(input, debugger->session->lynx);
    debugger->knowledge.user_buttons = debugger->pressed | debugger->player_buttons;
    triggers_press_buttons(debugger);
    history_begin(debugger->history);
}

static void start_from_power_on(struct debugger *debugger)
{
    start_afresh(debugger, debugger->input_from_power_on ? debugger->settings.input : NULL);
}

struct debugger *debugger_new(struct session *session, const struct debug_settings *settings)
{
    struct debugger *debugger = allocate(1, sizeof *debugger);
    debugger->session = session;
    debugger->settings = *settings;
    debugger->goal_address = NO_ADDRESS;
    debugger->pause_depth = NO_DEPTH;
    debugger->input_from_power_on = now_of(debugger) == 0;
    debugger->sources = sources_new(settings->cflags);
    debugger->history = history_new(session, settings->history_bytes, &debugger->knowledge,
                                    sizeof debugger->knowledge);
    read_program(debugger);
    triggers_attach(debugger);
    start_afresh(debugger, settings->input);
    listen_to_cart(debugger, true);
    return debugger;
}

void debugger_free(struct debugger *debugger)
{
    if (!debugger)
        return;
    listen_to_cart(debugger, false);
    triggers_detach(debugger);
    breakpoints_free(&debugger->breakpoints);
    own_variables_free(debugger->own_variables);
    calling_forget(debugger);
    c_program_free(debugger->program);
    sources_free(debugger->sources);
    if (debugger->symbol_file)
        debugger->session->options.symbols = NULL;
    free(debugger->symbol_file);
    history_free(debugger->history);
    free(debugger);
}

/* Changing */

static bool check_fit(const struct target *target, int64_t value, ml_error *error)
{
    int64_t limit = INT64_C(1) << 8 * target->bytes;
    if (target->bytes == 0)
        return value == 0 || value == 1 || error_set(error, "a flag can only be 0 or 1");
    return (value >= -limit / 2 && value < limit) ||
           error_set(error, "%" PRId64 " does not fit in %u bits", value, 8 * target->bytes);
}

static void begin_edit(struct debugger *debugger)
{
    debugger->stop = (struct stop){0};
    triggers_arm(debugger, LISTEN_DEAF, true);
}

static const struct stop *end_edit(struct debugger *debugger, bool of_math)
{
    triggers_note_entry(debugger);
    debugger->edits++;
    debugger->ticks_ahead = 0;
    debugger->checked.operations_until = now_of(debugger);
    replay_record_edit(debugger, of_math ? EDIT_OF_MATH : EDIT_BY_USER);
    return hits_conclude(debugger, STOP_ARRIVED);
}

void debugger_write(struct debugger *debugger, uint16_t first, const uint8_t *bytes, size_t count)
{
    bool of_math = false;
    begin_edit(debugger);
    for (size_t i = 0; i < count; i++) {
        triggers_poke(debugger, (uint16_t)(first + i), bytes[i]);
        of_math |= (first + i) >> 8 == SUZY_PAGE;
    }
    end_edit(debugger, of_math);
}

static void write_variable(struct debugger *debugger, const struct variable *variable,
                           uint32_t value)
{
    const struct cpu *cpu = &machine_of(debugger)->cpu;
    uint16_t pc = cpu->pc;
    begin_edit(debugger);
    variable_write(variable, debugger->session->lynx, value);
    if (cpu->pc != pc) {
        calls_note_jump(&debugger->knowledge.calls, cpu->s);
        begin_move(debugger);
    }
    end_edit(debugger, variable->uses == USES_MATH);
}

const struct stop *debugger_assign(struct debugger *debugger, const struct target *target,
                                   int64_t value, ml_error *error)
{
    const struct variable *variable = target->variable;
    if (variable && !variable_is_writable(variable)) {
        error_set(error, "'%s' cannot be set", variable->name);
        return NULL;
    }
    if (!check_fit(target, value, error))
        return NULL;
    uint8_t bytes[sizeof value];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)((uint64_t)value >> 8 * i);
    if (variable)
        write_variable(debugger, variable, (uint32_t)value);
    else
        debugger_write(debugger, target->address, bytes, target->bytes);
    return &debugger->stop;
}

void debugger_reset(struct debugger *debugger)
{
    host_observe(debugger, false);
    ml_lynx_reset(debugger->session->lynx);
    start_from_power_on(debugger);
    host_observe(debugger, true);
}

bool debugger_load_state(struct debugger *debugger, const char *path, ml_error *error)
{
    host_observe(debugger, false);
    bool loaded = session_load_state(debugger->session, path, error);
    if (loaded)
        start_afresh(debugger, NULL);
    host_observe(debugger, true);
    return loaded;
}

bool debugger_reload(struct debugger *debugger, ml_error *error)
{
    host_observe(debugger, false);
    triggers_detach(debugger);
    history_detach(debugger->history);
    bool reloaded = session_reload(debugger->session, error);
    triggers_attach(debugger);
    history_attach(debugger->history);
    if (reloaded) {
        start_from_power_on(debugger);
        follow_symbols(debugger);
    }
    host_observe(debugger, true);
    return reloaded;
}

bool debugger_load_symbols(struct debugger *debugger, const char *path, ml_error *error)
{
    struct session *session = debugger->session;
    struct symbols *symbols = symbols_load(path, error), *old = session->symbols;
    if (!symbols || !symbols_attach(symbols, session->lynx, error)) {
        symbols_free(symbols);
        return false;
    }
    free(debugger->symbol_file);
    session->options.symbols = debugger->symbol_file = allocate_text("%s", path);
    session->symbols = symbols;
    guard_add_input(session->files, path, "the symbols");
    if (symbols_warning(symbols))
        session_warn(session, "%s", symbols_warning(symbols));
    follow_symbols(debugger);
    symbols_free(old);
    return true;
}

bool debugger_name_address(struct debugger *debugger, const char *name, uint16_t address,
                           ml_error *error)
{
    struct session *session = debugger->session;
    if (!session->symbols) {
        session->symbols = symbols_empty();
        follow_symbols(debugger);
    }
    if (!symbols_name_address(session->symbols, name, address, error))
        return false;
    struct scope scope = running_scope(debugger);
    breakpoints_follow_symbols(&debugger->breakpoints, &scope, true);
    return true;
}

bool debugger_add_source_folder(struct debugger *debugger, const char *path, ml_error *error)
{
    if (!sources_add_folder(debugger->sources, path, error))
        return false;
    follow_symbols(debugger);
    return true;
}

/* Looking */

struct session *debugger_session(const struct debugger *debugger)
{
    return debugger->session;
}

const struct debug_settings *debugger_settings(const struct debugger *debugger)
{
    return &debugger->settings;
}

struct breakpoints *debugger_breakpoints(struct debugger *debugger)
{
    debugger->breakpoints_lent = true;
    return &debugger->breakpoints;
}

struct scope running_scope(const struct debugger *debugger)
{
    struct scope scope = {
        .lynx = debugger->session->lynx,
        .now = now_of(debugger),
        .symbols = debugger->session->symbols,
        .program = debugger->program,
        .language = debugger->language,
        .own_variables = debugger->own_variables,
    };
    scope.calls = debugger_calls(debugger, &scope.depth);
    return scope;
}

struct scope debugger_scope(struct debugger *debugger)
{
    struct scope scope = running_scope(debugger);
    scope.now = debugger_now(debugger);
    scope.frame = (unsigned)earlier(debugger->selected_frame, scope.depth);
    scope.call = calling_evaluate;
    scope.call_context = debugger;
    return scope;
}

void debugger_set_language(struct debugger *debugger, enum language language)
{
    debugger->language = language;
}

struct own_variable **debugger_own_variables(struct debugger *debugger)
{
    return &debugger->own_variables;
}

void debugger_select_frame(struct debugger *debugger, unsigned level)
{
    debugger->selected_frame = level;
}

uint64_t debugger_now(const struct debugger *debugger)
{
    return now_of(debugger) + debugger->ticks_ahead;
}

const struct stop *debugger_last_stop(const struct debugger *debugger)
{
    return &debugger->stop;
}

uint64_t debugger_moves(const struct debugger *debugger)
{
    return debugger->moves;
}

uint64_t debugger_edits(const struct debugger *debugger)
{
    return debugger->edits;
}

bool debugger_has_jumped(const struct debugger *debugger)
{
    const struct calls *calls = &debugger->knowledge.calls;
    return calls->has_jump && calls->jump_depth == depth_of(debugger);
}

char *debugger_source_path(const struct debugger *debugger, const char *file)
{
    return sources_find(debugger->sources, symbols_path(debugger->session->symbols), file);
}

const char *debugger_source_line(struct debugger *debugger, const char *file, unsigned number)
{
    return sources_line(debugger->sources, symbols_path(debugger->session->symbols), file, number);
}

const struct call *debugger_calls(const struct debugger *debugger, unsigned *depth)
{
    *depth = depth_of(debugger);
    return debugger->knowledge.calls.items;
}

uint16_t debugger_last_chain(const struct debugger *debugger)
{
    return debugger->knowledge.last_chain;
}

const struct math_entry *debugger_operation(const struct debugger *debugger, size_t age)
{
    return math_history_item(&debugger->history->operations, age);
}

struct history *debugger_history(const struct debugger *debugger)
{
    return debugger->history;
}
