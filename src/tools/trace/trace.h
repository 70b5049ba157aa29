/* Prints what a console does, a line for each math operation, instruction or bus cycle.
 * doc/tracing.md and doc/json.md give the formats. */
#ifndef TRACE_TRACE_H
#define TRACE_TRACE_H

#include <mathland/lynx.h>
#include <stdio.h>

enum { TRACE_MATH = 1 << 0, TRACE_CPU = 1 << 1, TRACE_BUS = 1 << 2 };

enum trace_format {
    TRACE_AS_TEXT,
    TRACE_AS_JSON, /* JSON Lines */
    TRACE_AS_LOG,  /* for `mathland compare`; TRACE_MATH alone */
    TRACE_AS_VCD,  /* TRACE_BUS alone */
};

struct trace_plan {
    unsigned kinds;
    enum trace_format format;
    FILE *stream;
    const struct symbols *symbols; /* may be NULL for a Lynx */
    const char *cart_name;         /* for the log's `source` line */
};

/* Sets `kinds` from a list such as "math,cpu", and `format` from a name or NULL. */
bool trace_parse(const char *kinds, const char *format, struct trace_plan *plan, ml_error *error);

struct trace;

/* Start it after any state is loaded, and free it before its console. If the stream fails, the
 * trace calls ml_lynx_stop; the caller finds the cause with ferror. */
struct trace *trace_new(ml_lynx *lynx, const struct trace_plan *plan);
void trace_free(struct trace *trace);

#endif
