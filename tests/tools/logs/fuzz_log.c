/* Any bytes as a log: replayed, and now and then fitted, which takes far longer. */
#include "tools/logs/replay.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { FIT_ONE_IN = 32 };
    struct replay_options options = {
        .fit = size % FIT_ONE_IN == 0, .decimal = size % 5 == 0, .skip_damaged = size % 3 == 0};
    struct replay *replay = replay_new(&options, &(struct log_listener){0});
    struct line_reader *lines = lines_from_memory("log", data, size, LOG_LONGEST_LINE);
    replay_log(replay, lines, "log");
    replay_conclude(replay);
    lines_close(lines);
    replay_free(replay);
    return 0;
}
