#include "tools/profile/profile.h"

#include "support/text/json.h"

static json_t *count_json(uint64_t count)
{
    return json_integer((json_int_t)count);
}

static json_t *parts_json(const uint64_t parts[PART_COUNT])
{
    static const char *const names[PART_COUNT] = {"cpu",        "math",    "sprites",
                                                  "interrupts", "display", "idle"};
    json_t *object = json_object();
    for (enum profile_part part = 0; part < PART_COUNT; part++)
        json_object_set_new(object, names[part], count_json(parts[part]));
    return object;
}

/* Adds the members of `more`, and frees it. */
static json_t *with(json_t *object, json_t *more)
{
    json_object_update_new(object, more);
    return object;
}

static json_t *identity_json(const struct profile_function *function)
{
    if (!function)
        return json_pack("{sn sn}", "name", "address");
    return json_pack("{so si}", "name", json_safe_text(function->name), "address",
                     (int)function->place.address);
}

static json_t *cost_json(struct profile_cost cost)
{
    return json_pack("{so so so so}", "own_ticks", count_json(cost.own), "total_ticks",
                     count_json(cost.total), "own_work", count_json(own_work(cost)), "total_work",
                     count_json(total_work(cost)));
}

static json_t *function_json(const struct profile_function *function)
{
    uint64_t timed = function->timed_calls;
    json_t *callers = json_array();
    for (size_t i = 0; i < function->callers.count; i++) {
        const struct profile_caller *caller = &function->callers.items[i];
        json_array_append_new(callers, with(identity_json(caller->function),
                                            json_pack("{so so}", "calls", count_json(caller->calls),
                                                      "ticks", count_json(caller->ticks))));
    }
    return with(with(identity_json(function), cost_json(function->cost)),
                json_pack("{so so so so so? so? so? so}", "reached_from",
                          json_safe_text(function->reached_from), "calls",
                          count_json(function->calls), "waiting_ticks",
                          count_json(function->math_ticks), "sleeping_ticks",
                          count_json(function->drawing_ticks), "min_ticks",
                          timed ? count_json(function->min_ticks) : NULL, "mean_ticks",
                          timed ? count_json(function->timed_ticks / timed) : NULL, "max_ticks",
                          timed ? count_json(function->max_ticks) : NULL, "callers", callers));
}

static json_t *lines_json(const struct profile *profile)
{
    json_t *lines = json_array();
    for (size_t i = 0; i < profile->lines.count; i++) {
        const struct profile_line *line = &profile->lines.items[i];
        json_array_append_new(
            lines, json_pack("{so so? si so so so}", "file", json_safe_text(line->file), "line",
                             line->file ? count_json(line->number) : NULL, "address", line->address,
                             "function", identity_json(line->function), "own_work",
                             count_json(line->own_work), "total_work", count_json(line->work)));
    }
    return lines;
}

json_t *game_frame_json(const struct game_frames *frames, size_t index)
{
    const struct game_frame *frame = &frames->items[index];
    return json_pack("{so so so so}", "number", count_json(index + 1), "first_tick",
                     count_json(frame->first_tick), "ticks", count_json(frame->ticks), "parts",
                     parts_json(frame->parts));
}

static json_t *worst_json(const struct game_frames *frames)
{
    json_t *functions = json_array();
    for (size_t i = 0; i < frames->suspects.count; i++) {
        const struct profile_function *function = frames->suspects.items[i];
        json_array_append_new(functions,
                              with(with(identity_json(function), cost_json(function->worst)),
                                   json_pack("{so}", "usual", cost_json(function->usual))));
    }
    return with(game_frame_json(frames, frames->worst), json_pack("{so}", "functions", functions));
}

static json_t *frames_json(const struct game_frames *frames)
{
    bool has_rate = frames->count >= 2;
    json_t *late = json_array();
    for (size_t i = 0; i < frames->late.count; i++)
        json_array_append_new(late, game_frame_json(frames, frames->late.items[i]));
    return json_pack("{so so? so? so? so? so so}", "count", count_json(frames->count), "fps",
                     has_rate ? json_real(frames->fps) : NULL, "median_ticks",
                     has_rate ? count_json(frames->median_ticks) : NULL, "usual_parts",
                     has_rate ? parts_json(frames->usual_parts) : NULL, "worst",
                     has_rate ? worst_json(frames) : NULL, "late", late, "unfinished_ticks",
                     count_json(frames->unfinished_ticks));
}

json_t *profile_json(const struct profile *profile)
{
    json_t *functions = json_array();
    for (size_t i = 0; i < profile->functions.count; i++)
        json_array_append_new(functions, function_json(profile->functions.items[i]));
    return json_pack("{so so so so so so so so}", "first_tick", count_json(profile->first_tick),
                     "ticks", count_json(profile->ticks), "waiting_ticks",
                     count_json(profile->math_ticks), "sleeping_ticks",
                     count_json(profile->drawing_ticks), "parts", parts_json(profile->parts),
                     "functions", functions, "lines", lines_json(profile), "frames",
                     frames_json(&profile->frames));
}
