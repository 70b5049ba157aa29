/* An input is tried as a zip. Since few changes get past a CRC, it is also tried as a list of
 * entries, which is packed here: a name, a zero, the contents and a form feed, and so on. */
#include "drain.h"

#include <string.h>
#include <zip.h>

static zip_source_t *pack(const uint8_t *data, size_t size)
{
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, false, NULL);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    zip_source_keep(packed);
    for (const uint8_t *end = data + size, *zero; (zero = memchr(data, 0, (size_t)(end - data)));) {
        const uint8_t *stop = memchr(zero, '\f', (size_t)(end - zero));
        if (!stop)
            break;
        zip_source_t *entry = zip_source_buffer(zip, zero + 1, (size_t)(stop - zero - 1), false);
        if (zip_file_add(zip, (const char *)data, entry, 0) < 0)
            zip_source_free(entry);
        data = stop + 1;
    }
    if (zip_close(zip) != 0)
        zip_discard(zip);
    return packed;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct channel_names usual;
    ml_error error;
    drain(
        waveform_of_zip(zip_source_buffer_create(data, size, false, NULL), "fuzz", &usual, &error));
    if (size)
        drain(waveform_of_zip(pack(data, size), "fuzz", &usual, &error));
    return 0;
}
