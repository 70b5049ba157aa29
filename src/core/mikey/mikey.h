/* Mikey's page of registers, its interrupts, and the wiring between its units.
 *
 *   $FD00-$FD1F timers     $FD80 INTRST   $FD87-$FD8B I/O port   $FD92-$FD95 display
 *   $FD20-$FD50 audio      $FD81 INTSET   $FD8C-$FD8D UART       $FDA0-$FDBF palette
 *
 * The console itself handles what reaches beyond Mikey: sleep, and the pins that go to the cart.
 *
 * Not modelled: the tape interface, and the test registers other than UARTturbo. */
#ifndef MIKEY_MIKEY_H
#define MIKEY_MIKEY_H

#include "core/mikey/audio.h"
#include "core/mikey/display.h"
#include "core/mikey/io_port.h"
#include "core/mikey/timers.h"
#include "core/mikey/uart.h"

/* Offsets from $FD00. */
enum {
    MIKEY_AUDIO_FIRST = 0x20,
    MIKEY_AUDIO_CHANNELS_END = 0x40,
    MIKEY_MSTEREO = 0x50,
    MIKEY_INTRST = 0x80,
    MIKEY_INTSET = 0x81,
    MIKEY_MAGRDY0 = 0x84,
    MIKEY_MAGRDY1 = 0x85,
    MIKEY_AUDIN = 0x86,
    MIKEY_SYSCTL1 = 0x87,
    MIKEY_HREV = 0x88,
    MIKEY_IODIR = 0x8A,
    MIKEY_IODAT = 0x8B,
    MIKEY_SERCTL = 0x8C,
    MIKEY_SERDAT = 0x8D,
    MIKEY_SDONEACK = 0x90,
    MIKEY_CPUSLEEP = 0x91,
    MIKEY_DISPCTL = 0x92,
    MIKEY_PBKUP = 0x93,
    MIKEY_DISPADRL = 0x94,
    MIKEY_DISPADRH = 0x95,
    MIKEY_MTEST0 = 0x9C,
    MIKEY_PALETTE_FIRST = 0xA0,
    MIKEY_PALETTE_END = 0xC0,
};

/* Measured: timer 0's interrupt reaches the CPU this long before the end of its slot. */
enum { MIKEY_IRQ_LEAD_TICKS = 2 };

struct mikey {
    uint8_t interrupts;       /* pending, as INTSET shows them */
    uint64_t interrupt_since; /* when the IRQ line went low for them, or will */

    /* Derived from the timers and the UART. */
    uint64_t next_event, next_line, next_frame, next_interrupt;
    uint8_t next_interrupt_bits;
    uint64_t lag_ends; /* a microsecond after the line began; it cannot outlast an instruction */

    struct io_port port;
    struct timers timers;
    struct uart uart;
    struct audio audio;
    struct display display;
};

void mikey_power_on(struct mikey *mikey, bool stereo);
/* Handles what is due at next_event, and moves that on. */
void mikey_handle_event(struct mikey *mikey, const uint8_t *ram);
/* For use after the UART was changed from outside. */
void mikey_follow_uart(struct mikey *mikey, uint64_t now);

/* The next event that is more than the start of a line. */
static inline uint64_t mikey_next_signal(const struct mikey *mikey)
{
    return earlier(mikey->next_frame, earlier(mikey->next_interrupt, mikey->uart.next_event));
}

/* When a register may next change by itself, other than at a signal. 0 if that is not known. */
uint64_t mikey_steady_until(const struct mikey *mikey, uint8_t offset, uint64_t now);

/* Events up to `now` have been handled. IODAT is read with io_port_read. */
uint8_t mikey_read(struct mikey *mikey, uint8_t offset, uint64_t now);
uint8_t mikey_peek(const struct mikey *mikey, uint8_t offset, uint64_t now);
void mikey_write(struct mikey *mikey, const uint8_t *ram, uint8_t offset, uint8_t value,
                 uint64_t now);
/* The interrupts alone; the timers and the UART are archived before. */
void mikey_archive(struct mikey *mikey, struct archive *archive, uint64_t now);

#endif
