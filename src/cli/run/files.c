#include "cli/run/files.h"

#include "base/error.h"
#include "os/file.h"
#include <string.h>

static bool is_one_of(const struct given_option *given, const char *const *names)
{
    while (*names && strcmp(*names, given->option->name) != 0)
        names++;
    return *names != NULL;
}

static bool is_output(const struct given_option *given)
{
    static const char *const names[] = {"--screenshot", "--save-state", "--wav", "--trace-file",
                                        NULL};
    return is_one_of(given, names);
}

/* A state may be saved over the one that was loaded. */
static bool must_survive(const struct given_option *given, const struct given_option *output)
{
    static const char *const names[] = {"--bios", "--symbols", "--input", NULL};
    return is_one_of(given, names) || (strcmp(given->option->name, "--load-state") == 0 &&
                                       strcmp(output->option->name, "--save-state") != 0);
}

static bool check_output(const struct arguments *arguments, const struct rig *rig,
                         const struct given_option *output, ml_error *error)
{
    const char *path = output->value, *name = output->option->name;
    if (!*path)
        return error_set(error, "%s needs a file's name", name);
    if (file_is_device(path))
        return true;
    for (size_t i = 0; i < rig->count; i++)
        if (session_uses_file(rig->sessions[i], path))
            return file_error(error, path,
                              "%s would replace the cart, its save or its symbols; choose another "
                              "name",
                              name);
    for (size_t i = 0; i < arguments->option_count; i++) {
        const struct given_option *other = &arguments->options[i];
        bool same = file_is_same(path, other->value);
        if (other != output && (is_output(other) ? same || strcmp(path, other->value) == 0
                                                 : same && must_survive(other, output)))
            return error_set(error, "%s and %s both name '%.100s'; choose another name", name,
                             other->option->name, path);
    }
    return file_check_writable(path, error);
}

static bool check_count(const struct arguments *arguments, const struct rig *rig, const char *name,
                        ml_error *error)
{
    return option_count(arguments, name) <= rig->count ||
           error_set(error, "%s is given more often than there are consoles", name);
}

bool run_files_check(const struct arguments *arguments, const struct rig *rig, bool *uses_stdout,
                     ml_error *error)
{
    *uses_stdout = false;
    for (size_t i = 0; i < arguments->option_count; i++) {
        const struct given_option *given = &arguments->options[i];
        if (!is_output(given))
            continue;
        if (!check_output(arguments, rig, given, error))
            return false;
        *uses_stdout |= strcmp(given->value, "-") == 0 || strcmp(given->value, "/dev/stdout") == 0;
    }
    return check_count(arguments, rig, "--screenshot", error) &&
           check_count(arguments, rig, "--save-state", error);
}

bool run_files_write(const struct arguments *arguments, const struct rig *rig)
{
    bool ok = true;
    size_t states = 0, screenshots = 0;
    for (size_t i = 0; i < rig->count; i++) {
        ml_error error;
        const char *path = option_next(arguments, "--save-state", &states);
        ok &= !path || session_save_state(rig->sessions[i], path, &error) || complain(&error);
        path = option_next(arguments, "--screenshot", &screenshots);
        ok &= !path || session_screenshot(rig->sessions[i], path, &error) || complain(&error);
    }
    return ok;
}
