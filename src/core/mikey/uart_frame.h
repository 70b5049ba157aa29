/* What the UART's two halves share: the control bits, the frame and the clock. */
#ifndef MIKEY_UART_FRAME_H
#define MIKEY_UART_FRAME_H

#include "core/mikey/timers.h"

/* SERCTL, as written. */
enum {
    SERCTL_TXINTEN = 0x80,
    SERCTL_RXINTEN = 0x40,
    SERCTL_PAREN = 0x10,
    SERCTL_RESETERR = 0x08,
    SERCTL_TXOPEN = 0x04,
    SERCTL_TXBRK = 0x02,
    SERCTL_PAREVEN = 0x01,
};

/* SERCTL, as read. */
enum {
    SERCTL_TXRDY = 0x80,
    SERCTL_RXRDY = 0x40,
    SERCTL_TXEMPTY = 0x20,
    SERCTL_PARERR = 0x10,
    SERCTL_OVERRUN = 0x08,
    SERCTL_FRAMERR = 0x04,
    SERCTL_RXBRK = 0x02,
    SERCTL_PARBIT = 0x01,
};

/* Specified (Epyx 11.2, 11.3): a low start bit, eight of data, a ninth, and a high stop bit. */
enum { FRAME_NINTH_BIT = 9, FRAME_STOP_BIT = 10, FRAME_BITS = 11, CLOCKS_PER_BIT = 8 };

static inline bool frame_ninth_bit(uint8_t control, uint8_t byte)
{
    bool even = control & SERCTL_PAREVEN;
    return control & SERCTL_PAREN ? __builtin_parity(byte) == even : even;
}

/* The UART keeps time by numbering the pulses of its clock, so that a frame survives a change of
 * rate. Pulse number `counted` came no later than `since`, and `pulses` are those after it. */
struct baud_clock {
    uint64_t since, counted;
    struct pulses pulses;
};

/* The number of the last pulse on or before `tick`. */
static inline uint64_t baud_count(const struct baud_clock *clock, uint64_t tick)
{
    return clock->counted + pulses_until(clock->pulses, tick);
}

static inline uint64_t baud_tick(const struct baud_clock *clock, uint64_t pulse)
{
    return pulse <= clock->counted ? clock->since
           : pulse >= NEVER        ? NEVER
                                   : pulses_at(clock->pulses, pulse - clock->counted - 1);
}

#endif
