/* Stretches of the CPU's address space, for --dump and --expect. */
#ifndef CLI_MEMORY_RANGE_H
#define CLI_MEMORY_RANGE_H

#include <mathland/lynx.h>
#include <stdio.h>

struct symbols;

struct memory_range {
    uint16_t address;
    unsigned overlay; /* that a symbol's bytes belong to; see symbols/symbols.h */
    size_t length;
    uint8_t *bytes; /* only from range_parse_contents; the caller frees them, even on failure */
};

/* ADDR:LEN */
bool range_parse_extent(const char *text, const struct symbols *symbols, struct memory_range *range,
                        ml_error *error);
/* ADDR=BYTES */
bool range_parse_contents(const char *text, const struct symbols *symbols,
                          struct memory_range *range, ml_error *error);

/* What the CPU would read there. The caller frees it. */
uint8_t *range_read(const struct memory_range *range, const ml_lynx *lynx);
/* Sixteen bytes a line, after their address. */
void range_print(FILE *stream, const struct memory_range *range, const ml_lynx *lynx);
/* "01 02 03". The caller frees it. */
char *bytes_as_text(const uint8_t *bytes, size_t count);

#endif
