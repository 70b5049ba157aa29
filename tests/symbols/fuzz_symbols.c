/* Any bytes as a symbol file, then every query on what comes of them. */
#include "symbols/symbols.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ml_error error;
    struct symbols *symbols = symbols_parse(data, size, "fuzz", &error);
    struct source_line line;
    char place[SYMBOL_PLACE_SIZE];
    for (size_t i = 0; i < symbols_count(symbols) && i < 64; i++) {
        const struct symbol *symbol = symbols_item(symbols, i);
        uint16_t address;
        if (!symbols_find(symbols, symbol->name, &address))
            __builtin_trap();
        symbols_place(symbols, (uint16_t)(address + i), place, sizeof place);
        if (symbols_line_at(symbols, address, &line))
            symbols_find_line(symbols, line.file, line.number, &line, &error);
    }
    symbols_suggest(symbols, "mian");
    symbols_free(symbols);
    return 0;
}
