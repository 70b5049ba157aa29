/* Whether a symbol file is from the same build as a cart.
 *
 * No format carries a checksum, and file times do not survive copying. But a debug file gives the
 * length of instructions and the labels that they name; moved_labels.c has the test for other
 * files. A build that moves nothing passes, and then the names are still right. */
#include "program/symbols/table.h"

#include "core/cart/cart.h"
#include "core/lynx/inspect.h"
#include "program/symbols/flow.h"
#include "support/os/file.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    LNX_HEADER_SIZE = 64,
    /* cc65's directory follows its loader. The first entry is the program's. */
    DIRECTORY_OFFSET = 203,
    ENTRY_ADDRESS = 4,
    ENTRY_LENGTH = 6,
    ENTRY_SIZE = 8,
    ENOUGH_TO_SEARCH = 16, /* samples, for a match at an unexpected offset to be no accident */
};

struct image {
    const uint8_t *data;
    size_t size;
};

static const struct sample *sample_at(const struct symbols *symbols, const struct segment *segment,
                                      size_t index)
{
    return symbols->samples.items + segment->first_sample + index;
}

/* The label that a sample names, unless that is in an overlay which is known to have changed. */
static bool has_target(const struct symbols *symbols, const struct sample *sample)
{
    return sample->target_end &&
           !(sample->target_overlay && sample->target_overlay != sample->segment &&
             segment_of(symbols, sample->target_overlay)->differs);
}

/* In assembly, a sample may be data that looks like an instruction, so some faults are allowed. */
bool segment_fits(const struct symbols *symbols, const struct segment *segment,
                  const uint8_t *bytes)
{
    size_t faults = 0, allowed = segment->sample_count > 2 ? 1 + segment->sample_count / 32 : 0;
    for (size_t i = 0; i < segment->sample_count; i++) {
        const struct sample *sample = sample_at(symbols, segment, i);
        const uint8_t *code = bytes + sample->offset;
        bool fits = cpu_instruction_length(*code, true) == sample->length;
        if (fits && sample->is_compiled && has_target(symbols, sample) &&
            (*code == OPCODE_JSR || *code == OPCODE_JMP))
            fits = word_at(code + 1) == sample->target;
        if (!fits && (sample->is_compiled || ++faults > allowed))
            return false;
    }
    return true;
}

/* Finding the segments' bytes */

static bool is_of_output(const struct segment *segment, const char *output)
{
    return segment->output && strcmp(segment->output, output) == 0;
}

static const uint8_t *bytes_in(struct image image, const struct segment *segment, int64_t shift)
{
    int64_t offset = segment->file_offset + shift;
    return offset >= 0 && offset + (segment->end - segment->start) <= (int64_t)image.size
               ? image.data + offset
               : NULL;
}

static bool lies_at(const struct symbols *symbols, const struct segment *segment,
                    struct image image, int64_t shift)
{
    const uint8_t *bytes = bytes_in(image, segment, shift);
    return segment->sample_count == 0 || (bytes && segment_fits(symbols, segment, bytes));
}

/* Tries the linker's output as lying `shift` bytes into the image, and keeps its bytes if so. An
 * overlay that differs moves nothing else in memory, so it does not spoil the rest. */
static bool take_output(const struct symbols *symbols, const char *output, struct image image,
                        int64_t shift)
{
    struct segment *first = symbols->segments.items, *end = first + symbols->segments.count;
    for (struct segment *segment = first; segment < end; segment++)
        if (is_of_output(segment, output) && segment->is_overlay)
            segment->differs = !lies_at(symbols, segment, image, shift);
    bool fits = true, any_differs = false, any_agrees = false;
    for (struct segment *segment = first; segment < end; segment++) {
        if (!is_of_output(segment, output))
            continue;
        fits &= segment->is_overlay || lies_at(symbols, segment, image, shift);
        any_differs |= segment->differs;
        any_agrees |= !segment->differs && segment->sample_count > 0;
    }
    fits &= any_agrees || !any_differs;
    for (struct segment *segment = first; segment < end; segment++) {
        if (!is_of_output(segment, output))
            continue;
        segment->differs &= fits;
        segment->bytes = fits && !segment->differs ? bytes_in(image, segment, shift) : NULL;
    }
    return fits;
}

/* For an output that a tool has given another header, or packed with other files. */
static bool search_for_output(const struct symbols *symbols, const char *output, struct image image)
{
    const struct segment *richest = NULL;
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        const struct segment *segment = segment_of(symbols, i);
        if (is_of_output(segment, output) && segment->sample_count >= ENOUGH_TO_SEARCH &&
            (!richest || segment->sample_count > richest->sample_count))
            richest = segment;
    }
    for (size_t at = 0; richest && at + (richest->end - richest->start) <= image.size; at++)
        if (segment_fits(symbols, richest, image.data + at) &&
            take_output(symbols, output, image, (int64_t)at - richest->file_offset))
            return true;
    return false;
}

/* Overlays are often linked to files of their own, which a tool then puts on the cart. */
static void read_output(struct symbols *symbols, const char *output)
{
    const char *own_path = symbols_path(symbols);
    char *paths[] = {
        allocate_text("%.*s%s", (int)(path_base(own_path) - own_path), own_path, path_base(output)),
        allocate_text("%s", output)};
    bool taken = false;
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        struct bytes file;
        if (!taken && strcmp(paths[i], "-") != 0 && file_look(paths[i]).kind == PATH_FILE &&
            file_read(paths[i], CART_SIZE_LIMIT, &file, NULL))
            taken = take_output(symbols, output,
                                (struct image){symbols_keep(symbols, file.data), file.size}, 0);
        free(paths[i]);
    }
}

static bool has_segment(const struct symbols *symbols, const char *output, const char *name)
{
    const struct segment *segment = segment_named(symbols, name);
    return segment && is_of_output(segment, output) && segment->end > segment->start;
}

/* Whether the linker wrote a whole cart of this one's kind, which should then be this one. */
static bool is_whole_cart(const struct symbols *symbols, const char *output, const ml_cart *cart)
{
    if (cart->format == CART_FORMAT_BLL)
        return has_segment(symbols, output, "BLLHDR") || path_has_extension(output, ".o");
    return has_segment(symbols, output, "EXEHDR") || has_segment(symbols, output, "BOOTLDR") ||
           path_has_extension(output, ".lnx") || path_has_extension(output, ".lyx");
}

static bool find_output(struct symbols *symbols, const char *output, const ml_cart *cart)
{
    struct image image = {cart->image, cart->file_size};
    if (!is_whole_cart(symbols, output, cart)) {
        if (!search_for_output(symbols, output, image) && symbols->has_overlays)
            read_output(symbols, output);
        return true;
    }
    bool had_header = has_segment(symbols, output, "EXEHDR");
    int likely = cart->format == CART_FORMAT_HEADERLESS && had_header ? -LNX_HEADER_SIZE : 0;
    if (cart->format == CART_FORMAT_LNX && has_segment(symbols, output, "BOOTLDR") &&
        segment_named(symbols, "BOOTLDR")->file_offset == 0)
        likely = LNX_HEADER_SIZE;
    return take_output(symbols, output, image, likely) ||
           take_output(symbols, output, image, LNX_HEADER_SIZE) ||
           take_output(symbols, output, image, -LNX_HEADER_SIZE) ||
           search_for_output(symbols, output, image);
}

static bool find_outputs(struct symbols *symbols, const ml_cart *cart)
{
    for (unsigned i = 1; i <= symbols->segments.count; i++) {
        const char *output = segment_of(symbols, i)->output;
        bool is_first = output != NULL;
        for (unsigned earlier = 1; is_first && earlier < i; earlier++)
            is_first = !is_of_output(segment_of(symbols, earlier), output);
        if (is_first && !find_output(symbols, output, cart))
            return false;
    }
    return true;
}

/* cc65's directory has the program's length: by 2.19 as a sum, and later as a distance. A label
 * file's segments get their bytes from here. */
static bool check_length(const struct symbols *symbols, const ml_cart *cart)
{
    static const char *const names[] = {"STARTUP", "LOWCODE", "ONCE", "CODE", "RODATA", "DATA"};
    const struct segment *first = segment_named(symbols, "STARTUP");
    const struct segment *bss = segment_named(symbols, "BSS");
    size_t entry = DIRECTORY_OFFSET + (cart->format == CART_FORMAT_LNX ? LNX_HEADER_SIZE : 0);
    bool is_bll = cart->format == CART_FORMAT_BLL;
    size_t program = is_bll ? BLL_HEADER_SIZE : entry + ENTRY_SIZE;
    if (!first || !bss || program > cart->file_size ||
        (!is_bll && !symbols->has_default_directory) ||
        first->start !=
            (is_bll ? cart->load_address : word_at(cart->image + entry + ENTRY_ADDRESS)))
        return true;

    unsigned sum = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct segment *segment = segment_named(symbols, names[i]);
        sum += segment ? segment->end - segment->start : 0;
        if (segment && !segment->output && segment->start >= first->start &&
            program + (segment->end - first->start) <= cart->file_size)
            segment->bytes = cart->image + program + (segment->start - first->start);
    }
    unsigned length = is_bll ? sum : word_at(cart->image + entry + ENTRY_LENGTH);
    return length == sum || length == (uint16_t)(bss->start - first->start);
}

/* Variables without an initializer take no room on the cart, but cc65's routine that clears them
 * has their total size in two of its operands. */
static bool check_cleared_size(const struct symbols *symbols)
{
    enum { LDX_IMMEDIATE = 0xA2, HIGH_AT = 11, CPY_IMMEDIATE = 0xC0, LOW_AT = 25 };
    const struct segment *code = segment_named(symbols, "CODE"),
                         *bss = segment_named(symbols, "BSS");
    uint16_t address;
    if (!code || !code->bytes || !bss || !symbols_find_exact(symbols, "zerobss", &address) ||
        address < code->start || address + LOW_AT + 2U > code->end)
        return true;
    const uint8_t *routine = code->bytes + (address - code->start);
    return routine[HIGH_AT] != LDX_IMMEDIATE || routine[LOW_AT] != CPY_IMMEDIATE ||
           ((unsigned)routine[HIGH_AT + 1] << 8 | routine[LOW_AT + 1]) == bss->end - bss->start;
}

/* Checking where the operands lead */

enum { USED = 1 << 0, USED_BY_C = 1 << 1, HIT = 1 << 2, FELL_SHORT = 1 << 3 };

/* Code may name a label and reach before or after it, as with table-1,x. But compiled code that
 * only ever reaches past a variable's end was linked with the variable elsewhere. */
static bool check_operands(const struct symbols *symbols)
{
    uint8_t *uses = allocate(ML_RAM_SIZE, sizeof *uses);
    for (unsigned number = 1; number <= symbols->segments.count; number++) {
        const struct segment *segment = segment_of(symbols, number);
        for (size_t i = 0; segment->bytes && i < segment->sample_count; i++) {
            const struct sample *sample = sample_at(symbols, segment, i);
            if (!has_target(symbols, sample))
                continue;
            unsigned operand = word_at(segment->bytes + sample->offset + 1);
            bool hits = operand == sample->target ||
                        (operand > sample->target && operand < sample->target_end);
            uses[sample->target] |=
                (uint8_t)(USED | (sample->is_compiled ? USED_BY_C : 0) | (hits ? HIT : 0) |
                          (operand < sample->target ? FELL_SHORT : 0));
        }
    }
    unsigned used = 0, missed = 0, missed_by_c = 0;
    for (size_t address = 0; address < ML_RAM_SIZE; address++) {
        used += uses[address] != 0;
        missed += uses[address] && !(uses[address] & HIT);
        if ((uses[address] & (USED_BY_C | HIT)) == USED_BY_C)
            missed_by_c += uses[address] & FELL_SHORT ? 1 : 2;
    }
    free(uses);
    /* Large programs have more room for an odd use, and a real move upsets more labels there. */
    return missed_by_c < 2 + used / 64 && (missed < FEWEST_SHIFTED || 2 * missed < used);
}

static void warn_of_overlays(struct symbols *symbols)
{
    for (size_t i = 0; i < symbols->segments.count && !symbols->warning; i++)
        if (symbols->segments.items[i].differs)
            symbols->warning = symbols_keep(
                symbols,
                allocate_text("%s: the overlay %s does not match the cart, so it will have "
                              "no names or lines; build both again in one link",
                              file_name(symbols_path(symbols)), symbols->segments.items[i].name));
}

bool symbols_attach(struct symbols *symbols, const ml_lynx *lynx, ml_error *error)
{
    const ml_cart *cart = inspect_cart(lynx);
    if (!symbols || !symbols_path(symbols))
        return true;
    if (cart && cart->format == CART_FORMAT_BLL && symbols->segments.count == 0)
        symbols_drop_moved_labels(symbols, cart);
    if (cart && !(find_outputs(symbols, cart) && check_length(symbols, cart) &&
                  check_cleared_size(symbols) && check_operands(symbols) &&
                  (symbols->samples.count > 0 || symbols_fit_calls(symbols, cart))))
        return file_error(error, symbols_path(symbols),
                          "it does not match the cart, so its names and lines would be wrong; "
                          "build both again in one link");
    symbols->ram = inspect_machine(lynx)->ram;
    warn_of_overlays(symbols);
    symbols_trim_labels(symbols);
    return true;
}
