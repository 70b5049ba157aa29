#include "tools/run/debug_port.h"

#include "core/lynx/inspect.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <stdlib.h>

enum {
    PORT_SEND = DEBUG_PORT_FIRST,
    PORT_CHARACTER,
    PORT_HEX,
    PORT_STRING_LOW,
    PORT_STRING_HIGH,
};

/* A longer line is passed on in pieces, and a longer string is cut off. */
enum { LINE_LIMIT = 256, STRING_LIMIT = 4096 };

struct debug_port {
    ml_lynx *lynx;
    debug_line_handler *handler;
    void *context;
    uint8_t string_low;
    uint8_t line[LINE_LIMIT];
    size_t length;
    bool line_ended; /* a line feed came, and the line waits for more text or for the send */
};

static void send_line(struct debug_port *port)
{
    char safe[sizeof "\\xNN" * LINE_LIMIT];
    port->handler(port->context, text_safe_bytes(safe, sizeof safe, port->line, port->length));
    port->length = 0;
    port->line_ended = false;
}

static void append(struct debug_port *port, uint8_t byte)
{
    if (byte == '\r')
        return;
    if (port->line_ended || (port->length == LINE_LIMIT && byte != '\n'))
        send_line(port);
    if (byte == '\n')
        port->line_ended = true;
    else
        port->line[port->length++] = byte;
}

static void append_string(struct debug_port *port, uint16_t address)
{
    const uint8_t *ram = inspect_machine(port->lynx)->ram;
    for (unsigned count = 0; count < STRING_LIMIT && ram[address]; count++)
        append(port, ram[address++]);
}

static void write_port(void *context, uint16_t address, uint8_t value)
{
    static const uint8_t digits[] = "0123456789ABCDEF";
    struct debug_port *port = context;
    switch (address) {
    case PORT_SEND:
        if (value != 0 && (port->length != 0 || port->line_ended))
            send_line(port);
        break;
    case PORT_CHARACTER:
        append(port, value);
        break;
    case PORT_HEX:
        append(port, digits[value >> 4]);
        append(port, digits[value & 0x0F]);
        break;
    case PORT_STRING_LOW:
        port->string_low = value;
        break;
    case PORT_STRING_HIGH:
        append_string(port, (uint16_t)(value << 8 | port->string_low));
        break;
    }
}

struct debug_port *debug_port_new(ml_lynx *lynx, debug_line_handler *handler, void *context)
{
    struct debug_port *port = allocate(1, sizeof *port);
    port->lynx = lynx;
    port->handler = handler;
    port->context = context;
    inspect_on_debug_port(lynx, write_port, port);
    return port;
}

void debug_port_free(struct debug_port *port)
{
    if (port)
        inspect_on_debug_port(port->lynx, NULL, NULL);
    free(port);
}
