#include "tools/session/save_file.h"

#include "core/base/ticks.h"
#include "support/os/file_guard.h"
#include "support/os/memory.h"
#include "tools/session/kept_saves.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* What has come between the file's save and the memory's, besides play. */
enum parting { NOT_PARTED, PARTED_BY_GOING_BACK, PARTED_BY_STATE };

struct save_file {
    char *path;
    const ml_lynx *lynx;
    const uint8_t *memory;
    size_t size;
    uint8_t *on_disk; /* what we last read from the file or wrote to it */
    uint8_t *settled; /* the memory, when it was last written or time last jumped */
    bool is_wanted;   /* to be written even if the cart changes nothing */

    enum parting parting;
    struct play_span at_stake; /* if they have parted */
    bool is_going_back;
    bool holds_the_past; /* going back wrote the file, so a kept save follows from it */
    struct kept_saves rewound, kept;

    uint64_t tick;               /* at the last look */
    uint64_t played_since_state; /* in ticks */
    bool has_had_state;          /* until then, the file may hold the play of any earlier run */
};

bool save_read(const char *path, uint8_t *memory, size_t size, const char *remedy, ml_error *error)
{
    struct file_facts facts = file_look(path);
    if (facts.kind == PATH_MISSING || facts.kind == PATH_UNREACHABLE)
        return file_error(error, path, "cannot open: %s", strerror(facts.cause));
    if (facts.kind != PATH_FILE)
        return file_error(error, path,
                          "the cart's save belongs here, but this is not a file; move it away");

    struct bytes save = {0};
    if (facts.size == size && !file_read(path, size, &save, error))
        return false;
    bool fits = save.data && save.size == size;
    if (fits)
        memcpy(memory, save.data, size);
    free(save.data);
    return fits ||
           file_error(error, path, "the save has %" PRIu64 " bytes, but the cart keeps %zu; %s",
                      facts.size, size, remedy);
}

struct save_file *save_file_new(const char *path, ml_lynx *lynx)
{
    size_t size;
    const uint8_t *memory = ml_lynx_saved_memory(lynx, &size);
    struct save_file *file = allocate(1, sizeof *file);
    *file = (struct save_file){.path = allocate_text("%s", path),
                               .lynx = lynx,
                               .memory = memory,
                               .size = size,
                               .on_disk = memcpy(allocate(size, 1), memory, size),
                               .settled = memcpy(allocate(size, 1), memory, size),
                               .rewound.name = ".rewound",
                               .kept.name = ".kept"};
    return file;
}

void save_file_free(struct save_file *file)
{
    if (!file)
        return;
    kept_saves_free(&file->rewound);
    kept_saves_free(&file->kept);
    free(file->path);
    free(file->settled);
    free(file->on_disk);
    free(file);
}

const char *save_file_path(const struct save_file *file)
{
    return file->path;
}

/* Jumps in time */

/* Returns whether the jump has left the memory different from the file. */
static bool settle_after_jump(struct save_file *file)
{
    memcpy(file->settled, file->memory, file->size);
    if (memcmp(file->on_disk, file->memory, file->size) != 0)
        return true;
    file->parting = NOT_PARTED;
    file->is_wanted = false;
    return false;
}

static void arrive_in_the_past(struct save_file *file, uint64_t tick)
{
    kept_saves_go_back(&file->rewound, tick);
    if (!settle_after_jump(file) || file->parting == PARTED_BY_STATE)
        return;
    if (file->parting == NOT_PARTED)
        file->at_stake.to = file->tick;
    file->at_stake.from = tick;
    file->parting = PARTED_BY_GOING_BACK;
    file->is_wanted = true;
}

void save_file_follow(struct save_file *file)
{
    uint64_t tick = ml_lynx_ticks(file->lynx);
    if (file->is_going_back)
        arrive_in_the_past(file, tick);
    else if (tick > file->tick)
        file->played_since_state += tick - file->tick;
    file->is_going_back = false;
    file->tick = tick;
}

void save_file_go_back(struct save_file *file)
{
    file->is_going_back = true;
}

void save_file_start_over(struct save_file *file, bool at_once)
{
    file->tick = ml_lynx_ticks(file->lynx);
    file->is_wanted = at_once;
    if (!settle_after_jump(file) || file->parting == PARTED_BY_STATE)
        return;
    /* What was played before the last state is in that state, or has been kept already. */
    file->at_stake = (struct play_span){0, file->has_had_state ? file->played_since_state : NEVER};
    file->played_since_state = 0;
    file->has_had_state = true;
    file->parting = PARTED_BY_STATE;
}

/* Writing */

bool save_file_has_progress(const struct save_file *file)
{
    return memcmp(file->settled, file->memory, file->size) != 0;
}

bool save_file_is_behind(const struct save_file *file)
{
    return file->is_wanted || save_file_has_progress(file);
}

/* The series that the file's save must join before it is replaced, if any. */
static struct kept_saves *series_for_former(struct save_file *file)
{
    if (memcmp(file->on_disk, file->memory, file->size) == 0)
        return NULL;
    if (file->parting == PARTED_BY_STATE)
        return &file->kept;
    return file->parting == PARTED_BY_GOING_BACK && !file->holds_the_past ? &file->rewound : NULL;
}

/* Returns the path to write to, with nothing there that would be lost; or NULL. */
static char *make_room(struct save_file *file, char **kept, ml_error *error)
{
    struct bytes former = {file->on_disk, file->size};
    struct kept_saves *series = series_for_former(file);
    if (file_look(file->path).kind == PATH_MISSING)
        return allocate_text("%s", file->path);
    /* Even a version that equals our new one is another's: our next write would replace it. */
    if (!save_is_in(file->path, former)) {
        char *stem = path_with_extension(file->path, ".conflict");
        char *path = unused_file_name(stem, 1, ".sav");
        free(stem);
        return path;
    }
    if (series && !(*kept = kept_saves_add(series, file->path, former, file->at_stake, error)))
        return NULL;
    return allocate_text("%s", file->path);
}

bool save_file_write(struct save_file *file, char **kept, ml_error *error)
{
    int lock = folder_lock(file->path);
    char *path = make_room(file, kept, error);
    bool written = path && file_write(path, file->memory, file->size, error);
    folder_unlock(lock);
    if (!written) {
        free(path);
        return false;
    }
    free(file->path);
    file->path = path;
    file->holds_the_past = file->parting == PARTED_BY_GOING_BACK && !save_file_has_progress(file);
    memcpy(file->on_disk, file->memory, file->size);
    settle_after_jump(file);
    return true;
}
