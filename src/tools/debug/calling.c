/* Calling the program's routines for the user. */
#include "tools/debug/engine.h"

#include "core/base/error.h"
#include "program/c/model.h"
#include "support/os/memory.h"
#include "tools/debug/views.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_CALL_TICKS = 10 * ML_TICKS_PER_SECOND, PROTOTYPE_TEXT_SIZE = 512 };

/* Prototypes */

/* The newest comes first. It is kept as text, so that it follows a reload. */
struct declared_prototype {
    struct declared_prototype *next;
    char *name, *text;
};

bool debugger_declare(struct debugger *debugger, const char *text, struct prototype *prototype,
                      ml_error *error)
{
    if (!prototype_parse(text, debugger->program, prototype, NULL, error))
        return false;
    struct declared_prototype *declaration = allocate(1, sizeof *declaration);
    *declaration = (struct declared_prototype){
        debugger->declarations, allocate_text("%s", prototype->name), allocate_text("%s", text)};
    debugger->declarations = declaration;
    return true;
}

void calling_forget(struct debugger *debugger)
{
    for (struct declared_prototype *item = debugger->declarations, *next; item; item = next) {
        next = item->next;
        free(item->name);
        free(item->text);
        free(item);
    }
}

/* A name means what it does in the selected frame. False for an address, too. */
static bool find_label(const struct debugger *debugger, const char *name, struct symbol *label,
                       enum symbol_match *match, ml_error *error)
{
    const struct symbols *symbols = debugger->session->symbols;
    struct stack_frame_view frame = {0};
    view_stack_frame(debugger, debugger->selected_frame, &frame);
    struct code_place here = {frame.address, frame.overlay};
    *match = symbols_resolve(symbols, name, &here, label, error);
    return *match == SYMBOL_EXACT || *match == SYMBOL_LOOSE;
}

/* For a C function that no source declares. */
static bool assume_ints(struct debugger *debugger, const char *name, struct code_place place,
                        size_t count, struct prototype *prototype, ml_error *error)
{
    struct c_member parameters[PROTOTYPE_MOST_PARAMETERS + 1];
    struct c_type function = {C_FUNCTION, .target = c_integer(2, true), .has_prototype = true};
    for (size_t i = 0; i < count && i < COUNT_OF(parameters); i++) {
        parameters[i] = (struct c_member){.type = function.target, .next = function.members};
        function.members = &parameters[i];
    }
    if (!prototype_of_type(&function, name, place, debugger->program, prototype, error))
        return false;
    char *text = c_declaration(&function, name);
    char *note = allocate_text(
        "Taken as '%s', since no source that was read has a prototype for '%.60s'.", text, name);
    host_log(debugger, note);
    free(note);
    free(text);
    return true;
}

bool debugger_find_prototype(struct debugger *debugger, const char *name, size_t argument_count,
                             struct prototype *prototype, ml_error *error)
{
    for (const struct declared_prototype *item = debugger->declarations; item; item = item->next)
        if (strcmp(item->name, name) == 0)
            return prototype_parse(item->text, debugger->program, prototype, NULL, error);

    struct symbol label;
    enum symbol_match match;
    if (find_label(debugger, name, &label, &match, error)) {
        struct code_place place = {label.address, label.overlay};
        const struct c_type *type = c_routine_type(debugger->program, label.name, place);
        if (type)
            return prototype_of_type(type, name, place, debugger->program, prototype, error);
        /* As cc65 spells a C name. */
        if (label.name[0] == '_' && symbols_toolchain(debugger->session->symbols) == TOOLCHAIN_CC65)
            return assume_ints(debugger, name, place, argument_count, prototype, error);
    }
    char text[PROTOTYPE_TEXT_SIZE];
    snprintf(text, sizeof text, "void %.200s(void)", name);
    return match != SYMBOL_AMBIGUOUS &&
           prototype_parse(text, debugger->program, prototype, NULL, error) &&
           (argument_count == 0 ||
            error_set(error,
                      "say where %.60s takes its arguments, as in: prototype u16 %.60s(u8 a @A, u8 "
                      "b @X) @X:A",
                      name, name));
}

/* An argument may be written with or without its sign, as $8000 for an int. */
static bool check_call(const struct debugger *debugger, const struct prototype *prototype,
                       const int64_t *arguments, size_t count, ml_error *error)
{
    const struct symbols *symbols = debugger->session->symbols;
    struct symbol label;
    enum symbol_match match;
    if (debugger->knowledge.booted_at == NEVER)
        return error_set(error, "the program has not been loaded yet; run it first, with 'start'");
    if (find_label(debugger, prototype->name, &label, &match, NULL) &&
        !symbols_overlay_is_loaded(symbols, label.overlay))
        return error_set(error, "%.60s is in the overlay %.60s, which is not in memory",
                         prototype->name, symbols_overlay_name(symbols, label.overlay));
    if (count != prototype->parameter_count)
        return error_set(error, "%.60s takes %u argument%s, not %zu", prototype->name,
                         prototype->parameter_count, prototype->parameter_count == 1 ? "" : "s",
                         count);
    for (size_t i = 0; i < count; i++) {
        unsigned bits = 8U * prototype->parameters[i].type.size;
        if (bits < 64 &&
            (arguments[i] < -(INT64_C(1) << bits) / 2 || arguments[i] >= INT64_C(1) << bits))
            return error_set(error, "%" PRId64 " does not fit in the %u bits of '%.60s'",
                             arguments[i], bits, prototype->parameters[i].name);
    }
    return true;
}

/* Calls in a copy of the console */

static void collect_hazards(const struct hazard_check *check, struct call_report *report)
{
    const struct findings *findings = hazard_check_findings(check);
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *hazard = &findings->items[i];
        if (finding_is_distinct(hazard) && report->hazard_count++ < CALL_HAZARD_LIMIT)
            report->hazards[report->hazard_count - 1] = *hazard;
    }
}

struct write_log {
    uint8_t watched[ML_RAM_SIZE];
    bool written[ML_RAM_SIZE];
    const struct call_frame *frame;
    const struct machine *machine;
};

static void log_write(void *context, const struct bus_access *access)
{
    struct write_log *log = context;
    const struct prototype *prototype = log->frame->prototype;
    unsigned address = access->address;
    bool is_pushed = access->address == CPU_STACK_PAGE + (uint8_t)(log->machine->cpu.s + 1U);
    bool is_compilers =
        prototype->has_c_stack &&
        (address - prototype->c_stack_pointer < C_REGISTER_BANK_OFFSET ||
         (address < log->frame->c_stack_before &&
          address + CPU_PAGE_SIZE >= ram_word(log->machine->ram, prototype->c_stack_pointer)));
    log->written[address] |= !is_pushed && !is_compilers;
}

static void collect_writes(const struct write_log *log, const struct symbols *symbols,
                           struct call_report *report)
{
    struct call_write spare, *write = &spare;
    for (unsigned address = 0; address < CPU_DECODED_START; address++) {
        if (!log->written[address])
            continue;
        if (address == 0 || !log->written[address - 1] || symbols_name_at(symbols, address)) {
            write = report->write_count < CALL_WRITE_LIMIT ? &report->writes[report->write_count]
                                                           : &spare;
            *write = (struct call_write){.address = (uint16_t)address};
            report->write_count++;
        }
        if (write->size++ < CALL_WRITE_BYTES)
            write->bytes[write->size - 1] = log->machine->ram[address];
    }
}

bool debugger_call(struct debugger *debugger, const struct prototype *prototype,
                   const int64_t *arguments, size_t count, struct call_report *report,
                   ml_error *error)
{
    struct call_frame frame;
    if (!check_call(debugger, prototype, arguments, count, error) ||
        !call_prepare(&frame, debugger->session->lynx, prototype, CALL_RETURN_ADDRESS, error))
        return false;
    struct sandbox *sandbox = sandbox_new(debugger->session->lynx);
    if (!sandbox)
        return error_set(error, "there is no memory for a copy of the console");
    struct hazard_check *check = hazard_check_new(sandbox_console(sandbox), NULL, NULL);
    hazard_check_use_symbols(check, debugger->session->symbols);
    struct write_log *log = allocate(1, sizeof *log);
    struct observer logger = {.context = log, .watched = log->watched, .access = log_write};
    log->frame = &frame;
    log->machine = inspect_machine(sandbox_console(sandbox));
    memset(log->watched, CPU_CYCLE_WRITE, CPU_DECODED_START);
    observer_add(sandbox_console(sandbox), &logger);
    *report =
        (struct call_report){.outcome = call_run(&frame, sandbox, arguments, LONGEST_CALL_TICKS)};
    report->registers = ml_lynx_registers(sandbox_console(sandbox));
    collect_hazards(check, report);
    collect_writes(log, debugger->session->symbols, report);
    hazard_check_free(check);
    sandbox_free(sandbox);
    free(log);
    return true;
}

bool calling_evaluate(void *context, const struct expression_call *call, int64_t *result,
                      ml_error *error)
{
    struct debugger *debugger = context;
    struct prototype prototype;
    struct call_report report = {0};
    char end[CALL_END_TEXT_SIZE];
    if (!debugger_find_prototype(debugger, call->name, call->argument_count, &prototype, error))
        return false;
    if (prototype.result.type.size == 0)
        return error_set(error, "%.60s is not known to have a result; run it with 'call'",
                         call->name);
    if (!debugger_call(debugger, &prototype, call->arguments, call->argument_count, &report, error))
        return false;
    if (report.outcome.end != CALL_RETURNED)
        return error_set(error, "%.60s %s", call->name,
                         call_describe_end(&report.outcome, debugger->session->symbols, end));
    for (size_t i = 0; i < report.hazard_count && i < CALL_HAZARD_LIMIT; i++) {
        char *note = allocate_text("%s met the hazard %s: %s", call->name,
                                   report.hazards[i].kind->name, report.hazards[i].message);
        host_log(debugger, note);
        free(note);
    }
    *result = report.outcome.value;
    return true;
}

/* Calls in the console itself */

bool debugger_enter(struct debugger *debugger, const struct prototype *prototype,
                    const int64_t *arguments, size_t count, ml_error *error)
{
    struct entered_call *entered = &debugger->knowledge.entered;
    ml_lynx *lynx = debugger->session->lynx;
    uint16_t pc = machine_of(debugger)->cpu.pc;
    struct call_frame frame;
    if (entered->state == ENTERED)
        return error_set(error, "the call of %.60s is still in progress; 'finish' it first",
                         entered->prototype.name);
    if (machine_of(debugger)->sleep.asleep)
        return error_set(error, "the CPU is asleep; take a step first");
    if (!check_call(debugger, prototype, arguments, count, error) ||
        !call_prepare(&frame, lynx, prototype, pc, error))
        return false;

    calling_resume(debugger);
    begin_move(debugger);
    *entered = (struct entered_call){ENTERED, *prototype, .began = now_of(debugger)};
    entered->prototype.result.type.members = NULL; /* the sources may be read again meanwhile */
    triggers_rebase(debugger);
    call_prepare(&entered->frame, lynx, &entered->prototype, pc, NULL);
    call_enter(&entered->frame, lynx, arguments);
    triggers_see_call(debugger, pc);
    debugger_calls(debugger, &entered->depth);
    debugger->checked.arrival_at = now_of(debugger);
    replay_record_edit(debugger, EDIT_BY_USER);
    return true;
}

void calling_check_return(struct debugger *debugger)
{
    struct entered_call *entered = &debugger->knowledge.entered;
    if (entered->state != ENTERED || debugger->knowledge.calls.count >= entered->depth)
        return;
    entered->state = RETURNED;
    if (debugger->listening != LISTEN_LIVE)
        return;
    debugger->stop.returned = &entered->prototype;
    debugger->stop.outcome = call_returned(&entered->frame, debugger->session->lynx);
    debugger->stop.outcome.ticks = now_of(debugger) - entered->began;
    debugger->checked.arrival_at = now_of(debugger); /* the program was here before the call */
}

void calling_resume(struct debugger *debugger)
{
    struct entered_call *entered = &debugger->knowledge.entered;
    if (entered->state != RETURNED)
        return;
    entered->state = NOT_ENTERED;
    ml_lynx_set_registers(debugger->session->lynx, entered->frame.before);
    triggers_rebase(debugger);
    replay_record_edit(debugger, EDIT_OF_REGISTERS);
}
