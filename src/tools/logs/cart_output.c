#include "tools/logs/cart_output.h"

#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/text.h"
#include "tools/logs/read/tidy.h"
#include "tools/logs/reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    SLICE_TICKS = ML_TICKS_PER_SECOND / 1000,
    SLICE_BYTES = 1024, /* more than the fastest rate sends in a slice */
};

struct cart_output {
    ml_lynx *lynx;
    uint64_t patience;
    bool silent;
    uint8_t heard[SLICE_BYTES];
    size_t heard_count, heard_used;
    char line[LOG_LONGEST_LINE + 1];
};

static void hear(void *context, uint8_t byte)
{
    struct cart_output *output = context;
    if (output->heard_count < SLICE_BYTES)
        output->heard[output->heard_count++] = byte;
}

struct cart_output *cart_output_new(ml_lynx *lynx, uint64_t patience)
{
    struct cart_output *output = allocate(1, sizeof *output);
    output->lynx = lynx;
    output->patience = patience;
    ml_lynx_on_serial(lynx, hear, output);
    return output;
}

void cart_output_free(struct cart_output *output)
{
    ml_lynx_on_serial(output->lynx, NULL, NULL);
    free(output);
}

static bool next_byte(struct cart_output *output, uint64_t deadline, uint8_t *byte)
{
    while (output->heard_used == output->heard_count) {
        output->heard_used = output->heard_count = 0;
        output->silent |= ml_lynx_ticks(output->lynx) >= deadline || interrupt_pending();
        if (output->silent)
            return false;
        ml_lynx_run(output->lynx, ml_lynx_ticks(output->lynx) + SLICE_TICKS);
    }
    *byte = output->heard[output->heard_used++];
    return true;
}

const char *cart_output_next(struct cart_output *output)
{
    uint64_t deadline = ml_lynx_ticks(output->lynx) + output->patience;
    while (!output->silent) {
        struct line line = {.text = output->line};
        uint8_t byte;
        while (line.length < LOG_LONGEST_LINE && next_byte(output, deadline, &byte) &&
               byte != '\n' && byte != '\r')
            line.text[line.length++] = (char)byte;
        line.text[line.length] = '\0';
        const char *text = text_trim(tidy_line(&line));
        if (*text)
            return text;
    }
    return NULL;
}
