/* What every --json shares. */
#ifndef TEXT_JSON_H
#define TEXT_JSON_H

#include <jansson.h>

/* Jansson's flags for one line, in which 0.1 stays 0.1. */
enum { JSON_LINE = JSON_COMPACT | JSON_REAL_PRECISION(15) };

/* A string of safe text (text/text.h), or JSON's null for NULL. */
json_t *json_safe_text(const char *text);
/* NULL unless the member is text with something in it. */
const char *optional_text(const json_t *object, const char *name);
/* Prints the value on one line of standard output, and frees it. */
void json_print_line(json_t *value);

#endif
