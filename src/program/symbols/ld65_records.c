/* Reading the records of ld65's debug file, and following their ids. */
#include "program/symbols/ld65.h"

#include "core/base/compiler.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

static const char *const table_names[TABLE_COUNT] = {"csym",  "file", "line", "mod",
                                                     "scope", "seg",  "span", "sym"};
static const char *const field_names[FIELD_COUNT] = {
    "id",    "exp", "file", "lib",   "line", "mod", "offs", "ooffs", "parent",
    "scope", "seg", "size", "start", "sc",   "sym", "type", "val",   "mtime"};
static const char *const list_names[TABLE_COUNT] = {
    [FILES] = "mod", [LINES] = "span", [SCOPES] = "span", [SEGMENTS] = "oname", [SYMBOLS] = "ref"};
/* From TYPE_LABEL on. */
static const char *const words[] = {"lab", "imp", "rw", "auto", "reg"};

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

static int32_t read_number(const char *text, int32_t least)
{
    char *end;
    long long value = strtoll(text, &end, 0);
    return end == text || value < least || value > INT32_MAX ? ABSENT : (int32_t)value;
}

static int32_t read_field(size_t field, const char *text)
{
    size_t word = find_name(words, COUNT_OF(words), text);
    if (word < COUNT_OF(words))
        return TYPE_LABEL + (int32_t)word;
    if (field == WRITTEN) /* it has 32 bits and no sign */
        return (int32_t)(uint32_t)strtoull(text, NULL, 0);
    return read_number(text, field == OFFSET ? -ML_RAM_SIZE : 0);
}

static void keep_text(char **kept, const char *text)
{
    free(*kept);
    *kept = allocate_text("%s", text);
}

static bool read_record(struct ld65_reader *reader, enum table table, char *text)
{
    struct ld65_record *record = symbols_append(reader->symbols, &reader->tables[table]);
    if (!record)
        return false;
    for (size_t i = 0; i < FIELD_COUNT; i++)
        record->fields[i] = i == OFFSET ? 0 : ABSENT;
    for (char *key, *value; *text;) {
        if (!next_pair(&text, &key, &value))
            return false;
        size_t field = find_name(field_names, FIELD_COUNT, key);
        if (strcmp(key, "name") == 0)
            keep_text(&record->name, value);
        if (list_names[table] && strcmp(key, list_names[table]) == 0)
            keep_text(&record->list, value);
        if (field < FIELD_COUNT)
            record->fields[field] = read_field(field, value);
    }
    return record->fields[ID] == (int32_t)reader->tables[table].count - 1;
}

static bool read_counts(struct ld65_reader *reader, char *text)
{
    for (char *key, *value; *text;) {
        if (!next_pair(&text, &key, &value))
            return false;
        size_t table = find_name(table_names, TABLE_COUNT, key);
        if (table < TABLE_COUNT)
            reader->announced[table] = read_number(value, 0);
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
    symbols->toolchain = TOOLCHAIN_CC65;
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
        struct ld65_record *records = reader->tables[table].items;
        for (size_t i = 0; i < reader->tables[table].count; i++) {
            free(records[i].name);
            free(records[i].list);
        }
        free(records);
    }
    if (reader)
        free(reader->label_ends);
    free(reader);
}

const struct ld65_record *ld65_record(const struct ld65_reader *reader, enum table table,
                                      int64_t id)
{
    bool exists = id >= 0 && id < (int64_t)reader->tables[table].count;
    return exists ? &reader->tables[table].items[id] : NULL;
}

bool ld65_next_id(const char **list, int32_t *id)
{
    if (!*list)
        return false;
    *id = read_number(*list, 0);
    const char *plus = strchr(*list, '+');
    *list = plus ? plus + 1 : NULL;
    return true;
}

const struct ld65_record *ld65_instruction(const struct ld65_reader *reader, int32_t line)
{
    const struct ld65_record *record = ld65_record(reader, LINES, line);
    const char *spans = record && record->fields[TYPE] <= 0 ? record->list : NULL;
    int32_t id;
    const struct ld65_record *span =
        ld65_next_id(&spans, &id) && !spans ? ld65_record(reader, SPANS, id) : NULL;
    return span && span->fields[TYPE] == ABSENT ? span : NULL;
}

unsigned ld65_segment(const struct ld65_reader *reader, const struct ld65_record *record)
{
    int32_t id = record->fields[SEGMENT];
    return id >= 0 && (size_t)id < reader->symbols->segments.count ? (unsigned)id + 1 : 0;
}

unsigned ld65_module(const struct ld65_reader *reader, const struct ld65_record *record)
{
    const struct ld65_record *parent = ld65_record(reader, SYMBOLS, record->fields[PARENT]);
    const struct ld65_record *scope = ld65_record(reader, SCOPES, record->fields[SCOPE]);
    if (!scope && parent && record->fields[MODULE] == ABSENT) /* a cheap local label */
        scope = ld65_record(reader, SCOPES, parent->fields[SCOPE]);
    int32_t id = (scope ? scope : record)->fields[MODULE];
    return id >= 0 && (size_t)id < reader->symbols->modules.count ? (unsigned)id + 1 : 0;
}
