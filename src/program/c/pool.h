/* Allocations that are all freed together. */
#ifndef C_POOL_H
#define C_POOL_H

#include "core/base/compiler.h"
#include <stddef.h>

/* Starts zeroed. */
struct pool {
    union pool_block *last;
};

/* The memory is zeroed. */
void *pool_allocate(struct pool *pool, size_t size) __attribute__((returns_nonnull));
char *pool_text(struct pool *pool, const char *format, ...) PRINTF_LIKE(2, 3)
    __attribute__((returns_nonnull));
void pool_free(struct pool *pool);

#endif
