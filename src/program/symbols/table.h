/* How the readers of each format fill a symbol table. Only this folder includes it. */
#ifndef SYMBOLS_TABLE_H
#define SYMBOLS_TABLE_H

#include "program/symbols/compiled.h"
#include "support/os/array.h"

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
    bool is_users;    /* from symbols_name_address */
};

struct label_key {
    uint64_t key; /* the overlay, above the address's cell */
    struct symbol_entry *entry;
};

/* Labels by overlay and address, the best one for each. */
struct label_index {
    ARRAY_OF(struct label_key);
};

/* Where lines share an address, the earlier kind is shown. */
enum line_kind { SOURCE_C, SOURCE_ASSEMBLY, SOURCE_MACRO };

struct line_range {
    uint32_t file, number;
    uint32_t start, end;
    enum line_kind kind;
    unsigned overlay;
};

/* For each address from `start` to before `end`: one more than the index of its range, or 0. */
struct line_map {
    uint32_t start, end;
    uint32_t *line;
};

struct segment {
    const char *name;
    uint32_t start, end;
    const char *output;  /* the file that the linker wrote it to, or NULL */
    int64_t file_offset; /* in that */
    bool is_in_memory, is_writable, is_overlay;
    bool differs;          /* an overlay that is not in the cart as it was linked */
    unsigned companion;    /* a segment of code that is loaded along with this one of data */
    const uint8_t *bytes;  /* as linked; NULL unless they have been found */
    struct line_map lines; /* of an overlay */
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
    unsigned target_overlay;
};

struct symbols {
    struct address_space space;
    const char *paths[SYMBOL_FILES_READ];
    const char *warning;
    enum toolchain toolchain;
    bool too_many;
    ARRAY(void *) blocks;               /* all that symbols_keep was given */
    ARRAY(struct symbol_entry) entries; /* sorted by name once finished */
    struct label_index labels, functions;
    ARRAY(const char *) files, code_files; /* the latter are those that some address maps to */
    ARRAY(struct line_range) ranges;       /* C first once finished */
    ARRAY(struct segment) segments;
    ARRAY(struct module) modules;
    ARRAY(struct module_part) parts;
    ARRAY(struct sample) samples; /* by segment and offset */
    ARRAY(struct compiled_module) compiled;
    struct line_map lines; /* of all that is in no overlay */
    bool has_overlays;
    bool has_default_directory; /* cc65's, which gives the length of the program */
    bool has_library_zero_page; /* cc65's, which starts with the C stack's pointer */

    const uint8_t *ram;    /* of the console that it is attached to, or NULL */
    struct symbols *views; /* one for each segment: copies of this that share its lists */
    unsigned viewed;       /* the overlay that a view sees */
};

static inline struct segment *segment_of(const struct symbols *symbols, unsigned number)
{
    return number ? symbols->segments.items + number - 1 : NULL;
}

static inline const struct module *module_of(const struct symbols *symbols, unsigned number)
{
    return number ? symbols->modules.items + number - 1 : NULL;
}

static inline struct symbol_entry *entry_at(const struct symbols *symbols, size_t index)
{
    return symbols->entries.items + index;
}

/* symbols.c */

/* As array_add. Past the limit, gives NULL and sets symbols->too_many. */
#define symbols_append(symbols, array)                                                             \
    ((array)->count < SYMBOL_RECORD_LIMIT ? array_add(array) : ((symbols)->too_many = true, NULL))
/* NULL for `space` is the Lynx's. */
struct symbols *symbols_new(const struct address_space *space);
/* Returns the block, which is freed with the table. */
void *symbols_keep(struct symbols *symbols, void *block);
/* Local by its assembler's convention, or made up by cc65 (L0003), mads (0@) or a ca65 macro. */
bool is_local_name(const char *name);
/* A safe copy, cut to the limit on a name. */
const char *symbols_keep_name(struct symbols *symbols, const char *name);
/* `end` is 0 if not known. NULL for what the CPU cannot address. A name's own form may lower its
 * kind. */
struct symbol_entry *symbols_add(struct symbols *symbols, const char *name, int64_t value,
                                 enum symbol_kind kind, int64_t end);
/* After any change to the entries. */
void symbols_index_names(struct symbols *symbols);
/* The label of that index whose code or data the place lies in, or NULL. */
const struct symbol_entry *label_over(const struct symbols *symbols,
                                      const struct label_index *index, struct code_place place);
/* The same for all mirrors of an address. */
uint32_t symbols_cell(const struct symbols *symbols, uint32_t address);

/* hardware.c */

extern const struct address_space lynx_address_space;
bool space_find_register(const struct address_space *space, const char *name, uint16_t *address);

/* names.c */

/* Gives `file` to each symbol that needs it. The entries are sorted. */
void symbols_mark_namesakes(struct symbols *symbols);

/* source_lines.c */

void symbols_add_file(struct symbols *symbols, const char *path);
void symbols_index_lines(struct symbols *symbols);
/* Of the overlay, or of all else. It is empty unless the file has lines. */
const struct line_map *overlay_lines(const struct symbols *symbols, unsigned overlay);

/* overlays.c */

/* NULL if there is none. */
struct segment *segment_named(const struct symbols *symbols, const char *name);
bool segment_is_cart_only(const char *segment);
/* Once the segments and the modules' parts are known. */
void symbols_find_overlays(struct symbols *symbols);
/* The overlay's number, if the segment is one. */
unsigned overlay_of(const struct symbols *symbols, unsigned segment);
void symbols_make_views(struct symbols *symbols);

/* match.c */

/* Whether these could be the segment's bytes, by all that the debug file says of them. */
bool segment_fits(const struct symbols *symbols, const struct segment *segment,
                  const uint8_t *bytes);

/* moved_labels.c */

enum { BLL_HEADER_SIZE = 10, FEWEST_SHIFTED = 5 /* labels, for it to be no accident */ };

/* False if many of the cart's JSRs miss the labels by the same distance. */
bool symbols_fit_calls(const struct symbols *symbols, const ml_cart *cart);
/* For a .o file. Takes out the labels that its code shows to have moved, and sets the warning. */
void symbols_drop_moved_labels(struct symbols *symbols, const ml_cart *cart);

/* bare_labels.c */

/* Makes segments out of ld65's __CODE_RUN__ and the like, and puts the labels in them. */
void symbols_infer_segments(struct symbols *symbols);
/* Adds the labels of `extra` that lie where `symbols` has none. False unless both are from one
 * link. */
bool symbols_fill_gaps(struct symbols *symbols, const struct symbols *extra);
/* Ends each such label where its code does. The segments' bytes are known. */
void symbols_trim_labels(struct symbols *symbols);

/* The text readers take one line at a time, and may write into it. */

struct label_reader {
    struct symbols *symbols;
    bool skipping;                    /* a part of the file that has no labels */
    char type[SYMBOL_NAME_LIMIT + 1]; /* mads's latest enumeration or structure, with a dot */
};
bool label_read_line(struct label_reader *reader, char *line);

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
