#include "support/text/option_json.h"

#include "core/base/error.h"

static const struct {
    const char *type, *words;
    unsigned json_types; /* a bit for each */
} kinds[] = {
    [OPTION_TEXT] = {"string", "text", 1 << JSON_STRING},
    [OPTION_PATH] = {"string", "text", 1 << JSON_STRING},
    [OPTION_FLAG] = {"boolean", "true or false", 1 << JSON_TRUE | 1 << JSON_FALSE},
    [OPTION_INTEGER] = {"integer", "a whole number", 1 << JSON_INTEGER},
    [OPTION_NUMBER] = {"number", "a number", 1 << JSON_INTEGER | 1 << JSON_REAL},
};

void option_add_schema(const struct command_option *option, json_t *properties)
{
    char word[OPTION_WORD_SIZE], help[OPTION_PHRASE_SIZE];
    json_t *schema = json_pack("{ss}", "type", kinds[option_kind(option)].type);
    json_t *choices = json_array();
    for (size_t i = 0; option_choice(option, i, word); i++)
        json_array_append_new(choices, json_string(word));
    if (json_array_size(choices))
        json_object_set(schema, option->is_list ? "examples" : "enum", choices);
    json_decref(choices);
    if (option->repeats)
        schema = json_pack("{ss so}", "type", "array", "items", schema);
    json_object_set_new(schema, "description", json_string(option_sentence(option, help)));
    json_object_set_new(properties, option_key(option, word), schema);
}

json_t *option_member(const struct command_option *option, const json_t *object)
{
    char key[OPTION_WORD_SIZE];
    json_t *value = json_object_get(object, option_key(option, key));
    return json_is_null(value) ? NULL : value;
}

static bool is_of_kind(const json_t *value, enum option_kind kind)
{
    return kinds[kind].json_types >> json_typeof(value) & 1;
}

bool option_check_member(const struct command_option *option, json_t *object, ml_error *error)
{
    char key[OPTION_WORD_SIZE];
    enum option_kind kind = option_kind(option);
    json_t *value = option_member(option, object);
    option_key(option, key);
    if (!value)
        return true;
    if (!option->repeats)
        return is_of_kind(value, kind) ||
               error_set(error, "'%s' must be %s", key, kinds[kind].words);
    if (is_of_kind(value, kind))
        return json_object_set_new(object, key, json_pack("[O]", value)) == 0;
    bool fits = json_is_array(value);
    for (size_t i = 0; i < json_array_size(value); i++)
        fits &= is_of_kind(json_array_get(value, i), kind);
    return fits || error_set(error, "'%s' must be a list, each item %s", key, kinds[kind].words);
}
