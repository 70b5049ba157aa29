#include "support/text/json.h"

#include "support/os/memory.h"
#include "support/text/text.h"
#include <string.h>

json_t *json_safe_text(const char *text)
{
    if (!text)
        return json_null();
    size_t size = strlen(text) * strlen("\\xNN") + 1;
    char *safe = allocate(size, 1);
    json_t *string = json_string(text_safe(safe, size, text));
    free(safe);
    return string;
}

const char *optional_text(const json_t *object, const char *name)
{
    const char *text = json_string_value(json_object_get(object, name));
    return text && *text ? text : NULL;
}

void json_print_line(json_t *value)
{
    json_dumpf(value, stdout, JSON_LINE);
    putchar('\n');
    json_decref(value);
}
