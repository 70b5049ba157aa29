/* Whether a label file is from an earlier build. After a change, the routines behind it have all
 * moved by one distance, so the cart's calls miss their labels by that much. */
#include "program/symbols/table.h"

#include "core/cart/cart.h"
#include "program/symbols/code_walk.h"
#include "program/symbols/flow.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/text.h"

#include <stdlib.h>

enum { LARGEST_SHIFT = 2048 };

/* Any cart: its code cannot be told from its data, so it takes many misses. */

bool symbols_fit_calls(const struct symbols *symbols, const ml_cart *cart)
{
    enum { IS_LABEL = 1 << 0, IS_CALLED = 1 << 1 };
    uint8_t *marks = allocate(ML_RAM_SIZE, sizeof *marks);
    unsigned *votes = allocate(2 * LARGEST_SHIFT + 1, sizeof *votes);
    uint32_t last = 0;
    for (size_t i = 0; i < symbols->entries.count; i++) {
        const struct symbol_entry *entry = entry_at(symbols, i);
        if (entry->kind == SYMBOL_GLOBAL) {
            marks[entry->symbol.address] |= IS_LABEL;
            last = entry->symbol.address > last ? entry->symbol.address : last;
        }
    }
    for (size_t at = 0; at + CPU_LONGEST_INSTRUCTION <= cart->file_size && at < ML_RAM_SIZE; at++)
        if (cart->image[at] == OPCODE_JSR)
            marks[word_at(cart->image + at + 1)] |= IS_CALLED;

    unsigned calls = 0, most = 0;
    uint64_t all_votes = 0;
    for (int target = 0; target < ML_RAM_SIZE && target <= (int)last + LARGEST_SHIFT; target++) {
        calls += (marks[target] & IS_CALLED) != 0;
        for (int shift = -LARGEST_SHIFT; marks[target] == IS_CALLED && shift <= LARGEST_SHIFT;
             shift++) {
            if (target + shift < 0 || target + shift >= ML_RAM_SIZE ||
                marks[target + shift] != IS_LABEL)
                continue;
            unsigned count = ++votes[shift + LARGEST_SHIFT];
            most = count > most ? count : most;
            all_votes++;
        }
    }
    free(marks);
    free(votes);
    unsigned by_chance = (unsigned)(all_votes / (2 * LARGEST_SHIFT));
    return most < FEWEST_SHIFTED + 4 * by_chance || 3 * most < calls;
}

/* A .o file: its code can be followed from its start, which shows where each routine begins. */

struct program_labels {
    struct code_walk walk;
    bool is_label[ML_RAM_SIZE];
    ARRAY(uint32_t) addresses; /* of the labels within the program, from the lowest */
    unsigned unnamed;          /* routines that are called, and have no label */
};

static unsigned marks_at(const struct program_labels *labels, int64_t address)
{
    return address >= 0 && address < ML_RAM_SIZE ? labels->walk.marks[address] : 0;
}

/* Whether the last labels make better sense `shift` bytes on; if so, gives the first that does.
 * One of them must be stranded, in the midst of code that never refers to it; or else a shift
 * forwards must give every routine a label. A short distance is unlikely by chance, and a longer
 * one needs more labels that agree. */
static bool find_moved(const struct program_labels *labels, int shift, size_t *first)
{
    enum { REACH_OF_EACH = 2 * CPU_LONGEST_INSTRUCTION };
    unsigned mended = 0, stranded = 0, idle = 0;
    int reach = 1;
    bool moved = false;
    for (size_t i = labels->addresses.count; i-- > 0;) {
        int64_t address = labels->addresses.items[i];
        unsigned here = marks_at(labels, address);
        unsigned there = marks_at(labels, address + shift);
        if (here & WALK_CALLED && !(there & WALK_CALLED))
            break;
        if (here & WALK_MENTIONED || !(there & WALK_CALLED) || labels->is_label[address + shift]) {
            idle += here & there & WALK_REACHED && !(there & WALK_MENTIONED);
            continue;
        }
        mended++;
        stranded += (here & WALK_REACHED) != 0;
        reach *= reach < LARGEST_SHIFT ? REACH_OF_EACH : 1;
        bool names_all = shift > 0 && mended == labels->unnamed;
        if ((stranded > 0 || names_all) && mended > idle && abs(shift) <= reach) {
            moved = true;
            *first = i;
        }
    }
    return moved;
}

static void drop_labels(struct symbols *symbols, uint32_t start, uint32_t end)
{
    size_t kept = 0;
    for (size_t i = 0; i < symbols->entries.count; i++) {
        struct symbol_entry *entry = entry_at(symbols, i);
        if (entry->symbol.address < start && entry->end > start)
            entry->end = start;
        if (entry->symbol.address < start || entry->symbol.address > end)
            *entry_at(symbols, kept++) = *entry;
    }
    symbols->entries.count = kept;
    symbols_index_names(symbols);
}

void symbols_drop_moved_labels(struct symbols *symbols, const ml_cart *cart)
{
    size_t start = cart->load_address, end = start + cart->file_size - BLL_HEADER_SIZE;
    end = end < ML_RAM_SIZE ? end : ML_RAM_SIZE;
    struct program_labels *labels = allocate(1, sizeof *labels);
    code_walk_start(&labels->walk, cart->image + BLL_HEADER_SIZE, (uint32_t)start, (uint32_t)end);
    code_walk_from(&labels->walk, (uint32_t)start);
    for (size_t i = 0; i < symbols->functions.count; i++) {
        uint32_t address = symbols->functions.items[i].entry->symbol.address;
        labels->is_label[address] = true;
        if (address > start && address < end + LARGEST_SHIFT)
            *array_add(&labels->addresses) = address;
    }
    for (size_t address = start; address < end; address++)
        labels->unnamed += labels->walk.marks[address] & WALK_CALLED && !labels->is_label[address];

    size_t first = SIZE_MAX, found = 0;
    int distance = 0;
    for (int shift = -LARGEST_SHIFT; shift <= LARGEST_SHIFT; shift++) {
        if (shift != 0 && find_moved(labels, shift, &found) && found < first) {
            first = found;
            distance = shift;
        }
    }
    if (distance != 0) {
        const char *moved = symbols_name_at(symbols, labels->addresses.items[first]);
        /* The change lies somewhere after the last label that the code bears out. */
        while (first > 0 && !(marks_at(labels, labels->addresses.items[first - 1]) & WALK_CALLED))
            first--;
        uint32_t from = labels->addresses.items[first];
        symbols->warning = symbols_keep(
            symbols,
            allocate_text(
                "%s: it does not match the cart, where %s seems %d byte%s %s, so its labels from "
                "$%04X on are left out; assemble again to make both",
                file_name(symbols_path(symbols)), moved, abs(distance),
                plural((uint64_t)abs(distance)), distance > 0 ? "later" : "earlier",
                (unsigned)from));
        drop_labels(symbols, from, (uint32_t)((int)end - distance));
    }
    free(labels->addresses.items);
    free(labels);
}
