#include "core/suzy/suzy.h"

#include <mathland/lynx.h>

enum {
    HARDWARE_REVISION = 0x01, /* specified: Epyx 12.2 */
    /* Nothing answers a read of a write-only or unallocated address, so the CPU gets the last byte
     * on the bus, which is the address's high byte. Inferred from a note by Felix's author. */
    UNREADABLE = 0xFC,
    SWITCHES_PAUSE = 0x01,
    SWITCHES_CARTS_INACTIVE = 0x06,
};

void suzy_power_on(struct suzy *suzy)
{
    math_power_on(&suzy->math);
    sprites_power_on(&suzy->sprites);
    suzy->parallel = (struct parallel_port){.busy = suzy->parallel.busy};
    /* Inferred: 42Bastian reports it, and his pinktris depends on it. Epyx calls it undefined. */
    suzy->left_handed = true;
}

/* LEFTHAND turns the pad round. Epyx's address appendix has the two columns the other way; this is
 * inferred from cc65's and BLL's libraries, which work on consoles. */
static uint8_t joystick(const struct suzy *suzy)
{
    unsigned held = suzy->buttons;
    if (!suzy->left_handed)
        return (uint8_t)held;
    return (uint8_t)((held & 0x0F) | (held & (ML_BUTTON_UP | ML_BUTTON_LEFT)) >> 1 |
                     (held & (ML_BUTTON_DOWN | ML_BUTTON_RIGHT)) << 1);
}

uint8_t suzy_peek(const struct suzy *suzy, uint8_t offset, uint64_t now)
{
    if (offset < MATH_END)
        return math_peek_cell(&suzy->math, offset, now);
    switch (offset) {
    case SUZY_HREV:
        return HARDWARE_REVISION;
    case SUZY_SPRSYS:
        return suzy_status(suzy, now);
    case SUZY_JOYSTICK:
        return joystick(suzy);
    case SUZY_SWITCHES:
        return SWITCHES_CARTS_INACTIVE | (suzy->buttons & ML_BUTTON_PAUSE ? SWITCHES_PAUSE : 0);
    case SUZY_PARALLEL_STATUS:
        return parallel_status(&suzy->parallel);
    case SUZY_PARALLEL_DATA:
        return suzy->parallel.data;
    default:
        return UNREADABLE;
    }
}

uint8_t suzy_read_control(struct suzy *suzy, uint8_t offset, uint64_t now)
{
    if (offset == SUZY_PARALLEL_DATA)
        return parallel_read(&suzy->parallel);
    if (offset <= SUZY_SPRINIT)
        suzy_touch_unsafe_register(suzy);
    return suzy_peek(suzy, offset, now);
}

void suzy_write_control(struct suzy *suzy, uint8_t offset, uint8_t value)
{
    if (offset <= SUZY_SPRINIT) {
        suzy_touch_unsafe_register(suzy);
        sprites_write(&suzy->sprites, offset, value);
    } else if (offset == SUZY_BUSEN || offset == SUZY_SPRGO) {
        sprites_write(&suzy->sprites, offset, value);
    } else if (offset == SUZY_SPRSYS) {
        math_write_control(&suzy->math, value);
        sprites_write(&suzy->sprites, offset, value);
        suzy->left_handed = value & SPRSYS_LEFTHAND;
    } else if (offset == SUZY_PARALLEL_STATUS) {
        parallel_write_status(&suzy->parallel, value);
    } else if (offset == SUZY_PARALLEL_DATA) {
        parallel_write(&suzy->parallel, value);
    }
}

void suzy_archive(struct suzy *suzy, struct archive *archive)
{
    archive_u16(archive, &suzy->buttons);
    archive_bool(archive, &suzy->left_handed);
    parallel_archive(&suzy->parallel, archive);
}
