#include "apps/cli/command.h"

#include "support/os/memory.h"
#include "support/text/message.h"
#include "support/text/number.h"
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool option_is_called(const struct command_option *option, const char *name)
{
    return strcmp(option->name, name) == 0 || (option->alias && strcmp(option->alias, name) == 0);
}

const char *option_next(const struct arguments *arguments, const char *name, size_t *position)
{
    while (*position < arguments->option_count) {
        const struct given_option *given = &arguments->options[(*position)++];
        if (option_is_called(given->option, name))
            return given->value;
    }
    return NULL;
}

const char *option_value(const struct arguments *arguments, const char *name)
{
    size_t position = 0;
    return option_next(arguments, name, &position);
}

bool option_given(const struct arguments *arguments, const char *name)
{
    return option_value(arguments, name) != NULL;
}

size_t option_count(const struct arguments *arguments, const char *name)
{
    size_t count = 0;
    for (size_t position = 0; option_next(arguments, name, &position);)
        count++;
    return count;
}

bool option_number(const struct arguments *arguments, const char *name, uint64_t smallest,
                   uint64_t largest, uint64_t *value)
{
    const char *text = option_value(arguments, name);
    ml_error error;
    if (!text)
        return true;
    if (!parse_decimal(text, largest, value, &error))
        refuse_usage(arguments, "%s: %s", name, error.message);
    else if (*value < smallest)
        refuse_usage(arguments, "%s must be at least %" PRIu64, name, smallest);
    else
        return true;
    return false;
}

static void warn_user(void *context, const char *message)
{
    (void)context;
    tell_user("%s", message);
}

struct session_options option_session(const struct arguments *arguments)
{
    struct session_options options = {.name_prefix = "--", .warn = warn_user};
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct command_option *option = &console_settings[i].option;
        size_t position = 0;
        for (const char *value; (value = option_next(arguments, option->name, &position));) {
            setting_put(&console_settings[i], &options, value);
            if (!option->repeats)
                break; /* any more are for other consoles */
        }
    }
    return options;
}

static bool guard_options(const struct arguments *arguments, enum file_use use,
                          struct file_guard *guard, ml_error *error)
{
    for (size_t i = 0; i < arguments->option_count; i++) {
        const struct given_option *given = &arguments->options[i];
        if (given->option->file != use)
            continue;
        if (use == FILE_READ || use == FILE_STATE_READ) {
            char *role = allocate_text("the file given to %s", given->option->name);
            guard_add_input(guard, given->value, role);
            free(role);
        } else if (!guard_claim(guard, given->value, given->option->name, error)) {
            return false;
        }
    }
    return true;
}

/* A save is read too, and its session guards it from the outputs. */
static bool check_saves(const struct arguments *arguments, ml_error *error)
{
    struct file_guard *inputs = guard_new();
    guard_options(arguments, FILE_READ, inputs, NULL);
    guard_options(arguments, FILE_STATE_READ, inputs, NULL);
    bool ok = true;
    size_t position = 0;
    for (const char *path; ok && (path = option_next(arguments, "--save", &position));)
        ok = guard_check(inputs, path, "--save", error);
    guard_free(inputs);
    return ok;
}

bool check_files(const struct arguments *arguments, struct file_guard *guard, ml_error *error)
{
    struct file_guard *own = guard ? NULL : guard_new();
    guard = guard ? guard : own;
    for (size_t i = 0; i < arguments->operand_count; i++)
        guard_add_input(guard, arguments->operands[i], "an input");
    bool ok = check_saves(arguments, error);
    for (enum file_use use = FILE_READ; ok && use <= FILE_WRITTEN; use++)
        ok = guard_options(arguments, use, guard, error);
    guard_free(own);
    return ok;
}

bool complain(const ml_error *error)
{
    tell_user("%s", error->message);
    return false;
}

enum status refuse(const ml_error *error)
{
    complain(error);
    return STATUS_UNUSABLE;
}

enum status refuse_usage(const struct arguments *arguments, const char *format, ...)
{
    char message[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    tell_user("%s", message);
    fprintf(stderr, "Try 'mathland %s --help'.\n", arguments->command->name);
    return STATUS_UNUSABLE;
}
