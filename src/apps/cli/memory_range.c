#include "apps/cli/memory_range.h"

#include "core/base/error.h"
#include "program/symbols/address.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include <stdlib.h>
#include <string.h>

enum { BYTES_A_LINE = 16 };

static bool parse_start(const char *text, const char *end, const struct symbols *symbols,
                        struct memory_range *range, ml_error *error)
{
    char *place = allocate_text("%.*s", (int)(end - text), text);
    struct code_place start = {0};
    bool ok = parse_code_place(place, symbols, &start, error);
    range->address = (uint16_t)start.address;
    range->overlay = start.overlay;
    free(place);
    return ok;
}

static bool check_length(const char *text, const struct memory_range *range, ml_error *error)
{
    if (range->length == 0)
        return error_set(error, "'%.60s' covers no bytes", text);
    return range->address + range->length <= ML_RAM_SIZE ||
           error_set(error, "'%.60s' runs past the last address, FFFF; there is room for %d bytes",
                     text, ML_RAM_SIZE - range->address);
}

bool range_parse_extent(const char *text, const struct symbols *symbols, struct memory_range *range,
                        ml_error *error)
{
    *range = (struct memory_range){0};
    const char *colon = find_lone_colon(text);
    if (!colon)
        return error_set(error, "'%.60s' has no length; write ADDR:LEN, as in 0200:16", text);
    uint32_t length;
    if (!parse_start(text, colon, symbols, range, error) ||
        !parse_length(colon + 1, symbols, ML_RAM_SIZE, &length, error))
        return false;
    range->length = length;
    return check_length(text, range, error);
}

static bool add_bytes(struct memory_range *range, const char *word, ml_error *error)
{
    size_t count = 0;
    bool ok = parse_hex_bytes(word, range->bytes + range->length, &count, error);
    range->length += count;
    return ok;
}

bool range_parse_contents(const char *text, const struct symbols *symbols,
                          struct memory_range *range, ml_error *error)
{
    static const char separators[] = " \t,:";
    *range = (struct memory_range){0};
    const char *equals = strchr(text, '=');
    if (!equals)
        return error_set(error, "'%.60s' has no bytes; write ADDR=BYTES, as in 0200=2A00", text);
    range->bytes = allocate(strlen(equals), 1);
    char *words = allocate_text("%s", equals + 1), *rest;
    bool ok = parse_start(text, equals, symbols, range, error);
    for (const char *word = strtok_r(words, separators, &rest); ok && word;
         word = strtok_r(NULL, separators, &rest))
        ok = add_bytes(range, word, error);
    free(words);
    return ok && check_length(text, range, error);
}

uint8_t *range_read(const struct memory_range *range, const ml_lynx *lynx)
{
    uint8_t *bytes = allocate(range->length, 1);
    for (size_t i = 0; i < range->length; i++)
        bytes[i] = ml_lynx_peek(lynx, (uint16_t)(range->address + i));
    return bytes;
}

void range_print(FILE *stream, const struct memory_range *range, const ml_lynx *lynx)
{
    uint8_t *bytes = range_read(range, lynx);
    for (size_t at = 0; at < range->length; at += BYTES_A_LINE) {
        size_t left = range->length - at;
        char *line = bytes_as_text(bytes + at, left < BYTES_A_LINE ? left : BYTES_A_LINE);
        fprintf(stream, "%04zX: %s\n", range->address + at, line);
        free(line);
    }
    free(bytes);
}

char *bytes_as_text(const uint8_t *bytes, size_t count)
{
    size_t size = count * strlen("00 ") + 1, length = 0;
    char *text = allocate(size, 1);
    for (size_t i = 0; i < count; i++)
        length += (size_t)snprintf(text + length, size - length, i ? " %02X" : "%02X", bytes[i]);
    return text;
}
