#include "program/c/pool.h"

#include "support/os/memory.h"
#include <stdarg.h>
#include <stdlib.h>

union pool_block {
    union pool_block *previous;
    max_align_t alignment;
};

void *pool_allocate(struct pool *pool, size_t size)
{
    union pool_block *block = allocate(1, sizeof *block + size);
    block->previous = pool->last;
    pool->last = block;
    return block + 1;
}

char *pool_text(struct pool *pool, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    va_end(values);
    char *text = pool_allocate(pool, size);
    va_start(values, format);
    vsnprintf(text, size, format, values);
    va_end(values);
    return text;
}

void pool_free(struct pool *pool)
{
    while (pool->last) {
        union pool_block *block = pool->last;
        pool->last = block->previous;
        free(block);
    }
}
