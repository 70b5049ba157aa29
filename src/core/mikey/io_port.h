/* Mikey's five I/O pins, and the two system control bits beside them.
 *
 *   $FD87 SYSCTL1   1 power, 0 cart address strobe
 *   $FD8A IODIR     a 1 makes the pin an output
 *   $FD8B IODAT     4 Audin, 3 Rest, 2 Noexp, 1 cart address and cart power, 0 external power
 *
 * Not modelled: cutting the power to the cart or the console. The host can read the request. */
#ifndef MIKEY_IO_PORT_H
#define MIKEY_IO_PORT_H

#include "core/base/archive.h"

enum {
    IO_EXTERNAL_POWER = 0x01,
    IO_CART_ADDRESS = 0x02,
    IO_NOEXP = 0x04,
    IO_REST = 0x08,
    IO_AUDIN = 0x10,

    SYSCTL1_CART_STROBE = 0x01,
    SYSCTL1_POWER = 0x02,
};

struct io_port {
    uint8_t direction, data, sysctl1;
    /* Levels from outside, which switching off and on does not change. */
    bool external_power, audin_idle;
    bool cable_plugged, host_plugged; /* who is on the ComLynx wire; in no state */
};

void io_port_power_on(struct io_port *port);
uint8_t io_port_read(const struct io_port *port, bool rest, bool audin);
void io_port_archive(struct io_port *port, struct archive *archive);

#endif
