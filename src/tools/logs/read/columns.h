/* The header of a table: what each column means. */
#ifndef LOGS_READ_COLUMNS_H
#define LOGS_READ_COLUMNS_H

#include "tools/logs/read/cells.h"
#include "tools/logs/read/parser.h"

enum column_role { COLUMN_NOTE, COLUMN_OP, COLUMN_INPUT, COLUMN_OBSERVATION };

/* What an observation is of. */
enum column_subject {
    OF_REGISTER,
    OF_RESULT,    /* EFGH or ABCD, by the operation */
    OF_REMAINDER, /* LM or JKLM, by the value's width */
    OF_OVERFLOW,
    OF_CARRY,
};

enum column_radix { RADIX_USUAL, RADIX_HEX, RADIX_DECIMAL };

struct column {
    enum column_role role;
    enum column_subject subject;
    enum column_radix radix;
    struct chip_place place;
    char name[LONGEST_PLACE_NAME]; /* of the register */
    char heading[48];
    bool is_exact;   /* the heading is op, REGISTER or REGISTER_out, and nothing more */
    bool is_wordy;   /* it names no register, so its cells may be words such as "ok" */
    bool is_factor;  /* multiplicand or multiplier; alone, it could be either register */
    bool is_settled; /* the user needs no word, or no further word, about cells passed over */
    char above[40];  /* its cell in the last row, for a ditto mark */
};

struct columns {
    struct column list[MAX_CELLS];
    struct text_extent extents[MAX_CELLS]; /* if they are lined up */
    size_t count;
    size_t op;    /* the index of that column */
    size_t title; /* of the note that names each case, or MAX_CELLS */
    char separator;
};

/* The mark between the cells if the line is a header, or else 0. */
char columns_separator(const char *text);
/* Changes the text. */
bool columns_parse(struct columns *columns, struct log_parser *parser, char *text, char separator);

static inline bool column_is_register(const struct column *column)
{
    return column->role == COLUMN_INPUT || column->role == COLUMN_OBSERVATION;
}

#endif
