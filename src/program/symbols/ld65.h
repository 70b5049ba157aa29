/* ld65's debug files (--dbgfile, version 2). Each line is a record, such as
 *
 *     sym  id=11,name="_f",scope=0,val=0x279,seg=0,type=lab
 *
 * Records refer to each other by id, forwards too, so all are read before any is used. Only
 * ld65*.c include this. */
#ifndef SYMBOLS_LD65_H
#define SYMBOLS_LD65_H

#include "program/symbols/table.h"

enum table { C_SYMBOLS, FILES, LINES, MODULES, SCOPES, SEGMENTS, SPANS, SYMBOLS, TABLE_COUNT };

/* Fields that hold a number, or one of the words below. */
enum field {
    ID,
    EXPORT,
    FILE_ID,
    LIBRARY,
    LINE,
    MODULE,
    OFFSET,
    OUTPUT_OFFSET,
    PARENT,
    SCOPE,
    SEGMENT,
    SIZE,
    START,
    STORAGE,
    SYMBOL,
    TYPE,
    VALUE,
    WRITTEN,
    FIELD_COUNT
};

enum { ABSENT = -1, TYPE_C_LINE = 1, TYPE_MACRO_LINE = 2 };
enum { TYPE_LABEL = 100, TYPE_IMPORT, TYPE_WRITABLE, STORAGE_AUTO, STORAGE_REGISTER };

struct ld65_record {
    int32_t fields[FIELD_COUNT];
    char *name;
    /* Ids joined by "+": the spans of a line or scope, the lines that use a symbol, or the modules
     * that read a file. For a segment, the name of its output file. */
    char *list;
};

struct ld65_reader {
    struct symbols *symbols;
    ARRAY(struct ld65_record) tables[TABLE_COUNT];
    int32_t announced[TABLE_COUNT];
    uint32_t *label_ends; /* by a symbol's id: the next label, or the end of its module's part */
};

/* NULL if there is no such record. */
const struct ld65_record *ld65_record(const struct ld65_reader *reader, enum table table,
                                      int64_t id);
/* Steps through a record's list. False at its end. */
bool ld65_next_id(const char **list, int32_t *id);
/* The one span of a line of assembly that made one piece of code, or NULL. */
const struct ld65_record *ld65_instruction(const struct ld65_reader *reader, int32_t line);
/* The number of the segment or module that a record lies in, or 0. */
unsigned ld65_segment(const struct ld65_reader *reader, const struct ld65_record *record);
unsigned ld65_module(const struct ld65_reader *reader, const struct ld65_record *record);
/* False if the span is NULL or lies outside memory. */
bool ld65_place_span(const struct ld65_reader *reader, const struct ld65_record *span,
                     struct module_part *part);

bool ld65_is_c_source(const char *path);
/* Once the lines are indexed. */
void ld65_add_samples(const struct ld65_reader *reader);
/* Once the segments, files, modules and `label_ends` are known. */
void ld65_add_compiled_modules(const struct ld65_reader *reader);

#endif
