/* A program's units, brought together. */
#include "program/c/model.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

static void free_unit(struct c_unit *unit)
{
    pool_free(&unit->pool);
    free(unit);
}

static struct c_unit *read_as(const struct compiled_module *module, bool is_recent,
                              const struct c_sources *sources)
{
    struct c_unit *unit = allocate(1, sizeof *unit);
    unit->module = module;
    unit->is_recent = is_recent;
    if (sources->flags)
        unit->flags = sources->flags(sources->context, &unit->pool, module->source);
    c_unit_read(unit, sources);
    c_unit_place(unit, sources->symbols);
    return unit;
}

/* The debug file does not name the compiler. If it shows no sign of a recent one, the sizes of the
 * variables may. */
static struct c_unit *read_unit(const struct compiled_module *module, bool is_recent,
                                const struct c_sources *sources)
{
    struct c_unit *unit = read_as(module, is_recent, sources);
    if (is_recent || unit->conflicts == 0)
        return unit;
    struct c_unit *other = read_as(module, true, sources);
    bool is_better = other->conflicts == 0;
    free_unit(is_better ? unit : other);
    return is_better ? other : unit;
}

static int compare_functions(const void *left, const void *right)
{
    const struct c_function *const *a = left, *const *b = right;
    return (int)(*a)->code->start.address - (int)(*b)->code->start.address;
}

static void list_functions(struct c_program *program)
{
    size_t most = 1;
    for (size_t i = 0; i < program->unit_count; i++)
        most += program->units[i]->module->function_count;
    program->functions = pool_allocate(&program->pool, most * sizeof(void *));
    for (size_t i = 0; i < program->unit_count; i++)
        for (struct c_function *function = program->units[i]->functions; function;
             function = function->next)
            if (function->code)
                program->functions[program->function_count++] = function;
    qsort(program->functions, program->function_count, sizeof(void *), compare_functions);
}

/* A structure that one file only mentions is the one that the others define. */
static void complete_structures(const struct c_program *program, const struct c_unit *unit)
{
    for (const struct c_name *name = unit->names; name; name = name->next) {
        if (name->kind != C_TAG_NAME || name->type->kind != C_STRUCT || name->type->size > 0 ||
            name->type->doubt)
            continue;
        const struct c_name *defined =
            c_find_name(program, C_TAG_NAME, name->name, &(struct c_viewpoint){0});
        if (defined && defined->type->kind == C_STRUCT)
            *(struct c_type *)name->type = *defined->type;
    }
}

static void name_globals(struct c_program *program, const struct c_unit *unit)
{
    const char *source = unit->module->source, *file = path_base(source);
    for (size_t i = 0; i < program->unit_count; i++)
        if (program->units[i] != unit &&
            strcmp(path_base(program->units[i]->module->source), file) == 0)
            file = source;
    const char *quote = strpbrk(file, "/-+ ") || (*file >= '0' && *file <= '9') ? "'" : "";
    for (struct c_variable *global = unit->globals; global; global = global->next) {
        bool has_namesake = false;
        for (size_t i = 0; !global->is_extern && i < program->unit_count; i++)
            for (const struct c_variable *other = program->units[i]->globals; other;
                 other = other->next)
                has_namesake |= other != global && !other->is_extern &&
                                other->storage != C_NOWHERE &&
                                strcmp(other->name, global->name) == 0;
        if (has_namesake)
            global->full_name =
                pool_text(&program->pool, "%s%s%s::%s", quote, file, quote, global->name);
    }
}

struct c_program *c_program_read(const struct c_sources *sources)
{
    struct c_program *program = allocate(1, sizeof *program);
    const struct symbols *symbols = sources->symbols;
    bool is_recent = false;
    size_t count = 0;
    for (; symbols_compiled_module(symbols, count); count++)
        is_recent |= symbols_compiled_module(symbols, count)->is_recent;
    program->symbols = symbols;
    program->has_stack =
        symbols_c_stack(symbols, &program->stack_pointer) && program->stack_pointer <= UINT8_MAX;
    program->units = pool_allocate(&program->pool, count * sizeof(void *));
    for (; program->unit_count < count; program->unit_count++)
        program->units[program->unit_count] =
            read_unit(symbols_compiled_module(symbols, program->unit_count), is_recent, sources);
    list_functions(program);
    for (size_t i = 0; i < count; i++) {
        complete_structures(program, program->units[i]);
        name_globals(program, program->units[i]);
    }
    return program;
}

void c_program_free(struct c_program *program)
{
    if (!program)
        return;
    for (size_t i = 0; i < program->unit_count; i++)
        free_unit(program->units[i]);
    pool_free(&program->pool);
    free(program);
}

const struct symbols *c_program_symbols(const struct c_program *program)
{
    return program ? program->symbols : NULL;
}

const struct c_type *c_pointer_to(struct c_program *program, const struct c_type *target)
{
    struct c_name *known = program->pointers;
    while (known && known->type->target != target)
        known = known->next;
    if (!known) {
        known = pool_allocate(&program->pool, sizeof *known);
        known->type = c_derive(&program->pool, C_POINTER, target);
        known->next = program->pointers;
        program->pointers = known;
    }
    return known->type;
}

/* Functions */

bool c_function_entry(const struct c_program *program, size_t index, uint16_t *address)
{
    if (!program || index >= program->function_count)
        return false;
    *address = (uint16_t)program->functions[index]->code->start.address;
    return true;
}

static const struct c_function *function_from(const struct c_program *program,
                                              struct code_place place)
{
    const struct c_function *function = c_function_at(program, place);
    return function && function->code->start.address == place.address ? function : NULL;
}

const struct c_type *c_routine_type(const struct c_program *program, const char *name,
                                    struct code_place place)
{
    const struct c_function *function = function_from(program, place);
    const struct c_viewpoint outside = {0};
    if (function && function->type)
        return function->type;
    const struct c_name *found = c_find_name(program, C_FUNCTION_NAME, name, &outside);
    if (!found && name[0] == '_')
        found = c_find_name(program, C_FUNCTION_NAME, name + 1, &outside);
    return found && c_plain(found->type)->has_prototype ? c_plain(found->type) : NULL;
}

bool c_was_compiled_cdecl(const struct c_program *program, struct code_place place)
{
    const struct c_function *function = function_from(program, place);
    return function && function->type && function->type->members && function->handed_size == 0 &&
           !function->skips_push;
}

/* cc65 2.19 accepts a result of four bytes, and returns two of them. */
bool c_returns_whole(const struct c_program *program, const struct c_type *structure)
{
    bool is_recent = false;
    for (size_t i = 0; i < program->unit_count; i++)
        is_recent |= program->units[i]->is_recent;
    return c_size(structure) <= 2 || (c_size(structure) == 4 && is_recent);
}
