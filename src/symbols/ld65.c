/* ld65's debug files (--dbgfile, version 2). Each line is a record, such as
 *
 *     sym  id=11,name="_f",scope=0,val=0x279,seg=0,type=lab
 *
 * Records refer to each other by id, forwards too, so all are read before any is used. */
#include "symbols/table.h"

#include "base/compiler.h"
#include "os/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum table { FILES, LINES, MODULES, SCOPES, SEGMENTS, SPANS, SYMBOLS, TABLE_COUNT };
static const char *const table_names[TABLE_COUNT] = {"file", "line", "mod", "scope",
                                                     "seg",  "span", "sym"};

enum field {
    ID,
    FILE_ID,
    LIBRARY,
    LINE,
    MODULE,
    OUTPUT_OFFSET,
    PARENT,
    SCOPE,
    SEGMENT,
    SIZE,
    START,
    SYMBOL,
    TYPE,
    VALUE,
    FIELD_COUNT
};
static const char *const field_names[FIELD_COUNT] = {"id",    "file",   "lib",   "line", "mod",
                                                     "ooffs", "parent", "scope", "seg",  "size",
                                                     "start", "sym",    "type",  "val"};

enum { ABSENT = -1, TYPE_C_LINE = 1, TYPE_MACRO_LINE = 2, TYPE_LABEL = 100 };
enum { MOST_SEGMENTS = 64 }; /* of one module that are searched */

struct record {
    int32_t fields[FIELD_COUNT];
    char *name;
    char *spans; /* ids, joined by "+" */
};

struct ld65_reader {
    struct symbols *symbols;
    struct list tables[TABLE_COUNT];
    int32_t announced[TABLE_COUNT];
};

/* Reading records */

static size_t find_name(const char *const names[], size_t count, const char *name)
{
    size_t i = 0;
    while (i < count && strcmp(names[i], name) != 0)
        i++;
    return i;
}

/* Cuts the next key=value off the front of *text. */
static bool next_pair(char **text, char **key, char **value)
{
    char *equals = strchr(*text, '=');
    if (!equals)
        return false;
    *equals = '\0';
    *key = *text;
    char *end = *value = equals + 1;
    if (**value == '"') {
        end = strchr(++*value, '"');
        if (!end)
            return false;
        *end++ = '\0';
    }
    end += strcspn(end, ",");
    *text = end + (*end == ',');
    *end = '\0';
    return true;
}

static int32_t read_number(const char *text)
{
    char *end;
    long long value = strtoll(text, &end, 0);
    return end == text || value < 0 || value > INT32_MAX ? ABSENT : (int32_t)value;
}

static void keep_text(char **kept, const char *text)
{
    free(*kept);
    *kept = allocate_text("%s", text);
}

static bool read_record(struct ld65_reader *reader, enum table table, char *text)
{
    struct list *list = &reader->tables[table];
    struct record *record = symbols_append(reader->symbols, list, sizeof *record);
    if (!record)
        return false;
    for (size_t i = 0; i < FIELD_COUNT; i++)
        record->fields[i] = ABSENT;
    for (char *key, *value; *text;) {
        if (!next_pair(&text, &key, &value))
            return false;
        size_t field = find_name(field_names, FIELD_COUNT, key);
        if (strcmp(key, "name") == 0)
            keep_text(&record->name, value);
        else if (strcmp(key, "span") == 0)
            keep_text(&record->spans, value);
        else if (field < FIELD_COUNT)
            record->fields[field] = strcmp(value, "lab") == 0 ? TYPE_LABEL : read_number(value);
    }
    return record->fields[ID] == (int32_t)list->count - 1;
}

static bool read_counts(struct ld65_reader *reader, char *text)
{
    for (char *key, *value; *text;) {
        if (!next_pair(&text, &key, &value))
            return false;
        size_t table = find_name(table_names, TABLE_COUNT, key);
        if (table < TABLE_COUNT)
            reader->announced[table] = read_number(value);
    }
    return true;
}

bool ld65_is_first_line(const char *line)
{
    return strncmp(line, "version", strlen("version")) == 0 && strstr(line, "major=");
}

struct ld65_reader *ld65_reader_new(struct symbols *symbols)
{
    struct ld65_reader *reader = allocate(1, sizeof *reader);
    reader->symbols = symbols;
    return reader;
}

bool ld65_read_line(struct ld65_reader *reader, char *line)
{
    char *gap = line + strcspn(line, " \t"), *text = gap + strspn(gap, " \t");
    *gap = '\0';
    size_t table = find_name(table_names, TABLE_COUNT, line);
    if (table < TABLE_COUNT)
        return read_record(reader, (enum table)table, text);
    if (strcmp(line, "info") == 0)
        return read_counts(reader, text);
    return strchr(text, '=') != NULL;
}

void ld65_reader_free(struct ld65_reader *reader)
{
    for (size_t table = 0; reader && table < TABLE_COUNT; table++) {
        struct record *records = reader->tables[table].items;
        for (size_t i = 0; i < reader->tables[table].count; i++) {
            free(records[i].name);
            free(records[i].spans);
        }
        free(records);
    }
    free(reader);
}

/* Using them */

static const struct record *lookup(const struct ld65_reader *reader, enum table table, int64_t id)
{
    const struct list *list = &reader->tables[table];
    return id >= 0 && id < (int64_t)list->count ? (const struct record *)list->items + id : NULL;
}

/* cc65 links a cart's header, directory and encrypted loader at addresses that they never have. */
static bool is_in_memory(const struct record *segment)
{
    static const char *const cart_only[] = {"EXEHDR", "BLLHDR", "DIRECTORY", "BOOTLDR"};
    return segment->name &&
           find_name(cart_only, COUNT_OF(cart_only), segment->name) == COUNT_OF(cart_only);
}

/* The end of the part that the label's module gave to its segment, or else 0. A library built
 * without -g has no labels, and must not pass for the tail of the code before it. */
static int64_t module_end(const struct ld65_reader *reader, const struct record *label,
                          const struct record *segment)
{
    const struct record *scope = lookup(reader, SCOPES, label->fields[SCOPE]);
    const char *id = scope && scope->fields[PARENT] == ABSENT ? scope->spans : NULL;
    for (int tries = 0; id && *id && tries < MOST_SEGMENTS; id = strchr(id + 1, '+'), tries++) {
        const struct record *span = lookup(reader, SPANS, read_number(id));
        if (!span || span->fields[SEGMENT] != label->fields[SEGMENT])
            continue;
        int64_t start = (int64_t)segment->fields[START] + span->fields[START];
        if (label->fields[VALUE] >= start && label->fields[VALUE] <= start + span->fields[SIZE])
            return start + span->fields[SIZE];
    }
    return 0;
}

/* The first address past a label's .proc or, failing that, its module or segment. */
static int64_t label_end(const struct ld65_reader *reader, const struct record *label,
                         const struct record *segment, bool procedure)
{
    int64_t address = label->fields[VALUE];
    if (procedure && label->fields[SIZE] > 0)
        return address + label->fields[SIZE];
    if (!segment)
        return address + 1;
    int64_t end = module_end(reader, label, segment);
    if (end > 0)
        return end;
    end = (int64_t)segment->fields[START] + segment->fields[SIZE];
    bool moved_by_org = address < segment->fields[START] || address > end;
    return moved_by_org ? ML_RAM_SIZE : end;
}

static void add_symbol(const struct ld65_reader *reader, const struct record *symbol,
                       bool procedure)
{
    const struct record *segment = lookup(reader, SEGMENTS, symbol->fields[SEGMENT]);
    const struct record *scope = lookup(reader, SCOPES, symbol->fields[SCOPE]);
    const struct record *parent = lookup(reader, SYMBOLS, symbol->fields[PARENT]);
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
    if (symbol->fields[TYPE] != TYPE_LABEL || (segment && !is_in_memory(segment)))
        kind = SYMBOL_CONSTANT;
    else if (parent || (!procedure && scope && scope->fields[SYMBOL] != ABSENT))
        kind = SYMBOL_LOCAL;
    symbols_add(reader->symbols, name, symbol->fields[VALUE], kind,
                label_end(reader, symbol, segment, procedure));
}

static void add_symbols(const struct ld65_reader *reader)
{
    size_t count = reader->tables[SYMBOLS].count;
    bool *procedures = allocate(count + 1, sizeof *procedures);
    const struct record *record;
    for (int64_t id = 0; (record = lookup(reader, SCOPES, id)); id++)
        if (lookup(reader, SYMBOLS, record->fields[SYMBOL]))
            procedures[record->fields[SYMBOL]] = true;
    for (int64_t id = 0; (record = lookup(reader, SYMBOLS, id)); id++)
        add_symbol(reader, record, procedures[id]);
    free(procedures);
}

static void add_span(const struct ld65_reader *reader, const struct record *line,
                     const struct record *span)
{
    const struct record *segment = lookup(reader, SEGMENTS, span->fields[SEGMENT]);
    bool is_data = span->fields[TYPE] != ABSENT;
    if (is_data || !segment || !is_in_memory(segment) || segment->fields[OUTPUT_OFFSET] == ABSENT)
        return;
    int64_t start = (int64_t)segment->fields[START] + span->fields[START];
    int64_t end = start + span->fields[SIZE];
    if (start < 0 || end <= start || end > ML_RAM_SIZE)
        return;

    struct symbols *symbols = reader->symbols;
    struct line_range *range = symbols_append(symbols, &symbols->ranges, sizeof *range);
    if (range)
        *range = (struct line_range){
            .file = (uint32_t)line->fields[FILE_ID],
            .number = (uint32_t)line->fields[LINE],
            .start = (uint32_t)start,
            .end = (uint32_t)end,
            .kind = line->fields[TYPE] == TYPE_C_LINE       ? SOURCE_C
                    : line->fields[TYPE] == TYPE_MACRO_LINE ? SOURCE_MACRO
                                                            : SOURCE_ASSEMBLY,
        };
}

static bool add_line(const struct ld65_reader *reader, const struct record *line)
{
    const struct record *file = lookup(reader, FILES, line->fields[FILE_ID]);
    if (!file)
        return false;
    /* Stepping through C passes over the run-time library, whose sources are seldom at hand. */
    const struct record *module = lookup(reader, MODULES, file->fields[MODULE]);
    if (line->fields[LINE] < 1 || (module && module->fields[LIBRARY] != ABSENT))
        return true;
    for (const char *id = line->spans; id; id = strchr(id, '+')) {
        const struct record *span = lookup(reader, SPANS, read_number(id));
        if (!span)
            return false;
        add_span(reader, line, span);
        id++;
    }
    return true;
}

bool ld65_finish(struct ld65_reader *reader)
{
    /* Symbols come late in the file, and unlike lines and files are counted truly. */
    if ((int64_t)reader->tables[SYMBOLS].count < reader->announced[SYMBOLS])
        return false;
    add_symbols(reader);
    const struct record *record;
    for (int64_t id = 0; (record = lookup(reader, FILES, id)); id++)
        symbols_add_file(reader->symbols, record->name ? record->name : "");
    for (int64_t id = 0; (record = lookup(reader, LINES, id)); id++)
        if (!add_line(reader, record))
            return false;
    return true;
}
