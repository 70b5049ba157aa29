/* Options as the members of a JSON object, each under its option_key. */
#ifndef TEXT_OPTION_JSON_H
#define TEXT_OPTION_JSON_H

#include "support/text/json.h"
#include "support/text/option.h"

/* Adds its JSON Schema to the `properties` of an object's. */
void option_add_schema(const struct command_option *option, json_t *properties);
/* Its value, or NULL if that is missing or null. */
json_t *option_member(const struct command_option *option, const json_t *object);
/* Refuses a value of the wrong type. Makes a list of a lone text, if the option repeats. */
bool option_check_member(const struct command_option *option, json_t *object, ml_error *error);

#endif
