/* Hazard reports for people and for programs. `symbols` may be NULL throughout. */
#ifndef CHECK_HAZARD_PRINT_H
#define CHECK_HAZARD_PRINT_H

#include "tools/check/hazards.h"
#include <jansson.h>
#include <stdio.h>

void hazard_print(FILE *stream, const struct hazard_report *report, const struct symbols *symbols);
/* Every report that began an access, then a line that sums them up. */
void hazard_print_all(FILE *stream, const struct hazard_check *check,
                      const struct symbols *symbols);
/* A new array with an object for each report. */
json_t *hazard_json(const struct hazard_check *check, const struct symbols *symbols);

#endif
