#define ZLIB_CONST
#include "support/archive/unpack.h"

#include "core/base/error.h"
#include "core/cart/cart.h"
#include "support/archive/unpack_zip.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { GZIP_WINDOW_BITS = MAX_WBITS + 16 };

struct file_signature {
    const char *name;
    size_t offset;
    const char *magic;
};

static const struct file_signature gzip = {"gzip", 0, "\x1F\x8B"}, zip = {"zip", 0, "PK"};
static const struct file_signature unsupported[] = {
    {"7z", 0, "7z\xBC\xAF"}, {"RAR", 0, "Rar!"},           {"xz", 0, "\3757zXZ"},
    {"bzip2", 0, "BZh"},     {"zstd", 0, "(\xB5\x2F\xFD"}, {"tar", 257, "ustar"},
};
static const struct file_signature pictures[] = {
    {"PNG", 0, "\x89PNG"}, {"JPEG", 0, "\xFF\xD8\xFF"}, {"GIF", 0, "GIF8"},
    {"BMP", 0, "BM"},      {"WebP", 8, "WEBP"},
};

static bool has_signature(struct bytes file, const struct file_signature *signature)
{
    size_t length = strlen(signature->magic);
    return file.size >= signature->offset + length &&
           memcmp(file.data + signature->offset, signature->magic, length) == 0;
}

/* A gzip file may hold several streams, which are joined, and padding after the last. */
static int inflate_streams(z_stream *stream)
{
    int status = inflate(stream, Z_FINISH);
    while (status == Z_STREAM_END && stream->avail_in > 0 &&
           *stream->next_in == (uint8_t)gzip.magic[0]) {
        inflateReset(stream);
        status = inflate(stream, Z_FINISH);
    }
    return status;
}

static bool unpack_gzip(struct bytes file, struct bytes *image, ml_error *error)
{
    size_t room = CART_SIZE_LIMIT + 1;
    image->data = allocate(room + 1, 1);
    z_stream stream = {.next_in = file.data,
                       .avail_in = (uInt)file.size,
                       .next_out = image->data,
                       .avail_out = (uInt)room};
    if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
        return error_set(error, "out of memory");
    int status = inflate_streams(&stream);
    inflateEnd(&stream);
    image->size = room - stream.avail_out;
    if (image->size > CART_SIZE_LIMIT)
        return error_set(error,
                         "too large for a Lynx cart: it unpacks to more than the limit of "
                         "%d MiB",
                         CART_SIZE_LIMIT / MIB);
    if (status != Z_STREAM_END)
        return error_set(error, "the gzip file is %s at byte %zu; copy or pack it again",
                         status == Z_BUF_ERROR ? "truncated" : "damaged",
                         file.size - stream.avail_in);
    return true;
}

static bool unpack_any(struct bytes file, const char *choice, struct bytes *image, char **choices,
                       ml_error *error)
{
    if (has_signature(file, &zip))
        return unpack_zip(file, choice, image, choices, error);
    if (choice)
        return error_set(error, "not a zip file, so it has no '%s' to choose; leave that out",
                         choice);
    if (has_signature(file, &gzip))
        return unpack_gzip(file, image, error);
    *image = (struct bytes){memcpy(allocate(file.size + 1, 1), file.data, file.size), file.size};
    return true;
}

static bool check_unpacked(struct bytes image, ml_error *error)
{
    if (has_signature(image, &zip) || has_signature(image, &gzip))
        return error_set(error, "it holds another archive; unpack the outer one first");
    for (size_t i = 0; i < COUNT_OF(unsupported); i++)
        if (has_signature(image, &unsupported[i]) && !cart_recognise(image.data, image.size))
            return error_set(error, "%s files cannot be read, only zip and gzip; unpack it first",
                             unsupported[i].name);
    for (size_t i = 0; i < COUNT_OF(pictures); i++)
        if (has_signature(image, &pictures[i]) && !cart_recognise(image.data, image.size))
            return error_set(error, "it is a %s picture, not a Lynx cart", pictures[i].name);
    return true;
}

bool unpack_contents(struct bytes file, const char *choice, struct bytes *image, char **choices,
                     ml_error *error)
{
    *image = (struct bytes){0};
    if (choices)
        *choices = NULL;
    if (unpack_any(file, choice, image, choices, error) && check_unpacked(*image, error))
        return true;
    free(image->data);
    *image = (struct bytes){0};
    return false;
}

/* A name with a colon in it is a file's own, if there is such a file. */
char *unpack_file_path(const char *path)
{
    char *candidate = allocate_text("%s", path);
    for (char *colon; !file_exists(candidate); *colon = '\0') {
        colon = strrchr(candidate, ':');
        if (!colon) {
            free(candidate);
            return allocate_text("%s", path);
        }
    }
    return candidate;
}

bool unpack_image(const char *path, struct bytes *image, char **choices, ml_error *error)
{
    char *file_path = unpack_file_path(path);
    const char *rest = path + strlen(file_path);
    struct bytes file;
    *image = (struct bytes){0};
    if (choices)
        *choices = NULL;
    bool ok = file_read(file_path, UNPACK_FILE_LIMIT, &file, error) &&
              (unpack_contents(file, *rest ? rest + 1 : NULL, image, choices, error) ||
               file_blame(error, file_path));
    free(file.data);
    free(file_path);
    return ok;
}
