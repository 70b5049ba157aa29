/* libserialport opens and sets up a real port, since ComLynx's rates are not among termios's. It
 * refuses pseudo-terminals, which have no rate, so those are opened directly. */
#include "support/os/serial_port.h"

#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"

#include <errno.h>
#include <libserialport.h>
#include <stdlib.h>
#include <string.h>

#ifndef _WIN32
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#endif

/* The stop bit is sampled 10.5 bits into a frame, so the two ends may drift by under 5% in all. */
enum { RATE_TOLERANCE_PERCENT = 3 };

struct port {
    const char *path;
    struct sp_port *serial; /* NULL for a pseudo-terminal */
    int file;
};

static bool refuse_name(const struct port *port, ml_error *error)
{
    return file_error(error, port->path, "is not a serial port; give one such as " PORT_EXAMPLE);
}

static bool refuse_sending(const struct port *port, ml_error *error)
{
    return file_error(error, port->path, "cannot send; check that the adapter is still plugged in");
}

#ifdef _WIN32

static bool open_device(struct port *port, ml_error *error)
{
    static const char device_prefix[] = "\\\\.\\"; /* libserialport adds its own */
    const char *name = port->path;
    name += strncmp(name, device_prefix, strlen(device_prefix)) == 0 ? strlen(device_prefix) : 0;
    if (sp_get_port_by_name(name, &port->serial) != SP_OK)
        return refuse_name(port, error);
    return sp_open(port->serial, SP_MODE_READ_WRITE) == SP_OK ||
           file_error(error, port->path,
                      "cannot open; check the port's name, such as " PORT_EXAMPLE
                      ", and close any program that is using it");
}

static void close_pseudo_terminal(const struct port *port)
{
    (void)port;
}

/* It polls, because Ctrl-C does not end a wait here, and Wine takes a time-out for a failure. */
enum port_result port_read(struct port *port, uint8_t *bytes, size_t *count, int milliseconds)
{
    const double pause = 0.002, end = clock_seconds() + milliseconds / 1000.0;
    int got;
    while (!(got = sp_input_waiting(port->serial)) && clock_seconds() < end && !interrupt_pending())
        clock_sleep(pause);
    if (got > 0)
        got = sp_blocking_read(port->serial, bytes, (size_t)got < *count ? (size_t)got : *count, 0);
    *count = got > 0 ? (size_t)got : 0;
    if (got)
        return got > 0 ? PORT_DATA : PORT_CLOSED;
    return interrupt_pending() ? PORT_INTERRUPTED : PORT_SILENT;
}

bool port_write(struct port *port, const uint8_t *bytes, size_t count, int milliseconds,
                ml_error *error)
{
    return sp_blocking_write(port->serial, bytes, count, (unsigned)milliseconds) == (int)count ||
           refuse_sending(port, error);
}

#else

static bool refuse_port(const struct port *port, int cause, ml_error *error)
{
    const char *remedy = cause == EACCES ? "join the group that owns it, usually dialout"
                         : cause == EBUSY
                             ? "close the program that is using it"
                             : "check the adapter, and the port's name, such as " PORT_EXAMPLE;
    return file_error(error, port->path, "cannot open: %s; %s", strerror(cause), remedy);
}

/* libserialport looks for RTS/CTS in the wrong field, and so leaves it as the last program set it.
 * An adapter whose CTS is not wired would then never send. */
static bool make_raw(const struct port *port, ml_error *error)
{
    struct termios settings;
    if (tcgetattr(port->file, &settings) != 0)
        return refuse_port(port, errno, error);
    cfmakeraw(&settings);
    settings.c_iflag |= INPCK;
    settings.c_cflag &= ~(tcflag_t)CRTSCTS;
    return tcsetattr(port->file, TCSANOW, &settings) == 0 || refuse_port(port, errno, error);
}

/* Their names differ from one system to the next, but none has modem lines. */
static bool open_pseudo_terminal(struct port *port, ml_error *error)
{
    int lines;
    port->file = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (port->file < 0 && errno != EISDIR)
        return refuse_port(port, errno, error);
    return (isatty(port->file) && ioctl(port->file, TIOCMGET, &lines) != 0) ||
           refuse_name(port, error);
}

static bool open_device(struct port *port, ml_error *error)
{
    char *device = realpath(port->path, NULL); /* libserialport follows no links */
    bool known = device && sp_get_port_by_name(device, &port->serial) == SP_OK;
    free(device);
    if (known && sp_open(port->serial, SP_MODE_READ_WRITE) == SP_OK &&
        sp_get_port_handle(port->serial, &port->file) == SP_OK)
        return make_raw(port, error);
    if (known && errno != ENOTTY)
        return refuse_port(port, errno, error);
    if (known)
        sp_free_port(port->serial);
    port->serial = NULL;
    return open_pseudo_terminal(port, error) && make_raw(port, error);
}

static void close_pseudo_terminal(const struct port *port)
{
    if (port->file >= 0)
        close(port->file);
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
            return refuse_sending(port, error);
        bytes += written;
        count -= (size_t)written;
    }
    return true;
}

#endif

/* A driver may take another setting than it was given and report success, so each is read back.
 * Negative if the system does not say. */
struct line_settings {
    int baud;
    enum sp_parity parity;
};

static struct line_settings read_back(const struct port *port)
{
    struct line_settings settings = {-1, SP_PARITY_INVALID};
    struct sp_port_config *config = NULL;
    if (sp_new_config(&config) != SP_OK)
        return settings;
    if (sp_get_config(port->serial, config) == SP_OK) {
        sp_get_config_baudrate(config, &settings.baud);
        sp_get_config_parity(config, &settings.parity);
    }
    sp_free_config(config);
    return settings;
}

static bool set_frame(const struct port *port, ml_error *error)
{
    return !port->serial ||
           (sp_set_bits(port->serial, 8) == SP_OK && sp_set_stopbits(port->serial, 1) == SP_OK &&
            sp_set_flowcontrol(port->serial, SP_FLOWCONTROL_NONE) == SP_OK &&
            sp_set_parity(port->serial, SP_PARITY_EVEN) == SP_OK &&
            read_back(port).parity == SP_PARITY_EVEN) ||
           file_error(error, port->path, "cannot do 8 bits with even parity; use another adapter");
}

bool port_set_baud(struct port *port, unsigned baud, ml_error *error)
{
    if (!port->serial)
        return true;
    if (sp_set_baudrate(port->serial, (int)baud) != SP_OK)
        return file_error(error, port->path, "cannot run at %u baud; use another rate or adapter",
                          baud);
    int actual = read_back(port).baud;
    return actual < 0 || llabs((long long)actual - baud) * 100 <= baud * RATE_TOLERANCE_PERCENT ||
           file_error(error, port->path,
                      "was asked for %u baud, but runs at %d; use another rate or adapter", baud,
                      actual);
}

struct port *port_open(const char *path, unsigned baud, ml_error *error)
{
    struct port *port = allocate(1, sizeof *port);
    *port = (struct port){.path = path, .file = -1};
    if (open_device(port, error) && set_frame(port, error) && port_set_baud(port, baud, error))
        return port;
    port_close(port);
    return NULL;
}

void port_close(struct port *port)
{
    if (port->serial) {
        sp_close(port->serial);
        sp_free_port(port->serial);
    } else {
        close_pseudo_terminal(port);
    }
    free(port);
}
