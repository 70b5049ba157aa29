/* The table of labels: filling it, and looking up addresses. */
#include "program/symbols/table.h"

#include "core/cpu/cpu.h"
#include "support/os/memory.h"
#include "support/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_REACH = 4096, /* an address this far past a label is taken to have none */
    PROGRAM_START = 0x0200,
    REGISTERS_END = 0xFE00,
};

struct symbols *symbols_empty(void)
{
    struct symbols *symbols = allocate(1, sizeof *symbols);
    symbols_make_maps(symbols, &symbols->maps, 0, ML_RAM_SIZE);
    return symbols;
}

void symbols_free(struct symbols *symbols)
{
    if (!symbols)
        return;
    for (size_t i = 0; i < symbols->blocks.count; i++)
        free(((void **)symbols->blocks.items)[i]);
    const struct list *lists[] = {&symbols->blocks,     &symbols->entries, &symbols->files,
                                  &symbols->code_files, &symbols->ranges,  &symbols->segments,
                                  &symbols->modules,    &symbols->parts,   &symbols->samples,
                                  &symbols->compiled};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]->items);
    free(symbols);
}

/* Filling */

static void *grow(struct list *list, size_t item_size)
{
    if (list->count == list->capacity) {
        list->capacity = list->capacity ? list->capacity * 2 : 64;
        list->items = reallocate(list->items, list->capacity, item_size);
    }
    return memset((char *)list->items + list->count++ * item_size, 0, item_size);
}

void *symbols_append(struct symbols *symbols, struct list *list, size_t item_size)
{
    if (list->count < SYMBOL_RECORD_LIMIT)
        return grow(list, item_size);
    symbols->too_many = true;
    return NULL;
}

void *symbols_keep(struct symbols *symbols, void *block)
{
    return *(void **)grow(&symbols->blocks, sizeof block) = block;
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

/* Local by its assembler's convention, or made up by cc65 (L0003) or by ca65 for a macro. */
static bool is_local_name(const char *name)
{
    return strchr("@.?", *name) || strncmp(name, "LOCAL-MACRO", strlen("LOCAL-MACRO")) == 0 ||
           (strchr("LMS", *name) && strlen(name) == 5 && strspn(name + 1, "0123456789") >= 1 &&
            strspn(name + 1, "0123456789ABCDEF") == 4);
}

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
    if (symbols->far)
        far_add(symbols, name, value, kind, end);
    if (symbols->far || *name == '\0' || value < 0 || value >= ML_RAM_SIZE)
        return NULL;
    struct symbol_entry *entry = symbols_append(symbols, &symbols->entries, sizeof *entry);
    if (!entry)
        return NULL;
    if (end == 0 || end > value + LONGEST_REACH)
        end = value + LONGEST_REACH;
    if (end > region_end((uint32_t)value))
        end = region_end((uint32_t)value);

    *entry = (struct symbol_entry){
        .symbol = {.name = symbols_keep_name(symbols, name), .address = (uint16_t)value},
        .kind = kind,
        .end = (uint32_t)(end > value ? end : value),
        .order = (uint32_t)symbols->entries.count,
    };
    return entry;
}

/* Negative if `a` is the better of two entries that share a name or an address. */
static int compare_rank(const struct symbol_entry *a, const struct symbol_entry *b)
{
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : (int)a->order - (int)b->order;
}

static int compare_names(const void *left, const void *right)
{
    const struct symbol_entry *a = left, *b = right;
    int order = strcasecmp(a->symbol.name, b->symbol.name);
    return order ? order : compare_rank(a, b);
}

void symbols_make_maps(struct symbols *symbols, struct address_maps *maps, uint32_t start,
                       uint32_t end)
{
    size_t size = end - start;
    uint32_t *slots = symbols_keep(symbols, allocate(3 * size, sizeof *slots));
    *maps = (struct address_maps){start, end, slots, slots + size, slots + 2 * size};
}

static void offer_label(const struct symbols *symbols, uint32_t index, uint32_t *slot)
{
    if (!*slot || compare_rank(entry_at(symbols, index), entry_at(symbols, *slot - 1)) < 0)
        *slot = index + 1;
}

/* Gives each address without a label the last one before it, if that reaches it. */
static void spread_labels(const struct symbols *symbols, const struct address_maps *maps,
                          uint32_t *map)
{
    for (uint32_t i = 1; i < maps->end - maps->start; i++)
        if (!map[i] && map[i - 1] && maps->start + i < entry_at(symbols, map[i - 1] - 1)->end)
            map[i] = map[i - 1];
}

void symbols_index_names(struct symbols *symbols)
{
    if (symbols->entries.count == 0)
        return;
    qsort(symbols->entries.items, symbols->entries.count, sizeof(struct symbol_entry),
          compare_names);
    symbols_mark_namesakes(symbols);

    for (unsigned overlay = 0; overlay <= symbols->segments.count; overlay++) {
        const struct address_maps *maps = overlay_maps(symbols, overlay);
        for (uint32_t i = 0; i < maps->end - maps->start; i++)
            maps->nearest[i] = maps->function[i] = 0;
    }
    for (uint32_t i = 0; i < symbols->entries.count; i++) {
        const struct symbol_entry *entry = entry_at(symbols, i);
        const struct address_maps *maps = overlay_maps(symbols, entry->symbol.overlay);
        uint32_t address = entry->symbol.address;
        if (entry->end <= address || address < maps->start || address >= maps->end)
            continue;
        if (entry->kind <= SYMBOL_LOCAL)
            offer_label(symbols, i, &maps->nearest[address - maps->start]);
        if (entry->kind == SYMBOL_GLOBAL)
            offer_label(symbols, i, &maps->function[address - maps->start]);
    }
    for (unsigned overlay = 0; overlay <= symbols->segments.count; overlay++) {
        const struct address_maps *maps = overlay_maps(symbols, overlay);
        spread_labels(symbols, maps, maps->nearest);
        spread_labels(symbols, maps, maps->function);
    }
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
    return exists ? (const struct compiled_module *)symbols->compiled.items + index : NULL;
}

const struct symbol *symbols_nearest(const struct symbols *symbols, uint16_t address)
{
    const struct address_maps *maps = symbols_maps_at(symbols, address);
    uint32_t slot = maps ? maps->nearest[address - maps->start] : 0;
    return slot ? symbols_item(symbols, slot - 1) : NULL;
}

const struct symbol *symbols_function(const struct symbols *symbols, uint16_t address)
{
    const struct address_maps *maps = symbols_maps_at(symbols, address);
    uint32_t slot = maps ? maps->function[address - maps->start] : 0;
    return slot ? symbols_item(symbols, slot - 1) : NULL;
}

const char *symbols_place(const struct symbols *symbols, uint16_t address, char *text, size_t size)
{
    const struct symbol *symbol = symbols_function(symbols, address);
    if (!symbol)
        symbol = symbols_nearest(symbols, address);
    if (symbol && symbol->address != address)
        snprintf(text, size, "%s+%d", symbol->name, address - symbol->address);
    else
        snprintf(text, size, "%s", symbol ? symbol->name : "");
    return text;
}
