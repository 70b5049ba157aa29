/* The table of names: filling it, and looking up names and addresses. */
#include "symbols/table.h"

#include "cpu/cpu.h"
#include "os/memory.h"
#include "text/text.h"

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
    return allocate(1, sizeof(struct symbols));
}

void symbols_free(struct symbols *symbols)
{
    if (!symbols)
        return;
    struct symbol_entry *entries = symbols->entries.items;
    for (size_t i = 0; i < symbols->entries.count; i++)
        free((char *)entries[i].symbol.name);
    char **files = symbols->files.items;
    for (size_t i = 0; i < symbols->files.count; i++)
        free(files[i]);
    free(entries);
    free(files);
    free(symbols->code_files.items);
    free(symbols->ranges.items);
    free(symbols->path);
    free(symbols);
}

/* Filling */

void *symbols_append(struct symbols *symbols, struct list *list, size_t item_size)
{
    if (list->count == SYMBOL_RECORD_LIMIT) {
        symbols->too_many = true;
        return NULL;
    }
    if (list->count == list->capacity) {
        list->capacity = list->capacity ? list->capacity * 2 : 64;
        list->items = reallocate(list->items, list->capacity, item_size);
    }
    return memset((char *)list->items + list->count++ * item_size, 0, item_size);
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

void symbols_add(struct symbols *symbols, const char *name, int64_t value, enum symbol_kind kind,
                 int64_t end)
{
    if (*name == '\0' || value < 0 || value >= ML_RAM_SIZE)
        return;
    struct symbol_entry *entry = symbols_append(symbols, &symbols->entries, sizeof *entry);
    if (!entry)
        return;
    if (is_linker_constant(name))
        kind = SYMBOL_CONSTANT;
    else if (kind == SYMBOL_GLOBAL && is_local_name(name))
        kind = SYMBOL_LOCAL;
    if (end > value + LONGEST_REACH)
        end = value + LONGEST_REACH;
    if (end > region_end((uint32_t)value))
        end = region_end((uint32_t)value);

    char safe[SYMBOL_NAME_LIMIT + 1];
    text_safe_bytes(safe, sizeof safe, name, strnlen(name, sizeof safe));
    *entry = (struct symbol_entry){
        .symbol = {.name = allocate_text("%s", safe), .address = (uint16_t)value},
        .kind = kind,
        .end = (uint32_t)(end > value ? end : value),
        .order = (uint32_t)symbols->entries.count,
    };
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

/* Maps each address to the last label at or before it, of kinds up to `worst`, that reaches it. */
static void map_labels(const struct symbols *symbols, enum symbol_kind worst, uint32_t *map)
{
    const struct symbol_entry *entries = symbols->entries.items;
    memset(map, 0, ML_RAM_SIZE * sizeof *map);
    for (uint32_t i = 0; i < symbols->entries.count; i++) {
        uint32_t *slot = &map[entries[i].symbol.address];
        if (entries[i].kind <= worst && entries[i].end > entries[i].symbol.address &&
            (!*slot || compare_rank(&entries[i], &entries[*slot - 1]) < 0))
            *slot = i + 1;
    }
    for (uint32_t address = 1; address < ML_RAM_SIZE; address++) {
        uint32_t previous = map[address - 1];
        if (!map[address] && previous && address < entries[previous - 1].end)
            map[address] = previous;
    }
}

void symbols_index_names(struct symbols *symbols)
{
    if (symbols->entries.count == 0)
        return;
    qsort(symbols->entries.items, symbols->entries.count, sizeof(struct symbol_entry),
          compare_names);
    map_labels(symbols, SYMBOL_LOCAL, symbols->nearest);
    map_labels(symbols, SYMBOL_GLOBAL, symbols->function);
}

static bool has_label_at(const struct symbols *symbols, uint16_t address)
{
    const struct symbol *label = symbols_nearest(symbols, address);
    return label && label->address == address;
}

void symbols_fill_gaps(struct symbols *symbols, const struct symbols *extra)
{
    for (uint32_t address = 0; address < ML_RAM_SIZE; address++)
        if (has_label_at(symbols, (uint16_t)address) && !has_label_at(extra, (uint16_t)address))
            return;
    /* The table can be searched only as it was sorted, so the new entries are chosen first. */
    const struct symbol_entry *entries = extra->entries.items;
    bool *is_new = allocate(extra->entries.count + 1, sizeof *is_new);
    for (size_t i = 0; i < extra->entries.count; i++) {
        uint16_t known;
        is_new[i] = !symbols->nearest[entries[i].symbol.address] &&
                    !symbols_find_exact(symbols, entries[i].symbol.name, &known);
    }
    for (size_t i = 0; i < extra->entries.count; i++)
        if (is_new[i])
            symbols_add(symbols, entries[i].symbol.name, entries[i].symbol.address, entries[i].kind,
                        entries[i].end);
    free(is_new);
    symbols_index_names(symbols);
}

/* Looking up */

const char *symbols_path(const struct symbols *symbols)
{
    return symbols ? symbols->path : NULL;
}

size_t symbols_count(const struct symbols *symbols)
{
    return symbols ? symbols->entries.count : 0;
}

const struct symbol *symbols_item(const struct symbols *symbols, size_t index)
{
    return &((const struct symbol_entry *)symbols->entries.items)[index].symbol;
}

static bool find_name(const struct symbols *symbols, const char *name, bool any_case,
                      uint16_t *address)
{
    size_t low = 0, count = symbols_count(symbols);
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcasecmp(symbols_item(symbols, middle)->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && strcasecmp(symbols_item(symbols, low)->name, name) == 0; low++) {
        if (any_case || strcmp(symbols_item(symbols, low)->name, name) == 0) {
            *address = symbols_item(symbols, low)->address;
            return true;
        }
    }
    return false;
}

static bool find_only_local(const struct symbols *symbols, const char *name, uint16_t *address)
{
    const struct symbol *found = NULL;
    for (size_t i = 0; i < symbols_count(symbols); i++) {
        const struct symbol *symbol = symbols_item(symbols, i);
        const char *cheap = strrchr(symbol->name, '@'), *scope = strrchr(symbol->name, ':');
        const char *own_name = cheap ? cheap : scope ? scope + 1 : NULL;
        if (!own_name || strcmp(own_name, name) != 0)
            continue;
        if (found)
            return false;
        found = symbol;
    }
    if (found)
        *address = found->address;
    return found != NULL;
}

bool symbols_find_exact(const struct symbols *symbols, const char *name, uint16_t *address)
{
    char c_name[SYMBOL_NAME_LIMIT + 2];
    snprintf(c_name, sizeof c_name, "_%s", name);
    return find_name(symbols, name, false, address) || find_name(symbols, c_name, false, address);
}

bool symbols_find(const struct symbols *symbols, const char *name, uint16_t *address)
{
    return symbols_find_exact(symbols, name, address) || hardware_register_find(name, address) ||
           find_name(symbols, name, true, address) || find_only_local(symbols, name, address);
}

const char *symbols_suggest(const struct symbols *symbols, const char *typed)
{
    struct suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < symbols_count(symbols); i++) {
        const char *name = symbols_item(symbols, i)->name;
        suggestion_offer(&suggestion, name + (name[0] == '_' && typed[0] != '_'));
    }
    for (uint32_t address = CPU_DECODED_START; address < ML_RAM_SIZE; address++)
        if (hardware_register_name((uint16_t)address))
            suggestion_offer(&suggestion, hardware_register_name((uint16_t)address));
    return suggestion.best;
}

const struct symbol *symbols_nearest(const struct symbols *symbols, uint16_t address)
{
    uint32_t slot = symbols ? symbols->nearest[address] : 0;
    return slot ? symbols_item(symbols, slot - 1) : NULL;
}

const struct symbol *symbols_function(const struct symbols *symbols, uint16_t address)
{
    uint32_t slot = symbols ? symbols->function[address] : 0;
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
