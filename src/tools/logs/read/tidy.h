/* Takes off a line what terminals, editors, cables, forums and mail add to it. */
#ifndef LOGS_READ_TIDY_H
#define LOGS_READ_TIDY_H

#include "support/text/lines.h"

/* Does text_tidy, and removes colour codes. A zero byte may
 * stand for a lost character, so it is not removed but becomes another control character.
 * Returns the line's text, which is then an ordinary string. */
char *tidy_line(struct line *line);
/* The text after a terminal's timestamp, or all of it if it starts with none. */
char *after_timestamp(char *text);
/* The text after the last byte that is not printable ASCII. */
char *after_noise(char *text);
/* The text after the last control character; unlike the above, it keeps accents. */
char *after_controls(char *text);

/* What follows the mark, in any letter case and spacing; or NULL if the text lacks it. */
const char *after_mark(const char *text, const char *mark);

/* What stood around a line in a post or a mail. */
struct wrapping {
    unsigned quote_depth; /* the number of > before it */
    bool opens, closes;   /* a block, by a fence or a tag such as [code] */
};

/* Returns the line's own text. */
char *unwrap(char *text, struct wrapping *wrapping);
/* If the line is in a form that the reader does not take, names it and the remedy; or NULL. */
const char *unread_form(const char *text);
/* Makes the dashes and quotes of word processors into ASCII's. */
void make_plain_marks(char *text);
/* Whether the line is empty or only divides others, as "---+---" and ",,," do. */
bool is_rule(const char *text);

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

static inline char upper_case(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static inline char *make_upper_case(char *text)
{
    for (char *c = text; *c; c++)
        *c = upper_case(*c);
    return text;
}

#endif
