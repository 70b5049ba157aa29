/* Segments that share addresses, and which of them is in memory.
 *
 * A program loads or copies an overlay in any way it likes, so the only evidence is the memory
 * itself. Code is compared with the bytes that were linked. Data changes, so it counts as loaded
 * along with the code that it was linked beside. */
#include "program/symbols/table.h"

#include "core/base/compiler.h"
#include "support/os/memory.h"

#include <string.h>

/* How well a segment's bytes agree with the memory. Between these, in proportion. */
enum {
    SCORE_ABSENT = 0,
    SCORE_UNKNOWN = 1,
    SCORE_EXACT = 1 << 16,
    MOST_CHANGED = 4, /* code that modifies itself may differ in one byte out of this many */
};

struct segment *segment_named(const struct symbols *symbols, const char *name)
{
    for (unsigned i = 1; i <= symbols->segments.count; i++)
        if (strcmp(segment_of(symbols, i)->name, name) == 0)
            return segment_of(symbols, i);
    return NULL;
}

/* cc65 links a cart's header, directory and encrypted loader at addresses that they never have. */
bool segment_is_cart_only(const char *segment)
{
    static const char *const names[] = {"EXEHDR", "BLLHDR", "DIRECTORY", "BOOTLDR"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(segment, names[i]) == 0)
            return true;
    return false;
}

static bool overlap(const struct segment *a, const struct segment *b)
{
    return a != b && a->is_in_memory && b->is_in_memory && a->start < a->end && b->start < b->end &&
           a->start < b->end && b->start < a->end;
}

/* Whether `next` continues `segment` both in memory and in the file, or is the space after it. */
static bool is_linked_beside(const struct segment *segment, const struct segment *next)
{
    if (!next->output)
        return segment->end == next->start;
    return segment->output && strcmp(segment->output, next->output) == 0 &&
           segment->file_offset - segment->start == next->file_offset - next->start;
}

static bool share_a_module(const struct symbols *symbols, unsigned one, unsigned other)
{
    const struct module_part *parts = symbols->parts.items;
    for (size_t first = 0, end; first < symbols->parts.count; first = end) {
        bool has_one = false, has_other = false;
        for (end = first; end < symbols->parts.count && parts[end].module == parts[first].module;
             end++) {
            has_one |= parts[end].segment == one;
            has_other |= parts[end].segment == other;
        }
        if (has_one && has_other)
            return true;
    }
    return false;
}

/* The constant segment that data is loaded with, or 0 unless there is one that stands out. */
static unsigned find_companion(const struct symbols *symbols, unsigned number)
{
    const struct segment *data = segment_of(symbols, number);
    unsigned best = 0, best_merit = 0;
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        const struct segment *code = segment_of(symbols, i);
        if (code->is_writable || !code->is_overlay || !code->output || overlap(code, data))
            continue;
        bool beside = is_linked_beside(code, data);
        unsigned merit = data->output                         ? beside
                         : share_a_module(symbols, i, number) ? 1U + beside
                                                              : 0;
        if (merit > best_merit) {
            best = i;
            best_merit = merit;
        } else if (merit == best_merit && best && overlap(code, segment_of(symbols, best))) {
            best = 0; /* one module has several overlays, and this could be either's */
        }
    }
    return best;
}

void symbols_find_overlays(struct symbols *symbols)
{
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        struct segment *segment = segment_of(symbols, i);
        for (unsigned other = 1; other <= symbols->segments.count; other++)
            segment->is_overlay |= overlap(segment, segment_of(symbols, other));
        symbols->has_overlays |= segment->is_overlay;
    }
    for (unsigned i = 1; i <= symbols->segments.count; i++)
        if (segment_of(symbols, i)->is_overlay && segment_of(symbols, i)->is_writable)
            segment_of(symbols, i)->companion = find_companion(symbols, i);
}

unsigned overlay_of(const struct symbols *symbols, unsigned segment)
{
    return segment && segment_of(symbols, segment)->is_overlay ? segment : NO_OVERLAY;
}

void symbols_make_views(struct symbols *symbols)
{
    if (!symbols->has_overlays)
        return;
    if (!symbols->views)
        symbols->views = symbols_keep(symbols, allocate(symbols->segments.count, sizeof *symbols));
    for (unsigned i = 0; i < symbols->segments.count; i++) {
        symbols->views[i] = *symbols;
        symbols->views[i].viewed = i + 1;
    }
}

const struct symbols *symbols_view(const struct symbols *symbols, unsigned overlay)
{
    bool exists = symbols && symbols->views && overlay && overlay <= symbols->segments.count;
    return exists ? &symbols->views[overlay - 1] : symbols;
}

bool symbols_segment(const struct symbols *symbols, size_t index, struct segment_view *view)
{
    for (unsigned i = 1; symbols && i <= symbols->segments.count; i++) {
        const struct segment *segment = segment_of(symbols, i);
        if (!segment->is_in_memory || segment->start >= segment->end || index-- > 0)
            continue;
        *view = (struct segment_view){segment->name, segment->start, segment->end - segment->start,
                                      segment->is_writable, segment->is_overlay};
        return true;
    }
    return false;
}

const char *symbols_overlay_name(const struct symbols *symbols, unsigned overlay)
{
    bool exists = symbols && overlay && overlay <= symbols->segments.count;
    return exists ? segment_of(symbols, overlay)->name : "";
}

/* Which is in memory */

static bool is_intact(const struct symbols *symbols, const struct segment *segment)
{
    return segment->bytes && !segment->companion &&
           memcmp(symbols->ram + segment->start, segment->bytes, segment->end - segment->start) ==
               0;
}

static uint32_t score(const struct symbols *symbols, const struct segment *segment)
{
    if (segment->companion)
        segment = segment_of(symbols, segment->companion);
    const uint8_t *memory = symbols->ram + segment->start;
    uint32_t size = segment->end - segment->start, changed = 0;
    if (!segment->bytes && segment->sample_count > 0)
        return segment_fits(symbols, segment, memory) ? SCORE_EXACT - 1 : SCORE_ABSENT;
    if (!segment->bytes || size == 0)
        return SCORE_UNKNOWN;
    if (is_intact(symbols, segment))
        return SCORE_EXACT;
    for (uint32_t i = 0; i < size && changed <= size / MOST_CHANGED; i++)
        changed += memory[i] != segment->bytes[i];
    if (changed <= size / MOST_CHANGED)
        return (uint32_t)((uint64_t)(SCORE_EXACT - 1) * (size - changed) / size);
    return segment->is_writable && segment->sample_count == 0 ? SCORE_UNKNOWN : SCORE_ABSENT;
}

bool symbols_overlay_is_loaded(const struct symbols *symbols, unsigned overlay)
{
    if (!symbols || !symbols->ram || overlay == NO_OVERLAY || overlay > symbols->segments.count)
        return true;
    const struct segment *segment = segment_of(symbols, overlay);
    uint32_t own = score(symbols, segment);
    for (unsigned i = 1; own > SCORE_ABSENT && own < SCORE_EXACT && i <= symbols->segments.count;
         i++)
        if (overlap(segment, segment_of(symbols, i)) &&
            score(symbols, segment_of(symbols, i)) > own)
            return false;
    return own > SCORE_ABSENT;
}

static bool covers(const struct segment *segment, uint32_t address)
{
    return segment->is_overlay && address >= segment->start && address < segment->end;
}

unsigned symbols_overlay_at(const struct symbols *symbols, uint32_t address)
{
    if (!symbols || !symbols->has_overlays)
        return NO_OVERLAY;
    if (symbols->viewed && covers(segment_of(symbols, symbols->viewed), address))
        return symbols->viewed;
    /* A trace asks at each instruction, and this first pass is quick. */
    unsigned found = NO_OVERLAY;
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        const struct segment *segment = segment_of(symbols, i);
        if (covers(segment, address) && (!symbols->ram || is_intact(symbols, segment)) &&
            (!found || (symbols->ram && segment->end > segment_of(symbols, found)->end)))
            found = i;
    }
    if (found)
        return found;
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        if (!covers(segment_of(symbols, i), address) || !symbols_overlay_is_loaded(symbols, i))
            continue;
        if (found) /* nothing tells them apart, so neither's names can be trusted */
            return NO_OVERLAY;
        found = i;
    }
    return found;
}
