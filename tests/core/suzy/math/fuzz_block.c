/* The input's first line is a setting, and the rest are triples of delay, address and value. */
#include "core/suzy/math_inspect.h"
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ml_suzy_math math = {0};
    char setting[64] = "", message[48], text[MATH_TEXT_SIZE];
    size_t at = 0;
    uint64_t now = 0;

    for (; at < size && at < sizeof setting - 1 && data[at] != '\n'; at++)
        setting[at] = (char)data[at];
    if (!ml_suzy_math_assume(&math, setting, message, sizeof message) && message[0] == '\0')
        abort();
    ml_suzy_math_reset(&math);
    /* Or else the input starts with a saved state. */
    if (size >= ML_SUZY_MATH_STATE_SIZE && ml_suzy_math_load(&math, data)) {
        at = ML_SUZY_MATH_STATE_SIZE;
        now = math.operation.started;
    }

    for (at++; at + 3 <= size; at += 3) {
        now += data[at];
        if (ml_suzy_math_peek(&math, data[at + 1], now) !=
            ml_suzy_math_read(&math, data[at + 1], now))
            abort();
        ml_suzy_math_write(&math, data[at + 1], data[at + 2], now);
        struct math_snapshot snapshot = math_snapshot(&math, now);
        math_format_record(&snapshot.operation, text);
    }
    return 0;
}
