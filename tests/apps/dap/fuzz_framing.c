/* Any bytes as an editor's messages, in pieces of any size; and as memory, through Base64. */
#include "apps/dap/framing.h"
#include "support/os/memory.h"
#include "support/text/base64.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_in_pieces(const uint8_t *data, size_t size, size_t piece)
{
    struct inbox inbox = {0};
    for (size_t at = 0; at < size; at += piece) {
        inbox_feed(&inbox, data + at, size - at < piece ? size - at : piece);
        json_t *message;
        ml_error error;
        for (enum inbox_result result;
             (result = inbox_next(&inbox, &message, &error)) != INBOX_NEEDS_MORE;)
            if (result == INBOX_MESSAGE)
                json_decref(message);
    }
    inbox_free(&inbox);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    read_in_pieces(data, size, size);
    read_in_pieces(data, size, 1U + data[size - 1]);

    size_t count = 0;
    char *text = base64_encode(data, size);
    uint8_t *bytes = base64_decode(text, &count);
    if (!bytes || count != size || memcmp(bytes, data, size) != 0)
        abort();
    free(bytes);
    free(text);

    text = allocate_text("%.*s", (int)size, (const char *)data);
    free(base64_decode(text, &count));
    free(text);
    return 0;
}
