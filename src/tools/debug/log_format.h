/* Text with expressions in it, as `printf`, `dprintf` and an editor's log points print it. */
#ifndef DEBUG_LOG_FORMAT_H
#define DEBUG_LOG_FORMAT_H

#include "tools/debug/evaluate.h"

enum log_syntax {
    LOG_PRINTF, /* "x is %d\n", x */
    LOG_BRACES, /* x is {x}, or {/8.8 x} */
};

struct log_format;

/* The scope and the place are as for expression_compile. */
struct log_format *log_format_compile(const char *text, enum log_syntax syntax,
                                      const struct scope *scope, const struct code_place *place,
                                      ml_error *error);
void log_format_free(struct log_format *format);

/* The text, which may have line feeds and is not yet safe, for the caller to free. A value that
 * cannot be had appears as the reason, in angle brackets. */
char *log_format_fill(const struct log_format *format, const struct scope *scope);

/* Cuts the first item off a list with commas; those in brackets or quotes do not count. *list
 * becomes NULL after the last. */
char *cut_list_item(char **list);

#endif
