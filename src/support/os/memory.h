/* Allocation for the tools. It never fails: the front end decides what running out means. */
#ifndef OS_MEMORY_H
#define OS_MEMORY_H

#include "core/base/compiler.h"
#include <stdio.h>

/* The handler must not return. Until one is given, running out of memory aborts. */
void memory_on_exhaustion(void (*handler)(void));

/* Calls that handler, for an allocation that a library has failed to make. */
_Noreturn void out_of_memory(void);

/* The memory is zeroed. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *old, size_t count, size_t size) __attribute__((returns_nonnull));
char *allocate_text(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));

/* A stream whose bytes are kept as text. The structure must not move while it is open. */
struct memory_stream {
    FILE *file;
    char *text;  /* valid from memory_stream_text until the next write; ends in a zero byte */
    size_t size; /* likewise */
};

/* Returns stream->file. */
FILE *memory_stream_open(struct memory_stream *stream) __attribute__((returns_nonnull));
/* All that has been written since it was opened or cleared. */
const char *memory_stream_text(struct memory_stream *stream);
void memory_stream_clear(struct memory_stream *stream);
/* Returns the text, for the caller to free. */
char *memory_stream_close(struct memory_stream *stream);

#endif
