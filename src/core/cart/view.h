/* A view of some bytes, with bounds that cannot be overstepped. */
#ifndef CART_VIEW_H
#define CART_VIEW_H

#include <stddef.h>
#include <stdint.h>

struct byte_view {
    const uint8_t *bytes;
    size_t size;
};

/* Up to `count` bytes from the start. */
static inline struct byte_view view_first(struct byte_view view, size_t count)
{
    return (struct byte_view){view.bytes, count < view.size ? count : view.size};
}

/* What is left after `count` bytes, if anything. */
static inline struct byte_view view_after(struct byte_view view, size_t count)
{
    size_t skipped = view_first(view, count).size;
    return (struct byte_view){view.bytes + skipped, view.size - skipped};
}

/* Without the zeros and $FFs at the end, which are what dumps are padded with. */
static inline struct byte_view view_unpadded(struct byte_view view)
{
    while (view.size > 0 && (view.bytes[view.size - 1] == 0 || view.bytes[view.size - 1] == 0xFF))
        view.size--;
    return view;
}

static inline unsigned little_endian_16(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}

#endif
