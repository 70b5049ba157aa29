/* Runs any bytes as a program, and holds the run to the same program run in small slices. */
#include "harness/console.h"
#include <stdlib.h>

enum { RUN_TICKS = 60000, SLICE_TICKS = 61, LARGEST_PROGRAM = 1024 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2 || size > LARGEST_PROGRAM)
        return 0;
    ml_model model = data[0] & 1 ? ML_LYNX_1 : ML_LYNX_2;
    struct test_console whole = test_console_new(data + 1, size - 1, model);
    struct test_console sliced = test_console_new(data + 1, size - 1, model);
    uint64_t end = ml_lynx_ticks(whole.lynx) + RUN_TICKS;
    test_run_until(whole.lynx, end);
    for (uint64_t tick = end % SLICE_TICKS; tick <= end; tick += SLICE_TICKS)
        test_run_until(sliced.lynx, tick);
    if (!test_same_state(whole.lynx, sliced.lynx))
        abort();
    test_console_free(whole);
    test_console_free(sliced);
    return 0;
}
