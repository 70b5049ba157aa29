/* What the parsers of scripts, tables and screens share. Private to the reader.
 *
 * Cases wait here in batches before they go to the sink. So a probe's case can be withdrawn when
 * its check fails, and a short value is judged by the values after it as well as those before. */
#ifndef LOGS_READ_PARSER_H
#define LOGS_READ_PARSER_H

#include "tools/logs/read/operands.h"
#include "tools/logs/read/value.h"
#include "tools/logs/reader.h"

enum {
    BATCH_CASES = 256,
    BATCH_STEPS = 16384, /* a case of more than half as many may go in parts */
};

struct waiting_case {
    const struct chip *chip;
    size_t first; /* of its steps */
    char source[LONGEST_NAME], name[LONGEST_NAME];
    struct log_remark doubt; /* none while its line is 0 */
    struct short_value {
        unsigned long line; /* likewise */
        unsigned digits, width;
        bool is_plain_number; /* as a spreadsheet leaves 0012 */
        char name[LONGEST_PLACE_NAME];
    } short_value;
};

/* How the file writes its values. */
struct value_habits {
    uint64_t short_values;  /* fewer digits than the register has */
    uint64_t padded_values; /* zeros in front make up the width */
    bool pads_plain_numbers;
    bool not_decimal;
};

struct log_parser {
    const struct log_sink *sink;
    struct log_remark *fault;
    ml_error *error; /* the fault's */
    bool sink_failed;

    const char *file;
    unsigned long line;
    bool unended;                          /* this is the last line, and it has no line end */
    bool adjacent;                         /* the line above it is part of the log */
    unsigned long prose_line, prose_count; /* the lines being passed over */

    const struct chip *chip;
    char source[LONGEST_NAME], case_name[LONGEST_NAME];
    char console[LONGEST_NAME / 4]; /* if a post names it, it is added to each source */
    bool source_is_new;             /* since the latest step */
    bool decimal, in_case, has_read;
    struct value_habits habits;
    struct operands operands;

    size_t case_count, step_count;
    struct waiting_case cases[BATCH_CASES];
    struct log_step steps[BATCH_STEPS];
};

bool parser_start_case(struct log_parser *parser, const char *name);
bool parser_emit(struct log_parser *parser, const struct log_step *step);
/* Withdraws the steps of the latest case that are still waiting. */
void parser_drop_case(struct log_parser *parser);
/* Hands over all that waits. */
bool parser_flush(struct log_parser *parser);
void parser_set_source(struct log_parser *parser, const char *text);

/* Completes a read or a write of the latest case, whose kind, place and name are set. `ends_line`
 * says that nothing follows the value, so that the end of the file may have cut it. */
bool parser_take_value(struct log_parser *parser, const struct written_value *written, bool decimal,
                       bool ends_line, struct log_step *step);
bool parser_refuse_cut(struct log_parser *parser);

void parser_note(struct log_parser *parser, unsigned long line, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* About the latest case. Only its first doubt is kept. */
void parser_doubt(struct log_parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
/* Passes over a line that is no part of the log. A run of them gets one note, at its end. */
void parser_skip_prose(struct log_parser *parser);
void parser_end_prose(struct log_parser *parser);

#endif
