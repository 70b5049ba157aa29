/* A finished check of a Lynx, with what it covered. */
#ifndef CHECK_CHECK_REPORT_H
#define CHECK_CHECK_REPORT_H

#include "tools/check/hazards.h"
#include <jansson.h>
#include <stdio.h>

/* Why the check is no evidence of anything; or NULL if it is. */
const char *check_why_void(const struct hazard_check *check);
/* It found no crash and no hazard, and is not void. */
bool check_has_passed(const struct hazard_check *check);

/* A few lines on what was checked, and how much ran. */
void check_print_extent(FILE *stream, const struct hazard_check *check);
/* The findings, those lines, and the verdict. */
void check_print(FILE *stream, const struct hazard_check *check);
json_t *check_extent_json(const struct hazard_check *check);

#endif
