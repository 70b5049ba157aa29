/* The debugging port of Epyx's prototypes. All specified (Epyx 12.3); retail units lack it.
 *
 *   $FCC2 status   write: 7 direction (1 is output), 6 paper out   read: 7 data available, 6 busy
 *   $FCC3 data
 *
 * Not modelled: the time that the handshake takes. */
#ifndef SUZY_PARALLEL_PORT_H
#define SUZY_PARALLEL_PORT_H

#include "core/base/archive.h"

struct parallel_port {
    uint8_t data;
    bool output, data_available, paper_out, busy;
};

/* The CPU's side. */
uint8_t parallel_status(const struct parallel_port *port);
void parallel_write_status(struct parallel_port *port, uint8_t value);
uint8_t parallel_read(struct parallel_port *port);
void parallel_write(struct parallel_port *port, uint8_t value);

/* The far end of the cable. */
bool parallel_deliver(struct parallel_port *port, uint8_t byte);
bool parallel_accept(struct parallel_port *port, uint8_t *byte);

void parallel_archive(struct parallel_port *port, struct archive *archive);

#endif
