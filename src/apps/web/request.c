#include "apps/web/request.h"

#include "support/os/memory.h"

bool request_flag(const json_t *request, const char *field)
{
    return json_is_true(json_object_get(request, field));
}

const char **request_texts(const json_t *request, const char *field, size_t *count)
{
    const json_t *list = json_object_get(request, field);
    *count = json_array_size(list);
    const char **texts = allocate(*count + 1, sizeof(const char *));
    for (size_t i = 0; i < *count; i++) {
        const char *text = json_string_value(json_array_get(list, i));
        texts[i] = text ? text : "";
    }
    return texts;
}

char *answer_with(json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    return text;
}

json_t *refusal(const ml_error *error)
{
    return json_pack("{so}", "error", json_safe_text(error->message));
}
