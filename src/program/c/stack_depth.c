/* How deep a function's C stack is at an instruction, from its code alone. This serves for the
 * calls that were in progress when a state was saved.
 *
 * Compiled code moves the stack through routines, whose names or prototypes give the distance. Each
 * path from the function's start is followed until it meets a move that is not known. */
#include "program/c/model.h"

#include "program/symbols/flow.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum { LDY_IMMEDIATE = 0xA0, STA_ZERO_PAGE = 0x85, INC_ZERO_PAGE = 0xE6, DEC_ZERO_PAGE = 0xC6 };
enum { NOT_KNOWN = -1 };

/* The routines of cc65's run-time library that move the stack, by the bytes that they push. A `*`
 * stands for any ending, and the first match counts. */
static const struct {
    const char *names;
    int bytes;
} moves[] = {
    {"pusha pusha0sp pushaysp pushc0 pushc1 pushc2 bpush* enter", 1},
    {"pusheax push0ax pushl*", 4},
    {"push* toslong tosulong", 2},
    {"popa", -1},
    {"popeax", -4},
    {"pop* tosint staspidx staxspidx steaxspidx", -2},
};

static bool is_listed(const char *list, const char *name)
{
    for (size_t length; *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        bool is_prefix = list[length - 1] == '*';
        if (strncmp(list, name, length - is_prefix) == 0 && (is_prefix || name[length] == '\0'))
            return true;
    }
    return false;
}

static bool ends_with(const char *name, const char *ending)
{
    return strlen(name) >= strlen(ending) &&
           strcmp(name + strlen(name) - strlen(ending), ending) == 0;
}

/* A function takes its arguments off the stack. */
static bool find_arguments(const struct c_program *program, const char *name,
                           struct code_place place, int y, int *bytes)
{
    const struct c_type *type = c_routine_type(program, name, place);
    const struct c_function *function = c_function_at(program, place);
    if (!type || type->is_variadic) {
        *bytes = -y;
        return type && y != NOT_KNOWN;
    }
    bool is_cdecl = function ? function->handed_size == 0 : type->is_cdecl;
    for (const struct c_member *member = type->members; member; member = member->next) {
        if (!c_is(member->type, C_INTEGER) && !c_is(member->type, C_POINTER))
            return false;
        *bytes -= member->next || is_cdecl ? (int)c_size(member->type) : 0;
    }
    return true;
}

/* `name` is NULL for a function of the caller's own module. */
static bool find_move(const struct c_program *program, const char *name, uint16_t address, int y,
                      int *bytes)
{
    struct code_place place = {address, symbols_overlay_at(program->symbols, address)};
    *bytes = 0;
    if (!name || name[0] == '_')
        return find_arguments(program, name ? name : "", place, y, bytes);
    for (size_t i = 0; i < COUNT_OF(moves) && *bytes == 0; i++)
        *bytes = is_listed(moves[i].names, name) ? moves[i].bytes : 0;
    if (*bytes != 0)
        return true;
    if (is_listed("decsp* incsp*", name))
        *bytes = (name[0] == 'd' ? 1 : -1) * (name[strlen(name) - 1] - '0');
    else if (is_listed("subysp addysp addysp1", name))
        *bytes = name[0] == 's' ? y : -y - ends_with(name, "1");
    else if (is_listed("tos*", name))
        *bytes =
            ends_with(name, "eax") || ends_with(name, "0ax") || ends_with(name, "lcmp") ? -4 : -2;
    /* "tosgeax" and "tosleax" compare ints; the longs' have one more e. */
    if (is_listed("tosgeax tosleax tosneax tosugeax tosuleax", name))
        *bytes = -2;
    return !is_listed("callax jmpvec leave*", name) &&
           (y != NOT_KNOWN || !is_listed("subysp addysp*", name));
}

struct state {
    bool is_reached;
    int depth, y;
};

struct walk {
    const struct compiled_module *module;
    const struct compiled_function *code;
    struct state *states; /* by offset */
    unsigned *queue, count;
    bool is_consistent;
};

static void reach(struct walk *walk, int64_t address, struct state state)
{
    int64_t offset = address - walk->code->start.address;
    if (offset < 0 || offset >= walk->code->size)
        return;
    if (walk->states[offset].is_reached) {
        walk->is_consistent &= walk->states[offset].depth == state.depth;
        return;
    }
    walk->states[offset] = state;
    walk->queue[walk->count++] = (unsigned)offset;
}

/* The compiler sets Y just before the call that needs it, so it is forgotten at any other step. */
static void follow(const struct c_program *program, struct walk *walk, const uint8_t *ram,
                   unsigned offset)
{
    uint16_t address = (uint16_t)(walk->code->start.address + offset);
    const uint8_t bytes[] = {ram[address], ram[(uint16_t)(address + 1)],
                             ram[(uint16_t)(address + 2)]};
    struct instruction_flow flow = instruction_flow(bytes, address);
    struct state state = walk->states[offset];
    const char *routine =
        compiled_import_at(walk->module, (struct code_place){address, walk->code->start.overlay});
    int moved = 0;
    if ((flow.is_call && !find_move(program, routine, flow.target, state.y, &moved)) ||
        ((bytes[0] == STA_ZERO_PAGE || bytes[0] == INC_ZERO_PAGE || bytes[0] == DEC_ZERO_PAGE) &&
         (uint8_t)(bytes[1] - program->stack_pointer) < C_POINTER_SIZE))
        return;
    state.depth += moved;
    state.y = bytes[0] == LDY_IMMEDIATE ? bytes[1] : NOT_KNOWN;
    if (flow.has_target && !flow.is_call)
        reach(walk, flow.target, state);
    if (flow.goes_on)
        reach(walk, flow.next, state);
}

bool c_stack_depth(const struct c_program *program, const struct c_function *function,
                   const uint8_t *ram, uint16_t address, int *depth)
{
    const struct compiled_function *code = function->code;
    *depth = 0;
    if (address == code->start.address)
        return true;
    struct walk walk = {function->unit->module, code, allocate(code->size, sizeof *walk.states),
                        allocate(code->size, sizeof *walk.queue), .is_consistent = true};
    reach(&walk, code->start.address, (struct state){true, 0, NOT_KNOWN});
    while (walk.count > 0)
        follow(program, &walk, ram, walk.queue[--walk.count]);
    struct state found = walk.states[address - code->start.address];
    free(walk.states);
    free(walk.queue);
    *depth = found.depth;
    return found.is_reached && walk.is_consistent;
}
