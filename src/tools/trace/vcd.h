/* Draws bus cycles as the pins of a Lynx's RAM, in a Value Change Dump (IEEE 1364). */
#ifndef TRACE_VCD_H
#define TRACE_VCD_H

#include "tools/trace/bus.h"

struct vcd_writer {
    FILE *stream;
    unsigned levels;
    uint64_t written; /* the latest time in the file, in half ticks */
    uint64_t end;     /* of the latest cycle, in ticks; 0 before the first */
};

void vcd_begin(struct vcd_writer *writer, FILE *stream);
void vcd_draw(struct vcd_writer *writer, const struct bus_cycle *cycle);
void vcd_end(struct vcd_writer *writer);

#endif
