#include "apps/mcp/content.h"

#include "support/media/picture.h"
#include "support/os/memory.h"
#include "support/text/base64.h"
#include "support/text/json.h"
#include "support/text/text.h"
#include <stdlib.h>

enum { MOST_ITEMS = 2048, BYTES_PER_ITEM = 64 };

static void add_block(json_t *content, json_t *text)
{
    json_array_append_new(content, json_pack("{ss so}", "type", "text", "text", text));
}

void content_add_text(json_t *content, const char *text)
{
    struct memory_stream safe;
    struct text_filter filter = {0};
    FILE *stream = memory_stream_open(&safe);
    size_t at = 0;
    for (; text[at] && at < CONTENT_LIMIT; at++)
        text_filter_put(&filter, stream, (uint8_t)text[at]);
    text_filter_finish(&filter, stream);
    char *kept = memory_stream_close(&safe);
    if (*kept)
        add_block(content, json_string(kept));
    if (text[at])
        add_block(content, json_sprintf("That was cut after %d bytes.", CONTENT_LIMIT));
    free(kept);
}

static void shorten(json_t *value, size_t items)
{
    const char *text = json_string_value(value);
    size_t length = items * BYTES_PER_ITEM;
    if (json_string_length(value) > length) {
        while ((text[length] & 0xC0) == 0x80) /* within a character */
            length--;
        json_string_setn(value, text, length);
    }
    while (json_array_size(value) > items)
        json_array_remove(value, json_array_size(value) - 1);
    for (size_t i = 0; i < json_array_size(value); i++)
        shorten(json_array_get(value, i), items);
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        shorten(json_object_iter_value(at), items);
}

/* Shortens its lists and texts until it fits. *items becomes their length, unless it fits whole. */
static char *fit(json_t *value, size_t *items)
{
    for (size_t next = MOST_ITEMS;; next /= 2) {
        char *line = json_dumps(value, JSON_LINE);
        if (!line)
            out_of_memory();
        if (strlen(line) < CONTENT_LIMIT || next == 0)
            return line;
        free(line);
        shorten(value, *items = next);
    }
}

/* Where the line that holds the byte at `offset` starts. */
static size_t line_start(const char *text, size_t offset)
{
    while (offset > 0 && text[offset - 1] != '\n')
        offset--;
    return offset;
}

void content_add_json(json_t *content, const char *lines)
{
    size_t size = strlen(lines), last = line_start(lines, size ? size - 1 : 0), items = 0;
    json_t *verdict = size > CONTENT_LIMIT ? json_loads(lines + last, 0, NULL) : NULL;
    if (!verdict) {
        content_add_text(content, lines);
        return;
    }
    char *tail = fit(verdict, &items);
    size_t room = strlen(tail) < CONTENT_LIMIT ? CONTENT_LIMIT - 1 - strlen(tail) : 0;
    size_t head = line_start(lines, room < last ? room : last);
    char *kept = allocate_text("%.*s%s\n", (int)head, lines, tail);
    content_add_text(content, kept);
    if (head < last)
        add_block(content, json_string("That was cut: lines before the last are missing."));
    if (items)
        add_block(content, json_sprintf("That was cut: lists end after %u items, and texts after "
                                        "%u bytes.",
                                        (unsigned)items, (unsigned)items * BYTES_PER_ITEM));
    free(kept);
    free(tail);
    json_decref(verdict);
}

void content_add_image(json_t *content, const uint32_t *pixels, unsigned width, unsigned height)
{
    size_t size;
    uint8_t *png = picture_encode(pixels, width, height, &size);
    char *data = base64_encode(png, size);
    json_array_append_new(
        content, json_pack("{ss ss ss}", "type", "image", "mimeType", "image/png", "data", data));
    free(data);
    free(png);
}
