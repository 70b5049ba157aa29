/* From the records of ld65's debug file to the modules that cc65 compiled. */
#include "program/symbols/ld65.h"

#include "core/base/compiler.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

/* Where each record's facts go. */
struct owners {
    struct compiled_module **by_module;  /* by its number */
    struct compiled_function **by_scope; /* by its id */
};

static void add_modules(const struct ld65_reader *reader, const struct owners *owners)
{
    struct symbols *symbols = reader->symbols;
    struct compiled_module *modules = array_extend(&symbols->compiled, symbols->modules.count + 1);
    symbols->compiled.count = 0; /* the room is made first, so that they do not move */
    for (unsigned number = 1; number <= symbols->modules.count; number++) {
        const struct module *module = module_of(symbols, number);
        if (!module->is_library && ld65_is_c_source(module->source)) {
            owners->by_module[number] = &modules[symbols->compiled.count++];
            owners->by_module[number]->source = module->source;
        }
    }
    const struct ld65_record *file;
    for (int64_t id = 0; (file = ld65_record(reader, FILES, id)); id++) {
        const char *readers = file->list;
        for (int32_t number; ld65_next_id(&readers, &number);) {
            struct compiled_module *module =
                ld65_record(reader, MODULES, number) ? owners->by_module[number + 1] : NULL;
            if (!module)
                continue;
            *array_add(&module->files) =
                (struct compiled_file){((const char **)symbols->files.items)[id],
                                       (size_t)file->fields[SIZE], (uint32_t)file->fields[WRITTEN]};
        }
    }
}

/* A scope's label, if it is a C function's. */
static const struct ld65_record *function_label(const struct ld65_reader *reader,
                                                const struct ld65_record *scope)
{
    const struct ld65_record *label = ld65_record(reader, SYMBOLS, scope->fields[SYMBOL]);
    return label && label->name && label->name[0] == '_' && label->fields[SIZE] > 0 &&
                   reader->label_ends[label->fields[ID]] > 0
               ? label
               : NULL;
}

static struct code_place place_of(const struct ld65_reader *reader, const struct ld65_record *label)
{
    return (struct code_place){(uint32_t)label->fields[VALUE],
                               overlay_of(reader->symbols, ld65_segment(reader, label))};
}

static void add_functions(const struct ld65_reader *reader, const struct owners *owners)
{
    struct symbols *symbols = reader->symbols;
    size_t *counts = allocate(symbols->modules.count + 1, sizeof *counts);
    const struct ld65_record *scope;
    for (int64_t id = 0; (scope = ld65_record(reader, SCOPES, id)); id++)
        counts[ld65_module(reader, scope)]++;
    for (int64_t id = 0; (scope = ld65_record(reader, SCOPES, id)); id++) {
        unsigned number = ld65_module(reader, scope);
        struct compiled_module *module = owners->by_module[number];
        const struct ld65_record *label = function_label(reader, scope);
        if (!module || !label)
            continue;
        if (!module->functions)
            module->functions =
                symbols_keep(symbols, allocate(counts[number], sizeof *module->functions));
        owners->by_scope[id] = &module->functions[module->function_count++];
        *owners->by_scope[id] = (struct compiled_function){
            .name = symbols_keep_name(symbols, label->name + 1),
            .start = place_of(reader, label),
            .size = (unsigned)label->fields[SIZE],
        };
    }
    free(counts);
}

static struct compiled_function *function_of(const struct ld65_reader *reader,
                                             const struct owners *owners,
                                             const struct ld65_record *record)
{
    int32_t scope = record->fields[SCOPE];
    return ld65_record(reader, SCOPES, scope) ? owners->by_scope[scope] : NULL;
}

static void add_slots(const struct ld65_reader *reader, const struct owners *owners)
{
    const struct ld65_record *record;
    for (int64_t id = 0; (record = ld65_record(reader, C_SYMBOLS, id)); id++) {
        struct compiled_function *function = function_of(reader, owners, record);
        int32_t storage = record->fields[STORAGE];
        if (!function || !record->name || record->fields[OFFSET] >= ML_RAM_SIZE ||
            (storage != STORAGE_AUTO && storage != STORAGE_REGISTER))
            continue;
        if (strcmp(record->name, "__argsize__") == 0) {
            function->is_variadic = true;
            continue;
        }
        *array_add(&function->slots) =
            (struct compiled_slot){symbols_keep_name(reader->symbols, record->name),
                                   storage == STORAGE_REGISTER, record->fields[OFFSET]};
    }
}

static void add_import(const struct ld65_reader *reader, const struct ld65_record *import,
                       struct compiled_module *module)
{
    struct symbols *symbols = reader->symbols;
    const char *uses = import->list, *name = symbols_keep_name(symbols, import->name);
    for (int32_t line; ld65_next_id(&uses, &line);) {
        const struct ld65_record *span = ld65_instruction(reader, line);
        unsigned segment = span ? ld65_segment(reader, span) : 0;
        if (!segment)
            continue;
        uint32_t address = segment_of(symbols, segment)->start + (uint32_t)span->fields[START];
        *array_add(&module->imports) =
            (struct compiled_import){{(uint16_t)address, overlay_of(symbols, segment)}, name};
    }
}

static int compare_imports(const void *left, const void *right)
{
    const struct code_place *a = left, *b = right;
    return a->overlay != b->overlay ? (int)a->overlay - (int)b->overlay
                                    : (int)a->address - (int)b->address;
}

const char *compiled_import_at(const struct compiled_module *module, struct code_place place)
{
    const struct compiled_import *import =
        module->imports.count ? bsearch(&place, module->imports.items, module->imports.count,
                                        sizeof *import, compare_imports)
                              : NULL;
    return import ? import->name : NULL;
}

/* cc65 2.19 numbers all its labels as L0001. Later ones have M for data and S for strings. */
static bool is_numbered(const char *name, const char *letters)
{
    return *name && strchr(letters, *name) && strlen(name) == 5 &&
           strspn(name + 1, "0123456789ABCDEF") == 4;
}

static void add_label(const struct ld65_reader *reader, const struct ld65_record *record,
                      struct compiled_labels *labels)
{
    *array_add(labels) = (struct compiled_label){
        symbols_keep_name(reader->symbols, record->name), place_of(reader, record),
        reader->label_ends[record->fields[ID]] - (unsigned)record->fields[VALUE],
        !segment_of(reader->symbols, ld65_segment(reader, record))->is_writable};
}

static bool is_in_code(const struct compiled_function *function, struct code_place place)
{
    return place.overlay == function->start.overlay && place.address >= function->start.address &&
           place.address - function->start.address < function->size;
}

static void add_labels(const struct ld65_reader *reader, const struct owners *owners)
{
    const struct ld65_record *record;
    for (int64_t id = 0; (record = ld65_record(reader, SYMBOLS, id)); id++) {
        struct compiled_module *module = owners->by_module[ld65_module(reader, record)];
        struct compiled_function *function = function_of(reader, owners, record);
        if (!module || !record->name)
            continue;
        module->is_recent |= is_numbered(record->name, "MS") || strcmp(record->name, "c_sp") == 0 ||
                             strcmp(record->name, "CPU_ISET_6502") == 0;
        if (record->fields[TYPE] == TYPE_IMPORT)
            add_import(reader, record, module);
        if (reader->label_ends[id] == 0)
            continue;
        if (!function && record->name[0] == '_' && record->fields[SIZE] == ABSENT)
            add_label(reader, record, &module->labels);
        else if (function && is_numbered(record->name, "LM") &&
                 !is_in_code(function, place_of(reader, record)))
            add_label(reader, record, &function->labels);
    }
}

static int compare_labels(const void *left, const void *right)
{
    return strcmp(((const struct compiled_label *)left)->name,
                  ((const struct compiled_label *)right)->name);
}

/* Sorts its lists, and hands them to the table. */
static void finish_module(struct symbols *symbols, struct compiled_module *module)
{
    for (size_t i = 0; i < module->function_count; i++) {
        struct compiled_function *function = &module->functions[i];
        if (function->labels.count)
            qsort(function->labels.items, function->labels.count, sizeof *function->labels.items,
                  compare_labels);
        symbols_keep(symbols, function->labels.items);
        symbols_keep(symbols, function->slots.items);
    }
    if (module->imports.count)
        qsort(module->imports.items, module->imports.count, sizeof *module->imports.items,
              compare_imports);
    symbols_keep(symbols, module->imports.items);
    symbols_keep(symbols, module->labels.items);
    symbols_keep(symbols, module->files.items);
}

void ld65_add_compiled_modules(const struct ld65_reader *reader)
{
    size_t scope_count = reader->tables[SCOPES].count;
    struct owners owners = {allocate(reader->symbols->modules.count + 1, sizeof(void *)),
                            allocate(scope_count + 1, sizeof(void *))};
    add_modules(reader, &owners);
    add_functions(reader, &owners);
    add_slots(reader, &owners);
    add_labels(reader, &owners);
    for (size_t i = 0; i < reader->symbols->compiled.count; i++)
        finish_module(reader->symbols, &reader->symbols->compiled.items[i]);
    free(owners.by_module);
    free(owners.by_scope);
}
