/* Allocation for the front ends. When memory runs out, these say so and exit with status 2. */
#ifndef OS_MEMORY_H
#define OS_MEMORY_H

#include "base/compiler.h"
#include <stdio.h>

/* The memory is zeroed. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *old, size_t count, size_t size) __attribute__((returns_nonnull));
char *allocate_text(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));
/* As open_memstream. */
FILE *allocate_stream(char **text, size_t *size) __attribute__((returns_nonnull));

#endif
