/* The numbers in a log, and what spreadsheets and typists do to them. */
#ifndef LOGS_READ_VALUE_H
#define LOGS_READ_VALUE_H

#include "tools/logs/step.h"

/* A number as it was written, before its register is known. */
struct numeral {
    char *text;      /* NULL for a mask that was not given */
    unsigned digits; /* 0 unless it is hexadecimal */
    bool prefixed;   /* by $ or 0x */
    bool padded;     /* it has a leading zero */
    bool has_letter;
};

/* VALUE or VALUE/MASK. */
struct written_value {
    struct numeral value, mask;
};

/* Changes the text. */
struct written_value value_split(char *text, bool decimal);
/* Completes a read or a write whose kind, place and name are set. */
bool value_parse(const struct written_value *written, bool decimal, struct log_step *step,
                 ml_error *error);
/* Whether a word is a number, unlike "face" or "a". */
bool value_is_likely(const char *word, size_t length);
/* A wait's length. */
bool value_parse_count(const char *text, uint64_t *count, ml_error *error);

#endif
