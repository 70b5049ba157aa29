#include "tools/run/cart_tap.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take_note(void *context, const char *text)
{
    (void)context;
    if (strpbrk(text, "\n\r\x1B"))
        abort();
}

static void take_result(void *context, enum test_result result, const char *name,
                        const char *reason)
{
    (void)result;
    take_note(context, name);
    take_note(context, reason ? reason : "");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cart_tap tap = {.listener = {take_result, take_note, NULL}};
    for (size_t i = 0; i < size; i++)
        cart_tap_put(&tap, data[i]);
    cart_tap_finish(&tap, 1);
    return 0;
}
