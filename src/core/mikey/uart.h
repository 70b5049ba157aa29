/* Mikey's UART, and a device on its wire that stands for the host.
 *
 *   $FD8C SERCTL  written: 7 TXINTEN, 6 RXINTEN, 4 PAREN, 3 RESETERR, 2 TXOPEN, 1 TXBRK, 0 PAREVEN
 *                 read: 7 TXRDY, 6 RXRDY, 5 TXEMPTY, 4 PARERR, 3 OVERRUN, 2 FRAMERR, 1 RXBRK, 0
 * PARBIT $FD8D SERDAT $FD9C MTEST0  4 UARTturbo: 1 Mbaud, whatever timer 4 does
 *
 * A bit lasts eight borrows of timer 4. Transmitter and receiver meet only on the wire, which is
 * why a console hears itself.
 *
 * Not modelled: TXOPEN. The driver is always an open collector. */
#ifndef MIKEY_UART_H
#define MIKEY_UART_H

#include "core/mikey/uart_receiver.h"

enum { UART_OWN_DRIVER = 0, UART_DEVICE_QUEUE = 1024 };

struct sender {
    uint16_t frame;    /* the bits still to go, lowest first, filled up with ones */
    uint8_t bits_left; /* 0 when idle */
};

struct uart {
    uint64_t next_event; /* uart_advance is called at exactly this tick; NEVER when idle */

    uint8_t control;
    bool turbo;
    struct baud_clock clock;
    uint64_t next_edge; /* the pulse at which the senders next move; NEVER while they rest */

    uint8_t holding, sending, sent;
    bool holding_full, holding_noticed, breaking, has_sent;
    struct sender transmitter;

    struct sender device;
    uint16_t queue_start, queue_count;
    uint8_t queue[UART_DEVICE_QUEUE];

    struct wire wire;
    struct receiver receiver;
};

void uart_power_on(struct uart *uart);
void uart_advance(struct uart *uart, uint64_t now);
/* Follows a timers_write that affected timer 4; uart_advance(now) came before that write. */
void uart_retime(struct uart *uart, const struct timers *timers, bool borrowed, uint64_t now);
/* `offset` is the address's low byte. Writes to MTEST0 ($9C) come here too, for UARTturbo. */
uint8_t uart_read(struct uart *uart, uint8_t offset);
uint8_t uart_peek(const struct uart *uart, uint8_t offset);
void uart_write(struct uart *uart, const struct timers *timers, uint8_t offset, uint8_t value,
                uint64_t now);
/* The level that sets bit 4 of INTSET. Sampled after each of the calls above. */
bool uart_interrupting(const struct uart *uart);
/* Takes a byte that has just left the transmitter. Polled after each uart_advance. */
bool uart_take_sent(struct uart *uart, uint8_t *byte);
/* When saving, uart_advance(now) has been called. */
void uart_archive(struct uart *uart, struct archive *archive, uint64_t now);

/* Gives the device bytes to send. Returns how many found room. */
size_t uart_queue(struct uart *uart, const uint8_t *bytes, size_t count, uint64_t now);
/* Tells of another console's doings, which began no later than the present tick. */
void uart_hear(struct uart *uart, unsigned driver, struct wave wave);
/* The length of a bit, or NEVER while the clock stands still. */
uint64_t uart_bit_ticks(const struct uart *uart);

#endif
