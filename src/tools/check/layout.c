#include "tools/check/layout.h"

#include "program/symbols/compiled.h"
#include "support/os/memory.h"
#include <stdio.h>
#include <string.h>

static void lay(struct memory_layout *layout, size_t first, size_t size, unsigned what)
{
    for (size_t address = first; address < first + size && address < ML_RAM_SIZE; address++) {
        layout->bytes[address] |= (uint8_t)what;
        layout->pages[address >> 8] |= (uint8_t)what;
    }
}

/* Start-up code is there to be reused. */
static bool runs_once(const char *segment)
{
    return strcmp(segment, "ONCE") == 0 || strcmp(segment, "INIT") == 0 ||
           strcmp(segment, "STARTUP") == 0;
}

static void lay_segment(struct memory_layout *layout, struct segment_view segment)
{
    unsigned what = LAID_SEGMENT;
    if (!segment.is_overlay && strcmp(segment.name, "BSS") == 0)
        what |= LAID_EMPTY;
    else if (!segment.is_overlay && !segment.is_writable && !runs_once(segment.name))
        what |= strcmp(segment.name, "RODATA") == 0 ? LAID_CONSTANT : LAID_CODE;
    lay(layout, segment.start, segment.size, what);
    layout->is_known = true;
}

static void lay_variables(struct memory_layout *layout, const struct compiled_labels *labels)
{
    for (size_t i = 0; i < labels->count; i++) {
        const struct compiled_label *label = &labels->items[i];
        if (label->place.overlay == NO_OVERLAY && !label->is_constant)
            lay(layout, label->place.address, label->size, LAID_VARIABLE);
    }
}

static void lay_module(struct memory_layout *layout, const struct compiled_module *module)
{
    lay_variables(layout, &module->labels);
    for (size_t i = 0; i < module->function_count; i++) {
        const struct compiled_function *function = &module->functions[i];
        lay_variables(layout, &function->labels);
        if (layout->bytes[(uint16_t)function->start.address] & LAID_CODE)
            lay(layout, function->start.address, function->size, LAID_CONSTANT);
    }
}

static void find_c_stack(struct memory_layout *layout, const struct symbols *symbols)
{
    uint16_t start, size, sreg;
    /* An assembly program may have an `sp` of its own. */
    layout->has_c_stack = symbols_c_stack(symbols, &layout->c_pointer) &&
                          symbols_find_exact(symbols, "sreg", &sreg) &&
                          sreg == layout->c_pointer + 2;
    if (symbols_find_exact(symbols, "__STACKSIZE__", &layout->c_size) &&
        symbols_find_exact(symbols, "__MAIN_START__", &start) &&
        symbols_find_exact(symbols, "__MAIN_SIZE__", &size))
        layout->c_top = (uint16_t)(start + size + layout->c_size);
    if (!symbols_find_exact(symbols, "___heapptr", &layout->heap_pointer)) /* after 2.19 */
        symbols_find_exact(symbols, "__heapptr", &layout->heap_pointer);
}

struct memory_layout *layout_new(const struct symbols *symbols)
{
    struct memory_layout *layout = allocate(1, sizeof *layout);
    struct segment_view segment;
    for (size_t i = 0; symbols_segment(symbols, i, &segment); i++)
        lay_segment(layout, segment);
    const struct compiled_module *module;
    for (size_t i = 0; (module = symbols_compiled_module(symbols, i)); i++)
        lay_module(layout, module);
    find_c_stack(layout, symbols);
    return layout;
}

bool layout_segment_at(const struct symbols *symbols, uint16_t address, struct segment_view *found)
{
    for (size_t i = 0; symbols_segment(symbols, i, found); i++)
        if (!found->is_overlay && address - found->start < found->size)
            return true;
    return false;
}

struct address_words address_words(const struct symbols *symbols, uint16_t address)
{
    struct address_words words;
    char name[sizeof words.text - sizeof " ($FFFF)"];
    if (*symbols_place(symbols, address, name, sizeof name))
        snprintf(words.text, sizeof words.text, "%s ($%04X)", name, address);
    else
        snprintf(words.text, sizeof words.text, "$%04X", address);
    return words;
}
