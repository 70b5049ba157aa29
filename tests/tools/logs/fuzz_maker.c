/* Any bytes as the log of `make-cart`. */
#include "tools/logs/maker/maker.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct maker_options options = {size % 2 ? IMAGE_LNX : IMAGE_BLL, .skip_damaged = true};
    struct line_reader *lines = lines_from_memory("log", data, size, LOG_LONGEST_LINE);
    struct made_cart made;
    if (make_cart(lines, "log", &options, &(struct log_listener){0}, &made))
        free(made.file.data);
    lines_close(lines);
    return 0;
}
