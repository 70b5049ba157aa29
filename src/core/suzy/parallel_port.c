#include "core/suzy/parallel_port.h"

enum { STATUS_OUTPUT = 0x80, STATUS_PAPER_OUT = 0x40, STATUS_AVAILABLE = 0x80, STATUS_BUSY = 0x40 };

uint8_t parallel_status(const struct parallel_port *port)
{
    return (uint8_t)((port->data_available ? STATUS_AVAILABLE : 0) |
                     (port->busy ? STATUS_BUSY : 0));
}

void parallel_write_status(struct parallel_port *port, uint8_t value)
{
    bool output = value & STATUS_OUTPUT;
    if (output != port->output)
        port->data_available = false;
    port->output = output;
    port->paper_out = value & STATUS_PAPER_OUT;
}

uint8_t parallel_read(struct parallel_port *port)
{
    if (!port->output)
        port->data_available = false;
    return port->data;
}

void parallel_write(struct parallel_port *port, uint8_t value)
{
    if (port->output) {
        port->data = value;
        port->data_available = true;
    }
}

bool parallel_deliver(struct parallel_port *port, uint8_t byte)
{
    if (port->output || port->data_available)
        return false;
    port->data = byte;
    port->data_available = true;
    return true;
}

bool parallel_accept(struct parallel_port *port, uint8_t *byte)
{
    if (!port->output || !port->data_available)
        return false;
    *byte = port->data;
    port->data_available = false;
    return true;
}

void parallel_archive(struct parallel_port *port, struct archive *archive)
{
    archive_u8(archive, &port->data);
    archive_bool(archive, &port->output);
    archive_bool(archive, &port->data_available);
    archive_bool(archive, &port->paper_out);
    archive_bool(archive, &port->busy);
}
