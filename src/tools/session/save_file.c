#include "tools/session/save_file.h"

#include "support/os/file.h"
#include "support/os/file_guard.h"
#include "support/os/memory.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct save_file {
    char *path;
    const uint8_t *memory;
    size_t size;
    uint8_t *settled; /* the memory, when it last needed no save */
    uint8_t *on_disk; /* what we last read from the file or wrote to it */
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

struct save_file *save_file_new(const char *path, const uint8_t *memory, size_t size)
{
    struct save_file *file = allocate(1, sizeof *file);
    *file = (struct save_file){.path = allocate_text("%s", path),
                               .memory = memory,
                               .size = size,
                               .settled = memcpy(allocate(size, 1), memory, size),
                               .on_disk = memcpy(allocate(size, 1), memory, size)};
    return file;
}

void save_file_free(struct save_file *file)
{
    if (!file)
        return;
    free(file->path);
    free(file->settled);
    free(file->on_disk);
    free(file);
}

/* Even a version that equals ours is another's: if we took the file over, our next write would
 * replace it. */
static bool holds_anothers_work(const struct save_file *file)
{
    if (file_look(file->path).kind == PATH_MISSING)
        return false;
    uint8_t *found = allocate(file->size, 1);
    bool is_ours = save_read(file->path, found, file->size, "", NULL) &&
                   memcmp(found, file->on_disk, file->size) == 0;
    free(found);
    return !is_ours;
}

static char *free_name_beside(const char *path)
{
    char *stem = path_with_extension(path, ".conflict");
    char *name = unused_file_name(stem, 1, ".sav");
    free(stem);
    return name;
}

bool save_file_update(struct save_file *file, ml_error *error)
{
    if (memcmp(file->settled, file->memory, file->size) == 0)
        return true;
    int lock = folder_lock(file->path);
    char *path =
        holds_anothers_work(file) ? free_name_beside(file->path) : allocate_text("%s", file->path);
    bool written = file_write(path, file->memory, file->size, error);
    folder_unlock(lock);
    if (!written) {
        free(path);
        return false;
    }
    free(file->path);
    file->path = path;
    memcpy(file->on_disk, file->memory, file->size);
    save_file_settle(file);
    return true;
}

void save_file_settle(struct save_file *file)
{
    memcpy(file->settled, file->memory, file->size);
}

const char *save_file_path(const struct save_file *file)
{
    return file->path;
}
