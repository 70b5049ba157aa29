#include "tools/snes-bench/labels.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include "tools/snes-bench/cpu.h"
#include "tools/snes-bench/registers.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_REACH = 4096 }; /* an address this far past a label is taken to have none */

struct bench_label {
    uint32_t key;
    const struct far_label *label;
};

struct snes_labels {
    const struct far_labels *file;
    const struct snes_rom *rom;
    size_t count;
    struct bench_label placed[]; /* by key; the best of those that share one comes last */
};

/* The same for all mirrors, and in order within a region. */
static uint32_t key_of(const struct snes_rom *rom, uint32_t address)
{
    struct snes_cell cell = snes_decode(rom, address);
    return (uint32_t)cell.region << 24 | (cell.region == SNES_NOTHING ? address : cell.offset);
}

static int compare_placed(const void *left, const void *right)
{
    const struct bench_label *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->label->is_local != b->label->is_local)
        return a->label->is_local ? -1 : 1;
    return a->label > b->label ? -1 : a->label < b->label;
}

struct snes_labels *snes_labels_new(const struct far_labels *file, const struct snes_rom *rom)
{
    struct snes_labels *labels = allocate(1, sizeof *labels + file->count * sizeof *labels->placed);
    labels->file = file;
    labels->rom = rom;
    for (size_t i = 0; i < file->count; i++)
        if (!file->items[i].is_constant)
            labels->placed[labels->count++] =
                (struct bench_label){key_of(rom, file->items[i].address), &file->items[i]};
    qsort(labels->placed, labels->count, sizeof *labels->placed, compare_placed);
    return labels;
}

void snes_labels_free(struct snes_labels *labels)
{
    free(labels);
}

static size_t count_up_to(const struct snes_labels *labels, uint32_t key)
{
    size_t low = 0;
    for (size_t high = labels->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (labels->placed[middle].key <= key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const char *snes_labels_name(const struct snes_labels *labels, uint32_t address)
{
    uint32_t key = key_of(labels->rom, address);
    if (key >> 24 == SNES_REGISTERS)
        return snes_register_name((uint16_t)address);
    size_t count = count_up_to(labels, key);
    return count > 0 && labels->placed[count - 1].key == key ? labels->placed[count - 1].label->name
                                                             : NULL;
}

/* The last label before the key that is not local, or failing that the last local one. */
static const struct bench_label *label_over(const struct snes_labels *labels, uint32_t key)
{
    const struct bench_label *local = NULL;
    for (size_t i = count_up_to(labels, key);
         i > 0 && key - labels->placed[i - 1].key < LONGEST_REACH; i--) {
        const struct bench_label *placed = &labels->placed[i - 1];
        const struct far_label *label = placed->label;
        bool reaches = !label->end || label->address + (key - placed->key) < label->end;
        if (!label->is_local)
            return reaches ? placed : local;
        if (!local && reaches)
            local = placed;
    }
    return local;
}

const char *snes_labels_place(const struct snes_labels *labels, uint32_t address,
                              char text[SYMBOL_PLACE_SIZE])
{
    uint32_t key = key_of(labels->rom, address);
    const struct bench_label *placed = label_over(labels, key);
    if (placed && placed->key != key)
        snprintf(text, SYMBOL_PLACE_SIZE, "%s+%u", placed->label->name,
                 (unsigned)(key - placed->key));
    else
        snprintf(text, SYMBOL_PLACE_SIZE, "%s", placed ? placed->label->name : "");
    return text;
}

/* Addresses as users type them */

static bool find_register(const char *name, uint64_t *address)
{
    for (*address = SNES_INIDISP; *address <= SNES_JOY4H; ++*address) {
        const char *known = snes_register_name((uint16_t)*address);
        if (known && strcasecmp(known, name) == 0)
            return true;
    }
    return false;
}

static bool parse_number(char *text, uint64_t *address, ml_error *error)
{
    char *colon = strchr(text, ':');
    uint64_t bank = 0;
    if (colon)
        *colon = '\0';
    bool ok = colon ? parse_hex(text, 8, &bank, error) && parse_hex(colon + 1, 16, address, error)
                    : parse_hex(text, 24, address, error);
    *address |= bank << 16;
    return ok;
}

/* A label such as `add` wins over the number that it spells. */
static bool parse_name(const struct snes_labels *labels, char *name, uint64_t *address,
                       ml_error *error)
{
    const struct far_labels *file = labels->file;
    const struct far_label *found = NULL;
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < file->count; i++) {
        const struct far_label *label = &file->items[i];
        suggestion_offer(&suggestion, label->name);
        if (strcmp(label->name, name) != 0)
            continue;
        if (found && key_of(labels->rom, found->address) != key_of(labels->rom, label->address))
            return error_set(error, "'%.60s' labels both $%06X and $%06X; give the address", name,
                             (unsigned)found->address, (unsigned)label->address);
        found = label;
    }
    if (found) {
        *address = found->address;
        return true;
    }
    if (find_register(name, address))
        return true;
    if (strspn(name, "$xX:0123456789ABCDEFabcdef") == strlen(name) && !strchr("xX", *name))
        return parse_number(name, address, error);
    if (suggestion.best)
        return error_set(error, "there is no label '%.60s'; did you mean '%s'?", name,
                         suggestion.best);
    if (file->count > 0)
        return error_set(error, "'%.60s' is neither a hexadecimal address nor a label in %s", name,
                         file->path);
    return error_set(error,
                     "'%.60s' is not a hexadecimal address, and no labels are loaded; put the "
                     "label file beside the program",
                     name);
}

bool snes_labels_parse(const struct snes_labels *labels, const char *text, uint32_t *address,
                       ml_error *error)
{
    size_t length = strcspn(text, "+");
    char *name = allocate_text("%.*s", (int)length, text);
    uint64_t base = 0, offset = 0;
    bool ok =
        parse_name(labels, name, &base, error) &&
        (!text[length] || parse_count(text + length + 1, CPU816_ADDRESS_MASK, &offset, error));
    free(name);
    *address = (uint32_t)(base + offset);
    return ok && (*address <= CPU816_ADDRESS_MASK ||
                  error_set(error, "'%.60s' lies past the last address, FFFFFF", text));
}
