/* What the parts of `mathland capture` share. A function that fails sets the capture's `error`. */
#ifndef CLI_CAPTURE_CAPTURE_H
#define CLI_CAPTURE_CAPTURE_H

#include "os/file.h"
#include "os/serial_port.h"

struct capture {
    const char *path, *output;
    struct port *port;
    unsigned baud, reply_baud;
    int timeout;         /* in milliseconds */
    struct bytes upload; /* as it goes on the wire */

    struct file_writer log;
    size_t received;
    unsigned long lines;
    char line[32]; /* the start of the one being received */
    size_t line_length;
    bool is_probe, has_ended;
    ml_error error;
};

/* A terminal gets a running count; anything else only the lines that tell_user prints. */
void capture_progress(const char *verb, size_t bytes);
bool capture_load_program(struct capture *capture, const char *path);
bool capture_upload(struct capture *capture);

#endif
