#include "support/archive/unpack_zip.h"

#include "core/base/error.h"
#include "core/cart/cart.h"
#include "support/archive/unpack.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <minizip/unzip.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    NAME_SIZE = 512,
    RECOGNITION_SIZE = 256, /* holds the longest first frame */
    FLAG_ENCRYPTED = 1,
    METHOD_STORED = 0,
};

/* An entry's record in the central directory, by PKWARE's APPNOTE 4.3.12 and 4.5.3. */
enum {
    RECORD_PACKED_SIZE = 20,
    RECORD_SIZE = 24,
    RECORD_NAME_SIZE = 28,
    RECORD_EXTRA_SIZE = 30,
    RECORD_OFFSET = 42,
    RECORD_NAME = 46,
    EXTRA_HEADER_SIZE = 4,
    EXTRA_ZIP64 = 1,
};

/* How sure it is that an entry is a cart. Only the entries of the best rank are offered. */
enum rank { RANK_NEVER, RANK_ANY_FILE, RANK_CART_NAME, RANK_CART_CONTENT };

struct zip_entry {
    char name[NAME_SIZE];
    unz64_file_pos position;
    unz_file_info64 info;
    enum rank rank;
};

struct catalogue {
    struct zip_entry *entries;
    size_t count;
    enum rank best;
};

/* minizip reads through these, so that a pipe will do as well as a file. */

struct zip_reader {
    struct bytes file;
    size_t position;
};

static void *reader_open(void *reader, const void *name, int mode)
{
    (void)name, (void)mode;
    return reader;
}

static uLong reader_read(void *opaque, void *stream, void *buffer, uLong count)
{
    (void)opaque;
    struct zip_reader *reader = stream;
    size_t left = reader->file.size - reader->position, size = count < left ? count : left;
    memcpy(buffer, reader->file.data + reader->position, size);
    reader->position += size;
    return (uLong)size;
}

static ZPOS64_T reader_tell(void *opaque, void *stream)
{
    (void)opaque;
    return ((struct zip_reader *)stream)->position;
}

static long reader_seek(void *opaque, void *stream, ZPOS64_T offset, int origin)
{
    (void)opaque;
    struct zip_reader *reader = stream;
    size_t base = origin == ZLIB_FILEFUNC_SEEK_END   ? reader->file.size
                  : origin == ZLIB_FILEFUNC_SEEK_CUR ? reader->position
                                                     : 0;
    if (offset > reader->file.size - base)
        return -1;
    reader->position = base + (size_t)offset;
    return 0;
}

static int reader_succeed(void *opaque, void *stream)
{
    (void)opaque, (void)stream;
    return 0;
}

static bool has_cart_extension(const char *name)
{
    static const char *const extensions[] = {".lnx", ".lyx", ".o", ".bll", ".rom", ".bin"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < COUNT_OF(extensions); i++)
        if (strcasecmp(dot, extensions[i]) == 0)
            return true;
    return false;
}

static bool current_starts_as_cart(unzFile zip)
{
    if (unzOpenCurrentFile(zip) != UNZ_OK)
        return false;
    uint8_t start[RECOGNITION_SIZE];
    int size = unzReadCurrentFile(zip, start, sizeof start);
    unzCloseCurrentFile(zip);
    return size > 0 && cart_recognise(start, (size_t)size);
}

static enum rank rank_current(unzFile zip, const char *name)
{
    /* A folder has no base name. macOS keeps each file's attributes in a twin named "._FILE". */
    const char *base = path_base(name);
    if (!*base || strncmp(base, "._", 2) == 0)
        return RANK_NEVER;
    if (current_starts_as_cart(zip))
        return RANK_CART_CONTENT;
    return has_cart_extension(base) ? RANK_CART_NAME : RANK_ANY_FILE;
}

static bool report_damage(ml_error *error)
{
    return error_set(error, "the zip file is truncated or damaged; copy or pack it again");
}

static uint64_t little_endian(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;
    while (count-- > 0)
        value = value << 8 | bytes[count];
    return value;
}

static struct byte_view find_zip64_values(struct byte_view extra)
{
    while (extra.size >= EXTRA_HEADER_SIZE) {
        size_t size = little_endian_16(extra.bytes + 2);
        if (little_endian_16(extra.bytes) == EXTRA_ZIP64)
            return view_first(view_after(extra, EXTRA_HEADER_SIZE), size);
        extra = view_after(extra, EXTRA_HEADER_SIZE + size);
    }
    return view_first(extra, 0);
}

/* Zip64 moves an entry's sizes and offset to an extra field, where minizip 1.1 overlooks them on a
 * 64-bit host. So they are moved back, in our copy of the file, before minizip reads the entry. */
static int undo_zip64(unzFile zip, struct bytes file)
{
    static const size_t fields[] = {RECORD_SIZE, RECORD_PACKED_SIZE, RECORD_OFFSET};
    unz64_file_pos position;
    int status = unzGetFilePos64(zip, &position);
    if (status != UNZ_OK || position.pos_in_zip_directory + RECORD_NAME > file.size)
        return UNZ_BADZIPFILE;
    size_t start = (size_t)position.pos_in_zip_directory;
    uint8_t *record = file.data + start;
    struct byte_view extra = view_after((struct byte_view){record, file.size - start},
                                        RECORD_NAME + little_endian_16(record + RECORD_NAME_SIZE));
    struct byte_view values =
        find_zip64_values(view_first(extra, little_endian_16(record + RECORD_EXTRA_SIZE)));
    for (size_t i = 0; i < COUNT_OF(fields) && values.size >= sizeof(uint64_t); i++) {
        if (little_endian(record + fields[i], sizeof(uint32_t)) != UINT32_MAX)
            continue;
        if (little_endian(values.bytes, sizeof(uint64_t)) >= UINT32_MAX)
            break;
        memcpy(record + fields[i], values.bytes, sizeof(uint32_t));
        values = view_after(values, sizeof(uint64_t));
    }
    return unzGoToFilePos64(zip, &position);
}

static bool read_catalogue(unzFile zip, struct bytes file, struct catalogue *catalogue,
                           ml_error *error)
{
    unz_global_info64 global;
    if (!zip || unzGetGlobalInfo64(zip, &global) != UNZ_OK)
        return report_damage(error);
    if (global.number_entry > UNPACK_ENTRY_LIMIT)
        return error_set(error,
                         "the zip file has %llu entries, and the limit is %d; unpack the "
                         "cart first",
                         (unsigned long long)global.number_entry, UNPACK_ENTRY_LIMIT);
    catalogue->entries = allocate((size_t)global.number_entry + 1, sizeof *catalogue->entries);
    for (; catalogue->count < global.number_entry; catalogue->count++) {
        struct zip_entry *entry = &catalogue->entries[catalogue->count];
        if ((catalogue->count ? unzGoToNextFile(zip) : unzGoToFirstFile(zip)) != UNZ_OK ||
            undo_zip64(zip, file) != UNZ_OK ||
            unzGetCurrentFileInfo64(zip, &entry->info, entry->name, NAME_SIZE - 1, NULL, 0, NULL,
                                    0) != UNZ_OK ||
            unzGetFilePos64(zip, &entry->position) != UNZ_OK)
            return report_damage(error);
        for (char *slash = entry->name; (slash = strchr(slash, '\\'));)
            *slash = '/';
        entry->rank = rank_current(zip, entry->name);
        if (entry->rank > catalogue->best)
            catalogue->best = entry->rank;
    }
    return true;
}

static bool is_offered(const struct catalogue *catalogue, const struct zip_entry *entry)
{
    return entry->rank == catalogue->best && entry->rank >= RANK_CART_NAME;
}

enum match { MATCH_PATH, MATCH_FILE_NAME, MATCH_NUMBER, MATCH_ANY_OFFERED };

static bool matches(const struct zip_entry *entry, size_t number, const char *choice,
                    enum match match)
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
static const struct zip_entry *only_match(const struct catalogue *catalogue, const char *choice,
                                          enum match match)
{
    const struct zip_entry *found = NULL;
    for (size_t i = 0, offered = 0; i < catalogue->count; i++) {
        const struct zip_entry *entry = &catalogue->entries[i];
        size_t number = is_offered(catalogue, entry) ? ++offered : 0;
        if (entry->rank == RANK_NEVER || !matches(entry, number, choice, match))
            continue;
        if (found && (found->info.crc != entry->info.crc ||
                      found->info.uncompressed_size != entry->info.uncompressed_size))
            return NULL;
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

static const struct zip_entry *choose(const struct catalogue *catalogue, const char *choice,
                                      char **choices, ml_error *error)
{
    static const char how[] = "choose one with FILE.zip:NUMBER or FILE.zip:NAME";
    const struct zip_entry *entry = choice ? NULL : only_match(catalogue, "", MATCH_ANY_OFFERED);
    for (enum match match = MATCH_PATH; choice && !entry && match <= MATCH_NUMBER; match++)
        entry = only_match(catalogue, choice, match);
    if (entry)
        return entry;
    if (catalogue->best < RANK_CART_NAME)
        error_set(error, "the zip file holds no Lynx cart");
    else if (choice)
        error_set(error, "'%.80s' does not name one of the %zu listed above; %s", choice,
                  list_offers(catalogue, choices), how);
    else
        error_set(error, "the zip file holds the %zu carts listed above; %s",
                  list_offers(catalogue, choices), how);
    return NULL;
}

static bool check_entry(const struct zip_entry *entry, ml_error *error)
{
    const unz_file_info64 *info = &entry->info;
    if (info->uncompressed_size > CART_SIZE_LIMIT)
        return error_set(error, "%.80s is too large for a Lynx cart: the limit is %d MiB",
                         entry->name, CART_SIZE_LIMIT / MIB);
    if (info->flag & FLAG_ENCRYPTED)
        return error_set(error, "%.80s needs a password; unpack it first", entry->name);
    if (info->compression_method != METHOD_STORED && info->compression_method != Z_DEFLATED)
        return error_set(error, "%.80s is packed by method %lu, not by deflate; unpack it first",
                         entry->name, info->compression_method);
    return true;
}

static bool extract(unzFile zip, const struct zip_entry *entry, struct bytes *image,
                    ml_error *error)
{
    if (unzGoToFilePos64(zip, &entry->position) != UNZ_OK || unzOpenCurrentFile(zip) != UNZ_OK)
        return report_damage(error);
    image->size = (size_t)entry->info.uncompressed_size;
    image->data = allocate(image->size + 1, 1);
    int size = unzReadCurrentFile(zip, image->data, (unsigned)image->size);
    bool crc_agrees = unzCloseCurrentFile(zip) == UNZ_OK;
    return (size == (int)image->size && crc_agrees) || report_damage(error);
}

bool unpack_zip(struct bytes file, const char *choice, struct bytes *image, char **choices,
                ml_error *error)
{
    struct zip_reader reader = {{memcpy(allocate(file.size, 1), file.data, file.size), file.size},
                                0};
    zlib_filefunc64_def functions = {.zopen64_file = reader_open,
                                     .zread_file = reader_read,
                                     .ztell64_file = reader_tell,
                                     .zseek64_file = reader_seek,
                                     .zclose_file = reader_succeed,
                                     .zerror_file = reader_succeed,
                                     .opaque = &reader};
    unzFile zip = unzOpen2_64("", &functions);
    struct catalogue catalogue = {0};
    const struct zip_entry *entry = read_catalogue(zip, reader.file, &catalogue, error)
                                        ? choose(&catalogue, choice, choices, error)
                                        : NULL;
    bool ok = entry && check_entry(entry, error) && extract(zip, entry, image, error);
    free(catalogue.entries);
    if (zip)
        unzClose(zip);
    free(reader.file.data);
    return ok;
}
