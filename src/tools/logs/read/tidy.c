#include "tools/logs/read/tidy.h"

#include "core/base/compiler.h"
#include "support/text/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { ESCAPE = 0x1B, SUBSTITUTE = 0x1A };

static const char digits[] = "0123456789";

static bool is_plain(char c)
{
    return (c >= ' ' && c <= '~') || c == '\t';
}

static size_t colour_code_length(const char *text)
{
    if (text[0] != ESCAPE || text[1] != '[')
        return 0;
    size_t length = 2 + strspn(text + 2, "0123456789;?");
    return isalpha((unsigned char)text[length]) ? length + 1 : 0;
}

char *tidy_line(struct line *line)
{
    char *from = line->text, *end = from + line->length;
    while (is_plain(*from))
        from++;
    if (from == end)
        return line->text;

    end = from + text_tidy(from, (size_t)(end - from));
    char *to = from;
    while (from < end) {
        size_t length = colour_code_length(from);
        if (!length)
            *to++ = (char)(!*from ? SUBSTITUTE : *from == '\f' ? ' ' : *from);
        from += length ? length : 1;
    }
    *to = '\0';
    return line->text;
}

char *after_noise(char *text)
{
    for (char *c = text; *c; c++)
        if (!is_plain(*c))
            text = c + 1;
    return text;
}

char *after_controls(char *text)
{
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c) && *c != '\t')
            text = c + 1;
    return text;
}

const char *after_mark(const char *text, const char *mark)
{
    for (; *mark; mark++) {
        if (*mark == ' ' ? !is_blank(*text) : upper_case(*text) != upper_case(*mark))
            return NULL;
        text += *mark == ' ' ? strspn(text, " \t") : 1;
    }
    return text + strspn(text, " \t");
}

/* Posts and mail */

/* Of a tag such as [code], [quote="A name"] or </pre> at the start of the text; or 0. */
static size_t tag_length(const char *text)
{
    static const char *const names[] = {"code", "quote", "pre"};
    const char *name = text + 1 + (text[1] == '/'), *end = strchr(name, *text == '[' ? ']' : '>');
    for (size_t i = 0; end && i < COUNT_OF(names); i++) {
        size_t length = strlen(names[i]);
        if (strncasecmp(name, names[i], length) == 0 && strchr("]> =", name[length]))
            return (size_t)(end + 1 - text);
    }
    return 0;
}

static bool may_hold_values(const char *text, size_t length)
{
    return strcspn(text, "0123456789#") < length || strncasecmp(text, "case ", 5) == 0;
}

/* The prose before an opening tag goes with it, and so does that after a closing one. A tag among
 * values, as in a case's name or a table's cell, is only text. */
static char *without_tags(char *text, struct wrapping *wrapping)
{
    for (char *mark = text; (mark = strpbrk(mark, "[<"));) {
        size_t length = tag_length(mark);
        bool opens = length && mark[1] != '/';
        if (opens && !may_hold_values(skip_blanks(text), (size_t)(mark - skip_blanks(text)))) {
            wrapping->opens = true;
            text = mark += length;
        } else if (length && !opens && !strpbrk(mark + length, "0123456789,;|\t")) {
            wrapping->closes = true;
            *mark = '\0';
        } else {
            mark++;
        }
    }
    return text;
}

char *unwrap(char *text, struct wrapping *wrapping)
{
    *wrapping = (struct wrapping){0};
    for (char *mark; *(mark = skip_blanks(text)) == '>'; wrapping->quote_depth++)
        text = mark + 1 + (mark[1] == ' ');
    char *start = skip_blanks(text);
    if (strncmp(start, "```", 3) == 0 || strncmp(start, "~~~", 3) == 0) {
        wrapping->opens = true;
        char *rest = start + strspn(start, "`~");
        /* One word after a fence names a language. */
        return strpbrk(skip_blanks(rest), " \t,;|") ? rest : rest + strlen(rest);
    }
    if (!strpbrk(start, "[<`"))
        return text;
    char *fence = strstr(start, "```");
    if (fence && !*skip_blanks(fence + 3)) {
        wrapping->closes = true;
        *fence = '\0';
    }
    return without_tags(text, wrapping);
}

const char *unread_form(const char *text)
{
    if (strstr(text, "&gt;") || strstr(text, "<br") || strstr(text, "<td"))
        return "HTML source is not read, so copy the text as the browser shows it";
    if (strstr(text, "\u2502") || strstr(text, "\u2503") || strstr(text, "\u2551"))
        return "box-drawing lines are not read, so separate the cells with commas, tabs or |";
    return NULL;
}

/* The ASCII for a character of three bytes, or 0. */
static char plain_mark(const char *text)
{
    static const char *const dashes[] = {"\u2010", "\u2011", "\u2013", "\u2014", "\u2212"};
    for (size_t i = 0; i < COUNT_OF(dashes); i++)
        if (strncmp(text, dashes[i], 3) == 0)
            return '-';
    return strncmp(text, "\u201C", 3) == 0 || strncmp(text, "\u201D", 3) == 0 ? '"' : '\0';
}

void make_plain_marks(char *text)
{
    char *to = text;
    while (*text) {
        char plain = (char)(*text & 0x80 ? plain_mark(text) : 0);
        *to++ = (char)(plain ? plain : *text);
        text += plain ? 3 : 1;
    }
    *to = '\0';
}

bool is_rule(const char *text)
{
    return !text[strspn(text, " \t,;|-+=:_*")];
}

/* Timestamps */

static size_t date_word_length(const char *text)
{
    static const char *const words[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "Jan",
                                        "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep",
                                        "Oct", "Nov", "Dec", "AM",  "PM",  "UTC", "GMT"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        size_t length = strlen(words[i]);
        if (strncasecmp(text, words[i], length) == 0 && !isalnum((unsigned char)text[length]))
            return length;
    }
    return 0;
}

/* Digits with the marks that stand between them in dates and times. */
static size_t date_number_length(const char *text, bool *tells_time)
{
    size_t length = strspn(text, digits);
    while (length && text[length] && strchr(":.,-/+T", text[length]) &&
           isdigit((unsigned char)text[length + 1])) {
        *tells_time |= text[length] == ':' || text[length] == '.';
        length += 1 + strspn(text + length + 1, digits);
    }
    length += length && text[length] == 'Z';
    return isalnum((unsigned char)text[length]) ? 0 : length;
}

/* As in "2026-01-02T10:37:53.120Z" or "Jan  2 10:37:53". It ends with the time of day, or with
 * a word such as PM, so that it does not swallow a number that follows it. */
static char *after_bare_stamp(char *text)
{
    char *end = text;
    for (char *part = text;; part = skip_blanks(part)) {
        bool tells_time = false;
        size_t word = date_word_length(part);
        size_t length = word ? word : date_number_length(part, &tells_time);
        if (!length)
            return end;
        part += length;
        if (tells_time || (word && end != text))
            end = part;
    }
}

/* As in "[   12.500]" or "[Mon Jan 02 10:37:53.120 2026]". */
static char *after_bracketed_stamp(char *text)
{
    enum { LONGEST = 48 };
    size_t length = 1 + strcspn(text + 1, "])>");
    bool has_digit = strcspn(text, digits) < length;
    return text[length] && has_digit && length < LONGEST ? text + length + 1 : text;
}

char *after_timestamp(char *text)
{
    char *start = skip_blanks(text);
    size_t letters = 0;
    while (isalpha((unsigned char)start[letters]))
        letters++;
    if (letters > strlen("Mon"))
        return text; /* a keyword, as on nearly every line: no date has so long a word */
    bool bracketed = *start == '[' || *start == '(' || *start == '<';
    char *end = bracketed ? after_bracketed_stamp(start) : after_bare_stamp(start);
    if (end == start)
        return text;
    char *arrow = end + strspn(end, " ");
    size_t length = strspn(arrow, "-=>:|");
    if (length && (arrow[length - 1] != '-' || !arrow[length] || is_blank(arrow[length])))
        end = arrow + length;
    return end + is_blank(*end);
}
