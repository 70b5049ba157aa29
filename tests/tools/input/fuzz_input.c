#include "tools/input/script.h"
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { CONSOLES = 2 };
    struct line_reader *lines = lines_from_memory("script", data, size, INPUT_LONGEST_LINE);
    ml_error error;
    struct input_script *script =
        input_script_parse(lines, "script", input_buttons, CONSOLES, &error);
    for (size_t i = 0; script && i < script->steps.count; i++)
        if (script->steps.items[i].console >= CONSOLES)
            abort();
    input_script_free(script);
    lines_close(lines);
    return 0;
}
