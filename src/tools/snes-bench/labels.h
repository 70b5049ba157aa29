/* A program's labels, found by name or by any mirror of their addresses. */
#ifndef SNES_BENCH_LABELS_H
#define SNES_BENCH_LABELS_H

#include "program/symbols/far_labels.h"
#include "program/symbols/symbols.h"
#include "tools/snes-bench/rom.h"

struct snes_labels;

/* Both arguments must outlive the result. */
struct snes_labels *snes_labels_new(const struct far_labels *file, const struct snes_rom *rom);
void snes_labels_free(struct snes_labels *labels);

/* The register or the label that is exactly there, or NULL. */
const char *snes_labels_name(const struct snes_labels *labels, uint32_t address);
/* Writes "main" or "main+12" (a decimal offset), or "" if no label is near. Returns `text`. */
const char *snes_labels_place(const struct snes_labels *labels, uint32_t address,
                              char text[SYMBOL_PLACE_SIZE]);
/* A label, a register or a hexadecimal address such as 7E0010 or $7E:0010; and perhaps +OFFSET. */
bool snes_labels_parse(const struct snes_labels *labels, const char *text, uint32_t *address,
                       ml_error *error);

#endif
