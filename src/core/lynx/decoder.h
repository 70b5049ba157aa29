/* The address decoder: where the CPU's accesses from $FC00 up go, and how long they wait.
 *
 *   $FC00 Suzy   $FD00 Mikey   $FE00 boot ROM   $FFF8 RAM   $FFF9 MAPCTL   $FFFA vectors in ROM
 *
 * MAPCTL can put RAM in place of each of the four. */
#ifndef LYNX_DECODER_H
#define LYNX_DECODER_H

#include "core/lynx/machine.h"

static inline bool is_cart_port(uint8_t offset)
{
    return offset == SUZY_RCART0 || offset == SUZY_RCART1;
}

/* The CPU's callbacks. These two serve any address at any time: they end the CPU's clock, and bring
 * everything up to date. */
cpu_read decoder_read;
cpu_write decoder_write;
uint32_t decoder_read_code(void *context, uint16_t address);

/* Their parts, for lynx/shortcuts.c. The console's tick must be current. */
uint8_t decoder_read_suzy(ml_lynx *lynx, uint16_t address);
void decoder_write_suzy(ml_lynx *lynx, uint16_t address, uint8_t value);
/* These two come after any wait for a counter's slot. */
uint8_t decoder_read_mikey(ml_lynx *lynx, uint8_t offset);
void decoder_write_mikey(ml_lynx *lynx, uint8_t offset, uint8_t value);
/* For an address that reaches neither chip. */
uint8_t decoder_peek_memory(const ml_lynx *lynx, uint16_t address);

bool decoder_is_hardware(const ml_lynx *lynx, uint16_t address);

struct read_forecast {
    uint64_t steady_until; /* 0 if the read has an effect, is observed, or cannot be foreseen */
    unsigned wait_ticks;
    bool waits_for_slot;
};

/* Holds until Mikey's next signal at the latest. */
struct read_forecast decoder_forecast_read(const ml_lynx *lynx, uint16_t address);

#endif
