/* Where each declared variable is, and whether its type can be believed.
 *
 * The debug file names the globals, and each function's arguments and top-level locals. It leaves
 * out the locals of inner blocks, which follow the others on the stack; and all static ones, with
 * which -Cl puts the rest, whose labels are numbered in the order of their declarations. Every size
 * that the debug file implies is checked against the declaration. */
#include "program/c/model.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum { GOTO_LABEL_SIZE = 2 };

static const char unplaced[] = "its place cannot be worked out from the source";

const char *c_unit_trouble(const struct c_unit *unit)
{
    return unit->trouble ? unit->trouble : "the source was not understood";
}

static bool fills(const struct c_type *type, unsigned size)
{
    return size == type->size || (type->may_be_longer && size > type->size);
}

/* An array whose length is not known, for a macro from the command line, takes it from the size. */
static void check_size(struct c_unit *unit, struct c_variable *variable, unsigned size)
{
    const struct c_type *type = c_plain(variable->type);
    unsigned element = type->kind == C_ARRAY ? c_size(type->target) : 0;
    if (type->size == 0 && element > 0 && size % element == 0) {
        variable->type = c_array(&unit->pool, type->target, size / element);
    } else if (type->size > 0 && !fills(type, size)) {
        unit->conflicts++;
        variable->no_type = pool_text(
            &unit->pool, "its type is not known: the source gives it %u bytes, and the cart %u",
            type->size, size);
    }
}

static void check_type(struct c_unit *unit, struct c_variable *variable)
{
    const struct c_type *type = variable->type;
    while (c_is(type, C_ARRAY))
        type = c_plain(type)->target;
    if (!variable->no_type)
        variable->no_type = c_doubt(type);
    if (variable->no_type || (c_size(type) > 0 && !c_is(type, C_OPAQUE)))
        return;
    char *name = c_declaration(type, "");
    variable->no_type = pool_text(&unit->pool, "its type, %.60s, is not known%s%s", name,
                                  unit->trouble ? ": " : "", unit->trouble ? unit->trouble : "");
    free(name);
}

static struct c_variable *add_undeclared(struct c_unit *unit, struct c_variable **list,
                                         const char *name)
{
    while (*list)
        list = &(*list)->next;
    *list = pool_allocate(&unit->pool, sizeof **list);
    **list = (struct c_variable){name, .unit = unit, .full_name = name};
    (*list)->no_type = pool_text(&unit->pool, "its type is not known: %s", c_unit_trouble(unit));
    return *list;
}

static void place_at(struct c_variable *variable, struct code_place place)
{
    variable->storage = C_AT_ADDRESS;
    variable->place = place;
}

static void place_globals(struct c_unit *unit, const struct symbols *symbols)
{
    for (size_t i = 0; i < unit->module->labels.count; i++) {
        const struct compiled_label *label = &unit->module->labels.items[i];
        struct c_variable *global = unit->globals;
        while (global && strcmp(global->name, label->name + 1) != 0)
            global = global->next;
        if (global)
            check_size(unit, global, label->size);
        else
            global = add_undeclared(unit, &unit->globals, label->name + 1);
        global->is_extern = false;
        place_at(global, label->place);
    }
    for (struct c_variable *global = unit->globals; global; global = global->next) {
        char label[SYMBOL_NAME_LIMIT + 1];
        struct symbol found;
        snprintf(label, sizeof label, "_%s", global->name);
        if (global->is_extern &&
            symbols_resolve(symbols, label, NULL, &found, NULL) == SYMBOL_EXACT)
            place_at(global, (struct code_place){found.address, found.overlay});
        global->no_place = "the compiler gave it no place";
        check_type(unit, global);
    }
}

/* Locals */

static const struct compiled_slot *slot_of(const struct c_variable *local)
{
    const struct compiled_function *code = local->function->code;
    for (size_t i = 0; !local->is_nested && !local->is_static && i < code->slots.count; i++)
        if (strcmp(code->slots.items[i].name, local->name) == 0)
            return &code->slots.items[i];
    return NULL;
}

static void take_slot(struct c_variable *local, const struct compiled_slot *slot)
{
    local->storage = slot->in_registers ? C_IN_REGISTERS : C_ON_STACK;
    local->has_offset = !slot->in_registers;
    *(slot->in_registers ? &local->register_offset : &local->offset) = slot->offset;
}

/* From the last, which is at 0, or at 1 behind the count of a variadic function's. */
static void place_arguments(struct c_unit *unit, struct c_variable *last)
{
    int offset = last && last->function->code->is_variadic;
    bool is_known = true;
    for (struct c_variable *argument = last, *later = NULL; argument;
         later = argument, argument = argument->previous) {
        if (argument->has_offset && later && later->has_offset && argument->offset > later->offset)
            check_size(unit, later, (unsigned)(argument->offset - later->offset));
        if (argument->has_offset)
            offset = argument->offset;
        else
            argument->offset = offset;
        is_known = argument->has_offset |= is_known;
        is_known &= c_size(argument->type) > 0;
        offset += (int)c_size(argument->type);
    }
    if (last && !last->function->code->is_variadic && last->function->handed_size > 0 &&
        !c_is(last->type, C_STRUCT))
        check_size(unit, last, last->function->handed_size);
}

/* Leaves in `offset` how far the stack reaches once the local exists. */
static void place_on_stack(struct c_unit *unit, struct c_variable *local, bool inner_are_static)
{
    const struct c_variable *previous = local->previous;
    bool is_first = !previous || previous->is_argument;
    bool is_known = (is_first || previous->has_offset) && !local->doubt;
    int top = is_first ? 0 : previous->offset;
    if (local->storage == C_ON_STACK) {
        if (is_known && local->offset < top)
            check_size(unit, local, (unsigned)(top - local->offset));
        return;
    }
    /* A register variable's old value is saved there, except by a recent cc65's main. */
    bool is_saved = local->storage == C_IN_REGISTERS &&
                    !(unit->is_recent && strcmp(local->function->name, "main") == 0);
    bool is_pushed = local->is_nested && !local->is_static && !inner_are_static;
    local->has_offset = is_known && (!(is_saved || is_pushed) || c_size(local->type) > 0);
    local->offset = top - (is_saved || is_pushed ? (int)c_size(local->type) : 0);
    local->has_offset &= local->offset > -ML_RAM_SIZE;
    if (!local->has_offset)
        local->offset = 0;
    else if (is_pushed)
        local->storage = C_ON_STACK;
}

static bool has_label(const struct c_variable *local, bool inner_are_static)
{
    return local->is_static ||
           (!local->is_argument && (local->is_nested ? inner_are_static : !slot_of(local)));
}

/* An array or structure that is not static is copied from a label of its own. */
static bool has_image(const struct c_variable *local)
{
    return !local->is_static && local->has_initializer &&
           (c_is(local->type, C_ARRAY) || c_is(local->type, C_STRUCT)) &&
           !(local->function->has_goto && c_size(local->type) == GOTO_LABEL_SIZE);
}

/* A goto may have a constant word of its own, so in such a function those words tell nothing. */
static size_t skip_gotos(const struct c_function *function, size_t index)
{
    const struct compiled_label *labels = function->code->labels.items;
    while (function->has_goto && index < function->code->labels.count &&
           labels[index].is_constant && labels[index].size == GOTO_LABEL_SIZE)
        index++;
    return index;
}

static bool size_agrees(const struct c_variable *local, const struct compiled_label *label)
{
    return c_size(local->type) == 0 || fills(c_plain(local->type), label->size);
}

/* Whether the function's labels are just those that its declarations would make. With `assign`, it
 * also hands them out. */
static bool match_labels(struct c_unit *unit, const struct c_function *function,
                         bool inner_are_static, bool assign)
{
    const struct compiled_function *code = function->code;
    size_t used = skip_gotos(function, 0);
    for (struct c_variable *local = function->variables; local; local = local->next) {
        size_t own = has_label(local, inner_are_static), first = used;
        for (size_t i = 0; i < own + has_image(local); i++) {
            if (used == code->labels.count || !size_agrees(local, &code->labels.items[used]))
                return false;
            used = skip_gotos(function, used + 1);
        }
        if (own && assign) {
            check_size(unit, local, code->labels.items[first].size);
            place_at(local, code->labels.items[first].place);
        }
    }
    return used == code->labels.count;
}

/* Inner locals are on the stack or have labels, and the number of labels shows which. */
static bool choose_storage(struct c_unit *unit, const struct c_function *function,
                           bool *inner_are_static)
{
    bool fits_stack = match_labels(unit, function, false, false);
    *inner_are_static = !fits_stack && match_labels(unit, function, true, false);
    if (fits_stack || *inner_are_static)
        return match_labels(unit, function, *inner_are_static, true);
    unit->conflicts++;
    return false;
}

static bool is_declared(const struct c_function *function, const struct compiled_slot *slot)
{
    for (const struct c_variable *local = function->variables; local; local = local->next)
        if (slot_of(local) == slot)
            return true;
    for (const struct c_name *name = function->unit->names; name; name = name->next)
        if (name->function == function && strcmp(name->name, slot->name) == 0)
            return true;         /* cc65 2.19 lists the functions that a block declares */
    return slot->name[0] == '$'; /* a parameter without a name */
}

/* The bytes that a function's first instruction moves from registers to the C stack. */
static unsigned first_push(const struct compiled_module *module,
                           const struct compiled_function *code)
{
    static const char *const pushers[] = {[1] = "pusha", [2] = "pushax", [4] = "pusheax"};
    const char *routine = compiled_import_at(module, code->start);
    for (unsigned bytes = 1; routine && bytes < COUNT_OF(pushers); bytes++)
        if (pushers[bytes] && strcmp(routine, pushers[bytes]) == 0)
            return bytes;
    return 0;
}

static bool pops_anything(const struct compiled_module *module,
                          const struct compiled_function *code)
{
    static const char *const poppers[] = {"incsp", "addysp", "pop"};
    struct code_place place = code->start;
    for (unsigned offset = 0; offset < code->size && offset < ML_RAM_SIZE;
         offset++, place.address++) {
        const char *routine = compiled_import_at(module, place);
        for (size_t i = 0; routine && i < COUNT_OF(poppers); i++)
            if (strncmp(routine, poppers[i], strlen(poppers[i])) == 0)
                return true;
    }
    return false;
}

/* A function that does not begin by pushing its last argument is cdecl, perhaps by --all-cdecl; or
 * else the optimizer has found that it need not. */
static void find_convention(struct c_function *function, const struct c_variable *last_argument)
{
    const struct compiled_module *module = function->unit->module;
    /* A variadic function is handed the size of its arguments, in Y. */
    function->handed_size = function->code->is_variadic ? 1 : first_push(module, function->code);
    if (function->handed_size > 0 || !last_argument || function->type->is_cdecl ||
        strcmp(function->name, "main") == 0)
        return;
    function->skips_push = !pops_anything(module, function->code);
    for (size_t i = 0; i < module->function_count; i++)
        function->skips_push |= first_push(module, &module->functions[i]) > 0;
    if (function->skips_push)
        function->handed_size = c_size(last_argument->type);
}

static const char *why_unplaced(const struct c_variable *local)
{
    if (local->doubt || (c_size(local->type) == 0 && c_doubt(local->type)))
        return local->doubt ? local->doubt : c_doubt(local->type);
    return local->previous ? local->previous->no_place : unplaced;
}

static void place_locals(struct c_unit *unit, struct c_function *function)
{
    struct c_variable *last_argument = NULL;
    for (struct c_variable *local = function->variables; local; local = local->next) {
        local->no_place = why_unplaced(local);
        if (slot_of(local))
            take_slot(local, slot_of(local));
        last_argument = local->is_argument ? local : last_argument;
    }
    find_convention(function, last_argument);
    place_arguments(unit, last_argument);

    const struct compiled_function *code = function->code;
    for (size_t i = 0; i < code->slots.count; i++)
        function->is_damaged |= !is_declared(function, &code->slots.items[i]);
    bool inner_are_static = false;
    bool is_understood = !function->is_damaged && choose_storage(unit, function, &inner_are_static);
    for (struct c_variable *local = function->variables; local; local = local->next) {
        if (!local->is_argument && (is_understood || (!local->is_nested && !function->is_damaged)))
            place_on_stack(unit, local, inner_are_static);
        check_type(unit, local);
    }

    for (size_t i = 0; i < code->slots.count; i++) {
        const struct compiled_slot *slot = &code->slots.items[i];
        if (is_declared(function, slot))
            continue;
        struct c_variable *local = add_undeclared(unit, &function->variables, slot->name);
        local->function = function;
        local->is_argument = !slot->in_registers && slot->offset >= 0;
        take_slot(local, slot);
    }
}

void c_unit_place(struct c_unit *unit, const struct symbols *symbols)
{
    place_globals(unit, symbols);
    for (size_t i = 0; i < unit->module->function_count; i++) {
        const struct compiled_function *code = &unit->module->functions[i];
        struct c_function **link = &unit->functions;
        while (*link && ((*link)->code || strcmp((*link)->name, code->name) != 0))
            link = &(*link)->next;
        if (!*link) {
            *link = pool_allocate(&unit->pool, sizeof **link);
            **link = (struct c_function){code->name, .unit = unit, .is_damaged = true};
        }
        (*link)->code = code;
        place_locals(unit, *link);
    }
}
