/* Takes off a line what terminals, editors and cables add to it. */
#ifndef HWLOG_TIDY_H
#define HWLOG_TIDY_H

#include "text/lines.h"

/* Removes colour codes and byte-order marks, and makes no-break spaces plain. A zero byte may
 * stand for a lost character, so it is not removed but becomes another control character.
 * Returns the line's text, which is then an ordinary string. */
char *tidy_line(struct line *line);
/* The text after a terminal's timestamp, or all of it if it starts with none. */
char *after_timestamp(char *text);
/* The text after the last byte that is not printable ASCII. */
char *after_noise(char *text);
/* The text after the last control character; unlike the above, it keeps accents. */
char *after_controls(char *text);

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline char *skip_blanks(char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

static inline char *make_upper_case(char *text)
{
    for (char *c = text; *c; c++)
        if (*c >= 'a' && *c <= 'z')
            *c = (char)(*c - 'a' + 'A');
    return text;
}

#endif
