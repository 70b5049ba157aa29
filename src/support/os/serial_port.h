/* A serial port set up for ComLynx: 8 bits, even parity, 1 stop bit. Messages name the port. */
#ifndef OS_SERIAL_PORT_H
#define OS_SERIAL_PORT_H

#include <mathland/lynx.h>

#if defined _WIN32
#define PORT_EXAMPLE "COM3"
#elif defined __APPLE__
#define PORT_EXAMPLE "/dev/cu.usbserial-0001"
#elif defined __linux__
#define PORT_EXAMPLE "/dev/ttyUSB0"
#else
#define PORT_EXAMPLE "/dev/cuaU0"
#endif

struct port;

enum port_result { PORT_DATA, PORT_SILENT, PORT_CLOSED, PORT_INTERRUPTED };

struct port *port_open(const char *path, unsigned baud, ml_error *error);
void port_close(struct port *port);
/* Fails also if the driver takes another rate instead. */
bool port_set_baud(struct port *port, unsigned baud, ml_error *error);
/* Waits up to `milliseconds` for anything, and reads up to *count bytes. A byte with a parity
 * error comes as 0, which no log holds. */
enum port_result port_read(struct port *port, uint8_t *bytes, size_t *count, int milliseconds);
bool port_write(struct port *port, const uint8_t *bytes, size_t count, int milliseconds,
                ml_error *error);

#endif
