/* One row of a table, from its cells to the steps of one operation of Suzy's. */
#ifndef LOGS_READ_ROW_H
#define LOGS_READ_ROW_H

#include "core/suzy/math.h"
#include "tools/logs/read/columns.h"

/* Whether the cell names an operation. */
bool row_find_kind(const char *op, enum math_kind *kind);
/* Without a comment, Markdown's emphasis, or what keeps a spreadsheet from taking it for a number:
 * '0005 or ="0005". A dash and the like become the empty text. Changes the cell. */
char *row_bare_cell(char *cell);
/* The cells of `op` and of the registers are bare. `has_read` says whether any was compared. */
bool row_emit(struct columns *columns, struct log_parser *parser, enum math_kind kind,
              const struct cells *cells, bool *has_read);

#endif
