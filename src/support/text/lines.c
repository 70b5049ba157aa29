#include "support/text/lines.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/utf16.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

enum encoding { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

enum { CHUNK = 32 * KIB, DOS_END_OF_FILE = 0x1A };

struct line_reader {
    char *name;
    int file; /* -1 when reading from memory */
    const uint8_t *memory;
    size_t memory_left;
    bool exhausted;

    enum encoding encoding;
    uint8_t raw[CHUNK];
    size_t raw_count;
    uint8_t converted[CHUNK * UTF16_GROWTH];
    const uint8_t *next, *end; /* text not yet split into lines */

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

static enum encoding marked_encoding(const uint8_t *raw)
{
    if (raw[0] == 0xFF && raw[1] == 0xFE)
        return ENCODING_UTF16_LE;
    return raw[0] == 0xFE && raw[1] == 0xFF ? ENCODING_UTF16_BE : ENCODING_BYTES;
}

/* Leaves an incomplete character in `raw` for the next time. */
static bool convert_utf16(struct line_reader *reader, ml_error *error)
{
    size_t left = reader->raw_count, size;
    if (!utf16_to_utf8(reader->raw, &left, reader->encoding == ENCODING_UTF16_BE, reader->converted,
                       &size))
        return file_error(error, reader->name,
                          "it starts as UTF-16 text, but is damaged; save it again as UTF-8");
    memmove(reader->raw, reader->raw + reader->raw_count - left, left);
    reader->raw_count = left;
    reader->next = reader->converted;
    reader->end = reader->converted + size;
    return true;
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
            reader->encoding = marked_encoding(reader->raw);
        }
        if (reader->encoding == ENCODING_BYTES) {
            reader->next = reader->raw;
            reader->end = reader->raw + reader->raw_count;
            reader->raw_count = 0;
        } else if (!convert_utf16(reader, error)) {
            return false;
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

enum line_result lines_next_tidy(struct line_reader *reader, struct line *line, ml_error *error)
{
    enum line_result result = lines_next(reader, line, error);
    if (result == LINE_READ || result == LINE_TOO_LONG)
        line->length = text_tidy(line->text, line->length);
    return result;
}
