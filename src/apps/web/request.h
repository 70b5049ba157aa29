/* Reading the script's requests, and answering them. */
#ifndef WEB_REQUEST_H
#define WEB_REQUEST_H

#include "support/text/json.h"

#include <mathland/lynx.h>

bool request_flag(const json_t *request, const char *field);
/* The texts of a list, which last as long as the request. The caller frees the array. */
const char **request_texts(const json_t *request, const char *field, size_t *count);

/* Frees the value, and returns its text. */
char *answer_with(json_t *value);
json_t *refusal(const ml_error *error);

#endif
