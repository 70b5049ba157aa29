/* Finds what a cable or an editor did to a log that one of our carts printed.
 *
 * Each case ends in "# check NUMBER/TOTAL CRC". The CRC-32 covers the case's statements in upper
 * case, without blanks and each with a line feed; and then the two numbers, as 16 bits each with
 * the low byte first. lynxrom/probes/check.s is the other end. */
#ifndef LOGS_READ_CHECKS_H
#define LOGS_READ_CHECKS_H

#include "tools/logs/read/parser.h"

/* For one log of those in a file. Starts zeroed. */
struct log_checks {
    bool has_checks;      /* so a line that cannot be parsed spoils only its case */
    uint64_t total, seen; /* cases */
    uint64_t unverified;  /* those set aside since the last check that agreed */

    /* The case being read. */
    unsigned long case_line; /* 0 if there is none */
    uint32_t crc;
    struct log_remark bad_line; /* the first that could not be parsed; none while its line is 0 */
};

uint32_t checks_add_text(uint32_t crc, const char *statement);
/* These tell of each line of a script. The first is for the time before a case starts. */
void checks_end_case(struct log_checks *checks, struct log_parser *parser);
void checks_comment(struct log_checks *checks, struct log_parser *parser, const char *comment);
/* Takes the parser's error. */
void checks_bad_line(struct log_checks *checks, struct log_parser *parser);
void checks_end_log(struct log_checks *checks, struct log_parser *parser);

#endif
