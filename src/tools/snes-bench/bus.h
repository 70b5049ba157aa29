/* What the bench's own files share: the bus, and the DMA that borrows it. */
#ifndef SNES_BENCH_BUS_H
#define SNES_BENCH_BUS_H

#include "tools/snes-bench/bench.h"

/* bus.c */

struct cpu816_bus snes_cpu_bus(struct snes_bench *bench);
/* These take no time. */
uint8_t snes_bus_read(struct snes_bench *bench, uint32_t address);
void snes_bus_write(struct snes_bench *bench, uint32_t address, uint8_t value);
/* Holds the CPU up for a DRAM refresh, if one is due. */
void snes_bus_refresh(struct snes_bench *bench);

static inline void snes_notify(const struct snes_bench *bench, struct snes_event event)
{
    if (!(bench->observed_kinds >> event.kind & 1))
        return;
    for (struct snes_observer *observer = bench->observers; observer; observer = observer->next)
        if (observer->kinds >> event.kind & 1)
            observer->notify(observer->context, bench, &event);
}

/* dma.c */

/* Runs the transfers that are due, before a CPU cycle of that many clocks. */
void snes_dma_serve(struct snes_bench *bench, unsigned cycle_clocks);

#endif
