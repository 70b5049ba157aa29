/* Labels from ld65's label file, which gives an address and nothing more. A library built without
 * -g has only those that it exports, so code that follows a label need not belong to it. */
#include "program/symbols/table.h"

#include "program/symbols/code_walk.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

/* The one segment that holds an address, or 0. */
static unsigned segment_at(const struct symbols *symbols, uint32_t address, unsigned *count)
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
    struct segment *segment = array_add(&symbols->segments);
    *segment = (struct segment){
        .name = symbols_keep_name(symbols, name),
        .start = run->address,
        .end = run->address + size,
        .is_in_memory = !segment_is_cart_only(name),
        .is_writable = strcmp(name, "DATA") == 0 || strcmp(name, "BSS") == 0,
    };
}

/* Where the next label of the index takes over from this one. */
static uint32_t label_end(const struct label_index *index, size_t position)
{
    const struct label_key *label = &index->items[position];
    uint64_t reach = label->entry->end - label->entry->symbol.address;
    if (position + 1 < index->count && label[1].key - label->key < reach)
        reach = label[1].key - label->key;
    return label->entry->symbol.address + (uint32_t)reach;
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
    for (size_t i = 0; i < symbols->labels.count; i++) {
        const struct label_key *label = &symbols->labels.items[i];
        struct symbol_entry *entry = label->entry;
        if (entry->segment && segment_of(symbols, entry->segment)->is_writable)
            entry->symbol.size = label_end(&symbols->labels, i) - entry->symbol.address;
    }
}

/* ld65 writes every label of the debug file to the label file too. */
static bool is_from_same_link(const struct symbols *symbols, const struct symbols *labels)
{
    bool *is_listed = allocate(ML_RAM_SIZE, sizeof *is_listed), same = true;
    for (size_t i = 0; i < labels->entries.count; i++)
        is_listed[symbols_item(labels, i)->address] = true;
    for (size_t i = 0; i < symbols->labels.count; i++)
        same &= is_listed[symbols->labels.items[i].entry->symbol.address];
    free(is_listed);
    return same;
}

static bool is_named(const struct symbols *symbols, uint32_t address)
{
    for (unsigned overlay = 0; overlay <= symbols->segments.count; overlay++) {
        const struct symbol_entry *entry =
            label_over(symbols, &symbols->labels, (struct code_place){address, overlay});
        if (entry && (overlay == NO_OVERLAY || entry->symbol.address == address))
            return true;
    }
    return false;
}

/* Where the debug file names an address already, the label file's name can only be looked up. */
static bool choose_kind(const struct symbols *symbols, const struct symbol_entry *label,
                        enum symbol_kind *kind)
{
    bool is_second = is_named(symbols, label->symbol.address);
    if (is_second && is_local_name(label->symbol.name))
        return false;
    struct symbol known;
    enum symbol_match match = symbols_resolve(symbols, label->symbol.name, NULL, &known, NULL);
    *kind = is_second ? SYMBOL_CONSTANT : label->kind;
    return match != SYMBOL_EXACT && match != SYMBOL_AMBIGUOUS &&
           !(is_second && match != SYMBOL_MISSING && known.address == label->symbol.address);
}

bool symbols_fill_gaps(struct symbols *symbols, const struct symbols *extra)
{
    if (!is_from_same_link(symbols, extra))
        return false;
    /* The table can be searched only as it was indexed, so the new entries are chosen first. */
    ARRAY(struct symbol_entry) chosen = {0};
    for (size_t i = 0; i < extra->entries.count; i++) {
        struct symbol_entry label = *entry_at(extra, i);
        if (choose_kind(symbols, entry_at(extra, i), &label.kind))
            *array_add(&chosen) = label;
    }
    for (size_t i = 0; i < chosen.count; i++) {
        const struct symbol_entry *label = &chosen.items[i];
        unsigned count, segment = segment_at(symbols, label->symbol.address, &count);
        struct symbol_entry *entry =
            symbols_add(symbols, label->symbol.name, label->symbol.address,
                        count > 1 ? SYMBOL_CONSTANT : label->kind, label->end);
        if (entry)
            put_in_segment(symbols, entry, entry->kind == SYMBOL_CONSTANT ? 0 : segment);
    }
    free(chosen.items);
    symbols_index_names(symbols);
    return true;
}

/* Where a label's code ends */

/* A label keeps the addresses up to the last that any label's code can reach. */
static void trim_in_segment(struct symbols *symbols, unsigned number, struct code_walk *walk)
{
    for (size_t i = 0; i < symbols->entries.count; i++)
        if (entry_at(symbols, i)->segment == number &&
            entry_at(symbols, i)->kind != SYMBOL_CONSTANT)
            code_walk_from(walk, symbols_item(symbols, i)->address);

    for (size_t i = 0; i < symbols->entries.count; i++) {
        struct symbol_entry *entry = entry_at(symbols, i);
        if (entry->segment != number || !entry->is_unsized)
            continue;
        const struct label_index *index =
            entry->kind == SYMBOL_GLOBAL ? &symbols->functions : &symbols->labels;
        uint32_t start = entry->symbol.address, end = start + 1;
        for (uint32_t at = start;
             label_over(symbols, index, (struct code_place){at, entry->symbol.overlay}) == entry;
             at++)
            if (walk->marks[at] & WALK_REACHED)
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
        struct code_walk *walk = allocate(1, sizeof *walk);
        code_walk_start(walk, segment->bytes, segment->start, segment->end);
        trim_in_segment(symbols, number, walk);
        free(walk);
    }
    symbols_index_names(symbols);
}
