/* How the readers of each format fill a symbol table. Only this folder includes it. */
#ifndef SYMBOLS_TABLE_H
#define SYMBOLS_TABLE_H

#include "program/symbols/compiled.h"

enum symbol_kind {
    SYMBOL_GLOBAL,   /* a function or variable */
    SYMBOL_LOCAL,    /* a label inside one */
    SYMBOL_CONSTANT, /* can be looked up, but does not name its address */
};

enum { SEGMENT_LIMIT = 512, SYMBOL_FILES_READ = 3 };

/* Segments and modules are numbered from 1, so that 0 is none. An overlay has its segment's. */

struct symbol_entry {
    struct symbol symbol;
    enum symbol_kind kind;
    uint32_t end;   /* the first address that the label cannot cover */
    uint32_t order; /* in the file; settles ties */
    unsigned segment, module;
    bool is_imported; /* by another module, so it is no static */
    bool is_unsized;  /* from a label file, which does not say where its code ends */
};

/* Where lines share an address, the earlier kind is shown. */
enum line_kind { SOURCE_C, SOURCE_ASSEMBLY, SOURCE_MACRO };

struct line_range {
    uint32_t file, number;
    uint32_t start, end;
    enum line_kind kind;
    unsigned overlay;
};

/* For each address from `start` to before `end`: one more than an index into a list, or 0. */
struct address_maps {
    uint32_t start, end;
    uint32_t *nearest, *function, *line;
};

struct segment {
    const char *name;
    uint32_t start, end;
    const char *output;  /* the file that the linker wrote it to, or NULL */
    int64_t file_offset; /* in that */
    bool is_in_memory, is_writable, is_overlay;
    unsigned companion;       /* a segment of code that is loaded along with this one of data */
    const uint8_t *bytes;     /* as linked; NULL unless they have been found */
    struct address_maps maps; /* of an overlay */
    size_t first_sample, sample_count;
};

struct module {
    const char *source;
    bool is_library;
};

/* What a module gave to a segment. */
struct module_part {
    unsigned module, segment;
    uint32_t start, end;
};

/* An instruction that the debug file describes, by which a segment's bytes can be recognised. */
struct sample {
    unsigned segment;
    uint16_t offset;
    uint8_t length;
    bool is_compiled;            /* by cc65, so it is certain to be an instruction */
    uint32_t target, target_end; /* the label that its operand names, and its reach; or 0 and 0 */
};

struct list {
    void *items;
    size_t count, capacity;
};

struct symbols {
    const char *paths[SYMBOL_FILES_READ];
    bool too_many;
    struct list blocks;     /* void *: all that symbols_keep was given */
    struct list entries;    /* struct symbol_entry; sorted by name once finished */
    struct list files;      /* const char * */
    struct list code_files; /* those of `files` that some address maps to */
    struct list ranges;     /* struct line_range; C first once finished */
    struct list segments, modules, parts;
    struct list samples;      /* by segment and offset */
    struct list compiled;     /* struct compiled_module */
    struct address_maps maps; /* of all that is in no overlay */
    bool has_overlays;
    bool has_default_directory; /* cc65's, which gives the length of the program */
    bool has_library_zero_page; /* cc65's, which starts with the C stack's pointer */

    struct far_reader *far; /* takes the labels in place of `entries`; or NULL */

    const uint8_t *ram;    /* of the console that it is attached to, or NULL */
    struct symbols *views; /* one for each segment: copies of this that share its lists */
    unsigned viewed;       /* the overlay that a view sees */
};

static inline struct segment *segment_of(const struct symbols *symbols, unsigned number)
{
    return number ? (struct segment *)symbols->segments.items + number - 1 : NULL;
}

static inline const struct module *module_of(const struct symbols *symbols, unsigned number)
{
    return number ? (const struct module *)symbols->modules.items + number - 1 : NULL;
}

static inline struct symbol_entry *entry_at(const struct symbols *symbols, size_t index)
{
    return (struct symbol_entry *)symbols->entries.items + index;
}

/* symbols.c */

/* Appends a zeroed item. Past the limit, returns NULL and sets symbols->too_many. */
void *symbols_append(struct symbols *symbols, struct list *list, size_t item_size);
/* Returns the block, which is freed with the table. */
void *symbols_keep(struct symbols *symbols, void *block);
/* A safe copy, cut to the limit on a name. */
const char *symbols_keep_name(struct symbols *symbols, const char *name);
/* `end` is 0 if not known. NULL for what the CPU cannot address. A name's own form may lower its
 * kind. */
struct symbol_entry *symbols_add(struct symbols *symbols, const char *name, int64_t value,
                                 enum symbol_kind kind, int64_t end);
void symbols_make_maps(struct symbols *symbols, struct address_maps *maps, uint32_t start,
                       uint32_t end);
void symbols_index_names(struct symbols *symbols);

/* names.c */

/* Gives `file` to each symbol that needs it. The entries are sorted. */
void symbols_mark_namesakes(struct symbols *symbols);

/* source_lines.c */

void symbols_add_file(struct symbols *symbols, const char *path);
void symbols_index_lines(struct symbols *symbols);

/* overlays.c */

/* NULL if there is none. */
struct segment *segment_named(const struct symbols *symbols, const char *name);
bool segment_is_cart_only(const char *segment);
/* Once the segments and the modules' parts are known. */
void symbols_find_overlays(struct symbols *symbols);
/* The overlay's number, if the segment is one. */
unsigned overlay_of(const struct symbols *symbols, unsigned segment);
/* The maps that hold at an address now, or NULL. */
const struct address_maps *symbols_maps_at(const struct symbols *symbols, uint16_t address);
/* Of the overlay, or of all else. */
const struct address_maps *overlay_maps(const struct symbols *symbols, unsigned overlay);
void symbols_make_views(struct symbols *symbols);

/* match.c */

/* Whether these could be the segment's bytes, by all that the debug file says of them. */
bool segment_fits(const struct symbols *symbols, const struct segment *segment,
                  const uint8_t *bytes);

/* bare_labels.c */

/* Makes segments out of ld65's __CODE_RUN__ and the like, and puts the labels in them. */
void symbols_infer_segments(struct symbols *symbols);
/* Adds the labels of `extra` that lie where `symbols` has none. False unless both are from one
 * link. */
bool symbols_fill_gaps(struct symbols *symbols, const struct symbols *extra);
/* Ends each such label where its code does. The segments' bytes are known. */
void symbols_trim_labels(struct symbols *symbols);

/* load.c */

/* Hands the bytes to the reader of their format. */
bool symbols_read(struct symbols *symbols, const void *data, size_t size, const char *path,
                  ml_error *error);
/* The first that exists, for the caller to free; or NULL. */
char *symbols_find_beside(const char *cart_path);

/* far_labels.c */

void far_add(struct symbols *symbols, const char *name, int64_t value, enum symbol_kind kind,
             int64_t end);

/* The text readers take one line at a time, and may write into it. */

bool symbols_read_label(struct symbols *symbols, char *line);
bool far_read_label(struct symbols *symbols, char *line);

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
