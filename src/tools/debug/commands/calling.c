/* Commands that call one of the program's routines. */
#include "tools/debug/commands/commands.h"

#include "program/c/program.h"
#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "support/text/phrase.h"
#include "support/text/text.h"
#include "tools/check/finding_print.h"
#include <stdlib.h>
#include <string.h>

struct typed_call {
    struct prototype prototype;
    int64_t arguments[PROTOTYPE_MOST_PARAMETERS];
    size_t count;
};

static bool read_arguments(struct shell *shell, char *list, struct typed_call *call)
{
    call->count = 0;
    for (list = *text_trim(list) ? list : NULL; list; call->count++) {
        if (call->count == PROTOTYPE_MOST_PARAMETERS)
            return error_set(&shell->error, "a call can have at most %d arguments",
                             PROTOTYPE_MOST_PARAMETERS);
        if (!shell_number(shell, cut_list_item(&list), &call->arguments[call->count]))
            return false;
    }
    return true;
}

/* Cuts the quotes off a text that starts with one, and returns what follows them; or NULL. */
static char *cut_quoted(char **text)
{
    char *end = **text && strchr("'\"", **text) ? strchr(*text + 1, **text) : NULL;
    if (!end)
        return NULL;
    ++*text;
    *end = '\0';
    return text_trim(end + 1);
}

/* NAME, NAME(ARGUMENTS), PROTOTYPE, or PROTOTYPE with ARGUMENTS. */
static bool read_call(struct shell *shell, char *text, struct typed_call *call)
{
    char *after_quotes = cut_quoted(&text);
    char *list = cut_at_keyword(after_quotes ? after_quotes : text, "with");
    char *end_of_name = text + strcspn(text, " \t(*");
    char *bracket = end_of_name + strspn(end_of_name, " \t"), *last = text + strlen(text);
    bool is_bare = *bracket == '\0', has_brackets = *bracket == '(' && last[-1] == ')' && !list;
    list = list ? list : after_quotes ? after_quotes : last;
    if (!is_bare && !has_brackets)
        return debugger_declare(shell->debugger, text, &call->prototype, &shell->error) &&
               read_arguments(shell, list, call);
    if (has_brackets) {
        last[-1] = '\0';
        list = bracket + 1;
    }
    *end_of_name = '\0';
    return read_arguments(shell, list, call) &&
           debugger_find_prototype(shell->debugger, text, call->count, &call->prototype,
                                   &shell->error);
}

/* "fmul returned 768 ($0300)". The caller frees it. */
static char *result_text(const struct shell *shell, const struct prototype *prototype,
                         int64_t value)
{
    const struct c_type *type = &prototype->result.type;
    int digits = 2 * (int)type->size;
    if (type->size == 0)
        return allocate_text("%s returned", prototype->name);
    uint64_t bits = (uint64_t)c_cut(c_integer(type->size, false), value);
    if (type->kind != C_STRUCT)
        return allocate_text(type->is_signed ? "%s returned %" PRId64 " ($%0*" PRIX64 ")"
                                             : "%s returned %" PRIu64 " ($%0*" PRIX64 ")",
                             prototype->name, value, digits, bits);
    if (!type->members)
        return allocate_text("%s returned $%0*" PRIX64, prototype->name, digits, bits);
    const uint8_t bytes[] = {(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16),
                             (uint8_t)(bits >> 24)};
    struct scope scope = debugger_scope(shell->debugger);
    struct typed_value structure = {.type = type, .bytes = type->size};
    value_from_bytes(&structure, bytes);
    char *members = value_text(&structure, (struct value_format){0}, &scope);
    char *text = allocate_text("%s returned %s", prototype->name, members);
    free(members);
    return text;
}

static void show_outcome(const struct shell *shell, const struct prototype *prototype,
                         const struct call_outcome *outcome)
{
    char end[CALL_END_TEXT_SIZE];
    char *result = result_text(shell, prototype, outcome->value);
    if (outcome->end == CALL_RETURNED)
        say(shell, "%s after %s.", result, duration_words((int64_t)outcome->ticks).text);
    else
        say(shell, "%s %s.", prototype->name,
            call_describe_end(outcome, shell->session->symbols, end));
    free(result);
}

void show_return(const struct shell *shell, const struct stop *stop)
{
    if (stop->returned)
        show_outcome(shell, stop->returned, &stop->outcome);
}

void show_result_of(struct shell *shell, const char *function)
{
    const ml_lynx *lynx = shell->session->lynx;
    struct c_program *program = debugger_scope(shell->debugger).program;
    struct symbol label;
    if (symbols_resolve(shell->session->symbols, function, NULL, &label, NULL) != SYMBOL_EXACT)
        return;
    struct code_place place = {label.address, label.overlay};
    const struct c_type *type = c_routine_type(program, function, place);
    struct prototype prototype;
    struct call_frame frame;
    if (!type || !prototype_of_type(type, function, place, program, &prototype, NULL) ||
        prototype.result.type.size == 0 || !call_prepare(&frame, lynx, &prototype, 0, NULL))
        return;
    char *result = result_text(shell, &prototype, call_returned(&frame, lynx).value);
    say(shell, "%s.", result);
    free(result);
}

static void show_writes(const struct shell *shell, const struct call_report *report)
{
    for (size_t i = 0; i < report->write_count && i < CALL_WRITE_LIMIT; i++) {
        const struct call_write *write = &report->writes[i];
        char place[PLACE_SIZE], bytes[3 * CALL_WRITE_BYTES] = "";
        for (unsigned byte = 0; byte < write->size && byte < CALL_WRITE_BYTES; byte++)
            phrase_add(&(struct phrase){bytes, sizeof bytes, " "}, "%02X", write->bytes[byte]);
        say(shell, "It wrote %s: %s%s", place_text(shell->session->symbols, write->address, place),
            bytes, write->size > CALL_WRITE_BYTES ? " ..." : "");
    }
    if (report->write_count > CALL_WRITE_LIMIT)
        say(shell, "It wrote in %zu more places.", report->write_count - CALL_WRITE_LIMIT);
}

static void show_hazards(struct shell *shell, const struct call_report *report)
{
    FILE *stream = shell_begin_text(shell);
    for (size_t i = 0; i < report->hazard_count && i < CALL_HAZARD_LIMIT; i++)
        finding_print(stream, &report->hazards[i], shell->session->symbols);
    if (report->hazard_count > CALL_HAZARD_LIMIT)
        fprintf(stream, "There were %zu more hazards.\n", report->hazard_count - CALL_HAZARD_LIMIT);
    shell_end_text(shell);
}

static bool call_routine(struct shell *shell, char *arguments)
{
    struct typed_call call;
    struct call_report report;
    char end[CALL_END_TEXT_SIZE];
    if (!read_call(shell, arguments, &call) ||
        !debugger_call(shell->debugger, &call.prototype, call.arguments, call.count, &report,
                       &shell->error))
        return false;
    bool returned = report.outcome.end == CALL_RETURNED;
    if (returned)
        show_outcome(shell, &call.prototype, &report.outcome);
    if (returned && call.prototype.result.type.size == 0)
        say(shell, "It left A=%02X X=%02X Y=%02X P=%02X.", report.registers.a, report.registers.x,
            report.registers.y, report.registers.p);
    show_writes(shell, &report);
    show_hazards(shell, &report);
    shell->failure = OUTCOME_FAILED;
    return returned || error_set(&shell->error, "%.60s %s", call.prototype.name,
                                 call_describe_end(&report.outcome, shell->session->symbols, end));
}

static bool enter_routine(struct shell *shell, char *arguments)
{
    struct typed_call call;
    if (!read_call(shell, arguments, &call) ||
        !debugger_enter(shell->debugger, &call.prototype, call.arguments, call.count,
                        &shell->error))
        return false;
    show_position(shell, SHOW_FUNCTION);
    return true;
}

static bool declare(struct shell *shell, char *text)
{
    struct prototype prototype;
    cut_quoted(&text);
    return debugger_declare(shell->debugger, text, &prototype, &shell->error);
}

static const char call_details[] =
    "It runs in a copy of the console, without interrupts, for at most 10 s. A C function's\n"
    "prototype is read from its source; 'prototype' gives any other. A call may also stand in an\n"
    "expression. For example: assert fmul(384, 512) == 768";

static const char enter_details[] =
    "Interrupts are masked. A run stops when the routine returns, and shows its result. After\n"
    "that, the program goes on with the registers that it had.";

static const char prototype_details[] =
    "A C prototype means cc65's convention. For assembly, @ gives each place. For example:\n"
    "prototype u16 mul8(u8 a @A, u8 b @factor) @X:A";

#define CALL "NAME(ARGUMENTS) | PROTOTYPE with ARGUMENTS"

static const struct shell_command commands[] = {
    {"call", CALL, "Show a routine's result, ticks, writes and hazards", .run = call_routine,
     .argument = TAKES_EXPRESSION, .details = call_details, .shortest = 3},
    {"enter", CALL, "Call a routine, and stop at its first instruction", .run = enter_routine,
     .argument = TAKES_EXPRESSION, .details = enter_details, .shortest = 3},
    {"prototype", "PROTOTYPE", "Say what a routine takes and returns", .run = declare,
     .argument = TAKES_EXPRESSION, .details = prototype_details, .shortest = 4},
    {0},
};

const struct command_group calling_commands = {"routines", "Calling a routine", commands};
