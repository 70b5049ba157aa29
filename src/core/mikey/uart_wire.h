/* The ComLynx wire as one console hears it: an open-collector line, low while any driver is. */
#ifndef MIKEY_UART_WIRE_H
#define MIKEY_UART_WIRE_H

#include "core/base/archive.h"
#include "core/base/ticks.h"

enum { WIRE_DRIVERS = 18, WAVE_RELEASED = 0xFFFF };

/* What one driver does from `start` until it says otherwise: `bits`, lowest first, of which the
 * last lasts for ever. Before `start` it counts as high. */
struct wave {
    uint64_t start, bit_ticks;
    uint16_t bits;
    bool echo; /* it comes from this console's transmitter alone */
};

enum wire_level { WIRE_HIGH, WIRE_LOW_BY_ECHO, WIRE_LOW_BY_OTHERS };

struct wire {
    uint8_t drivers; /* those in use; the first is the console's own */
    struct wave wave[WIRE_DRIVERS];
};

static inline struct wave wave_released(uint64_t start)
{
    return (struct wave){start, NEVER, WAVE_RELEASED, false};
}

/* The first tick, from `tick` on, at which the wave is low; or NEVER. */
uint64_t wave_next_low(const struct wave *wave, uint64_t tick);

void wire_power_on(struct wire *wire);
void wire_drive(struct wire *wire, unsigned driver, struct wave wave);
enum wire_level wire_level_at(const struct wire *wire, uint64_t tick);
uint64_t wire_next_low(const struct wire *wire, uint64_t tick);
void wire_archive(struct wire *wire, struct archive *archive);

#endif
