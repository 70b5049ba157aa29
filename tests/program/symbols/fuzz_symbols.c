/* Any bytes as a symbol file, then every query on what comes of them. */
#include "harness/console.h"
#include "program/c/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ml_error error;
    struct symbols *symbols = symbols_parse(NULL, data, size, "fuzz", &error);
    struct test_console console = test_console_idle();
    symbols_attach(symbols, console.lynx, &error);
    c_program_free(c_program_read(&(struct c_sources){.symbols = symbols}));
    struct source_line line;
    char place[SYMBOL_PLACE_SIZE];
    for (size_t i = 0; i < symbols_count(symbols) && i < 64; i++) {
        const struct symbol *symbol = symbols_item(symbols, i);
        struct symbol found;
        uint32_t address = symbol->address;
        if (symbols_resolve(symbols, symbol->name, &(struct code_place){address, symbol->overlay},
                            &found, &error) == SYMBOL_MISSING)
            __builtin_trap();
        symbols_overlay_is_loaded(symbols, symbol->overlay);
        symbols_place(symbols, (uint16_t)(address + i), place, sizeof place);
        if (symbols_line_at(symbols, address, &line))
            symbols_find_lines(symbols, line.file, line.number, &line, 1, &error);
    }
    symbols_suggest(symbols, "mian");
    symbols_free(symbols);
    test_console_free(console);
    return 0;
}
