/* Any text as a prototype. */
#include "program/call/prototype.h"
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char labels[] = "al 000080 .sp\nal 000082 .sreg\nal 000300 ._f\nal 00FFFF .top\n";
    struct symbols *symbols = symbols_parse(NULL, labels, strlen(labels), "labels", NULL);
    struct c_program *program = c_program_read(&(struct c_sources){.symbols = symbols});
    char *text = memcpy(allocate(size + 1, 1), data, size);
    struct prototype prototype;
    size_t at;
    ml_error error;
    if (!prototype_parse(text, program, &prototype, &at, &error) && at > strlen(text))
        __builtin_trap();
    c_program_free(program);
    symbols_free(symbols);
    free(text);
    return 0;
}
