#include "core/mikey/io_port.h"

void io_port_power_on(struct io_port *port)
{
    port->direction = port->data = 0;
    port->sysctl1 = SYSCTL1_POWER;
}

/* Specified: Epyx 12.8. Outputs read back as written, but Rest is ANDed with the real signal. */
uint8_t io_port_read(const struct io_port *port, bool rest, bool audin)
{
    /* Inferred: a plug pulls Noexp low. cc65's serial driver and BLL's handy.inc rely on it. */
    bool plugged = port->cable_plugged || port->host_plugged;
    unsigned inputs = (port->external_power ? IO_EXTERNAL_POWER : 0) | (plugged ? 0 : IO_NOEXP) |
                      (audin ? IO_AUDIN : 0);
    unsigned outputs = rest ? port->data : port->data & ~(unsigned)IO_REST;
    return (uint8_t)((outputs & port->direction) | (inputs & ~(unsigned)port->direction));
}

void io_port_archive(struct io_port *port, struct archive *archive)
{
    archive_u8(archive, &port->direction);
    archive_u8(archive, &port->data);
    archive_u8(archive, &port->sysctl1);
    archive_bool(archive, &port->external_power);
    archive_bool(archive, &port->audin_idle);
}
