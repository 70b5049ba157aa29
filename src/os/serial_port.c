/* libserialport opens and sets up a real port, since ComLynx's rates are not among termios's. It
 * refuses pseudo-terminals, which have no rate, so those are opened directly. */
#include "os/serial_port.h"

#include "os/file.h"
#include "os/memory.h"
#include "os/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

struct port {
    const char *path;
    struct sp_port *serial; /* NULL for a pseudo-terminal */
    int file;
};

static bool refuse_port(const struct port *port, int cause, ml_error *error)
{
    const char *remedy = cause == EACCES ? "join the group that owns it, usually dialout"
                         : cause == EBUSY
                             ? "close the program that is using it"
                             : "check the adapter, and the port's name, such as /dev/ttyUSB0";
    return file_error(error, port->path, "cannot open: %s; %s", strerror(cause), remedy);
}

static bool make_raw(const struct port *port)
{
    struct termios settings;
    if (tcgetattr(port->file, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    settings.c_iflag |= INPCK;
    return tcsetattr(port->file, TCSANOW, &settings) == 0;
}

static bool open_pseudo_terminal(struct port *port, const char *device, ml_error *error)
{
    port->file = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK);
    return (port->file >= 0 && make_raw(port)) || refuse_port(port, errno, error);
}

static bool open_serial(struct port *port, const char *device, ml_error *error)
{
    if (sp_get_port_by_name(device, &port->serial) != SP_OK)
        return file_error(error, port->path, "is not a serial port; give one such as /dev/ttyUSB0");
    if (sp_open(port->serial, SP_MODE_READ_WRITE) != SP_OK ||
        sp_get_port_handle(port->serial, &port->file) != SP_OK || !make_raw(port))
        return refuse_port(port, errno, error);
    if (sp_set_bits(port->serial, 8) != SP_OK || sp_set_stopbits(port->serial, 1) != SP_OK ||
        sp_set_parity(port->serial, SP_PARITY_EVEN) != SP_OK ||
        sp_set_flowcontrol(port->serial, SP_FLOWCONTROL_NONE) != SP_OK)
        return file_error(error, port->path,
                          "cannot do 8 bits with even parity; use another adapter");
    return true;
}

static bool open_device(struct port *port, ml_error *error)
{
    static const char pseudo_terminals[] = "/dev/pts/";
    char *device = realpath(port->path, NULL); /* libserialport follows no links */
    if (!device)
        return refuse_port(port, errno, error);
    bool opened = strncmp(device, pseudo_terminals, strlen(pseudo_terminals)) == 0
                      ? open_pseudo_terminal(port, device, error)
                      : open_serial(port, device, error);
    free(device);
    return opened;
}

struct port *port_open(const char *path, unsigned baud, ml_error *error)
{
    struct port *port = allocate(1, sizeof *port);
    *port = (struct port){.path = path, .file = -1};
    if (open_device(port, error) && port_set_baud(port, baud, error))
        return port;
    port_close(port);
    return NULL;
}

void port_close(struct port *port)
{
    if (port->serial) {
        sp_close(port->serial);
        sp_free_port(port->serial);
    } else if (port->file >= 0) {
        close(port->file);
    }
    free(port);
}

bool port_set_baud(struct port *port, unsigned baud, ml_error *error)
{
    return !port->serial || sp_set_baudrate(port->serial, (int)baud) == SP_OK ||
           file_error(error, port->path, "cannot run at %u baud; use another rate or adapter",
                      baud);
}

static enum port_result await(const struct port *port, short event, int milliseconds)
{
    struct pollfd watch = {.fd = port->file, .events = event};
    int ready = interrupt_pending() ? -1 : poll(&watch, 1, milliseconds);
    if (ready < 0)
        return PORT_INTERRUPTED;
    return ready == 0 ? PORT_SILENT : watch.revents & event ? PORT_DATA : PORT_CLOSED;
}

enum port_result port_read(struct port *port, uint8_t *bytes, size_t *count, int milliseconds)
{
    enum port_result result = await(port, POLLIN, milliseconds);
    ssize_t got = result == PORT_DATA ? read(port->file, bytes, *count) : 0;
    *count = got > 0 ? (size_t)got : 0;
    if (result == PORT_DATA && (got == 0 || (got < 0 && errno != EAGAIN)))
        return PORT_CLOSED;
    return result;
}

bool port_write(struct port *port, const uint8_t *bytes, size_t count, int milliseconds,
                ml_error *error)
{
    while (count) {
        ssize_t written =
            await(port, POLLOUT, milliseconds) == PORT_DATA ? write(port->file, bytes, count) : 0;
        if (written <= 0)
            return file_error(error, port->path,
                              "cannot send; check that the adapter is still plugged in");
        bytes += written;
        count -= (size_t)written;
    }
    return true;
}
