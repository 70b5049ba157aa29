/* The one growing array. It starts zeroed, and its items may move whenever it grows.
 *
 *     ARRAY(struct label) labels = {0};
 *     *array_add(&labels) = label;
 *     free(labels.items);
 *
 * The macros evaluate their arguments more than once. */
#ifndef OS_ARRAY_H
#define OS_ARRAY_H

#include <stddef.h>

/* For a named type: struct labels { ARRAY_OF(struct label); }; */
#define ARRAY_OF(type)                                                                             \
    type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    size_t count, capacity
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        ARRAY_OF(type);                                                                            \
    }

/* Appends `more` zeroed items, and gives the first of them. */
#define array_extend(array, more)                                                                  \
    ((array)->items = array_grown((array)->items, &(array)->count, &(array)->capacity, (more),     \
                                  sizeof(__typeof__(*(array)->items))),                            \
     (array)->items + (array)->count - (more))
#define array_add(array) array_extend(array, 1)

void *array_grown(void *items, size_t *count, size_t *capacity, size_t more, size_t item_size)
    __attribute__((returns_nonnull));

#endif
