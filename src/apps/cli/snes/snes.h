/* What the files of `mathland snes` share. */
#ifndef CLI_SNES_SNES_H
#define CLI_SNES_SNES_H

#include "apps/cli/command.h"
#include "program/symbols/place.h"
#include "support/os/file.h"
#include "tools/snes-bench/check.h"
#include "tools/trace/trace.h"
#include <jansson.h>

struct snes_dump {
    uint32_t address, length;
};

struct snes_run {
    const struct arguments *arguments;
    bool json;
    FILE *results; /* for text */
    struct bytes file;
    struct symbols *symbols;
    struct snes_bench *bench;

    uint64_t last_clock;
    uint32_t until;
    struct snes_dump *dumps;
    size_t dump_count;
    struct trace_plan trace_plan; /* only its kinds */
    struct snes_observer tracer;

    enum snes_end end; /* SNES_RUNNING if the user interrupted it */
    struct findings findings;
    uint64_t operations;
};

/* trace.c */

void snes_trace_start(struct snes_run *run);

/* report.c */

/* The label and offset, or JSON's null. */
json_t *snes_symbol_json(const struct snes_run *run, uint32_t place);
json_t *snes_registers_json(const struct cpu816 *cpu);
enum status snes_report(const struct snes_run *run);

#endif
