/* From the records of ld65's debug file to segments, modules, labels and lines. */
#include "program/symbols/ld65.h"

#include "core/base/compiler.h"
#include "support/os/file.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

static void add_segment(struct symbols *symbols, const struct ld65_record *record)
{
    int64_t start = record->fields[START], end = start + record->fields[SIZE];
    bool fits = start >= 0 && end >= start && end <= symbols->space.size;
    struct segment *segment = array_add(&symbols->segments);
    bool is_written = record->list && record->fields[OUTPUT_OFFSET] != ABSENT;
    *segment = (struct segment){
        .name = symbols_keep_name(symbols, record->name ? record->name : ""),
        .start = fits ? (uint32_t)start : 0,
        .end = fits ? (uint32_t)end : 0,
        .output = is_written ? symbols_keep(symbols, allocate_text("%s", record->list)) : NULL,
        .file_offset = record->fields[OUTPUT_OFFSET],
        .is_in_memory = fits && record->name && !segment_is_cart_only(record->name),
        .is_writable = record->fields[TYPE] == TYPE_WRITABLE,
    };
}

bool ld65_is_c_source(const char *path)
{
    return path_has_extension(path, ".c");
}

/* A module's own file is what the assembler read. If cc65 made that, the first C file is its
 * source. */
static void add_modules(const struct ld65_reader *reader)
{
    struct symbols *symbols = reader->symbols;
    const char **files = symbols->files.items;
    const struct ld65_record *record;
    for (int64_t id = 0; (record = ld65_record(reader, MODULES, id)); id++) {
        struct module *module = array_add(&symbols->modules);
        bool has_file = ld65_record(reader, FILES, record->fields[FILE_ID]) != NULL;
        *module = (struct module){has_file ? files[record->fields[FILE_ID]] : "",
                                  record->fields[LIBRARY] != ABSENT};
        if (module->is_library && record->name) {
            symbols->has_default_directory |= strcmp(record->name, "defdir.o") == 0;
            symbols->has_library_zero_page |= strcmp(record->name, "zeropage.o") == 0;
        }
    }
    struct module *modules = symbols->modules.items;
    for (int64_t id = 0; (record = ld65_record(reader, FILES, id)); id++) {
        const char *readers = ld65_is_c_source(files[id]) ? record->list : NULL;
        for (int32_t module; ld65_next_id(&readers, &module);)
            if (ld65_record(reader, MODULES, module) && !ld65_is_c_source(modules[module].source))
                modules[module].source = files[id];
    }
}

bool ld65_place_span(const struct ld65_reader *reader, const struct ld65_record *span,
                     struct module_part *part)
{
    unsigned number = span ? ld65_segment(reader, span) : 0;
    const struct segment *segment = segment_of(reader->symbols, number);
    if (!segment || !segment->is_in_memory || span->fields[START] < 0 || span->fields[SIZE] <= 0)
        return false;
    int64_t start = (int64_t)segment->start + span->fields[START];
    int64_t end = start + span->fields[SIZE];
    *part = (struct module_part){0, number, (uint32_t)start, (uint32_t)end};
    return end <= segment->end;
}

static int compare_parts(const void *left, const void *right)
{
    const struct module_part *a = left, *b = right;
    return a->module != b->module ? (int)a->module - (int)b->module
                                  : (int)a->segment - (int)b->segment;
}

static void add_parts(const struct ld65_reader *reader)
{
    struct symbols *symbols = reader->symbols;
    const struct ld65_record *scope;
    for (int64_t id = 0; (scope = ld65_record(reader, SCOPES, id)); id++) {
        unsigned module = scope->fields[PARENT] == ABSENT ? ld65_module(reader, scope) : 0;
        const char *spans = module ? scope->list : NULL;
        struct module_part part, *added;
        for (int32_t span; ld65_next_id(&spans, &span);) {
            if (ld65_place_span(reader, ld65_record(reader, SPANS, span), &part) &&
                (added = symbols_append(symbols, &symbols->parts))) {
                *added = part;
                added->module = module;
            }
        }
    }
    if (symbols->parts.count > 0)
        qsort(symbols->parts.items, symbols->parts.count, sizeof(struct module_part),
              compare_parts);
}

/* Labels */

/* The end of the part that the label's module gave to its segment; failing that, of the segment. A
 * library built without -g has no labels, and must not pass for the tail of the code before it. */
static int64_t part_end(const struct ld65_reader *reader, const struct ld65_record *label)
{
    const struct symbols *symbols = reader->symbols;
    struct module_part wanted = {.module = ld65_module(reader, label),
                                 .segment = ld65_segment(reader, label)};
    const struct segment *segment = segment_of(symbols, wanted.segment);
    int64_t address = label->fields[VALUE];
    if (!segment)
        return address + 1;
    if (address < segment->start || address > segment->end) /* moved by .org */
        return symbols->space.size;
    const struct module_part *part =
        symbols->parts.count == 0 ? NULL
                                  : bsearch(&wanted, symbols->parts.items, symbols->parts.count,
                                            sizeof wanted, compare_parts);
    return part && address >= part->start && address <= part->end ? part->end : segment->end;
}

struct placed_label {
    unsigned segment;
    int32_t address, id;
};

static int compare_placed(const void *left, const void *right)
{
    const struct placed_label *a = left, *b = right;
    return a->segment != b->segment ? (int)a->segment - (int)b->segment : a->address - b->address;
}

static void measure_labels(struct ld65_reader *reader)
{
    size_t count = 0, most = reader->tables[SYMBOLS].count + 1;
    struct placed_label *labels = allocate(most, sizeof *labels);
    reader->label_ends = allocate(most, sizeof *reader->label_ends);
    const struct ld65_record *record;
    for (int32_t id = 0; (record = ld65_record(reader, SYMBOLS, id)); id++)
        if (record->fields[TYPE] == TYPE_LABEL && ld65_segment(reader, record) &&
            record->fields[VALUE] >= 0 &&
            record->fields[VALUE] < (int64_t)reader->symbols->space.size)
            labels[count++] =
                (struct placed_label){ld65_segment(reader, record), record->fields[VALUE], id};
    qsort(labels, count, sizeof *labels, compare_placed);
    for (size_t i = 0, next = 0; i < count; i++) {
        while (next < count && compare_placed(&labels[next], &labels[i]) <= 0)
            next++;
        int64_t end = part_end(reader, ld65_record(reader, SYMBOLS, labels[i].id));
        if (next < count && labels[next].segment == labels[i].segment && labels[next].address < end)
            end = labels[next].address;
        reader->label_ends[labels[i].id] = (uint32_t)end;
    }
    free(labels);
}

enum { IS_PROCEDURE = 1 << 0, IS_IMPORTED = 1 << 1 };

static void add_symbol(const struct ld65_reader *reader, const struct ld65_record *symbol,
                       unsigned traits)
{
    unsigned number = ld65_segment(reader, symbol);
    const struct segment *segment = segment_of(reader->symbols, number);
    const struct ld65_record *scope = ld65_record(reader, SCOPES, symbol->fields[SCOPE]);
    const struct ld65_record *parent = ld65_record(reader, SYMBOLS, symbol->fields[PARENT]);
    int64_t address = symbol->fields[VALUE], size = symbol->fields[SIZE];
    bool procedure = traits & IS_PROCEDURE;
    if (!symbol->name)
        return;

    char name[SYMBOL_NAME_LIMIT + 2];
    if (parent && parent->name)
        snprintf(name, sizeof name, "%s%s", parent->name, symbol->name);
    else if (scope && scope->name && *scope->name)
        snprintf(name, sizeof name, "%s::%s", scope->name, symbol->name);
    else
        snprintf(name, sizeof name, "%s", symbol->name);

    enum symbol_kind kind = SYMBOL_GLOBAL;
    if (symbol->fields[TYPE] != TYPE_LABEL || (segment && !segment->is_in_memory))
        kind = SYMBOL_CONSTANT;
    else if (parent || (!procedure && scope && scope->fields[SYMBOL] != ABSENT))
        kind = SYMBOL_LOCAL;
    struct symbol_entry *entry =
        symbols_add(reader->symbols, name, address, kind,
                    procedure && size > 0 ? address + size : part_end(reader, symbol));
    if (!entry)
        return;
    entry->module = ld65_module(reader, symbol);
    entry->is_imported = traits & IS_IMPORTED;
    if (!segment || address < segment->start || address > segment->end)
        return;
    entry->segment = number;
    entry->symbol.overlay = overlay_of(reader->symbols, number);
    if (segment->is_writable && kind != SYMBOL_CONSTANT && !procedure)
        entry->symbol.size =
            (unsigned)(size > 0 ? size : reader->label_ends[symbol->fields[ID]] - address);
}

static void add_symbols(const struct ld65_reader *reader)
{
    uint8_t *traits = allocate(reader->tables[SYMBOLS].count + 1, sizeof *traits);
    const struct ld65_record *record;
    for (int64_t id = 0; (record = ld65_record(reader, SCOPES, id)); id++)
        if (ld65_record(reader, SYMBOLS, record->fields[SYMBOL]))
            traits[record->fields[SYMBOL]] |= IS_PROCEDURE;
    for (int64_t id = 0; (record = ld65_record(reader, SYMBOLS, id)); id++)
        if (ld65_record(reader, SYMBOLS, record->fields[EXPORT]))
            traits[record->fields[EXPORT]] |= IS_IMPORTED;
    for (int64_t id = 0; (record = ld65_record(reader, SYMBOLS, id)); id++)
        add_symbol(reader, record, traits[id]);
    free(traits);
}

/* Lines */

static void add_range(const struct ld65_reader *reader, const struct ld65_record *line,
                      const struct ld65_record *span)
{
    struct symbols *symbols = reader->symbols;
    struct module_part part;
    bool is_data = span->fields[TYPE] != ABSENT;
    if (is_data || !ld65_place_span(reader, span, &part) ||
        !segment_of(symbols, part.segment)->output)
        return;
    struct line_range *range = symbols_append(symbols, &symbols->ranges);
    if (range)
        *range = (struct line_range){
            .file = (uint32_t)line->fields[FILE_ID],
            .number = (uint32_t)line->fields[LINE],
            .start = part.start,
            .end = part.end,
            .kind = line->fields[TYPE] == TYPE_C_LINE       ? SOURCE_C
                    : line->fields[TYPE] == TYPE_MACRO_LINE ? SOURCE_MACRO
                                                            : SOURCE_ASSEMBLY,
            .overlay = overlay_of(symbols, part.segment),
        };
}

static bool add_line(const struct ld65_reader *reader, const struct ld65_record *line)
{
    const struct ld65_record *file = ld65_record(reader, FILES, line->fields[FILE_ID]);
    if (!file)
        return false;
    /* Stepping through C passes over the run-time library, whose sources are seldom at hand. */
    const struct ld65_record *module = ld65_record(reader, MODULES, file->fields[MODULE]);
    if (line->fields[LINE] < 1 || (module && module->fields[LIBRARY] != ABSENT))
        return true;
    const char *spans = line->list;
    for (int32_t id; ld65_next_id(&spans, &id);) {
        const struct ld65_record *span = ld65_record(reader, SPANS, id);
        if (!span)
            return false;
        add_range(reader, line, span);
    }
    return true;
}

bool ld65_finish(struct ld65_reader *reader)
{
    struct symbols *symbols = reader->symbols;
    /* Symbols come late in the file, and unlike lines and files are counted truly. */
    if ((int64_t)reader->tables[SYMBOLS].count < reader->announced[SYMBOLS])
        return false;
    const struct ld65_record *record;
    for (int64_t id = 0; id < SEGMENT_LIMIT && (record = ld65_record(reader, SEGMENTS, id)); id++)
        add_segment(symbols, record);
    for (int64_t id = 0; (record = ld65_record(reader, FILES, id)); id++)
        symbols_add_file(symbols, record->name ? record->name : "");
    add_modules(reader);
    add_parts(reader);
    if (!symbols_are_wide(symbols))
        symbols_find_overlays(symbols);
    measure_labels(reader);
    add_symbols(reader);
    if (symbols_are_wide(symbols))
        return true;
    for (int64_t id = 0; (record = ld65_record(reader, LINES, id)); id++)
        if (!add_line(reader, record))
            return false;
    symbols_index_lines(symbols);
    ld65_add_samples(reader);
    ld65_add_compiled_modules(reader);
    return true;
}
