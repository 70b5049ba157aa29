/* Any JSON as a shard's result. What is read must merge, and be written and read again. */
#include "tools/sweep/summary.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct sweep_summary summary, again;
    json_t *json = json_loadb((const char *)data, size, 0, NULL);
    if (json && summary_from_json(&summary, json, NULL)) {
        struct tally whole = {0};
        tally_merge(&whole, &summary.tally);
        json_t *written = summary_to_json(&summary);
        if (!written || !summary_from_json(&again, written, NULL))
            __builtin_trap();
        summary_free(&again);
        json_decref(written);
    }
    summary_free(&summary);
    json_decref(json);
    return 0;
}
