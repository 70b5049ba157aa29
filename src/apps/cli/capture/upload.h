/* Sends a .o program to a BLL loader. */
#ifndef CLI_CAPTURE_UPLOAD_H
#define CLI_CAPTURE_UPLOAD_H

#include "support/os/file.h"
#include "support/os/serial_port.h"

enum { UPLOAD_HEADER_SIZE = 6 };

struct upload {
    struct bytes bytes; /* as they go on the wire; the caller frees them */
    struct port *port;
    const char *port_name;
    int timeout; /* in milliseconds */
    void (*progress)(const char *verb, size_t bytes);
};

bool upload_load(struct upload *upload, const char *path, ml_error *error);
bool upload_send(const struct upload *upload, ml_error *error);

#endif
