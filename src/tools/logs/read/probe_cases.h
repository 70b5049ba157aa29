/* What the first release's probes print. Their logs and screens carry no record of it. */
#ifndef HWLOG_READ_PROBE_CASES_H
#define HWLOG_READ_PROBE_CASES_H

#include <stddef.h>

/* In a name or a script, ? stands for any one digit and * for the rest of the line. */
struct probe_case {
    const char *name, *script;
    size_t screen_row; /* where probe-assume shows the values that it read */
};

struct known_probe {
    const char *name;
    unsigned case_count;
    /* What its log is known by: a comment in the first case, or else the first cases' names. */
    const char *first_comment, *first_names[2];
    const struct probe_case *cases; /* each form of case, and then a zeroed one */
};

enum { PROBE_ASSUME, PROBE_CARRY, PROBE_TIMING, PROBE_COUNT };

extern const struct known_probe known_probes[PROBE_COUNT];

#endif
