/* What the files of `mathland snes` share. */
#ifndef CLI_SNES_SNES_H
#define CLI_SNES_SNES_H

#include "apps/cli/command.h"
#include "support/os/file.h"
#include "tools/snes-bench/check.h"
#include "tools/snes-bench/labels.h"
#include "tools/trace/trace.h"
#include <jansson.h>

enum { SNES_PLACE_SIZE = SYMBOL_PLACE_SIZE + 16 };

struct snes_dump {
    uint32_t address, length;
};

struct snes_run {
    const struct arguments *arguments;
    bool json;
    FILE *results; /* for text */
    struct bytes file;
    struct far_labels label_file;
    struct snes_labels *labels;
    struct snes_bench *bench;

    uint64_t last_clock;
    uint32_t until;
    struct snes_dump *dumps;
    size_t dump_count;
    struct trace_plan trace_plan; /* only its kinds */
    struct snes_observer tracer;

    enum snes_end end; /* SNES_RUNNING if the user interrupted it */
    struct snes_findings findings;
};

/* trace.c */

void snes_trace_start(struct snes_run *run);

/* report.c */

/* "$008012 main+18". Returns `text`. */
const char *snes_place_text(const struct snes_run *run, uint32_t place, char text[SNES_PLACE_SIZE]);
/* The label and offset, or JSON's null. */
json_t *snes_symbol_json(const struct snes_run *run, uint32_t place);
json_t *snes_registers_json(const struct cpu816 *cpu);
enum status snes_report(const struct snes_run *run);

#endif
