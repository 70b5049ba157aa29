/* The lines of a log proper: chip, source, case, write, read, wait and exec. */
#ifndef LOGS_READ_SCRIPT_H
#define LOGS_READ_SCRIPT_H

#include "tools/logs/read/checks.h"

/* The chip, if the line is a good `chip` line. */
const struct chip *script_chip_line(const char *text);
/* Whether the line's first word is this one, which is given in lower case. */
bool script_starts_with(const char *text, const char *keyword);
bool script_has_keyword(const char *text);
/* Whether it has the shape of a write or a read, unlike a title such as "Read me". */
bool script_is_access(const char *text);
/* Whether it is a statement, perhaps a damaged one, and not the prose around a log. */
bool script_claims(const struct log_parser *parser, const char *text);
/* Changes the text. `checks` is NULL for lines that are not the file's own. */
bool script_line(struct log_parser *parser, struct log_checks *checks, char *text);

#endif
