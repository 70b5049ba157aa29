#include "support/text/json.h"

#include "support/os/memory.h"
#include "support/text/text.h"
#include <string.h>

enum { REAL_DIGITS = 15 };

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

void json_print_line(json_t *value)
{
    json_dumpf(value, stdout, JSON_COMPACT | JSON_REAL_PRECISION(REAL_DIGITS));
    putchar('\n');
    json_decref(value);
}
