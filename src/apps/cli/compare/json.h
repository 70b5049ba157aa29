/* The report of `mathland compare --json`: one object on one line, whose list of mismatches is
 * printed as it grows. `index` counts the items printed before. doc/json.md names the fields. */
#ifndef CLI_COMPARE_JSON_H
#define CLI_COMPARE_JSON_H

#include "tools/logs/report.h"

void compare_json_mismatch(const struct mismatch *mismatch, uint64_t index);
void compare_json_difference(const struct line_difference *difference, uint64_t index);
void compare_json_finish(const struct log_summary *summary, const struct report_style *style,
                         int status, uint64_t index);

#endif
