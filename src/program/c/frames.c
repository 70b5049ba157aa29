/* Finding a variable in a running program, and telling whether it has its value yet. */
#include "program/c/frames.h"

#include "core/lynx/inspect.h"
#include "program/c/calls.h"
#include "program/c/model.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

static const char no_stack[] = "its call began before the debugger was watching, and the depth of "
                               "the C stack cannot be worked out";

static const uint8_t *ram_of(const ml_lynx *lynx)
{
    return inspect_machine(lynx)->ram;
}

/* What a function is handed in registers: a variadic one's is the size of its arguments. */
static uint32_t handed_over(const struct c_program *program, const struct c_function *function,
                            const ml_lynx *lynx)
{
    const struct cpu *cpu = &inspect_machine(lynx)->cpu;
    if (function->code->is_variadic)
        return cpu->y;
    return cpu->a | (uint32_t)cpu->x << 8 |
           (uint32_t)ram_word(ram_of(lynx), program->stack_pointer + C_SREG_OFFSET) << 16;
}

void c_note_call(struct c_call *call, const struct c_program *program, const ml_lynx *lynx)
{
    if (!program || !program->has_stack)
        return;
    call->has_caller = true;
    call->caller_stack = ram_word(ram_of(lynx), program->stack_pointer);
    memcpy(call->caller_registers, ram_of(lynx) + program->stack_pointer + C_REGISTER_BANK_OFFSET,
           sizeof call->caller_registers);
}

void c_note_entry(struct c_call *call, const struct c_program *program, const ml_lynx *lynx)
{
    uint16_t pc = inspect_machine(lynx)->cpu.pc;
    if (!program || !program->has_stack)
        return;
    const struct c_function *function =
        c_function_at(program, (struct code_place){pc, symbols_overlay_at(program->symbols, pc)});
    if (!function || function->code->start.address != pc)
        return;
    call->has_entry = true;
    call->function = pc;
    call->overlay = (uint16_t)function->code->start.overlay;
    call->entry_stack = ram_word(ram_of(lynx), program->stack_pointer);
    call->last_argument = handed_over(program, function, lynx);
}

/* Frames */

struct frame {
    unsigned level;
    struct code_place place;
    struct c_viewpoint viewpoint;
    const struct c_call *own;   /* the call that it runs in, if that has seen its function begin */
    const struct c_call *inner; /* the one that it has made; NULL in frame 0 */
    bool has_stack, has_entry;
    uint16_t stack, entry_stack; /* the C stack's pointer, now and when its function began */
};

static struct code_place place_of(const struct scope *scope, unsigned level)
{
    uint16_t address = level > 0 && level <= scope->depth ? scope->calls[scope->depth - level].from
                                                          : inspect_machine(scope->lynx)->cpu.pc;
    const struct c_call *own =
        level > 0 && level < scope->depth ? &scope->calls[scope->depth - level - 1].c : NULL;
    if (own && own->has_entry && own->overlay) {
        struct code_place began = {address, own->overlay};
        const struct c_function *function = c_function_at(scope->program, began);
        if (function && function->code->start.address == own->function)
            return began;
    }
    return (struct code_place){address, symbols_overlay_at(scope->symbols, address)};
}

struct code_place c_frame_place(const struct scope *scope)
{
    return place_of(scope, scope->frame);
}

static struct frame frame_at(const struct scope *scope, unsigned level);

/* After a state was loaded, nothing was noted. But a routine that was called directly began with
 * the stack as its caller had it. */
static void find_stack(const struct scope *scope, struct frame *frame)
{
    const struct call *made = frame->level ? &scope->calls[scope->depth - frame->level] : NULL;
    frame->inner = made ? &made->c : NULL;
    frame->has_stack = !made || made->c.has_caller;
    frame->stack =
        made ? made->c.caller_stack : ram_word(ram_of(scope->lynx), scope->program->stack_pointer);
    if (frame->has_stack)
        return;
    struct frame callee = frame_at(scope, frame->level - 1);
    const struct c_function *function = callee.viewpoint.function;
    if (made->to == callee.place.address) {
        frame->has_stack = callee.has_stack;
        frame->stack = callee.stack;
    } else if (function && made->to == function->code->start.address) {
        frame->has_stack = callee.has_entry;
        frame->stack = callee.entry_stack;
    }
}

static struct frame frame_at(const struct scope *scope, unsigned level)
{
    struct frame frame = {level, .place = place_of(scope, level)};
    frame.viewpoint = c_viewpoint_at(scope->program, frame.place);
    if (!scope->program || !scope->program->has_stack || level > scope->depth)
        return frame;
    find_stack(scope, &frame);
    const struct c_function *function = frame.viewpoint.function;
    if (!function)
        return frame;
    const struct c_call *own =
        level < scope->depth ? &scope->calls[scope->depth - level - 1].c : NULL;
    if (own && own->has_entry && own->function == function->code->start.address)
        frame.own = own;
    int depth;
    if (frame.own && frame.place.address != function->code->start.address) {
        frame.has_entry = true;
        frame.entry_stack = frame.own->entry_stack;
    } else if (frame.has_stack && symbols_overlay_is_loaded(scope->symbols, frame.place.overlay) &&
               c_stack_depth(scope->program, function, ram_of(scope->lynx),
                             (uint16_t)frame.place.address, &depth)) {
        frame.has_entry = true;
        frame.entry_stack = (uint16_t)(frame.stack + depth);
    }
    return frame;
}

/* Variables */

bool c_has_unknown_locals(const struct scope *scope, struct code_place place)
{
    const struct c_function *function = c_function_at(scope->program, place);
    if (!function || !function->is_damaged)
        return false;
    int depth, lowest = 0;
    for (size_t i = 0; i < function->code->slots.count; i++)
        if (function->code->slots.items[i].offset < lowest)
            lowest = function->code->slots.items[i].offset;
    return function->code->labels.count > 0 ||
           !c_stack_depth(scope->program, function, ram_of(scope->lynx), (uint16_t)place.address,
                          &depth) ||
           depth > (int)function->handed_size - lowest;
}

static bool is_at_entry(const struct frame *frame)
{
    return frame->place.address == frame->viewpoint.function->code->start.address;
}

/* The lines say whether a local's declaration has run, and whether its block is over. NULL if it
 * has its value. */
static const char *judge_by_lines(const struct c_variable *local, const struct frame *frame)
{
    const struct source_line *line = &frame->viewpoint.line;
    bool starts_line = frame->place.address == line->start;
    if (local->is_argument || !local->file)
        return NULL;
    if (!c_is_in_scope(local, &frame->viewpoint))
        return "its block is not running";
    if (line->number == 0 || strcmp(line->file, local->file) != 0)
        return "there is no line here, to tell whether it has been set";
    if (line->number < local->first_line ||
        (local->has_initializer && line->number <= local->ready_line))
        return "it has not been set yet";
    if (local->is_nested && line->number == local->last_line && local->code_follows_block &&
        !starts_line)
        return "its block ends on this line, and may be over";
    return NULL;
}

static void put_in_memory(struct typed_value *value, unsigned address)
{
    value->home = HOME_MEMORY;
    value->address = (uint16_t)address;
}

static const char *find_handed_over(const struct c_variable *argument, const struct frame *frame,
                                    const struct scope *scope, struct typed_value *value)
{
    if (argument->no_type)
        return argument->no_type;
    if (c_is(argument->type, C_STRUCT) || (frame->level > 0 && !frame->own))
        return "it is still on its way to the C stack";
    uint32_t bits = frame->level > 0 ? frame->own->last_argument
                                     : handed_over(scope->program, argument->function, scope->lynx);
    value->home = frame->level > 0 ? HOME_SAVED : HOME_ARGUMENT;
    value->number =
        number_narrow(bits, 8 * c_size(argument->type), c_plain(argument->type)->is_signed);
    return NULL;
}

/* A variadic function's named arguments lie at the top of all that it was given. */
static bool add_variadic_offset(const struct frame *frame, const struct scope *scope, uint16_t base,
                                int *offset)
{
    const struct c_variable *first = frame->viewpoint.function->variables;
    bool is_pushed = !is_at_entry(frame);
    if (first->no_type || !first->has_offset || (!is_pushed && frame->level > 0 && !frame->own))
        return false;
    uint32_t given = is_pushed          ? ram_of(scope->lynx)[base]
                     : frame->level > 0 ? frame->own->last_argument
                                        : inspect_machine(scope->lynx)->cpu.y;
    *offset += (int)given - (first->offset - 1 + (int)c_size(first->type));
    return true;
}

static const char *find_on_stack(const struct c_variable *local, const struct frame *frame,
                                 const struct scope *scope, struct typed_value *value)
{
    const struct compiled_function *code = local->function->code;
    int offset = local->offset;
    if (!scope->program->has_stack)
        return "the symbols do not say where the C stack's pointer is";
    if (!local->has_offset)
        return local->no_place;
    if (local->is_argument && !code->is_variadic && offset < (int)local->function->handed_size &&
        is_at_entry(frame))
        return find_handed_over(local, frame, scope, value);
    uint16_t base = (uint16_t)(frame->entry_stack - local->function->handed_size);
    if (local->function->skips_push && !is_at_entry(frame))
        return "the optimizer has rearranged this function's stack";
    if (!frame->has_entry)
        return no_stack;
    if (local->is_argument && code->is_variadic &&
        !add_variadic_offset(frame, scope, base, &offset))
        return "its place depends on a type that is not known";
    put_in_memory(value, (unsigned)(base + offset));
    if (frame->has_stack && value->address < frame->stack)
        return local->is_argument || frame->viewpoint.line.number >= local->last_line
                   ? "it is not on the C stack at this point"
                   : "it has not been set yet";
    return NULL;
}

/* The function swaps the bank's bytes on the line of its first brace, and back on its last. */
static const char *find_in_registers(const struct c_variable *local, const struct frame *frame,
                                     const struct scope *scope, struct typed_value *value)
{
    const struct c_function *function = local->function;
    const struct source_line *line = &frame->viewpoint.line;
    unsigned bank = scope->program->stack_pointer + C_REGISTER_BANK_OFFSET;
    if (!scope->program->has_stack)
        return "the symbols do not say where the register bank is";
    if (local->is_argument && is_at_entry(frame))
        return find_on_stack(local, frame, scope, value);
    if (!frame->inner) {
        put_in_memory(value, bank + (unsigned)local->register_offset);
    } else if (frame->inner->has_caller && local->register_offset >= 0 &&
               (unsigned)local->register_offset + c_size(local->type) <= C_REGISTER_BANK_SIZE) {
        value->home = HOME_SAVED;
        value->copy = frame->inner->caller_registers + local->register_offset;
    } else {
        return "it is a register variable, and was put aside before the debugger was watching";
    }
    if (!function->type)
        return "it is a register variable, and without the source it may be the caller's";
    if (line->number <= function->first_line ||
        (!local->is_argument && line->number <= local->ready_line))
        return "it has not been set yet";
    if (line->number >= function->last_line && frame->place.address != line->start)
        return "its function is giving the registers back";
    return NULL;
}

static const char *find_local(const struct c_variable *local, const struct scope *scope,
                              struct typed_value *value)
{
    unsigned level = scope->frame;
    while (level <= scope->depth &&
           c_function_at(scope->program, place_of(scope, level)) != local->function)
        level++;
    if (level > scope->depth)
        return "its function is not running";
    struct frame frame = frame_at(scope, level);
    const char *unknown = NULL, *by_lines = judge_by_lines(local, &frame);
    value->call_depth = scope->depth - level;
    if (local->storage == C_ON_STACK)
        unknown = find_on_stack(local, &frame, scope, value);
    else if (local->storage == C_IN_REGISTERS)
        unknown = find_in_registers(local, &frame, scope, value);
    return by_lines ? by_lines : unknown;
}

struct typed_value c_variable_value(const struct c_variable *variable, const struct scope *scope)
{
    struct typed_value value = {.name = variable->full_name};
    if (variable->storage == C_AT_ADDRESS) {
        put_in_memory(&value, variable->place.address);
        value.overlay = variable->place.overlay;
    }
    if (variable->storage == C_NOWHERE)
        value.unknown = variable->no_place;
    else if (variable->function && !variable->is_static)
        value.unknown = find_local(variable, scope, &value);
    if (!value.unknown && !symbols_overlay_is_loaded(scope->symbols, value.overlay))
        value.unknown = "its overlay is not in memory";
    if (!variable->no_type) {
        value_take_type(&value, variable->type, scope);
    } else if (!value.unknown) {
        value.unknown = variable->no_type;
        value.lacks_only_type = true;
    }
    return value;
}

/* Lists */

static void list_variable(struct c_variables *list, const struct c_variable *variable,
                          const struct scope *scope)
{
    *array_add(list) = c_variable_value(variable, scope);
}

/* Once, however many files declare it. One with no size is only an address. */
static bool is_defined_in_assembly(const struct c_program *program, const struct c_variable *global)
{
    return c_size(global->type) > 0 &&
           c_find_variable(program, global->name, &(struct c_viewpoint){0}, NULL) == global;
}

struct c_variables c_variables(const struct scope *scope, enum c_variable_set set)
{
    const struct c_program *program = scope->program;
    struct c_viewpoint from = c_viewpoint_at(program, c_frame_place(scope));
    struct c_variables list = {0};
    for (size_t i = 0; set == C_GLOBALS && program && i < program->unit_count; i++)
        for (const struct c_variable *global = program->units[i]->globals; global;
             global = global->next)
            if (global->storage != C_NOWHERE &&
                (!global->is_extern || is_defined_in_assembly(program, global)))
                list_variable(&list, global, scope);
    for (const struct c_variable *local =
             set != C_GLOBALS && from.function ? from.function->variables : NULL;
         local; local = local->next) {
        if (local->is_argument != (set == C_ARGUMENTS) || !c_is_in_scope(local, &from))
            continue;
        if (local->is_argument || c_find_variable(program, local->name, &from, NULL) == local)
            list_variable(&list, local, scope);
    }
    return list;
}

const char *c_frame_function(const struct scope *scope)
{
    const struct c_function *function = c_function_at(scope->program, c_frame_place(scope));
    return function ? function->name : NULL;
}

char *c_frame_text(const struct scope *scope)
{
    const char *name = c_frame_function(scope);
    if (!name)
        return NULL;
    struct c_variables arguments = c_variables(scope, C_ARGUMENTS);
    char *text = allocate_text("%s (", name);
    for (size_t i = 0; i < arguments.count; i++) {
        const struct typed_value *argument = &arguments.items[i];
        char *value = value_is_number(argument)
                          ? value_text(argument, (struct value_format){0}, scope)
                          : allocate_text("%s", argument->unknown ? "?" : "...");
        char *longer =
            allocate_text("%s%s%s=%.60s", text, i > 0 ? ", " : "", argument->name, value);
        free(value);
        free(text);
        text = longer;
    }
    free(arguments.items);
    char *whole = allocate_text("%s)", text);
    free(text);
    return whole;
}
