#include "apps/cli/mcp/tool.h"

#include "apps/cli/parse.h"
#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/text/option_json.h"
#include <stdlib.h>
#include <string.h>

/* They would open a window or a port, or are settled by the tool itself. */
static const char *const withheld[] = {"--window",  "--serial", "--help", "--json", "--batch",
                                       "--no-save", "--merge",  "-ex",    "-x"};

static bool is_offered(const struct tool *tool, const struct command_option *option)
{
    for (size_t i = 0; i < COUNT_OF(withheld); i++)
        if (option_is_called(option, withheld[i]))
            return false;
    return !tool->implied || !option_is_called(option, tool->implied);
}

static size_t operand_count(const struct tool *tool)
{
    size_t count = 0;
    while (count < MOST_TOOL_OPERANDS && tool->operands[count].name)
        count++;
    return count;
}

/* Its operands and then its options, from index 0 until NULL. */
static const struct command_option *member_at(const struct tool *tool, size_t index)
{
    if (index < operand_count(tool))
        return &tool->operands[index];
    index -= operand_count(tool);
    const struct command_option *option;
    for (size_t i = 0; (option = command_option(tool->command, i)); i++)
        if (is_offered(tool, option) && index-- == 0)
            break;
    return option;
}

json_t *tool_describe(const struct tool *tool)
{
    json_t *properties = json_object(), *required = json_array();
    char key[OPTION_WORD_SIZE];
    const struct command_option *option;
    for (size_t i = 0; (option = member_at(tool, i)); i++) {
        option_add_schema(option, properties);
        json_t *schema = json_object_get(properties, option_key(option, key));
        const char *help = json_string_value(json_object_get(schema, "description"));
        if (i < operand_count(tool))
            json_array_append_new(required, json_string(key));
        else if (option->value) /* the help may speak of it by name */
            json_object_set_new(schema, "description", json_sprintf("%s: %s", option->value, help));
    }
    return json_pack("{ss ss++ s{ss so so sb} s{sb}}", "name", tool->name, "description",
                     tool->description, tool->shows_notes ? "\n\n" : "",
                     tool->shows_notes ? tool->command->notes : "", "inputSchema", "type", "object",
                     "properties", properties, "required", required, "additionalProperties", false,
                     "annotations", "openWorldHint", false);
}

static bool check_members(const struct tool *tool, json_t *members, ml_error *error)
{
    json_t *unknown = json_copy(members);
    char key[OPTION_WORD_SIZE];
    const struct command_option *option;
    bool fits = true;
    for (size_t i = 0; fits && (option = member_at(tool, i)); i++) {
        json_object_del(unknown, option_key(option, key));
        fits = option_check_member(option, members, error) &&
               (i >= operand_count(tool) || option_member(option, members) ||
                error_set(error, "%s needs '%s'", tool->name, key));
    }
    if (fits && json_object_size(unknown) > 0)
        fits = error_set(error, "%s has no argument '%.60s'", tool->name,
                         json_object_iter_key(json_object_iter(unknown)));
    json_decref(unknown);
    return fits;
}

/* `name` is "" for an operand. */
static void add_words(json_t *words, const char *name, const json_t *value)
{
    const char *equals = *name ? "=" : "";
    for (size_t i = 0; i < json_array_size(value); i++)
        add_words(words, name, json_array_get(value, i));
    if (json_is_true(value))
        json_array_append_new(words, json_string(name));
    else if (json_is_string(value))
        json_array_append_new(words, json_pack("s++", name, equals, json_string_value(value)));
    else if (json_is_number(value)) {
        char *number = json_dumps(value, JSON_ENCODE_ANY | JSON_LINE);
        json_array_append_new(words, json_pack("s++", name, equals, number));
        free(number);
    }
}

static json_t *command_line(const struct tool *tool, const json_t *members)
{
    json_t *words = json_pack("[s*]", tool->implied);
    const struct command_option *option;
    for (size_t i = operand_count(tool); (option = member_at(tool, i)); i++)
        add_words(words, option->name, option_member(option, members));
    if (tool->command->shared_options & TAKES_JSON)
        json_array_append_new(words, json_string("--json"));
    if (tool->command->shared_options & TAKES_SAVE &&
        !json_is_string(json_object_get(members, "save")))
        json_array_append_new(words, json_string("--no-save"));
    json_array_append_new(words, json_string("--"));
    for (size_t i = 0; i < operand_count(tool); i++)
        add_words(words, "", option_member(&tool->operands[i], members));
    return words;
}

enum status tool_run(const struct tool *tool, json_t *members, json_t *content)
{
    ml_error error;
    if (!check_members(tool, members, &error))
        return refuse(&error);
    json_t *words = command_line(tool, members);
    size_t count = json_array_size(words);
    char **texts = allocate(count, sizeof *texts);
    for (size_t i = 0; i < count; i++)
        texts[i] = (char *)json_string_value(json_array_get(words, i));

    struct arguments arguments;
    enum status status = STATUS_UNUSABLE;
    if (arguments_parse(&arguments, tool->command, texts, count))
        status = tool->run ? tool->run(&arguments, words, content) : tool->command->run(&arguments);
    arguments_free(&arguments);
    free(texts);
    json_decref(words);
    return status;
}
