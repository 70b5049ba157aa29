#include "session/input_player.h"

#include "base/ticks.h"
#include "os/file.h"
#include "os/memory.h"
#include "session/input_script.h"
#include "session/rotation.h"
#include "text/message.h"
#include <stdlib.h>

struct input_player {
    struct input_script script;
    struct session *const *sessions;
    size_t next;
    uint64_t due_tick, due_frame; /* the wait under way ends when both have come */
    bool in_frames, done;
};

struct input_player *input_player_open(const char *path, struct session *const *sessions,
                                       size_t count, ml_error *error)
{
    struct line_reader *lines = lines_open(path, INPUT_LONGEST_LINE, error);
    if (!lines)
        return NULL;
    struct input_player *player = allocate(1, sizeof *player);
    player->sessions = sessions;
    player->due_tick = ml_lynx_ticks(sessions[0]->lynx);
    bool ok = input_script_parse(&player->script, lines, path, count, error);
    lines_close(lines);
    if (ok && player->script.count == 0)
        tell_user("%s: the script has no actions", file_name(path));
    if (ok)
        return player;
    input_player_free(player);
    return NULL;
}

void input_player_free(struct input_player *player)
{
    if (player)
        free(player->script.steps);
    free(player);
}

static void take_step(struct input_player *player, uint64_t now, uint64_t frames)
{
    const struct input_step *step = &player->script.steps[player->next++];
    const struct session *session = player->sessions[step->console];
    ml_lynx_set_buttons(session->lynx,
                        console_buttons(step->held, ml_cart_rotation(session->cart)));
    if (step->wait == 0)
        return;
    /* Waits in seconds follow on from each other, so that overshoots do not add up. */
    if (step->in_frames)
        player->due_frame = frames + step->wait;
    else
        player->due_tick = (player->in_frames ? now : player->due_tick) + step->wait;
    player->in_frames = step->in_frames;
}

uint64_t input_player_advance(struct input_player *player, uint64_t now, uint64_t frames)
{
    while (!player->done && now >= player->due_tick && frames >= player->due_frame) {
        player->done = player->next == player->script.count;
        if (!player->done)
            take_step(player, now, frames);
    }
    return player->due_tick > now ? player->due_tick : NEVER;
}

bool input_player_done(const struct input_player *player)
{
    return player->done;
}
