/* What a name means at a place in the program. */
#include "program/c/model.h"

#include "core/base/error.h"
#include "support/text/text.h"
#include <string.h>

const struct c_function *c_function_at(const struct c_program *program, struct code_place place)
{
    size_t low = 0;
    for (size_t high = program ? program->function_count : 0; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (program->functions[middle]->code->start.address <= place.address)
            low = middle + 1;
        else
            high = middle;
    }
    while (program && low-- > 0) {
        const struct compiled_function *code = program->functions[low]->code;
        if (code->start.overlay == place.overlay)
            return (unsigned)(place.address - code->start.address) < code->size
                       ? program->functions[low]
                       : NULL;
    }
    return NULL;
}

struct c_viewpoint c_viewpoint_at(const struct c_program *program, struct code_place place)
{
    struct c_viewpoint viewpoint = {.function = c_function_at(program, place)};
    struct source_line line;
    if (viewpoint.function &&
        symbols_line_at(symbols_view(program->symbols, place.overlay), place.address, &line) &&
        line.is_c)
        viewpoint.line = line;
    return viewpoint;
}

bool c_is_in_scope(const struct c_variable *local, const struct c_viewpoint *from)
{
    return local->function == from->function && *local->name &&
           (!local->is_nested ||
            (from->line.number >= local->first_line && from->line.number <= local->last_line &&
             from->line.file && strcmp(from->line.file, local->file) == 0));
}

/* The innermost in scope. *elsewhere gets one that is not. */
static const struct c_variable *find_local(const struct c_viewpoint *from, const char *name,
                                           const struct c_variable **elsewhere)
{
    const struct c_variable *found = NULL;
    for (const struct c_variable *local = from->function ? from->function->variables : NULL; local;
         local = local->next)
        if (strcmp(local->name, name) == 0)
            *(c_is_in_scope(local, from) ? &found : elsewhere) = local;
    return found;
}

static const struct c_variable *find_in_unit(const struct c_unit *unit, const char *name)
{
    const struct c_variable *global = unit->globals;
    while (global && (global->storage == C_NOWHERE || strcmp(global->name, name) != 0))
        global = global->next;
    return global;
}

static bool is_in_file(const struct c_unit *unit, const char *file, size_t length)
{
    bool quoted = length > 2 && file[0] == '\'' && file[length - 1] == '\'';
    return !file || source_is_named(unit->module->source, file + quoted, length - (quoted ? 2 : 0));
}

/* A definition is better than a declaration, and one that every file can see than a static. */
static int merit_of(const struct c_variable *global)
{
    return global->is_extern                    ? (global->no_type ? 0 : 1)
           : global->is_static || !global->type ? 2
                                                : 3;
}

static const struct c_variable *find_global(const struct c_program *program, const char *file,
                                            size_t file_length, const char *name, ml_error *error)
{
    const struct c_variable *best = NULL, *rival = NULL;
    for (size_t i = 0; i < program->unit_count; i++) {
        const struct c_unit *unit = program->units[i];
        const struct c_variable *global =
            is_in_file(unit, file, file_length) ? find_in_unit(unit, name) : NULL;
        if (global && (!best || merit_of(global) > merit_of(best))) {
            best = global;
            rival = NULL;
        } else if (global && merit_of(global) == merit_of(best) && !global->is_extern) {
            rival = global;
        }
    }
    if (!rival)
        return best;
    error_set(error, "more than one file has a '%.40s'; write %.80s or %.80s", name,
              best->full_name, rival->full_name);
    return NULL;
}

/* In FUNCTION::NAME, the name is the one in scope, or else the function's outermost. */
static const struct c_variable *find_in_function(const struct c_program *program, const char *file,
                                                 size_t file_length, const char *name,
                                                 const struct c_viewpoint *from, ml_error *error)
{
    const char *colons = strstr(name, "::");
    size_t length = colons ? (size_t)(colons - name) : 0;
    const struct c_variable *found = NULL, *elsewhere;
    for (size_t i = 0; colons && i < program->function_count; i++) {
        const struct c_function *function = program->functions[i];
        if (strlen(function->name) != length || strncmp(function->name, name, length) != 0 ||
            !is_in_file(function->unit, file, file_length))
            continue;
        const struct c_variable *local =
            function == from->function ? find_local(from, colons + 2, &elsewhere) : NULL;
        if (local)
            return local;
        for (local = function->variables; local && strcmp(local->name, colons + 2) != 0;)
            local = local->next;
        if (local && found) {
            error_set(error, "more than one file has a '%.60s'; write FILE::%.60s", name, name);
            return NULL;
        }
        found = local ? local : found;
    }
    return found;
}

const struct c_variable *c_find_variable(const struct c_program *program, const char *name,
                                         const struct c_viewpoint *from, ml_error *error)
{
    const char *colons = strstr(name, "::");
    const struct c_variable *found, *elsewhere = NULL;
    if (!program)
        return NULL;
    if (colons) {
        size_t length = (size_t)(colons - name);
        found = find_in_function(program, NULL, 0, name, from, error);
        if (!found)
            found = find_in_function(program, name, length, colons + 2, from, error);
        return found ? found
                     : find_global(program, length ? name : NULL, length, colons + 2, error);
    }
    if ((found = find_local(from, name, &elsewhere)))
        return found;
    const struct c_variable *own = from->function ? find_in_unit(from->function->unit, name) : NULL;
    if (own && !own->is_extern)
        return own;
    found = find_global(program, NULL, 0, name, own ? NULL : error);
    if (own && (!found || found->is_static || (found->no_type && !own->no_type)))
        return own;
    if (!found && elsewhere)
        error_set(error, "'%.60s' exists only in the block from line %u to %u", name,
                  elsewhere->first_line, elsewhere->last_line);
    return found;
}

static const struct c_name *find_name_in_unit(const struct c_unit *unit, enum c_name_kind kind,
                                              const char *text, const struct c_function *function)
{
    const struct c_name *found = NULL;
    for (const struct c_name *name = unit->names; name; name = name->next) {
        if (name->kind != kind || strcmp(name->name, text) != 0)
            continue;
        if (function && name->function == function)
            return name;
        if (!name->function && !found)
            found = name;
    }
    return found;
}

static bool is_complete(const struct c_name *name)
{
    return !name->doubt && !c_doubt(name->type) &&
           (name->kind != C_TAG_NAME || name->type->size > 0);
}

static bool agree(const struct c_name *a, const struct c_name *b)
{
    if (a->kind == C_MACRO_NAME)
        return strcmp(a->text, b->text) == 0;
    const struct c_type *one = c_plain(a->type), *other = c_plain(b->type);
    if (one->kind != other->kind || one->size != other->size || one->count != other->count ||
        one->is_signed != other->is_signed || a->value != b->value)
        return false;
    const struct c_member *x = one->members, *y = other->members;
    while (one->kind == C_STRUCT && x && y && strcmp(x->name, y->name) == 0 &&
           x->offset == y->offset) {
        x = x->next;
        y = y->next;
    }
    return one->kind != C_STRUCT || (!x && !y);
}

static const struct c_name *find_name(const struct c_program *program, enum c_name_kind kind,
                                      const char *name, const struct c_viewpoint *from)
{
    const struct c_name *found =
        from->function ? find_name_in_unit(from->function->unit, kind, name, from->function) : NULL;
    if (found || !program)
        return found;
    for (size_t i = 0; i < program->unit_count; i++) {
        const struct c_name *other = find_name_in_unit(program->units[i], kind, name, NULL);
        if (other && (!found || !is_complete(found)))
            found = other;
        else if (other && is_complete(other) && !agree(found, other))
            return NULL;
    }
    return found;
}

const struct c_name *c_find_name(const struct c_program *program, enum c_name_kind kind,
                                 const char *name, const struct c_viewpoint *from)
{
    const struct c_name *found = find_name(program, kind, name, from);
    return found && !found->doubt ? found : NULL;
}

const char *c_constant_doubt(const struct c_program *program, const char *name,
                             const struct c_viewpoint *from)
{
    const struct c_name *found = find_name(program, C_CONSTANT_NAME, name, from);
    found = found ? found : find_name(program, C_MACRO_NAME, name, from);
    return found ? found->doubt : NULL;
}

const struct c_function *c_function_with_local(const struct c_program *program, const char *name)
{
    for (size_t i = 0; program && i < program->function_count; i++)
        for (const struct c_variable *local = program->functions[i]->variables; local;
             local = local->next)
            if (strcmp(local->name, name) == 0)
                return local->function;
    return NULL;
}

const char *c_suggest(const struct c_viewpoint *from, const char *typed)
{
    struct suggestion suggestion = {.typed = typed};
    for (const struct c_variable *local = from->function ? from->function->variables : NULL; local;
         local = local->next)
        if (c_is_in_scope(local, from))
            suggestion_offer(&suggestion, local->name);
    return suggestion.best;
}
