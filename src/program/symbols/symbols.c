/* The table of labels: filling it, and looking up addresses. */
#include "program/symbols/table.h"

#include "core/base/error.h"
#include "core/cpu/cpu.h"
#include "support/os/memory.h"
#include "support/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_REACH = 4096, /* an address this far past a label is taken to have none */
    REGISTERS_END = 0xFE00,
};

struct symbols *symbols_new(const struct address_space *space)
{
    struct symbols *symbols = allocate(1, sizeof *symbols);
    symbols->space = space ? *space : lynx_address_space;
    return symbols;
}

struct symbols *symbols_empty(void)
{
    return symbols_new(NULL);
}

void symbols_free(struct symbols *symbols)
{
    if (!symbols)
        return;
    for (size_t i = 0; i < symbols->blocks.count; i++)
        free(symbols->blocks.items[i]);
    void *arrays[] = {symbols->blocks.items,    symbols->entries.items,  symbols->labels.items,
                      symbols->functions.items, symbols->files.items,    symbols->code_files.items,
                      symbols->ranges.items,    symbols->segments.items, symbols->modules.items,
                      symbols->parts.items,     symbols->samples.items,  symbols->compiled.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    free(symbols);
}

/* Filling */

void *symbols_keep(struct symbols *symbols, void *block)
{
    return *array_add(&symbols->blocks) = block;
}

const char *symbols_keep_name(struct symbols *symbols, const char *name)
{
    char safe[SYMBOL_NAME_LIMIT + 1];
    text_safe_bytes(safe, sizeof safe, name, strnlen(name, sizeof safe));
    return symbols_keep(symbols, allocate_text("%s", safe));
}

/* ld65 describes each segment with names such as __BSS_SIZE__, which a label file cannot tell
 * from labels. */
static bool is_linker_constant(const char *name)
{
    size_t length = strlen(name);
    return length > 4 && strncmp(name, "__", 2) == 0 && strcmp(name + length - 2, "__") == 0;
}

bool is_local_name(const char *name)
{
    return strchr("@.?0123456789", *name) ||
           strncmp(name, "LOCAL-MACRO", strlen("LOCAL-MACRO")) == 0 ||
           (strchr("LMS", *name) && strlen(name) == 5 && strspn(name + 1, "0123456789") >= 1 &&
            strspn(name + 1, "0123456789ABCDEF") == 4);
}

/* On a Lynx, no label reaches out of the zero page or the stack, or over a second register. */
static uint32_t region_end(uint32_t address)
{
    if (address < CPU_STACK_PAGE)
        return CPU_STACK_PAGE;
    if (address < PROGRAM_START)
        return PROGRAM_START;
    if (address < CPU_DECODED_START)
        return CPU_DECODED_START;
    return address < REGISTERS_END ? address + 1 : ML_RAM_SIZE;
}

struct symbol_entry *symbols_add(struct symbols *symbols, const char *name, int64_t value,
                                 enum symbol_kind kind, int64_t end)
{
    if (is_linker_constant(name))
        kind = SYMBOL_CONSTANT;
    else if (kind == SYMBOL_GLOBAL && is_local_name(name))
        kind = SYMBOL_LOCAL;
    if (*name == '\0' || value < 0 || value >= symbols->space.size)
        return NULL;
    struct symbol_entry *entry = symbols_append(symbols, &symbols->entries);
    if (!entry)
        return NULL;
    if (end == 0 || end > value + LONGEST_REACH)
        end = value + LONGEST_REACH;
    if (!symbols_are_wide(symbols) && end > region_end((uint32_t)value))
        end = region_end((uint32_t)value);

    *entry = (struct symbol_entry){
        .symbol = {.name = symbols_keep_name(symbols, name), .address = (uint32_t)value},
        .kind = kind,
        .end = (uint32_t)(end > value ? end : value),
        .order = (uint32_t)symbols->entries.count,
    };
    return entry;
}

/* Negative if `a` is the better of two entries that share a name or an address. */
static int compare_rank(const struct symbol_entry *a, const struct symbol_entry *b)
{
    if (a->is_users != b->is_users)
        return a->is_users ? -1 : 1;
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : (int)a->order - (int)b->order;
}

static int compare_names(const void *left, const void *right)
{
    const struct symbol_entry *a = left, *b = right;
    int order = strcasecmp(a->symbol.name, b->symbol.name);
    return order ? order : compare_rank(a, b);
}

uint32_t symbols_cell(const struct symbols *symbols, uint32_t address)
{
    return symbols->space.cell ? symbols->space.cell(symbols->space.context, address) : address;
}

static uint64_t key_of(const struct symbols *symbols, uint32_t address, unsigned overlay)
{
    return (uint64_t)overlay << 32 | symbols_cell(symbols, address);
}

static int compare_keys(const void *left, const void *right)
{
    const struct label_key *a = left, *b = right;
    return a->key == b->key ? compare_rank(a->entry, b->entry) : a->key < b->key ? -1 : 1;
}

static void index_labels(struct symbols *symbols, struct label_index *index, enum symbol_kind least)
{
    index->count = 0;
    for (size_t i = 0; i < symbols->entries.count; i++) {
        struct symbol_entry *entry = entry_at(symbols, i);
        if (entry->kind <= least && entry->end > entry->symbol.address)
            *array_add(index) = (struct label_key){
                key_of(symbols, entry->symbol.address, entry->symbol.overlay), entry};
    }
    if (index->count == 0)
        return;
    qsort(index->items, index->count, sizeof *index->items, compare_keys);
    size_t kept = 1;
    for (size_t i = 1; i < index->count; i++)
        if (index->items[i].key != index->items[kept - 1].key)
            index->items[kept++] = index->items[i];
    index->count = kept;
}

void symbols_index_names(struct symbols *symbols)
{
    if (symbols->entries.count > 0)
        qsort(symbols->entries.items, symbols->entries.count, sizeof(struct symbol_entry),
              compare_names);
    symbols_mark_namesakes(symbols);
    index_labels(symbols, &symbols->labels, SYMBOL_LOCAL);
    index_labels(symbols, &symbols->functions, SYMBOL_GLOBAL);
    symbols_make_views(symbols);
}

/* The label takes over the rest of the code or data that it lies in. */
bool symbols_name_address(struct symbols *symbols, const char *name, uint32_t address,
                          ml_error *error)
{
    for (size_t i = 0; i < symbols->entries.count; i++) {
        if (entry_at(symbols, i)->is_users && strcmp(symbols_item(symbols, i)->name, name) == 0) {
            *entry_at(symbols, i) = *entry_at(symbols, --symbols->entries.count);
            symbols_index_names(symbols);
        }
    }
    struct symbol known;
    enum symbol_match match = symbols_resolve(symbols, name, NULL, &known, NULL);
    if (match != SYMBOL_MISSING && match != SYMBOL_LOOSE)
        return error_set(error, "the %s already has a '%.60s'; choose another name",
                         match == SYMBOL_HARDWARE ? "hardware" : "program", name);

    struct code_place place = {address, symbols_overlay_at(symbols, address)};
    const struct symbol_entry *around = label_over(symbols, &symbols->functions, place);
    struct symbol_entry *entry =
        symbols_add(symbols, name, address, SYMBOL_GLOBAL, around ? around->end : 0);
    if (!entry)
        return error_set(error, "$%X cannot be named '%.60s'", (unsigned)address, name);
    entry->symbol.overlay = place.overlay;
    entry->is_users = true;
    symbols_index_names(symbols);
    return true;
}

/* Looking up */

const char *symbols_file(const struct symbols *symbols, size_t index)
{
    return symbols && index < COUNT_OF(symbols->paths) ? symbols->paths[index] : NULL;
}

const char *symbols_path(const struct symbols *symbols)
{
    return symbols_file(symbols, 0);
}

const char *symbols_warning(const struct symbols *symbols)
{
    return symbols ? symbols->warning : NULL;
}

enum toolchain symbols_toolchain(const struct symbols *symbols)
{
    return symbols ? symbols->toolchain : TOOLCHAIN_UNKNOWN;
}

bool symbols_are_wide(const struct symbols *symbols)
{
    return symbols && symbols->space.size > ML_RAM_SIZE;
}

size_t symbols_count(const struct symbols *symbols)
{
    return symbols ? symbols->entries.count : 0;
}

const struct symbol *symbols_item(const struct symbols *symbols, size_t index)
{
    return &entry_at(symbols, index)->symbol;
}

const struct compiled_module *symbols_compiled_module(const struct symbols *symbols, size_t index)
{
    bool exists = symbols && index < symbols->compiled.count;
    return exists ? symbols->compiled.items + index : NULL;
}

const struct symbol_entry *label_over(const struct symbols *symbols,
                                      const struct label_index *index, struct code_place place)
{
    uint64_t key = key_of(symbols, place.address, place.overlay);
    size_t low = 0;
    for (size_t high = index->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (index->items[middle].key <= key)
            low = middle + 1;
        else
            high = middle;
    }
    const struct label_key *last = low ? &index->items[low - 1] : NULL;
    return last && key - last->key < last->entry->end - last->entry->symbol.address ? last->entry
                                                                                    : NULL;
}

static const struct symbol *symbol_over(const struct symbols *symbols,
                                        const struct label_index *index, uint32_t address)
{
    const struct symbol_entry *entry = label_over(
        symbols, index, (struct code_place){address, symbols_overlay_at(symbols, address)});
    return entry ? &entry->symbol : NULL;
}

const struct symbol *symbols_nearest(const struct symbols *symbols, uint32_t address)
{
    return symbols ? symbol_over(symbols, &symbols->labels, address) : NULL;
}

const struct symbol *symbols_function(const struct symbols *symbols, uint32_t address)
{
    return symbols ? symbol_over(symbols, &symbols->functions, address) : NULL;
}

static unsigned offset_from(const struct symbols *symbols, const struct symbol *symbol,
                            uint32_t address)
{
    return symbols_cell(symbols, address) - symbols_cell(symbols, symbol->address);
}

const char *symbols_name_at(const struct symbols *symbols, uint32_t address)
{
    const struct symbol *symbol = symbols_nearest(symbols, address);
    return symbol && offset_from(symbols, symbol, address) == 0 ? symbol->name : NULL;
}

const char *symbols_place(const struct symbols *symbols, uint32_t address, char *text, size_t size)
{
    const struct symbol *symbol = symbols_function(symbols, address);
    if (!symbol)
        symbol = symbols_nearest(symbols, address);
    unsigned offset = symbol ? offset_from(symbols, symbol, address) : 0;
    if (offset)
        snprintf(text, size, "%s+%u", symbol->name, offset);
    else
        snprintf(text, size, "%s", symbol ? symbol->name : "");
    return text;
}
