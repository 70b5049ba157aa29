#include "tools/trace/vcd.h"

#include "core/base/bus_rules.h"
#include <inttypes.h>

/* Times here are in half ticks, since the address lines change between the strobes' edges. The file
 * rounds them to 10 ns, as an analyser would: sigrok makes a sample of every unit. */
enum { HALF = 1, TICK = 2, FILE_UNITS_IN_FOUR_TICKS = 25 };
enum { RAS = 1 << PIN_RAS, CAS = 1 << PIN_CAS, ADDRESS_LINES = 0xFF };

static char identifier(unsigned pin)
{
    return (char)('a' + pin);
}

static void write_time(struct vcd_writer *writer, uint64_t time)
{
    fprintf(writer->stream, "#%" PRIu64 "\n",
            (time * FILE_UNITS_IN_FOUR_TICKS + 2 * TICK) / (4 * TICK));
    writer->written = time;
}

static void write_levels(const struct vcd_writer *writer, unsigned pins)
{
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        if (pins >> pin & 1)
            fprintf(writer->stream, "%u%c\n", writer->levels >> pin & 1, identifier(pin));
}

static void drive(struct vcd_writer *writer, uint64_t time, unsigned pins, unsigned levels)
{
    unsigned changed = (writer->levels ^ levels) & pins;
    if (changed && time > writer->written)
        write_time(writer, time);
    writer->levels ^= changed;
    write_levels(writer, changed);
}

void vcd_begin(struct vcd_writer *writer, FILE *stream)
{
    *writer = (struct vcd_writer){.stream = stream, .levels = STROBES};
    fprintf(stream,
            "$version Mathland %s $end\n$comment Emulator output, not from a console $end\n"
            "$timescale 10 ns $end\n$scope module lynx $end\n",
            ml_version());
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        fprintf(stream, "$var wire 1 %c %s $end\n", identifier(pin), pin_names[pin]);
    fputs("$upscope $end\n$enddefinitions $end\n", stream);
}

void vcd_draw(struct vcd_writer *writer, const struct bus_cycle *cycle)
{
    bool has_strobes = cycle->kind != CYCLE_ACCESS, is_first = writer->end == 0;
    /* A trace that starts in page mode gets a tick more, in which to show its row. */
    uint64_t start = is_first && cycle->paged ? cycle->start - 1 : cycle->start;
    uint64_t time = (start + PRECHARGE_TICKS) * TICK;
    if (is_first) {
        write_time(writer, start * TICK);
        write_levels(writer, STROBES | ADDRESS_LINES);
    }
    if (is_first || !cycle->paged) {
        drive(writer, writer->end * TICK, RAS, RAS);
        drive(writer, time - HALF, ADDRESS_LINES, cycle->address >> 8);
        drive(writer, time, has_strobes ? RAS : 0, 0);
        time += TICK;
    }
    unsigned bytes = cycle->kind == CYCLE_DISPLAY ? BUS_FETCH_BYTES : 1;
    for (unsigned i = 0; i < bytes; i++, time += 2 * TICK) {
        drive(writer, time - HALF, ADDRESS_LINES, cycle->address + i);
        uint64_t strobe = cycle->kind == CYCLE_WRITE ? time + TICK : time;
        drive(writer, strobe, has_strobes ? CAS : 0, 0);
        drive(writer, strobe + TICK, CAS, CAS);
    }
    writer->end = cycle->end;
}

/* An access to hardware is seen to end only when the address lines change. */
void vcd_end(struct vcd_writer *writer)
{
    uint64_t next_row = (writer->end + PRECHARGE_TICKS) * TICK;
    drive(writer, writer->end * TICK, RAS, RAS);
    drive(writer, next_row - HALF, ADDRESS_LINES, !(writer->levels & 1));
    write_time(writer, next_row + 3 * TICK);
}
