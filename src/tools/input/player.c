#include "tools/input/player.h"

#include "core/base/ticks.h"
#include "support/media/rotation.h"

struct frame_counter frame_counter_start(const ml_lynx *lynx)
{
    return (struct frame_counter){.pictures = ml_lynx_frames(lynx),
                                  .due = ml_lynx_ticks(lynx) + ML_LONGEST_FRAME_TICKS};
}

void frame_counter_update(struct frame_counter *frames, const ml_lynx *lynx)
{
    if (ml_lynx_frames(lynx) == frames->pictures && ml_lynx_ticks(lynx) < frames->due)
        return;
    uint64_t count = frames->count;
    *frames = frame_counter_start(lynx);
    frames->count = count + 1;
}

struct input_player input_player_start(const struct input_script *script, const ml_lynx *lynx)
{
    return (struct input_player){
        .script = script, .frames = frame_counter_start(lynx), .due_tick = ml_lynx_ticks(lynx)};
}

static void take_step(struct input_player *player, uint64_t now)
{
    const struct input_step *step = &player->script->steps.items[player->next++];
    player->held[step->console] = step->held;
    player->has_set |= UINT32_C(1) << step->console;
    if (step->wait == 0)
        return;
    /* Waits in seconds follow on from each other, so that overshoots do not add up. */
    if (step->in_frames)
        player->due_frame = player->frames.count + step->wait;
    else
        player->due_tick = (player->in_frames ? now : player->due_tick) + step->wait;
    player->in_frames = step->in_frames;
}

void input_player_reach(struct input_player *player, uint64_t now)
{
    while (!player->done && now >= player->due_tick && player->frames.count >= player->due_frame) {
        player->done = player->next == player->script->steps.count;
        if (!player->done)
            take_step(player, now);
    }
}

uint64_t input_player_advance(struct input_player *player, const ml_lynx *lynx)
{
    uint64_t now = ml_lynx_ticks(lynx);
    frame_counter_update(&player->frames, lynx);
    input_player_reach(player, now);
    if (player->done)
        return NEVER;
    return earlier(player->frames.due, player->due_tick > now ? player->due_tick : NEVER);
}

unsigned input_player_buttons(const struct input_player *player, size_t console,
                              ml_rotation rotation)
{
    return console_buttons(player->held[console], rotation);
}
