#include "tools/logs/maker/image.h"

#include "support/os/memory.h"

#include <string.h>
#include <zlib.h>

enum {
    LNX_HEADER_SIZE = 64,
    BLOCK_SIZE = KIB,
    USABLE_BLOCKS = 255,
    BLL_HEADER_SIZE = 10,
    BLL_ADDRESS = 2, /* in the header, high byte first */
    BLL_SIZE = 4,
    SIZE_BYTES = 2, /* before each chunk; a zero ends the list */
    RTS = 0x60,
};

static const uint8_t as_lnx[] = {
#include "tools/logs/maker/replay_lnx.inc"
};

static const uint8_t as_bll[] = {
#include "tools/logs/maker/replay_o.inc"
};

static size_t find_words(const uint8_t *runtime, size_t size)
{
    static const char tag[] = "MLREPLAY";
    size_t at = 0;
    while (at + strlen(tag) < size && memcmp(runtime + at, tag, strlen(tag)) != 0)
        at++;
    return at + strlen(tag);
}

static void put_word(uint8_t *bytes, uint64_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static uint8_t *word_at(const struct replay_image *image, enum runtime_word word)
{
    return image->file.data + image->words + 2 * (size_t)word;
}

uint16_t image_word(const struct replay_image *image, enum runtime_word word)
{
    const uint8_t *bytes = word_at(image, word);
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

void image_start(struct replay_image *image, enum image_format format)
{
    const uint8_t *runtime = format == IMAGE_LNX ? as_lnx : as_bll;
    size_t size = format == IMAGE_LNX ? sizeof as_lnx : sizeof as_bll;
    image->format = format;
    image->chunk_size = 0;
    image->words = find_words(runtime, size);
    image->end = LNX_HEADER_SIZE + USABLE_BLOCKS * BLOCK_SIZE;
    image->file.data = memcpy(allocate(image->end + BLOCK_SIZE, 1), runtime, size);
    if (format == IMAGE_LNX) {
        size_t block = (size - LNX_HEADER_SIZE + BLOCK_SIZE - 1) / BLOCK_SIZE;
        put_word(word_at(image, RUNTIME_FIRST_BLOCK), block);
        image->packed_from = LNX_HEADER_SIZE + block * BLOCK_SIZE;
    } else {
        size_t load_address = (size_t)runtime[BLL_ADDRESS] << 8 | runtime[BLL_ADDRESS + 1];
        image->packed_from = BLL_HEADER_SIZE + image_word(image, RUNTIME_PACKED) - load_address;
        image->end = BLL_HEADER_SIZE + image_word(image, RUNTIME_PACKED_END) - load_address;
    }
    image->file.size = image->packed_from;
}

static bool pack_chunk(struct replay_image *image)
{
    enum { WINDOW_BITS = -15 /* without zlib's header */, MEMORY_LEVEL = 9 };
    size_t from = image->file.size + SIZE_BYTES;
    image->chunk[image->chunk_size++] = RTS;
    z_stream stream = {.next_in = image->chunk, .avail_in = (uInt)image->chunk_size};
    image->chunk_size = 0;
    if (from + SIZE_BYTES >= image->end ||
        deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, WINDOW_BITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return false;
    stream.next_out = image->file.data + from;
    stream.avail_out = (uInt)(image->end - SIZE_BYTES - from);
    bool fits = deflate(&stream, Z_FINISH) == Z_STREAM_END;
    put_word(image->file.data + image->file.size, stream.total_out);
    image->file.size = from + stream.total_out;
    deflateEnd(&stream);
    return fits;
}

bool image_add(struct replay_image *image, const uint8_t *code, size_t size)
{
    if (image->chunk_size + size >= CHUNK_ROOM && !pack_chunk(image))
        return false;
    memcpy(image->chunk + image->chunk_size, code, size);
    image->chunk_size += size;
    return true;
}

bool image_finish(struct replay_image *image, const struct image_counts *counts)
{
    if (!pack_chunk(image))
        return false;
    image->file.size += SIZE_BYTES;
    put_word(word_at(image, RUNTIME_CASES), counts->cases);
    put_word(word_at(image, RUNTIME_READS), counts->reads);
    put_word(word_at(image, RUNTIME_UNTIMED), counts->untimed);
    if (image->format == IMAGE_BLL) {
        image->file.data[BLL_SIZE] = (uint8_t)(image->file.size >> 8);
        image->file.data[BLL_SIZE + 1] = (uint8_t)image->file.size;
    } else {
        image->file.size = image->end + BLOCK_SIZE; /* a whole cart, which every flash cart takes */
    }
    return true;
}
