#include "support/archive/unpack_zip.h"

#include "core/base/error.h"
#include "core/cart/cart.h"
#include "support/archive/unpack.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>

enum {
    RECOGNITION_SIZE = 256,         /* holds the longest first frame */
    CHECKED_SIZE_LIMIT = 512 * MIB, /* of all the carts together */
};

static const char damaged[] = "is truncated or damaged; copy or pack it again";

/* How sure it is that an entry is a cart. Only the entries of the best rank are offered. */
enum rank { RANK_NEVER, RANK_ANY_FILE, RANK_CART_NAME, RANK_CART_CONTENT };

struct member {
    char *name;
    zip_stat_t facts;
    enum rank rank;
    const char *trouble; /* why what may be a cart cannot be read */
};

struct catalogue {
    struct member *entries;
    size_t count;
    enum rank best;
};

static bool has_extension(const char *name, const char *const *extensions, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (path_has_extension(name, extensions[i]))
            return true;
    return false;
}

static bool has_cart_extension(const char *name)
{
    static const char *const extensions[] = {".lnx", ".lyx", ".o", ".bll", ".rom", ".bin"};
    return has_extension(name, extensions, COUNT_OF(extensions));
}

static bool starts_as_cart(zip_t *zip, const struct member *entry)
{
    zip_file_t *file = zip_fopen_index(zip, entry->facts.index, 0);
    if (!file)
        return false;
    uint8_t start[RECOGNITION_SIZE];
    zip_int64_t size = zip_fread(file, start, sizeof start);
    zip_fclose(file);
    return size > 0 && cart_recognise(start, (size_t)size);
}

static enum rank rank_of(zip_t *zip, const struct member *entry)
{
    /* A folder has no base name. macOS keeps each file's attributes in a twin named "._FILE". */
    const char *base = path_base(entry->name);
    if (!*base || strncmp(base, "._", 2) == 0)
        return RANK_NEVER;
    if (starts_as_cart(zip, entry))
        return RANK_CART_CONTENT;
    return has_cart_extension(base) ? RANK_CART_NAME : RANK_ANY_FILE;
}

/* Returns the trouble, or NULL. The caller frees image->data either way. */
static const char *extract(zip_t *zip, const struct member *entry, struct bytes *image)
{
    if (entry->facts.encryption_method != ZIP_EM_NONE)
        return "needs a password; unpack it first";
    if (!zip_compression_method_supported(entry->facts.comp_method, false))
        return "is not packed by deflate; unpack it first";
    zip_file_t *file = zip_fopen_index(zip, entry->facts.index, 0);
    if (!file)
        return damaged;
    image->size = (size_t)entry->facts.size;
    image->data = allocate(image->size + 1, 1);
    /* The CRC is checked by the read that finds the end. */
    bool whole = zip_fread(file, image->data, image->size) == (zip_int64_t)image->size &&
                 zip_fread(file, image->data + image->size, 1) == 0;
    zip_fclose(file);
    return whole ? NULL : damaged;
}

static bool read_catalogue(zip_t *zip, struct catalogue *catalogue, ml_error *error)
{
    zip_int64_t count = zip_get_num_entries(zip, 0);
    if (count > UNPACK_ENTRY_LIMIT)
        return error_set(error,
                         "the zip file has %lld entries, and the limit is %d; unpack the "
                         "cart first",
                         (long long)count, UNPACK_ENTRY_LIMIT);
    catalogue->entries = allocate((size_t)count, sizeof *catalogue->entries);
    for (; catalogue->count < (size_t)count; catalogue->count++) {
        struct member *entry = &catalogue->entries[catalogue->count];
        if (zip_stat_index(zip, catalogue->count, 0, &entry->facts) != 0)
            return error_set(error, "the zip file %s", damaged);
        entry->name = allocate_text("%s", entry->facts.name);
        for (char *slash = entry->name; (slash = strchr(slash, '\\'));)
            *slash = '/';
        entry->rank = rank_of(zip, entry);
        if (entry->rank > catalogue->best)
            catalogue->best = entry->rank;
    }
    return true;
}

static bool may_be_cart(const struct member *entry)
{
    return entry->rank >= RANK_CART_NAME && entry->facts.size <= CART_SIZE_LIMIT;
}

/* Damage can make a cart look like none, and then another would run in its place. */
static bool find_trouble(zip_t *zip, struct catalogue *catalogue, ml_error *error)
{
    uint64_t total = 0;
    for (size_t i = 0; i < catalogue->count; i++)
        total += may_be_cart(&catalogue->entries[i]) ? catalogue->entries[i].facts.size : 0;
    if (total > CHECKED_SIZE_LIMIT)
        return error_set(error, "the zip file's carts pass the limit of %d MiB; unpack one first",
                         CHECKED_SIZE_LIMIT / MIB);
    for (size_t i = 0; i < catalogue->count; i++) {
        struct bytes image = {0};
        if (may_be_cart(&catalogue->entries[i]))
            catalogue->entries[i].trouble = extract(zip, &catalogue->entries[i], &image);
        free(image.data);
    }
    return true;
}

static bool is_offered(const struct catalogue *catalogue, const struct member *entry)
{
    return entry->trouble || (entry->rank == catalogue->best && entry->rank >= RANK_CART_NAME);
}

enum match { MATCH_PATH, MATCH_FILE_NAME, MATCH_NUMBER, MATCH_ANY_OFFERED };

static bool matches(const struct member *entry, size_t number, const char *choice, enum match match)
{
    char digits[24];
    switch (match) {
    case MATCH_PATH:
        return strcmp(entry->name, choice) == 0;
    case MATCH_FILE_NAME:
        return strcasecmp(path_base(entry->name), choice) == 0;
    case MATCH_NUMBER:
        snprintf(digits, sizeof digits, "%zu", number);
        return number > 0 && strcmp(digits, choice) == 0;
    default:
        return number > 0;
    }
}

/* NULL if no entry matches, or if several with different contents do. */
static const struct member *only_match(const struct catalogue *catalogue, const char *choice,
                                       enum match match)
{
    const struct member *found = NULL;
    for (size_t i = 0, offered = 0; i < catalogue->count; i++) {
        const struct member *entry = &catalogue->entries[i];
        size_t number = is_offered(catalogue, entry) ? ++offered : 0;
        if (entry->rank == RANK_NEVER || !matches(entry, number, choice, match))
            continue;
        if (found &&
            (found->facts.crc != entry->facts.crc || found->facts.size != entry->facts.size))
            return NULL;
        if (!found || found->trouble)
            found = entry;
    }
    return found;
}

static size_t list_offers(const struct catalogue *catalogue, char **choices)
{
    struct memory_stream list;
    FILE *stream = memory_stream_open(&list);
    size_t count = 0;
    for (size_t i = 0; i < catalogue->count; i++) {
        if (is_offered(catalogue, &catalogue->entries[i])) {
            fprintf(stream, "%4zu  ", ++count);
            text_print(stream, catalogue->entries[i].name);
            fputc('\n', stream);
        }
    }
    char *text = memory_stream_close(&list);
    if (choices)
        *choices = text;
    else
        free(text);
    return count;
}

static const struct member *first_in_trouble(const struct catalogue *catalogue)
{
    for (size_t i = 0; i < catalogue->count; i++)
        if (catalogue->entries[i].trouble)
            return &catalogue->entries[i];
    return NULL;
}

static const struct member *choose(const struct catalogue *catalogue, const char *choice,
                                   char **choices, ml_error *error)
{
    static const char how[] = "choose one with FILE.zip:NUMBER or FILE.zip:NAME";
    const struct member *entry = choice ? NULL : only_match(catalogue, "", MATCH_ANY_OFFERED);
    for (enum match match = MATCH_PATH; choice && !entry && match <= MATCH_NUMBER; match++)
        entry = only_match(catalogue, choice, match);
    if (entry)
        return entry;
    const struct member *troubled = first_in_trouble(catalogue);
    if (catalogue->best < RANK_CART_NAME)
        error_set(error, "the zip file holds no Lynx cart");
    else if (choice)
        error_set(error, "'%.80s' does not name one of the %zu listed above; %s", choice,
                  list_offers(catalogue, choices), how);
    else if (troubled)
        error_set(error, "of the %zu carts listed above, %.60s %s, or %s",
                  list_offers(catalogue, choices), troubled->name, troubled->trouble, how);
    else
        error_set(error, "the zip file holds the %zu carts listed above; %s",
                  list_offers(catalogue, choices), how);
    return NULL;
}

static bool read_cart(zip_t *zip, const struct member *entry, struct bytes *image, ml_error *error)
{
    if (entry->facts.size > CART_SIZE_LIMIT)
        return error_set(error, "%.80s is too large for a Lynx cart: the limit is %d MiB",
                         entry->name, CART_SIZE_LIMIT / MIB);
    const char *trouble = extract(zip, entry, image);
    return !trouble || error_set(error, "%.80s %s", entry->name, trouble);
}

/* NULL if it is damaged. */
static zip_t *open_zip(struct bytes file)
{
    zip_source_t *source = zip_source_buffer_create(file.data, file.size, false, NULL);
    zip_t *zip = zip_open_from_source(source, ZIP_RDONLY, NULL);
    if (!zip)
        zip_source_free(source);
    return zip;
}

static void close_zip(zip_t *zip, struct catalogue *catalogue)
{
    for (size_t i = 0; i < catalogue->count; i++)
        free(catalogue->entries[i].name);
    free(catalogue->entries);
    zip_discard(zip);
}

bool unpack_zip(struct bytes file, const char *choice, struct bytes *image, char **choices,
                ml_error *error)
{
    zip_t *zip = open_zip(file);
    if (!zip)
        return error_set(error, "the zip file %s", damaged);
    struct catalogue catalogue = {0};
    bool listed = read_catalogue(zip, &catalogue, error) && find_trouble(zip, &catalogue, error);
    const struct member *entry = listed ? choose(&catalogue, choice, choices, error) : NULL;
    bool ok = entry && read_cart(zip, entry, image, error);
    close_zip(zip, &catalogue);
    return ok;
}

struct zip_members unpack_zip_members(struct bytes file, const char *const *extensions,
                                      size_t count)
{
    struct zip_members members = {0};
    struct catalogue catalogue = {0};
    zip_t *zip = open_zip(file);
    if (!zip)
        return members;
    uint64_t room = UNPACK_FILE_LIMIT;
    read_catalogue(zip, &catalogue, NULL);
    for (size_t i = 0; i < catalogue.count; i++) {
        const struct member *entry = &catalogue.entries[i];
        if (entry->rank == RANK_NEVER)
            continue;
        struct zip_member *member = array_add(&members);
        member->name = allocate_text("%s", entry->name);
        if (!has_extension(entry->name, extensions, count) || entry->facts.size > room)
            continue;
        room -= entry->facts.size;
        if (extract(zip, entry, &member->contents)) {
            free(member->contents.data);
            member->contents = (struct bytes){0};
        }
    }
    close_zip(zip, &catalogue);
    return members;
}

void zip_members_free(struct zip_members *members)
{
    for (size_t i = 0; i < members->count; i++) {
        free(members->items[i].name);
        free(members->items[i].contents.data);
    }
    free(members->items);
    *members = (struct zip_members){0};
}
