#include "apps/cli/capture/upload.h"

#include "core/cart/cart.h"
#include "support/archive/unpack.h"
#include "support/os/installed.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    QUIET_MILLISECONDS = 200,
    MOST_STALE_BYTES = 128 * KIB,
    CHUNK = 256, /* sent before its echo is checked */
};

/* BLL's protocol: $81, 'P', the address, the length with every bit inverted, and the program. */
static struct bytes upload_for(const ml_cart *cart)
{
    size_t size = cart->program.size;
    const uint8_t header[UPLOAD_HEADER_SIZE] = {0x81,
                                                'P',
                                                (uint8_t)(cart->load_address >> 8),
                                                (uint8_t)cart->load_address,
                                                (uint8_t)(~size >> 8),
                                                (uint8_t)~size};
    struct bytes upload = {allocate(UPLOAD_HEADER_SIZE + size, 1), UPLOAD_HEADER_SIZE + size};
    memcpy(upload.data, header, UPLOAD_HEADER_SIZE);
    memcpy(upload.data + UPLOAD_HEADER_SIZE, cart->program.bytes, size);
    return upload;
}

bool upload_load(struct upload *upload, const char *path, ml_error *error)
{
    struct bytes image;
    char *installed = installed_cart(path), *choices;
    bool found = unpack_image(installed ? installed : path, &image, &choices, error);
    if (choices)
        fputs(choices, stderr);
    free(choices);
    free(installed);
    if (!found)
        return false;
    ml_cart *cart = ml_cart_new(image.data, image.size, error);
    free(image.data);
    if (!cart)
        return file_blame(error, path);
    if (cart->format == CART_FORMAT_BLL)
        upload->bytes = upload_for(cart);
    ml_cart_free(cart);
    return upload->bytes.data ||
           file_error(error, path,
                      "is a cart's image, which cannot be uploaded; give the program's .o file");
}

/* Noise from plugging in or switching on would be taken for a wrong echo. */
static bool await_quiet(const struct upload *upload, ml_error *error)
{
    uint8_t bytes[CHUNK];
    for (size_t stale = 0, count = CHUNK; stale < MOST_STALE_BYTES; stale += count, count = CHUNK)
        if (port_read(upload->port, bytes, &count, QUIET_MILLISECONDS) != PORT_DATA)
            return true;
    return file_error(error, upload->port_name,
                      "the line is never quiet; restart the console's loader, and try again");
}

/* ComLynx is one wire, so the adapter hears all that it sends. */
static bool check_echo(const struct upload *upload, size_t start, size_t end, ml_error *error)
{
    for (size_t at = start; at < end;) {
        uint8_t echo[CHUNK];
        size_t count = end - at;
        if (port_read(upload->port, echo, &count, upload->timeout) != PORT_DATA)
            return file_error(
                error, upload->port_name,
                "no echo after %zu of %zu bytes; check that the adapter joins transmit "
                "and receive, and that the console is on",
                at, upload->bytes.size);
        for (size_t i = 0; i < count; i++, at++)
            if (echo[i] != upload->bytes.data[at])
                return file_error(error, upload->port_name,
                                  "byte %zu was sent as %02X and echoed as %02X; check the cable, "
                                  "restart the console's loader, and try again",
                                  at, upload->bytes.data[at], echo[i]);
    }
    return true;
}

bool upload_send(const struct upload *upload, ml_error *error)
{
    size_t size = upload->bytes.size;
    if (!await_quiet(upload, error))
        return false;
    /* The header goes alone: a loader that lives in an interrupt needs a moment after it. */
    for (size_t sent = 0, count = UPLOAD_HEADER_SIZE; sent < size; sent += count, count = CHUNK) {
        count = count < size - sent ? count : size - sent;
        if (!port_write(upload->port, upload->bytes.data + sent, count, upload->timeout, error) ||
            !check_echo(upload, sent, sent + count, error))
            return false;
        upload->progress("sent", sent + count - UPLOAD_HEADER_SIZE);
    }
    return true;
}
