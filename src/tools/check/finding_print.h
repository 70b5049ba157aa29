/* Findings for people and for programs. `symbols` may be NULL for a Lynx. */
#ifndef CHECK_FINDING_PRINT_H
#define CHECK_FINDING_PRINT_H

#include "tools/check/finding.h"
#include <jansson.h>
#include <stdio.h>

void finding_print(FILE *stream, const struct finding *finding, const struct symbols *symbols);
/* The distinct ones, hazards first; then a line that sums them up with the math operations seen. */
void findings_print(FILE *stream, const struct findings *findings, uint64_t operations,
                    const struct symbols *symbols);
/* A new array with an object for each of that weight. */
json_t *findings_json(const struct findings *findings, enum finding_weight weight,
                      const struct symbols *symbols);
/* An address with its symbol, file and line. */
json_t *code_place_json(const struct symbols *symbols, struct code_place place);

#endif
