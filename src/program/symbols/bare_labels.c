/* Labels from ld65's label file, which gives an address and nothing more. A library built without
 * -g has only those that it exports, so code that follows a label need not belong to it. */
#include "program/symbols/table.h"

#include "program/symbols/flow.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

/* The one segment that holds an address, or 0. */
static unsigned segment_at(const struct symbols *symbols, uint16_t address, unsigned *count)
{
    unsigned found = 0;
    *count = 0;
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        const struct segment *segment = segment_of(symbols, i);
        if (segment->is_in_memory && address >= segment->start && address < segment->end) {
            found = i;
            ++*count;
        }
    }
    return *count == 1 ? found : 0;
}

static void put_in_segment(const struct symbols *symbols, struct symbol_entry *entry,
                           unsigned segment)
{
    entry->segment = segment;
    entry->is_unsized = true;
    entry->symbol.overlay = overlay_of(symbols, segment);
    if (segment && entry->end > segment_of(symbols, segment)->end)
        entry->end = segment_of(symbols, segment)->end;
}

static void infer_segment(struct symbols *symbols, const struct symbol *run)
{
    size_t length = strlen(run->name), frame = strlen("___RUN__");
    char name[SYMBOL_NAME_LIMIT + 1], size_name[2 * SYMBOL_NAME_LIMIT];
    uint16_t size;
    if (length <= frame || strncmp(run->name, "__", 2) != 0 ||
        strcmp(run->name + length - strlen("_RUN__"), "_RUN__") != 0)
        return;
    snprintf(name, sizeof name, "%.*s", (int)(length - frame), run->name + 2);
    snprintf(size_name, sizeof size_name, "__%s_SIZE__", name);
    if (!symbols_find_exact(symbols, size_name, &size) || run->address + size > ML_RAM_SIZE ||
        segment_named(symbols, name))
        return;
    struct segment *segment = symbols_append(symbols, &symbols->segments, sizeof *segment);
    *segment = (struct segment){
        .name = symbols_keep_name(symbols, name),
        .start = run->address,
        .end = (uint32_t)run->address + size,
        .is_in_memory = !segment_is_cart_only(name),
        .is_writable = strcmp(name, "DATA") == 0 || strcmp(name, "BSS") == 0,
    };
}

/* Nothing says which of two overlays a label is in, so such a label does not name its address. */
void symbols_infer_segments(struct symbols *symbols)
{
    uint16_t unused;
    symbols->has_default_directory = symbols_find_exact(symbols, "__DEFDIR__", &unused);
    for (size_t i = 0; i < symbols->entries.count && symbols->segments.count < SEGMENT_LIMIT; i++)
        infer_segment(symbols, symbols_item(symbols, i));
    if (symbols->segments.count == 0)
        return;
    for (size_t i = 0; i < symbols->entries.count; i++) {
        struct symbol_entry *entry = entry_at(symbols, i);
        unsigned count;
        put_in_segment(symbols, entry, segment_at(symbols, entry->symbol.address, &count));
        entry->kind = count > 1 ? SYMBOL_CONSTANT : entry->kind;
    }
    symbols_index_names(symbols);
    for (uint32_t address = 0; address < ML_RAM_SIZE; address++) {
        uint32_t slot = symbols->maps.nearest[address];
        struct symbol_entry *entry = slot ? entry_at(symbols, slot - 1) : NULL;
        if (entry && entry->segment && segment_of(symbols, entry->segment)->is_writable)
            entry->symbol.size++;
    }
}

static bool is_from_same_link(const struct symbols *symbols, const struct symbols *labels)
{
    for (size_t i = 0; i < symbols->entries.count; i++) {
        const struct symbol_entry *entry = entry_at(symbols, i);
        uint16_t address = entry->symbol.address;
        const struct symbol *label = symbols_nearest(labels, address);
        if (entry->kind != SYMBOL_CONSTANT && entry->end > address &&
            !(label && label->address == address))
            return false;
    }
    return true;
}

bool symbols_fill_gaps(struct symbols *symbols, const struct symbols *extra)
{
    if (!is_from_same_link(symbols, extra))
        return false;
    /* The table can be searched only as it was sorted, so the new entries are chosen first. */
    bool *is_new = allocate(extra->entries.count + 1, sizeof *is_new);
    for (size_t i = 0; i < extra->entries.count; i++) {
        const struct symbol *label = symbols_item(extra, i);
        bool is_named = false;
        for (unsigned overlay = 0; overlay <= symbols->segments.count; overlay++) {
            const struct address_maps *maps = overlay_maps(symbols, overlay);
            uint32_t slot = label->address >= maps->start && label->address < maps->end
                                ? maps->nearest[label->address - maps->start]
                                : 0;
            is_named |= slot && (overlay == NO_OVERLAY ||
                                 symbols_item(symbols, slot - 1)->address == label->address);
        }
        struct symbol known;
        enum symbol_match match = symbols_resolve(symbols, label->name, NULL, &known, NULL);
        is_new[i] = !is_named && match != SYMBOL_EXACT && match != SYMBOL_AMBIGUOUS;
    }
    for (size_t i = 0; i < extra->entries.count; i++) {
        const struct symbol_entry *label = entry_at(extra, i);
        unsigned count, segment = segment_at(symbols, label->symbol.address, &count);
        struct symbol_entry *entry =
            is_new[i] ? symbols_add(symbols, label->symbol.name, label->symbol.address,
                                    count > 1 ? SYMBOL_CONSTANT : label->kind, label->end)
                      : NULL;
        if (entry)
            put_in_segment(symbols, entry, segment);
    }
    free(is_new);
    symbols_index_names(symbols);
    return true;
}

/* Where a label's code ends */

enum { IS_QUEUED = 1 << 0, IS_REACHED = 1 << 1 };

struct label_walk {
    const struct segment *segment;
    uint8_t marks[ML_RAM_SIZE];
    uint16_t queue[ML_RAM_SIZE];
    size_t count;
};

static void enqueue(struct label_walk *walk, int64_t address)
{
    if (address >= walk->segment->start && address < walk->segment->end &&
        !(walk->marks[address] & IS_QUEUED)) {
        walk->marks[address] |= IS_QUEUED;
        walk->queue[walk->count++] = (uint16_t)address;
    }
}

static void follow(struct label_walk *walk, uint32_t address)
{
    const uint8_t *code = walk->segment->bytes + (address - walk->segment->start);
    if (address + cpu_instruction_length(*code, false) > walk->segment->end)
        return;
    struct instruction_flow flow = instruction_flow(code, (uint16_t)address);
    for (uint32_t at = address; at < flow.next; at++)
        walk->marks[at] |= IS_REACHED;
    if (flow.has_target)
        enqueue(walk, flow.target);
    if (flow.goes_on)
        enqueue(walk, flow.next);
}

/* A label keeps the addresses up to the last that any label's code can reach. */
static void trim_in_segment(struct symbols *symbols, unsigned number, struct label_walk *walk)
{
    const struct address_maps *maps = overlay_maps(symbols, overlay_of(symbols, number));
    for (size_t i = 0; i < symbols->entries.count; i++)
        if (entry_at(symbols, i)->segment == number &&
            entry_at(symbols, i)->kind != SYMBOL_CONSTANT)
            enqueue(walk, symbols_item(symbols, i)->address);
    while (walk->count > 0)
        follow(walk, walk->queue[--walk->count]);

    for (size_t i = 0; i < symbols->entries.count; i++) {
        struct symbol_entry *entry = entry_at(symbols, i);
        if (entry->segment != number || !entry->is_unsized)
            continue;
        const uint32_t *map = entry->kind == SYMBOL_GLOBAL ? maps->function : maps->nearest;
        uint32_t start = entry->symbol.address, end = start + 1;
        for (uint32_t at = start; at < entry->end && map[at - maps->start] == i + 1; at++)
            if (walk->marks[at] & IS_REACHED)
                end = at + 1;
        entry->end = end;
    }
}

void symbols_trim_labels(struct symbols *symbols)
{
    for (unsigned number = 1; number <= symbols->segments.count; number++) {
        const struct segment *segment = segment_of(symbols, number);
        if (!segment->bytes || !segment->is_in_memory ||
            !(strstr(segment->name, "CODE") || strcmp(segment->name, "ONCE") == 0))
            continue;
        struct label_walk *walk = allocate(1, sizeof *walk);
        walk->segment = segment;
        trim_in_segment(symbols, number, walk);
        free(walk);
    }
    symbols_index_names(symbols);
}
