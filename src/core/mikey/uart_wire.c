#include "core/mikey/uart_wire.h"

#include "core/mikey/timers.h"

enum { LAST_BIT = 15 };

static unsigned bit_at(const struct wave *wave, uint64_t tick)
{
    return (unsigned)earlier((tick - wave->start) / wave->bit_ticks, LAST_BIT);
}

uint64_t wave_next_low(const struct wave *wave, uint64_t tick)
{
    tick = later(tick, wave->start);
    unsigned bit = bit_at(wave, tick), lows = (wave->bits ^ (unsigned)WAVE_RELEASED) >> bit;
    if (!lows)
        return NEVER;
    struct pulses edges = {wave->start, wave->bit_ticks};
    return later(tick, pulses_at(edges, bit + (unsigned)__builtin_ctz(lows)));
}

void wire_power_on(struct wire *wire)
{
    wire->drivers = 1;
    for (unsigned i = 0; i < WIRE_DRIVERS; i++)
        wire->wave[i] = wave_released(0);
}

void wire_drive(struct wire *wire, unsigned driver, struct wave wave)
{
    /* By member, since snapshots compare bytes, and the argument's padding is not set. */
    struct wave *kept = &wire->wave[driver];
    kept->start = wave.start;
    kept->bit_ticks = wave.bit_ticks;
    kept->bits = wave.bits;
    kept->echo = wave.echo;
    if (driver >= wire->drivers)
        wire->drivers = (uint8_t)(driver + 1);
}

enum wire_level wire_level_at(const struct wire *wire, uint64_t tick)
{
    enum wire_level level = WIRE_HIGH;
    for (const struct wave *wave = wire->wave; wave < wire->wave + wire->drivers; wave++) {
        if (tick < wave->start || wave->bits >> bit_at(wave, tick) & 1)
            continue;
        if (!wave->echo)
            return WIRE_LOW_BY_OTHERS;
        level = WIRE_LOW_BY_ECHO;
    }
    return level;
}

uint64_t wire_next_low(const struct wire *wire, uint64_t tick)
{
    uint64_t low = NEVER;
    for (unsigned i = 0; i < wire->drivers; i++)
        low = earlier(low, wave_next_low(&wire->wave[i], tick));
    return low;
}

void wire_archive(struct wire *wire, struct archive *archive)
{
    wire->drivers = (uint8_t)(archive_choice(archive, wire->drivers - 1U, WIRE_DRIVERS) + 1);
    for (struct wave *wave = wire->wave; wave < wire->wave + WIRE_DRIVERS; wave++) {
        archive_tick(archive, &wave->start);
        archive_tick(archive, &wave->bit_ticks);
        archive_u16(archive, &wave->bits);
        archive_bool(archive, &wave->echo);
        archive_require(archive, wave->bit_ticks > 0);
    }
}
