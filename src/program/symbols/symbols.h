/* The names and source lines of a program, from its assembler's or linker's symbol file.
 *
 * The content decides the format: ld65's debug file, llvm-mos's ELF file, or a label file
 * (labels.c). Names and paths come back free of control characters, and stay valid until the table
 * is freed. Every query takes NULL as a Lynx's table without symbols. */
#ifndef SYMBOLS_SYMBOLS_H
#define SYMBOLS_SYMBOLS_H

#include <mathland/lynx.h>

enum { PROGRAM_START = 0x0200 }; /* where the boot ROM goes when it has loaded a cart */

enum {
    SYMBOL_FILE_LIMIT = 32 << 20,
    SYMBOL_RECORD_LIMIT = 1000000, /* of each kind */
    SYMBOL_NAME_LIMIT = 200,
    SYMBOL_PLACE_SIZE = SYMBOL_NAME_LIMIT + 8, /* holds any result of symbols_place */
};

struct symbols;

/* An overlay is a segment that shares its addresses with another. They count from 1. */
enum { NO_OVERLAY = 0 };

/* An address, and the overlay that must be in memory for it to mean what its name says. */
struct code_place {
    uint32_t address;
    unsigned overlay;
};

struct symbol {
    const char *name;
    uint32_t address;
    unsigned overlay;
    unsigned size;    /* of the data that it labels, or 0 if that is not known */
    const char *file; /* that it belongs to, if another file has a label of its name; or NULL */
};

struct source_line {
    const char *file; /* as the compiler was given it */
    unsigned number;
    uint16_t start; /* of the run of code that holds the address */
    bool is_c;
    unsigned overlay;
};

/* What a table knows of its machine. Overlays and source lines are read only for the Lynx. */
struct address_space {
    uint32_t size;
    uint16_t first_register, last_register;
    const char *(*register_name)(uint16_t address); /* NULL where there is none */
    /* A number that all the mirrors of a byte share, and that counts up through a memory. NULL if
     * nothing has mirrors. */
    uint32_t (*cell)(const void *context, uint32_t address);
    const void *context;
};

struct symbols *symbols_load(const char *path, ml_error *error);
/* For another machine than the Lynx. With NULL for `path`, the table is empty. */
struct symbols *symbols_load_in(const struct address_space *space, const char *path,
                                ml_error *error);
/* For game.lnx, tries game.dbg, game.lnx.dbg, game.elf, game.lbl, game.sym, game.lab and the like.
 * If there is no such file, succeeds with *symbols NULL. */
bool symbols_load_beside(const char *cart_path, struct symbols **symbols, ml_error *error);
/* Each path that it would try, from index 0 until NULL. The caller frees them. */
char *symbols_path_beside(const char *cart_path, size_t index);
/* The first of those that exists, for the caller to free; or NULL. */
char *symbols_find_beside(const char *cart_path);
/* `space` is NULL for the Lynx. `path` names the file in messages, and is where the search for
 * sources starts. */
struct symbols *symbols_parse(const struct address_space *space, const void *data, size_t size,
                              const char *path, ml_error *error);
struct symbols *symbols_empty(void);
void symbols_free(struct symbols *symbols);

/* Ties the symbols to a console, which must outlive their use: from then on, an address is named
 * after the overlay that is in its memory. Fails if they are from another build of its cart. The
 * caller then reports the error as a warning, and frees them. */
bool symbols_attach(struct symbols *symbols, const ml_lynx *lynx, ml_error *error);
/* If attaching set aside a part of them, the warning that says so; or else NULL. */
const char *symbols_warning(const struct symbols *symbols);

/* Adds a label of the user's own, or moves it. Fails if the program or the hardware has the name.
 * Pointers to a `struct symbol` do not survive it. */
bool symbols_name_address(struct symbols *symbols, const char *name, uint32_t address,
                          ml_error *error);

/* What built the program, and so whose calling convention it follows. */
enum toolchain { TOOLCHAIN_UNKNOWN, TOOLCHAIN_CC65, TOOLCHAIN_LLVM_MOS, TOOLCHAIN_OTHER };
/* By the symbol file's format: all that ld65 linked counts as cc65's. Unknown without a file. */
enum toolchain symbols_toolchain(const struct symbols *symbols);

struct segment_view {
    const char *name;
    uint32_t start, size;
    bool is_writable, is_overlay;
};

/* Each of ld65's segments that takes room in memory, from index 0 until false. */
bool symbols_segment(const struct symbols *symbols, size_t index, struct segment_view *view);

/* True for NO_OVERLAY. */
bool symbols_overlay_is_loaded(const struct symbols *symbols, unsigned overlay);
/* The segment's name. */
const char *symbols_overlay_name(const struct symbols *symbols, unsigned overlay);
/* For a report that is printed later than its event: note the overlay at the time, and look the
 * address up in the view, which sees that overlay whatever is in memory by then. */
unsigned symbols_overlay_at(const struct symbols *symbols, uint32_t address);
const struct symbols *symbols_view(const struct symbols *symbols, unsigned overlay);

/* Each file that was read, from index 0 until NULL. */
const char *symbols_file(const struct symbols *symbols, size_t index);
/* The first of those. */
const char *symbols_path(const struct symbols *symbols);
size_t symbols_count(const struct symbols *symbols);
const struct symbol *symbols_item(const struct symbols *symbols, size_t index);

enum symbol_match {
    SYMBOL_MISSING,
    SYMBOL_AMBIGUOUS, /* several files have one; the error says how to choose */
    SYMBOL_EXACT,     /* as given, or as a C name: `main` for `_main` */
    SYMBOL_HARDWARE,
    SYMBOL_LOOSE, /* in another letter case, or the only local label: `loop` for `main::loop` */
};

/* Tries each of the last three in turn. FILE::name chooses a file; otherwise the one that has the
 * code at `from`, which may be NULL, comes first. */
enum symbol_match symbols_resolve(const struct symbols *symbols, const char *name,
                                  const struct code_place *from, struct symbol *found,
                                  ml_error *error);
/* For the place alone, or a Lynx's address. An ambiguous name is not found. */
bool symbols_find_place(const struct symbols *symbols, const char *name, struct code_place *place);
bool symbols_find(const struct symbols *symbols, const char *name, uint16_t *address);
bool symbols_find_exact(const struct symbols *symbols, const char *name, uint16_t *address);
/* Where cc65 keeps the pointer to its C stack. Its `sreg` follows. */
bool symbols_c_stack(const struct symbols *symbols, uint16_t *address);
/* The known name that is nearest in spelling, or NULL. */
const char *symbols_suggest(const struct symbols *symbols, const char *typed);
/* The label at the address, or the one whose code or data it lies in, or NULL. */
const struct symbol *symbols_nearest(const struct symbols *symbols, uint32_t address);
/* As symbols_nearest, but passes over labels that are local to a function. */
const struct symbol *symbols_function(const struct symbols *symbols, uint32_t address);
/* Writes "_main" or "_main+12" (a decimal offset), or "" if no label is near. Returns `text`. */
const char *symbols_place(const struct symbols *symbols, uint32_t address, char *text, size_t size);
/* The name of the label that is exactly at the address or a mirror of it, or NULL. */
const char *symbols_name_at(const struct symbols *symbols, uint32_t address);
/* Whether its machine's addresses have more than 16 bits. */
bool symbols_are_wide(const struct symbols *symbols);

/* The source files that made code, from index 0 until NULL. */
const char *symbols_source_file(const struct symbols *symbols, size_t index);
bool symbols_have_c_lines(const struct symbols *symbols);
/* The line that made the code at an address: the C line if there is one. */
bool symbols_line_at(const struct symbols *symbols, uint32_t address, struct source_line *line);
/* The first code of `file` at or after line `number`. Any tail of the file's path names it. */
bool symbols_find_line(const struct symbols *symbols, const char *file, unsigned number,
                       struct source_line *line, ml_error *error);

/* As symbols_find_line, but gives the line's first code in each function that has some, as a header
 * may be compiled into several, and in each use of a macro. Returns their number, which is 0 on
 * failure. */
size_t symbols_find_lines(const struct symbols *symbols, const char *file, unsigned number,
                          struct source_line *lines, size_t capacity, ml_error *error);

/* The specification's name for an address from $FC00 up, such as "MATHA", or NULL. */
const char *hardware_register_name(uint16_t address);
/* In any letter case. */
bool hardware_register_find(const char *name, uint16_t *address);

#endif
