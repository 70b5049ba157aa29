/* The names and source lines of a Lynx program, from its assembler's or linker's symbol file.
 *
 * The content decides the format: ld65 debug and label files, lyxass, mads and Felix label files,
 * and llvm-mos ELF files. Names and paths come back free of control characters, and stay valid
 * until the table is freed. Every query takes NULL as a table without symbols. */
#ifndef SYMBOLS_SYMBOLS_H
#define SYMBOLS_SYMBOLS_H

#include <mathland/lynx.h>

enum {
    SYMBOL_FILE_LIMIT = 32 << 20,
    SYMBOL_RECORD_LIMIT = 1000000, /* of each kind */
    SYMBOL_NAME_LIMIT = 200,
    SYMBOL_PLACE_SIZE = SYMBOL_NAME_LIMIT + 8, /* holds any result of symbols_place */
};

struct symbols;

struct symbol {
    const char *name;
    uint16_t address;
};

struct source_line {
    const char *file; /* as the compiler was given it */
    unsigned number;
    uint16_t start; /* of the run of code that holds the address */
    bool is_c;
};

struct symbols *symbols_load(const char *path, ml_error *error);
/* For game.lnx, tries game.dbg, game.lnx.dbg, game.elf, game.lbl, game.sym, game.lab and the like.
 * If there is no such file, succeeds with *symbols NULL. */
bool symbols_load_beside(const char *cart_path, struct symbols **symbols, ml_error *error);
/* `path` names the file in messages, and is where the search for sources starts. */
struct symbols *symbols_parse(const void *data, size_t size, const char *path, ml_error *error);
struct symbols *symbols_empty(void);
void symbols_free(struct symbols *symbols);

/* NULL if no file was read. */
const char *symbols_path(const struct symbols *symbols);
size_t symbols_count(const struct symbols *symbols);
const struct symbol *symbols_item(const struct symbols *symbols, size_t index);

/* Finds the name as given; then as a C name (`main` for `_main`); then as a hardware register;
 * then in any letter case; then as the only local label of that name (`loop` for `main::loop`). */
bool symbols_find(const struct symbols *symbols, const char *name, uint16_t *address);
/* Only the first two of those. */
bool symbols_find_exact(const struct symbols *symbols, const char *name, uint16_t *address);
/* The known name that is nearest in spelling, or NULL. */
const char *symbols_suggest(const struct symbols *symbols, const char *typed);
/* The label at the address, or the one whose code or data it lies in, or NULL. */
const struct symbol *symbols_nearest(const struct symbols *symbols, uint16_t address);
/* As symbols_nearest, but passes over labels that are local to a function. */
const struct symbol *symbols_function(const struct symbols *symbols, uint16_t address);
/* Writes "_main" or "_main+12" (a decimal offset), or "" if no label is near. Returns `text`. */
const char *symbols_place(const struct symbols *symbols, uint16_t address, char *text, size_t size);

/* The source files that made code, from index 0 until NULL. */
const char *symbols_source_file(const struct symbols *symbols, size_t index);
bool symbols_have_c_lines(const struct symbols *symbols);
/* The line that made the code at an address: the C line if there is one. */
bool symbols_line_at(const struct symbols *symbols, uint16_t address, struct source_line *line);
/* The first code of `file` at or after line `number`. Any tail of the file's path names it. */
bool symbols_find_line(const struct symbols *symbols, const char *file, unsigned number,
                       struct source_line *line, ml_error *error);

/* The specification's name for an address from $FC00 up, such as "MATHA", or NULL. */
const char *hardware_register_name(uint16_t address);
/* In any letter case. */
bool hardware_register_find(const char *name, uint16_t *address);

#endif
