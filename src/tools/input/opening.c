/* Opening an input script for Lynx sessions, which a recording also puts where it began. */
#include "tools/input/player.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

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
    struct input_script *script = input_script_parse(lines, path, input_buttons, count, error);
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
