/* What every --json shares. */
#ifndef TEXT_JSON_H
#define TEXT_JSON_H

#include <jansson.h>

/* A string of safe text (text/text.h), or JSON's null for NULL. */
json_t *json_safe_text(const char *text);
/* Prints the value on one line of standard output, and frees it. */
void json_print_line(json_t *value);

#endif
