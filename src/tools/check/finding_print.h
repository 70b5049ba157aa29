/* Findings for people and for programs. `symbols` may be NULL for a Lynx. */
#ifndef CHECK_FINDING_PRINT_H
#define CHECK_FINDING_PRINT_H

#include "tools/check/finding.h"
#include <jansson.h>
#include <stdio.h>

void finding_print(FILE *stream, const struct finding *finding, const struct symbols *symbols);
/* "crash no-code at $0234 <_main+12> (game.c:3): this call ...", for the caller to free. */
char *finding_line(const struct finding *finding, const struct symbols *symbols);
/* The distinct ones, the gravest first. */
void findings_print_list(FILE *stream, const struct findings *findings,
                         const struct symbols *symbols);
/* A line that sums them up with the math operations seen. */
void findings_print_total(FILE *stream, const struct findings *findings, uint64_t operations);
/* A new array with an object for each of that weight. */
json_t *findings_json(const struct findings *findings, enum finding_weight weight,
                      const struct symbols *symbols);
/* An address with its symbol, file and line. */
json_t *code_place_json(const struct symbols *symbols, struct code_place place);

#endif
