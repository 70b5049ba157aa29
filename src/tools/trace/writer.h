/* The lines of a trace, for any machine. An event gives both its words and its fields, and the
 * plan's format decides which are written. Traces are too long to be made with Jansson. */
#ifndef TRACE_WRITER_H
#define TRACE_WRITER_H

#include "core/base/compiler.h"
#include "tools/trace/trace.h"

/* `type` is for JSON, and `heading` for text. */
void trace_begin(const struct trace_plan *plan, uint64_t time, const char *type,
                 const char *heading);
/* Returns false if the stream has failed. */
bool trace_end(const struct trace_plan *plan);

/* The instruction that the event belongs to: a column of text, or `pc` and `symbol`. */
void trace_place(const struct trace_plan *plan, uint32_t address);
/* Only in text. */
void trace_words(const struct trace_plan *plan, const char *format, ...) PRINTF_LIKE(2, 3);
/* Only in JSON: one or more fields that need no escapes, as in "\"a\":%u". */
void trace_fields(const struct trace_plan *plan, const char *format, ...) PRINTF_LIKE(2, 3);
/* Only in JSON: a field with any text, or null for NULL or "". */
void trace_text_field(const struct trace_plan *plan, const char *key, const char *text);

#endif
