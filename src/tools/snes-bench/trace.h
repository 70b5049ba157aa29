/* Prints what the bench does, a line for each event. doc/snes.md gives the formats. */
#ifndef SNES_BENCH_TRACE_H
#define SNES_BENCH_TRACE_H

#include "tools/snes-bench/bench.h"
#include "tools/trace/trace.h"

struct snes_trace {
    struct trace_plan plan; /* as text or JSON, with symbols in the bench's address space */
    const struct snes_bench *bench;
    struct snes_observer observer;
};

/* The caller fills the plan, and keeps the trace for as long as the bench runs. */
void snes_trace_start(struct snes_trace *trace, struct snes_bench *bench);

#endif
