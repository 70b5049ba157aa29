#include "support/os/file_guard.h"

#include "core/base/error.h"
#include "support/os/array.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/system.h"
#include <stdlib.h>
#include <string.h>

struct guarded_file {
    char *path, *role;
};

struct file_guard {
    ARRAY_OF(struct guarded_file);
};

struct file_guard *guard_new(void)
{
    return allocate(1, sizeof(struct file_guard));
}

void guard_free(struct file_guard *guard)
{
    if (!guard)
        return;
    for (size_t i = 0; i < guard->count; i++) {
        free(guard->items[i].path);
        free(guard->items[i].role);
    }
    free(guard->items);
    free(guard);
}

void guard_add_output(struct file_guard *guard, const char *path, const char *role)
{
    for (size_t i = 0; i < guard->count; i++)
        if (strcmp(guard->items[i].path, path) == 0)
            return;
    *array_add(guard) = (struct guarded_file){allocate_text("%s", path), allocate_text("%s", role)};
}

void guard_add_input(struct file_guard *guard, const char *path, const char *role)
{
    if (strcmp(path, "-") != 0 && file_look(path).kind == PATH_FILE)
        guard_add_output(guard, path, role);
}

void guard_add_all(struct file_guard *guard, const struct file_guard *other)
{
    for (size_t i = 0; i < other->count; i++)
        guard_add_output(guard, other->items[i].path, other->items[i].role);
}

char *unused_file_name(const char *before, unsigned first, const char *after)
{
    for (unsigned number = first;; number++) {
        char *name = allocate_text("%s%u%s", before, number, after);
        if (!file_exists(name))
            return name;
        free(name);
    }
}

bool names_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool guard_check(const struct file_guard *guard, const char *path, const char *role,
                 ml_error *error)
{
    if (!*path)
        return error_set(error, "%s needs a file's name", role);
    bool is_device = file_is_device(path);
    if (!is_device && system_is_open_as(STANDARD_INPUT, path))
        return file_error(error, path,
                          "%s would replace the file on standard input; choose another name", role);
    for (size_t i = 0; i < guard->count; i++) {
        const struct guarded_file *file = &guard->items[i];
        if (names_standard_output(path) && names_standard_output(file->path))
            return error_set(error,
                             "%s and %s would be mixed on standard output; send one of "
                             "them to a file",
                             role, file->role);
        if (!is_device && file_is_same(path, file->path))
            return file_error(error, path, "%s would replace %s; choose another name", role,
                              file->role);
    }
    return true;
}

bool guard_claim(struct file_guard *guard, const char *path, const char *role, ml_error *error)
{
    /* Opening a pipe to try it would end the reader's input. */
    if (!guard_check(guard, path, role, error) ||
        (!file_is_device(path) && !file_check_writable(path, error)))
        return false;
    char *owned = allocate_text("the output of %s", role);
    guard_add_output(guard, path, owned);
    free(owned);
    return true;
}
