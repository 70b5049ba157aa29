#include "support/os/array.h"

#include "support/os/memory.h"
#include <string.h>

enum { SMALLEST_CAPACITY = 8 };

void *array_grown(void *items, size_t *count, size_t *capacity, size_t more, size_t item_size)
{
    if (!items || more > *capacity - *count) {
        *capacity = *count + (more > *count ? more : *count) + SMALLEST_CAPACITY;
        items = reallocate(items, *capacity, item_size);
    }
    memset((char *)items + *count * item_size, 0, more * item_size);
    *count += more;
    return items;
}
