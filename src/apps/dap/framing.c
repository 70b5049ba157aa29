#include "apps/dap/framing.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LENGTH_FIELD "Content-Length:"
enum { LENGTH_FIELD_SIZE = sizeof LENGTH_FIELD - 1 };

void inbox_feed(struct inbox *inbox, const void *bytes, size_t count)
{
    if (count > 0)
        memcpy(array_extend(inbox, count), bytes, count);
}

void inbox_free(struct inbox *inbox)
{
    free(inbox->items);
}

bool inbox_is_cut_short(const struct inbox *inbox)
{
    return inbox->count > 0 && !inbox->is_lost;
}

static void drop(struct inbox *inbox, size_t count)
{
    inbox->count -= count;
    if (count > 0)
        memmove(inbox->items, inbox->items + count, inbox->count);
}

/* The offset of the first length field in the first `end` bytes; or else `end`. */
static size_t find_length_field(const struct inbox *inbox, size_t end)
{
    for (size_t at = 0; at + LENGTH_FIELD_SIZE <= end; at++)
        if (strncasecmp(inbox->items + at, LENGTH_FIELD, LENGTH_FIELD_SIZE) == 0)
            return at;
    return end;
}

/* Drops what cannot start a message. */
static void seek_start(struct inbox *inbox)
{
    size_t start = 0;
    if (inbox->is_lost) {
        start = find_length_field(inbox, inbox->count);
        inbox->is_lost = start == inbox->count;
    }
    if (inbox->is_lost) /* the field may be coming in two pieces */
        start = start > LENGTH_FIELD_SIZE ? start - LENGTH_FIELD_SIZE : 0;
    while (start < inbox->count && (inbox->items[start] == '\r' || inbox->items[start] == '\n'))
        start++;
    drop(inbox, start);
}

/* The size of the header with its empty line, or 0 if it has not ended. */
static size_t measure_header(const struct inbox *inbox)
{
    const char *bytes = inbox->items;
    for (size_t at = 2; at < inbox->count && at < HEADER_LIMIT; at++)
        if (bytes[at] == '\n' &&
            (bytes[at - 1] == '\n' || (bytes[at - 1] == '\r' && bytes[at - 2] == '\n')))
            return at + 1;
    return 0;
}

static bool read_length(const struct inbox *inbox, size_t header, size_t *length, ml_error *error)
{
    size_t field = find_length_field(inbox, header);
    if (field == header)
        return error_set(error, "a message has no Content-Length header");
    const char *start = inbox->items + field + LENGTH_FIELD_SIZE;
    char *value = allocate_text("%.*s", (int)(inbox->items + header - start), start);
    value[strcspn(value, "\n")] = '\0';
    const char *digits = text_trim(value);
    uint64_t number = 0;
    bool read = parse_decimal(digits, MESSAGE_LIMIT, &number, NULL) ||
                error_set(error, "a message's Content-Length is '%.30s'; the limit is %d bytes",
                          digits, MESSAGE_LIMIT);
    free(value);
    *length = (size_t)number;
    return read;
}

static enum inbox_result lose(struct inbox *inbox, size_t count)
{
    drop(inbox, count);
    inbox->is_lost = true;
    return INBOX_FAULT;
}

enum inbox_result inbox_next(struct inbox *inbox, json_t **message, ml_error *error)
{
    seek_start(inbox);
    size_t header = measure_header(inbox), length = 0;
    if (inbox->is_lost || (header == 0 && inbox->count < HEADER_LIMIT))
        return INBOX_NEEDS_MORE;
    if (header == 0) {
        error_set(error, "a message's header is longer than the limit of %d bytes", HEADER_LIMIT);
        return lose(inbox, 1);
    }
    if (!read_length(inbox, header, &length, error))
        return lose(inbox, header);
    if (inbox->count - header < length)
        return INBOX_NEEDS_MORE;

    json_error_t fault;
    *message = json_loadb(inbox->items + header, length, JSON_DECODE_ANY, &fault);
    if (json_is_object(*message)) {
        drop(inbox, header + length);
        return INBOX_MESSAGE;
    }
    error_set(error, "a message is not a JSON object%s%s", *message ? "" : ": ",
              *message ? "" : fault.text);
    json_decref(*message);
    return lose(inbox, header); /* its length may be what is wrong */
}

bool message_write(FILE *stream, const json_t *message)
{
    char *text = json_dumps(message, JSON_COMPACT);
    bool written = text && fprintf(stream, LENGTH_FIELD " %zu\r\n\r\n%s", strlen(text), text) > 0 &&
                   fflush(stream) == 0;
    free(text);
    return written;
}
