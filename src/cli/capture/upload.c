/* mathland capture --upload: sends a .o program to a BLL loader. */
#include "cli/capture/capture.h"

#include "cart/cart.h"
#include "os/installed.h"
#include "os/memory.h"
#include "session/unpack.h"
#include "text/message.h"

#include <stdlib.h>
#include <string.h>

enum {
    QUIET_MILLISECONDS = 200,
    MOST_STALE_BYTES = 128 * KIB,
    CHUNK = 256, /* sent before its echo is checked */
    HEADER_SIZE = 6,
};

/* BLL's protocol: $81, 'P', the address, the length with every bit inverted, and the program. */
static struct bytes upload_for(const ml_cart *cart)
{
    size_t size = cart->program.size;
    const uint8_t header[HEADER_SIZE] = {0x81,
                                         'P',
                                         (uint8_t)(cart->load_address >> 8),
                                         (uint8_t)cart->load_address,
                                         (uint8_t)(~size >> 8),
                                         (uint8_t)~size};
    struct bytes upload = {allocate(HEADER_SIZE + size, 1), HEADER_SIZE + size};
    memcpy(upload.data, header, HEADER_SIZE);
    memcpy(upload.data + HEADER_SIZE, cart->program.bytes, size);
    return upload;
}

bool capture_load_program(struct capture *capture, const char *path)
{
    struct bytes image;
    char *installed = installed_cart(path);
    bool found = unpack_cart(installed ? installed : path, &image, &capture->error);
    free(installed);
    if (!found)
        return false;
    ml_cart *cart = ml_cart_new(image.data, image.size, &capture->error);
    free(image.data);
    if (!cart)
        return file_blame(&capture->error, path);
    if (cart->format == CART_FORMAT_BLL)
        capture->upload = upload_for(cart);
    ml_cart_free(cart);
    return capture->upload.data ||
           file_error(&capture->error, path,
                      "is a cart's image, which cannot be uploaded; give the program's .o file");
}

/* Noise from plugging in or switching on would be taken for a wrong echo. */
static bool await_quiet(struct capture *capture)
{
    uint8_t bytes[CHUNK];
    for (size_t stale = 0, count = CHUNK; stale < MOST_STALE_BYTES; stale += count, count = CHUNK)
        if (port_read(capture->port, bytes, &count, QUIET_MILLISECONDS) != PORT_DATA)
            return true;
    return file_error(&capture->error, capture->path,
                      "the line is never quiet; restart the console's loader, and try again");
}

/* ComLynx is one wire, so the adapter hears all that it sends. */
static bool check_echo(struct capture *capture, size_t start, size_t end)
{
    for (size_t at = start; at < end;) {
        uint8_t echo[CHUNK];
        size_t count = end - at;
        if (port_read(capture->port, echo, &count, capture->timeout) != PORT_DATA)
            return file_error(
                &capture->error, capture->path,
                "no echo after %zu of %zu bytes; check that the adapter joins transmit "
                "and receive, and that the console is on",
                at, capture->upload.size);
        for (size_t i = 0; i < count; i++, at++)
            if (echo[i] != capture->upload.data[at])
                return file_error(&capture->error, capture->path,
                                  "byte %zu was sent as %02X and echoed as %02X; check the cable, "
                                  "restart the console's loader, and try again",
                                  at, capture->upload.data[at], echo[i]);
    }
    return true;
}

bool capture_upload(struct capture *capture)
{
    size_t size = capture->upload.size;
    tell_user("uploading %zu bytes at %u baud", size - HEADER_SIZE, capture->baud);
    if (!await_quiet(capture))
        return false;
    /* The header goes alone: a loader that lives in an interrupt needs a moment after it. */
    for (size_t sent = 0, count = HEADER_SIZE; sent < size; sent += count, count = CHUNK) {
        count = count < size - sent ? count : size - sent;
        if (!port_write(capture->port, capture->upload.data + sent, count, capture->timeout,
                        &capture->error) ||
            !check_echo(capture, sent, sent + count))
            return false;
        capture_progress("sent", sent + count - HEADER_SIZE);
    }
    return capture->reply_baud == capture->baud ||
           port_set_baud(capture->port, capture->reply_baud, &capture->error);
}
