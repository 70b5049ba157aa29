#include "tools/input/player.h"

#include "core/base/ticks.h"
#include "support/media/rotation.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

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

static bool load_start_state(const struct input_script *script, const char *path,
                             struct session *session, ml_error *error)
{
    int folder_length = path_is_absolute(script->state) ? 0 : (int)(path_base(path) - path);
    char *state = allocate_text("%.*s%s", folder_length, path, script->state);
    guard_add_input(session->files, state, "the input script's state");
    bool loaded = session_load_state(session, state, error);
    free(state);
    return loaded;
}

static bool load_start_save(const struct input_script *script, const char *path,
                            struct session *session, ml_error *error)
{
    size_t size;
    uint8_t *memory = ml_lynx_saved_memory(session->lynx, &size);
    if (!memory || size != script->save_size)
        return file_error(error, path,
                          "the script has a save of %zu bytes, but the cart keeps %zu; give the "
                          "%seeprom that it was recorded with",
                          script->save_size, memory ? size : 0, session->options.name_prefix);
    memcpy(memory, script->save, size);
    return true;
}

static bool set_start(const struct input_script *script, const char *path, struct session *session,
                      ml_error *error)
{
    if (!script->state && !script->save)
        return true;
    if (ml_lynx_ticks(session->lynx) > 0)
        session_warn(session, "%s: the script's own %s replaces that of the loaded state",
                     file_name(path), script->state ? "start" : "save");
    session_forget_save(session); /* a replay must not undo later play */
    return (!script->state || load_start_state(script, path, session, error)) &&
           (!script->save || load_start_save(script, path, session, error));
}

struct input_script *input_script_open(const char *path, struct session *const *sessions,
                                       size_t count, ml_error *error)
{
    struct line_reader *lines = lines_open(path, INPUT_LONGEST_LINE, error);
    if (!lines)
        return NULL;
    struct input_script *script = input_script_parse(lines, path, count, error);
    lines_close(lines);
    if (!script)
        return NULL;
    guard_add_input(sessions[0]->files, path, "the input script");
    if (script->steps.count == 0)
        session_warn(sessions[0], "%s: the script has no actions", file_name(path));
    if (set_start(script, path, sessions[0], error))
        return script;
    input_script_free(script);
    return NULL;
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

uint64_t input_player_advance(struct input_player *player, const ml_lynx *lynx)
{
    uint64_t now = ml_lynx_ticks(lynx);
    frame_counter_update(&player->frames, lynx);
    while (!player->done && now >= player->due_tick && player->frames.count >= player->due_frame) {
        player->done = player->next == player->script->steps.count;
        if (!player->done)
            take_step(player, now);
    }
    if (player->done)
        return NEVER;
    return earlier(player->frames.due, player->due_tick > now ? player->due_tick : NEVER);
}

unsigned input_player_buttons(const struct input_player *player, size_t console,
                              ml_rotation rotation)
{
    return console_buttons(player->held[console], rotation);
}
