/* The lines of a table: which are rows, and where each row ends. */
#ifndef LOGS_READ_TABLE_H
#define LOGS_READ_TABLE_H

#include "tools/logs/read/columns.h"

struct table {
    struct columns columns;
    uint64_t rows_without_reads;
    bool told_of_ditto;

    /* A row whose quoted cell seems to go on in the next line. Each line ends in a line feed. */
    char open_row[LOG_LONGEST_LINE + 2];
    size_t open_length;
    unsigned long open_line; /* 0 if there is none */

    char work[LOG_LONGEST_LINE + 2]; /* a copy of a row, to cut up */
    char dittos[MAX_CELLS][sizeof((struct column *)0)->above];
};

/* As columns_separator, for a header where files were joined. Quick for a row. */
char table_new_header(struct table *table, const char *text);
/* Changes the text. */
bool table_line(struct table *table, struct log_parser *parser, char *text);
bool table_finish(struct table *table, struct log_parser *parser);

#endif
