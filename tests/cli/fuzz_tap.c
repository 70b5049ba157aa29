#include "session/cart_tap.h"
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *sink;
    if (!sink && !(sink = freopen("/dev/null", "w", stdout)))
        abort();
    struct test_report report;
    struct cart_tap tap = {.report = &report, .cart = "cart"};
    report_begin(&report, size % 2);
    for (size_t i = 0; i < size; i++)
        cart_tap_put(&tap, data[i]);
    cart_tap_finish(&tap, 1);
    report_end(&report, false);
    return 0;
}
