#include "tools/logs/read/tidy.h"

#include "core/base/compiler.h"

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

/* The length of what is to go at the start of `text`, and whether a space takes its place. */
static size_t oddity_length(const char *text, bool *is_space)
{
    static const struct {
        const char *bytes;
        bool is_space;
    } oddities[] = {
        {"\xEF\xBB\xBF", false}, /* byte-order mark, as where files were joined */
        {"\xE2\x80\x8B", false}, /* zero-width space */
        {"\xC2\xA0", true},      /* no-break space */
        {"\xE2\x80\xAF", true},  /* narrow no-break space */
        {"\f", true},
    };
    for (size_t i = 0; i < COUNT_OF(oddities); i++)
        if (strncmp(text, oddities[i].bytes, strlen(oddities[i].bytes)) == 0) {
            *is_space = oddities[i].is_space;
            return strlen(oddities[i].bytes);
        }
    return colour_code_length(text);
}

char *tidy_line(struct line *line)
{
    char *from = line->text, *end = from + line->length;
    while (is_plain(*from))
        from++;
    if (from == end)
        return line->text;

    char *to = from;
    while (from < end) {
        bool is_space = false;
        size_t length = oddity_length(from, &is_space);
        if (!length)
            *to++ = (char)(*from ? *from : SUBSTITUTE);
        else if (is_space)
            *to++ = ' ';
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

/* Posts and mail */

/* Of a tag such as [code], [quote="A name"] or </pre> at the start of the text; or 0. */
static size_t tag_length(const char *text, bool *is_block)
{
    static const char *const names[] = {"br", "p", "code", "quote", "pre", "blockquote", "tt"};
    enum { FIRST_BLOCK = 2 };
    if (*text != '[' && *text != '<')
        return 0;
    const char *name = text + 1 + (text[1] == '/'), *end = strchr(name, *text == '[' ? ']' : '>');
    for (size_t i = *text == '[' ? FIRST_BLOCK : 0; end && i < COUNT_OF(names); i++) {
        size_t length = strlen(names[i]);
        if (strncasecmp(name, names[i], length) == 0 && strchr("]> =/", name[length])) {
            *is_block |= i >= FIRST_BLOCK;
            return (size_t)(end + 1 - text);
        }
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
        bool is_block = false;
        size_t length = tag_length(mark, &is_block);
        bool opens = length && mark[1] != '/' && (is_block || mark == skip_blanks(text));
        if (opens && !may_hold_values(skip_blanks(text), (size_t)(mark - skip_blanks(text)))) {
            wrapping->opens |= is_block;
            text = mark += length;
        } else if (length && !opens && !strpbrk(mark + length, "0123456789,;|\t")) {
            wrapping->closes |= is_block;
            *mark = '\0';
        } else {
            mark++;
        }
    }
    return text;
}

static size_t quote_mark_length(char *text)
{
    static const char as_html[] = "&gt;";
    char *mark = skip_blanks(text);
    if (*mark == '>')
        mark++;
    else if (*mark == '&' && strncmp(mark, as_html, strlen(as_html)) == 0)
        mark += strlen(as_html);
    else
        return 0;
    return (size_t)(mark + (*mark == ' ') - text);
}

char *unwrap(char *text, struct wrapping *wrapping)
{
    *wrapping = (struct wrapping){0};
    for (size_t length; (length = quote_mark_length(text)); wrapping->quote_depth++)
        text += length;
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

/* The ASCII for a character of three bytes, or 0. */
static char plain_mark(const char *text)
{
    static const struct {
        const char *bytes;
        char plain;
    } marks[] = {
        {"\xE2\x80\x90", '-'}, {"\xE2\x80\x91", '-'}, {"\xE2\x80\x93", '-'}, {"\xE2\x80\x94", '-'},
        {"\xE2\x88\x92", '-'}, {"\xE2\x80\x9C", '"'}, {"\xE2\x80\x9D", '"'}, {"\xE3\x80\x83", '"'},
        {"\xE2\x94\x82", '|'}, {"\xE2\x94\x83", '|'}, {"\xE2\x95\x91", '|'},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strncmp(text, marks[i].bytes, 3) == 0)
            return marks[i].plain;
    bool draws_box = text[0] == '\xE2' && (text[1] == '\x94' || text[1] == '\x95') && text[2];
    return draws_box ? '-' : '\0';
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
