/* Looking up names. Several modules may each have a label of one name, as C's statics do. */
#include "program/symbols/table.h"

#include "core/base/error.h"
#include "support/os/file.h"
#include "support/text/text.h"

#include <string.h>
#include <strings.h>

enum { C_ZERO_PAGE_SIZE = 26 }; /* what cc65's zeropage.o reserves */

struct search {
    const struct symbols *symbols;
    unsigned home;    /* the module that the name is seen from */
    const char *file; /* the part before "::", or NULL */
    size_t file_length;
    const struct symbol_entry *best, *rival; /* a rival is as good, and elsewhere */
    unsigned best_merit;
};

bool source_is_named(const char *path, const char *name, size_t length)
{
    const char *dot = strrchr(path_base(path), '.');
    size_t ends[] = {strlen(path), dot ? (size_t)(dot - path) : 0};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const char *tail = length > 0 && length <= ends[i] ? path + ends[i] - length : NULL;
        if (tail && strncmp(tail, name, length) == 0 && (tail == path || tail[-1] == '/'))
            return true;
    }
    return false;
}

static bool is_same_place(const struct symbols *symbols, const struct symbol_entry *a,
                          const struct symbol_entry *b)
{
    return symbols_cell(symbols, a->symbol.address) == symbols_cell(symbols, b->symbol.address) &&
           a->symbol.overlay == b->symbol.overlay;
}

static bool is_library(const struct symbols *symbols, const struct symbol_entry *entry)
{
    return entry->module && module_of(symbols, entry->module)->is_library;
}

static void offer(struct search *search, const struct symbol_entry *entry, bool as_typed)
{
    const struct module *module = module_of(search->symbols, entry->module);
    if (search->file &&
        !(module && source_is_named(module->source, search->file, search->file_length)))
        return;
    const bool merits[] = {search->home && entry->module == search->home,
                           !is_library(search->symbols, entry),
                           as_typed,
                           entry->kind == SYMBOL_GLOBAL,
                           entry->kind == SYMBOL_LOCAL,
                           entry->is_imported};
    unsigned merit = 0;
    for (size_t i = 0; i < COUNT_OF(merits); i++)
        merit = merit << 1 | merits[i];
    if (!search->best || merit > search->best_merit) {
        search->best = entry;
        search->best_merit = merit;
        search->rival = NULL;
    } else if (merit == search->best_merit &&
               !is_same_place(search->symbols, entry, search->best) &&
               strcmp(entry->symbol.name, search->best->symbol.name) == 0) {
        search->rival = entry;
    }
}

static void offer_named(struct search *search, const char *name, bool any_case, bool as_typed)
{
    const struct symbols *symbols = search->symbols;
    size_t low = 0, count = symbols_count(symbols);
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcasecmp(symbols_item(symbols, middle)->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && strcasecmp(symbols_item(symbols, low)->name, name) == 0; low++)
        if (any_case || strcmp(symbols_item(symbols, low)->name, name) == 0)
            offer(search, entry_at(symbols, low), as_typed);
}

static bool search_exactly(struct search *search, const char *name)
{
    char c_name[SYMBOL_NAME_LIMIT + 2];
    snprintf(c_name, sizeof c_name, "_%s", name);
    offer_named(search, name, false, true);
    offer_named(search, c_name, false, false);
    return search->best != NULL;
}

static bool search_in_file(struct search *search, const char *name)
{
    const char *colons = strstr(name, "::");
    if (!colons)
        return false;
    struct search in_file = *search;
    bool quoted = name[0] == '\'' && colons - name > 2 && colons[-1] == '\'';
    in_file.file = name + quoted;
    in_file.file_length = (size_t)(colons - name) - (quoted ? 2 : 0);
    if (search_exactly(&in_file, colons + 2))
        *search = in_file;
    return search->best != NULL;
}

static bool search_loosely(struct search *search, const char *name)
{
    offer_named(search, name, true, true);
    if (search->best)
        return true;
    for (size_t i = 0; i < symbols_count(search->symbols); i++) {
        const struct symbol_entry *entry = entry_at(search->symbols, i);
        const char *cheap = strrchr(entry->symbol.name, '@');
        const char *scope = strrchr(entry->symbol.name, ':');
        const char *own_name = cheap ? cheap : scope ? scope + 1 : NULL;
        if (!own_name || strcmp(own_name, name) != 0)
            continue;
        if (search->best)
            return false;
        search->best = entry;
    }
    return search->best != NULL;
}

/* Where the library has no labels, its zero page is found by the order of the link: it is last. */
static bool find_in_c_zero_page(const struct symbols *symbols, const char *name, uint16_t *address)
{
    bool is_sreg = strcmp(name, "sreg") == 0;
    if (!symbols || !symbols->has_library_zero_page || !(is_sreg || strcmp(name, "c_sp") == 0))
        return false;
    const struct segment *segment = segment_named(symbols, "ZEROPAGE");
    if (!segment || segment->end - segment->start < C_ZERO_PAGE_SIZE)
        return false;
    *address = (uint16_t)(segment->end - C_ZERO_PAGE_SIZE + (is_sreg ? 2 : 0));
    return true;
}

/* ld65's debug file lacks the linker's own names, such as __BSS_RUN__, but has the segments. */
static bool find_segment_constant(const struct symbols *symbols, const char *name, uint32_t *value)
{
    for (size_t i = 0; symbols && strncmp(name, "__", 2) == 0 && i < symbols->segments.count; i++) {
        const struct segment *segment = &symbols->segments.items[i];
        size_t length = strlen(segment->name);
        const char *suffix = strncmp(name + 2, segment->name, length) == 0 ? name + 2 + length : "";
        if (strcmp(suffix, "_RUN__") == 0 || strcmp(suffix, "_SIZE__") == 0) {
            *value = suffix[1] == 'R' ? segment->start : segment->end - segment->start;
            return segment->is_in_memory && *value < symbols->space.size;
        }
    }
    return false;
}

static const struct address_space *space_of(const struct symbols *symbols)
{
    return symbols ? &symbols->space : &lynx_address_space;
}

static unsigned module_at(const struct symbols *symbols, const struct code_place *place)
{
    for (size_t i = 0; symbols && place && i < symbols->parts.count; i++) {
        const struct module_part *part = symbols->parts.items + i;
        if (place->address >= part->start && place->address < part->end &&
            overlay_of(symbols, part->segment) == place->overlay &&
            !module_of(symbols, part->module)->is_library)
            return part->module;
    }
    return 0;
}

static void explain_rivals(const struct search *search, const char *name, ml_error *error)
{
    const struct symbol *one = &search->best->symbol, *other = &search->rival->symbol;
    if (!one->file || !other->file || strcmp(one->file, other->file) == 0) {
        error_set(error,
                  "more than one label is named '%.60s', at $%04X and $%04X; give the address",
                  name, (unsigned)one->address, (unsigned)other->address);
        return;
    }
    const char *own_name = search->file ? strstr(name, "::") + 2 : name;
    bool need_paths = strcmp(path_base(one->file), path_base(other->file)) == 0;
    const char *quote = need_paths ? "'" : "";
    error_set(error, "more than one file has a '%.40s'; write %s%.60s%s::%.40s or %s%.60s%s::%.40s",
              own_name, quote, need_paths ? one->file : path_base(one->file), quote, own_name,
              quote, need_paths ? other->file : path_base(other->file), quote, own_name);
}

enum symbol_match symbols_resolve(const struct symbols *symbols, const char *name,
                                  const struct code_place *from, struct symbol *found,
                                  ml_error *error)
{
    struct search search = {.symbols = symbols, .home = module_at(symbols, from)};
    bool exact = search_exactly(&search, name) || search_in_file(&search, name);
    *found = (struct symbol){.name = ""}; /* as it stays for a name that is only implied */
    uint16_t address;
    if (!exact && space_find_register(space_of(symbols), name, &address)) {
        *found =
            (struct symbol){.name = space_of(symbols)->register_name(address), .address = address};
        return SYMBOL_HARDWARE;
    }
    if (!exact && find_in_c_zero_page(symbols, name, &address)) {
        found->address = address;
        return SYMBOL_LOOSE;
    }
    if (!exact && find_segment_constant(symbols, name, &found->address))
        return SYMBOL_LOOSE;
    if (!exact && !search_loosely(&search, name))
        return SYMBOL_MISSING;
    if (search.rival) {
        explain_rivals(&search, name, error);
        return SYMBOL_AMBIGUOUS;
    }
    *found = search.best->symbol;
    return exact ? SYMBOL_EXACT : SYMBOL_LOOSE;
}

bool symbols_find_place(const struct symbols *symbols, const char *name, struct code_place *place)
{
    struct symbol found;
    if (symbols_resolve(symbols, name, NULL, &found, NULL) < SYMBOL_EXACT)
        return false;
    *place = (struct code_place){found.address, found.overlay};
    return true;
}

bool symbols_find(const struct symbols *symbols, const char *name, uint16_t *address)
{
    struct code_place place;
    bool found = symbols_find_place(symbols, name, &place);
    if (found)
        *address = (uint16_t)place.address;
    return found;
}

bool symbols_find_exact(const struct symbols *symbols, const char *name, uint16_t *address)
{
    struct search search = {.symbols = symbols};
    if (!search_exactly(&search, name))
        return find_in_c_zero_page(symbols, name, address);
    if (!search.rival)
        *address = (uint16_t)search.best->symbol.address;
    return !search.rival;
}

void symbols_mark_namesakes(struct symbols *symbols)
{
    for (size_t first = 0, end; first < symbols->entries.count; first = end) {
        const struct symbol_entry *leader = entry_at(symbols, first);
        bool differ = false;
        for (end = first + 1;
             end < symbols->entries.count &&
             strcasecmp(symbols_item(symbols, end)->name, leader->symbol.name) == 0;
             end++)
            differ |= entry_at(symbols, end)->module != leader->module &&
                      !is_same_place(symbols, entry_at(symbols, end), leader);
        for (size_t i = first; differ && i < end; i++) {
            struct symbol_entry *entry = entry_at(symbols, i);
            entry->symbol.file = entry->module ? module_of(symbols, entry->module)->source : NULL;
        }
    }
}

bool symbols_c_stack(const struct symbols *symbols, uint16_t *address)
{
    static const char *const names[] = {"c_sp", "sp"}; /* it was renamed after 2.19 */
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct search search = {.symbols = symbols};
        offer_named(&search, names[i], false, true);
        if (search.best && !search.rival) {
            *address = (uint16_t)search.best->symbol.address;
            return true;
        }
    }
    return find_in_c_zero_page(symbols, "c_sp", address);
}

const char *symbols_suggest(const struct symbols *symbols, const char *typed)
{
    struct suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < symbols_count(symbols); i++) {
        const char *name = symbols_item(symbols, i)->name;
        suggestion_offer(&suggestion, name + (name[0] == '_' && typed[0] != '_'));
    }
    const struct address_space *space = space_of(symbols);
    for (uint32_t address = space->first_register; address <= space->last_register; address++)
        if (space->register_name((uint16_t)address))
            suggestion_offer(&suggestion, space->register_name((uint16_t)address));
    return suggestion.best;
}
