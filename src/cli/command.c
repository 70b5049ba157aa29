#include "cli/command.h"

#include "text/message.h"
#include "text/number.h"
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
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

struct session_options option_session(const struct arguments *arguments)
{
    struct session_options options = {
        .model = option_value(arguments, "--model"),
        .bios = option_value(arguments, "--bios"),
        .symbols = option_value(arguments, "--symbols"),
        .rotate = option_value(arguments, "--rotate"),
        .eeprom = option_value(arguments, "--eeprom"),
    };
    /* Any past the limit are counted but not kept, so that session_open refuses them. */
    size_t position = 0;
    for (const char *setting; (setting = option_next(arguments, "--assume", &position));) {
        if (options.assumption_count < SESSION_MAX_ASSUMPTIONS)
            options.assumptions[options.assumption_count] = setting;
        options.assumption_count++;
    }
    return options;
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
