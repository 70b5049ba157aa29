/* Any bytes as a zip or gzip file, with and without a choice of cart. */
#include "support/archive/unpack.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const choices[] = {NULL, "2"};
    struct bytes file = {memcpy(allocate(size + 1, 1), data, size), size};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        struct bytes image;
        ml_error error;
        char *list;
        if (unpack_contents(file, choices[i], &image, &list, &error))
            free(image.data);
        free(list);
    }
    free(file.data);
    return 0;
}
