#include "support/text/lines.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum encoding { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

enum {
    CHUNK = 32 * KIB,
    SNIFFED = 256,
    REPLACEMENT = 0xFFFD,
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_MASK = 0x3FF,
    DOS_END_OF_FILE = 0x1A,
};

struct line_reader {
    char *name;
    int file; /* -1 when reading from memory */
    const uint8_t *memory;
    size_t memory_left;
    bool exhausted;

    enum encoding encoding;
    uint8_t raw[CHUNK];
    size_t raw_count;
    uint8_t converted[CHUNK * 2]; /* two bytes of UTF-16 make at most three */
    const uint8_t *next, *end;    /* text not yet split into lines */

    bool after_return; /* a line feed that comes next ends no line */
    bool skipping;     /* the rest of an over-long line */
    unsigned long number;
    size_t longest;
    char *line;
};

static struct line_reader *new_reader(const char *name, int file, size_t longest)
{
    struct line_reader *reader = allocate(1, sizeof *reader);
    reader->name = allocate_text("%s", name);
    reader->file = file;
    reader->longest = longest;
    reader->line = allocate(longest + 1, 1);
    return reader;
}

struct line_reader *lines_open(const char *path, size_t longest, ml_error *error)
{
    int file = file_open_to_read(path, error);
    return file < 0 ? NULL : new_reader(path, file, longest);
}

struct line_reader *lines_from_memory(const char *name, const void *data, size_t size,
                                      size_t longest)
{
    struct line_reader *reader = new_reader(name, -1, longest);
    reader->memory = data;
    reader->memory_left = size;
    return reader;
}

void lines_close(struct line_reader *reader)
{
    if (!reader)
        return;
    if (reader->file >= 0)
        file_close(reader->file);
    free(reader->name);
    free(reader->line);
    free(reader);
}

static bool read_raw(struct line_reader *reader, ml_error *error)
{
    uint8_t *room = reader->raw + reader->raw_count;
    size_t count = CHUNK - reader->raw_count;
    if (reader->file >= 0) {
        if (!file_read_some(reader->file, reader->name, room, &count, error))
            return false;
    } else {
        if (count > reader->memory_left)
            count = reader->memory_left;
        if (count) {
            memcpy(room, reader->memory, count);
            reader->memory += count;
            reader->memory_left -= count;
        }
    }
    reader->raw_count += count;
    reader->exhausted = count == 0;
    return true;
}

/* Without a mark, UTF-16 shows as a zero in every other byte. A mark with no zero after it, or a
 * few zeros with no mark, are only noise from a serial line. */
static enum encoding detect_encoding(const uint8_t *raw, size_t count)
{
    bool may_be_marked = count >= 2 && (count < 4 || memchr(raw, 0, count));
    if (may_be_marked && raw[0] == 0xFF && raw[1] == 0xFE)
        return ENCODING_UTF16_LE;
    if (may_be_marked && raw[0] == 0xFE && raw[1] == 0xFF)
        return ENCODING_UTF16_BE;
    size_t units = (count < SNIFFED ? count : SNIFFED) / 2, little = 0, big = 0;
    for (size_t i = 0; i < units; i++) {
        little += raw[2 * i] && !raw[2 * i + 1];
        big += !raw[2 * i] && raw[2 * i + 1];
    }
    if (little * 4 > units * 3)
        return ENCODING_UTF16_LE;
    return big * 4 > units * 3 ? ENCODING_UTF16_BE : ENCODING_BYTES;
}

static uint8_t *put_utf8(uint8_t *out, uint32_t code)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (uint8_t)(lead[more] | code >> 6 * more);
    while (more--)
        *out++ = (uint8_t)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

static uint32_t utf16_unit(const struct line_reader *reader, size_t at)
{
    uint32_t first = reader->raw[at], second = reader->raw[at + 1];
    return reader->encoding == ENCODING_UTF16_LE ? second << 8 | first : first << 8 | second;
}

static bool is_surrogate(uint32_t unit, uint32_t half)
{
    return (unit & ~(uint32_t)SURROGATE_MASK) == half;
}

/* Leaves an incomplete character in `raw` for the next time. */
static void convert_utf16(struct line_reader *reader)
{
    uint8_t *out = reader->converted;
    size_t at = 0;
    for (; at + 2 <= reader->raw_count; at += 2) {
        uint32_t code = utf16_unit(reader, at);
        if (is_surrogate(code, HIGH_SURROGATES)) {
            if (at + 4 > reader->raw_count)
                break;
            uint32_t low = utf16_unit(reader, at + 2);
            if (is_surrogate(low, LOW_SURROGATES)) {
                code = 0x10000 + ((code & SURROGATE_MASK) << 10 | (low & SURROGATE_MASK));
                at += 2;
            }
        }
        bool unpaired = is_surrogate(code, HIGH_SURROGATES) || is_surrogate(code, LOW_SURROGATES);
        out = put_utf8(out, unpaired ? REPLACEMENT : code);
    }
    reader->raw_count -= at;
    memmove(reader->raw, reader->raw + at, reader->raw_count);
    if (reader->exhausted && reader->raw_count) {
        out = put_utf8(out, REPLACEMENT);
        reader->raw_count = 0;
    }
    reader->next = reader->converted;
    reader->end = out;
}

/* Afterwards, next == end only at the end of the input. */
static bool refill(struct line_reader *reader, ml_error *error)
{
    while (reader->next == reader->end && !reader->exhausted) {
        if (!read_raw(reader, error))
            return false;
        if (reader->encoding == ENCODING_UNKNOWN) {
            if (reader->raw_count < 2 && !reader->exhausted)
                continue;
            reader->encoding = detect_encoding(reader->raw, reader->raw_count);
        }
        if (reader->encoding == ENCODING_BYTES) {
            reader->next = reader->raw;
            reader->end = reader->raw + reader->raw_count;
            reader->raw_count = 0;
        } else {
            convert_utf16(reader);
        }
    }
    return true;
}

/* A byte-order mark may start any line, where files were joined. */
static void hand_over(struct line_reader *reader, struct line *line, size_t length, bool ended)
{
    static const char mark[] = "\xEF\xBB\xBF";
    reader->line[length] = '\0';
    *line = (struct line){reader->line, length, ++reader->number, ended};
    while (line->length >= strlen(mark) && memcmp(line->text, mark, strlen(mark)) == 0) {
        line->text += strlen(mark);
        line->length -= strlen(mark);
    }
}

enum line_result lines_next(struct line_reader *reader, struct line *line, ml_error *error)
{
    size_t length = 0;
    for (;;) {
        if (!refill(reader, error))
            return LINE_FAILED;
        if (reader->next == reader->end)
            break;
        bool second_half = reader->after_return && *reader->next == '\n';
        reader->after_return = false;
        if (second_half) {
            reader->next++;
            continue;
        }

        const uint8_t *start = reader->next, *stop = start;
        while (stop < reader->end && *stop != '\n' && *stop != '\r')
            stop++;
        reader->next = stop;
        if (!reader->skipping) {
            size_t count = (size_t)(stop - start), room = reader->longest - length;
            memcpy(reader->line + length, start, count < room ? count : room);
            if (count > room) {
                reader->skipping = true;
                hand_over(reader, line, reader->longest, false);
                file_error(error, reader->name,
                           "line %lu is longer than the limit of %zu bytes; check that this is "
                           "the right file",
                           line->number, reader->longest);
                return LINE_TOO_LONG;
            }
            length += count;
        }
        if (stop == reader->end)
            continue;
        reader->after_return = *reader->next++ == '\r';
        if (!reader->skipping) {
            hand_over(reader, line, length, true);
            return LINE_READ;
        }
        reader->skipping = false;
    }
    if (length && reader->line[length - 1] == DOS_END_OF_FILE)
        length--;
    hand_over(reader, line, length, false);
    return line->length ? LINE_READ : LINE_END;
}
