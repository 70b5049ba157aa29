#include "drain.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct channel_names usual;
    ml_error error;
    drain(waveform_of_vcd(lines_from_memory("fuzz", data, size, VCD_LONGEST_LINE), "fuzz", &usual,
                          &error));
    return 0;
}
