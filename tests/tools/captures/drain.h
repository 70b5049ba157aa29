/* What the fuzz targets share. */
#ifndef TESTS_CAPTURES_DRAIN_H
#define TESTS_CAPTURES_DRAIN_H

#include "tools/captures/judge.h"
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void drain(struct waveform *waveform)
{
    struct bus_capture *capture = capture_new(waveform);
    struct bus_verdict verdict = {0};
    if (capture)
        judge_capture(capture, &verdict);
    if (verdict.mismatch_count > verdict.judged)
        abort();
    capture_free(capture);
}

#endif
