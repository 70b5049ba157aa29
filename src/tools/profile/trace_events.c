#include "tools/profile/trace_events.h"

#include "core/base/ticks.h"
#include "support/text/json.h"

enum { DETAILED_EVENTS = 100000, LEAST_LATER_TICKS = 100 * TICKS_PER_MICROSECOND };

static double microseconds(uint64_t ticks)
{
    return (double)ticks / TICKS_PER_MICROSECOND;
}

static void put(const struct trace_events *events, const char *before, json_t *event)
{
    fputs(before, events->stream);
    json_dumpf(event, events->stream, JSON_COMPACT);
    json_decref(event);
}

void trace_events_begin(struct trace_events *events)
{
    static const char *const names[] = {[TRACK_FRAMES] = "Game frames",
                                        [TRACK_CPU] = "CPU",
                                        [TRACK_IDLE] = "Idle",
                                        [TRACK_SUZY] = "Suzy draws"};
    if (!events->stream)
        return;
    put(events, "{\"traceEvents\":[\n",
        json_pack("{ss ss si si s{ss}}", "name", "process_name", "ph", "M", "pid", 1, "tid",
                  TRACK_FRAMES, "args", "name", "Lynx"));
    for (int track = TRACK_FRAMES; track <= TRACK_SUZY; track++)
        put(events, ",\n",
            json_pack("{ss ss si si s{ss}}", "name", "thread_name", "ph", "M", "pid", 1, "tid",
                      track, "args", "name", names[track]));
}

void trace_events_add(struct trace_events *events, enum track track, const char *name,
                      uint64_t first_tick, uint64_t end_tick)
{
    uint64_t ticks = end_tick - first_tick;
    if (!events->stream || (events->count >= DETAILED_EVENTS && ticks < LEAST_LATER_TICKS))
        return;
    put(events, ",\n",
        json_pack("{so ss si si sf sf}", "name", json_safe_text(name), "ph", "X", "pid", 1, "tid",
                  track, "ts", microseconds(first_tick), "dur", microseconds(ticks)));
    if (++events->count == DETAILED_EVENTS)
        put(events, ",\n",
            json_pack("{ss ss ss si si sf}", "name", "From here on, all under 100 us is left out",
                      "ph", "i", "s", "g", "pid", 1, "tid", TRACK_FRAMES, "ts",
                      microseconds(end_tick)));
}

void trace_events_end(const struct trace_events *events)
{
    if (events->stream)
        fputs("\n]}\n", events->stream);
}
