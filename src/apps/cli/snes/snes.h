/* What the files of `mathland snes` share. */
#ifndef CLI_SNES_SNES_H
#define CLI_SNES_SNES_H

#include "apps/cli/command.h"
#include "program/symbols/place.h"
#include "support/os/file.h"
#include "tools/snes-bench/check.h"
#include "tools/snes-bench/trace.h"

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
    struct input_script *script; /* or NULL */

    uint64_t last_clock;
    uint32_t until;
    struct snes_dump *dumps;
    size_t dump_count;
    struct snes_trace trace;

    enum snes_end end; /* SNES_RUNNING if the user interrupted it */
    struct findings findings;
    uint64_t operations;
};

enum status snes_report(const struct snes_run *run);

#endif
