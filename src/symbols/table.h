/* How the readers of each format fill a symbol table. Only symbols*.c include this. */
#ifndef SYMBOLS_TABLE_H
#define SYMBOLS_TABLE_H

#include "symbols/symbols.h"

enum symbol_kind {
    SYMBOL_GLOBAL,   /* a function or variable */
    SYMBOL_LOCAL,    /* a label inside one */
    SYMBOL_CONSTANT, /* can be looked up, but does not name its address */
};

struct symbol_entry {
    struct symbol symbol;
    enum symbol_kind kind;
    uint32_t end;   /* the first address that the label cannot cover */
    uint32_t order; /* in the file; settles ties */
};

/* Where lines share an address, the earlier kind is shown. */
enum line_kind { SOURCE_C, SOURCE_ASSEMBLY, SOURCE_MACRO };

struct line_range {
    uint32_t file, number;
    uint32_t start, end;
    enum line_kind kind;
};

struct list {
    void *items;
    size_t count, capacity;
};

struct symbols {
    char *path;
    bool too_many;
    struct list entries;    /* struct symbol_entry; sorted by name once finished */
    struct list files;      /* char * */
    struct list code_files; /* those of `files` that some address maps to */
    struct list ranges;     /* struct line_range; C first once finished */
    /* By address: one more than an index into those lists, or 0. */
    uint32_t nearest[ML_RAM_SIZE], function[ML_RAM_SIZE], line[ML_RAM_SIZE];
};

/* Appends a zeroed item. Past the limit, returns NULL and sets symbols->too_many. */
void *symbols_append(struct symbols *symbols, struct list *list, size_t item_size);
/* Passes over what the CPU cannot address. A name's own form may lower its kind. */
void symbols_add(struct symbols *symbols, const char *name, int64_t value, enum symbol_kind kind,
                 int64_t end);
void symbols_add_file(struct symbols *symbols, const char *path);
void symbols_index_names(struct symbols *symbols);
/* Adds the labels of `extra` that lie where `symbols` has none, if both are from one link. */
void symbols_fill_gaps(struct symbols *symbols, const struct symbols *extra);
void symbols_index_lines(struct symbols *symbols);

/* The text readers take one line at a time, and may write into it. */
bool symbols_read_label(struct symbols *symbols, char *line);

struct ld65_reader;
bool ld65_is_first_line(const char *line);
struct ld65_reader *ld65_reader_new(struct symbols *symbols);
bool ld65_read_line(struct ld65_reader *reader, char *line);
/* Returns false if the file lacks records that its own header or other records announce. */
bool ld65_finish(struct ld65_reader *reader);
void ld65_reader_free(struct ld65_reader *reader);

bool symbols_is_elf(const uint8_t *data, size_t size);
bool symbols_read_elf(struct symbols *symbols, const uint8_t *data, size_t size, ml_error *error);

#endif
