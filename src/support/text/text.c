#include "support/text/text.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum { LONGEST_PIECE = sizeof "\\xNN" };

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

static bool is_harmless(int32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool separator_or_direction =
        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !separator_or_direction;
}

/* Writes the safe form of the first character, and returns how many bytes that used up. */
static size_t safe_piece(const uint8_t *bytes, size_t count, char piece[LONGEST_PIECE])
{
    int32_t code;
    ptrdiff_t length = utf8proc_iterate(bytes, (ptrdiff_t)count, &code);
    if (length > 0 && is_harmless(code)) {
        memcpy(piece, bytes, (size_t)length);
        piece[length] = '\0';
        return (size_t)length;
    }
    snprintf(piece, LONGEST_PIECE, bytes[0] == '\t' ? " " : "\\x%02X", bytes[0]);
    return 1;
}

char *text_safe_bytes(char *out, size_t size, const void *bytes, size_t count)
{
    size_t length = 0, cut = 0;
    for (size_t at = 0; at < count;) {
        char piece[LONGEST_PIECE];
        at += safe_piece((const uint8_t *)bytes + at, count - at, piece);
        if (length + strlen(piece) >= size) {
            snprintf(out + cut, size - cut, "...");
            return out;
        }
        for (const char *c = piece; *c; c++)
            out[length++] = *c;
        if (length + sizeof "..." <= size)
            cut = length;
    }
    out[length] = '\0';
    return out;
}

char *text_safe(char *out, size_t size, const char *text)
{
    return text_safe_bytes(out, size, text, strlen(text));
}

/* Puts a backslash before each character of `special`. */
static void print_escaped(FILE *stream, const void *bytes, size_t count, const char *special)
{
    for (size_t at = 0; at < count;) {
        char piece[LONGEST_PIECE];
        at += safe_piece((const uint8_t *)bytes + at, count - at, piece);
        if (strchr(special, piece[0]))
            putc('\\', stream);
        fputs(piece, stream);
    }
}

void text_print(FILE *stream, const char *text)
{
    print_escaped(stream, text, strlen(text), "");
}

void text_print_tap(FILE *stream, const char *text)
{
    print_escaped(stream, text, strlen(text), "#\\");
}

void text_print_json(FILE *stream, const char *text)
{
    putc('"', stream);
    print_escaped(stream, text, strlen(text), "\"\\");
    putc('"', stream);
}

void text_filter_finish(struct text_filter *filter, FILE *stream)
{
    print_escaped(stream, filter->pending, filter->count, "");
    filter->count = 0;
}

void text_filter_put(struct text_filter *filter, FILE *stream, uint8_t byte)
{
    if (!is_continuation(byte))
        text_filter_finish(filter, stream);
    if (byte == '\n' || byte == '\t') {
        putc(byte, stream);
        return;
    }
    filter->pending[filter->count++] = byte;
    if (filter->count >= (unsigned)utf8proc_utf8class[filter->pending[0]])
        text_filter_finish(filter, stream);
}

size_t text_tidy(char *text, size_t length)
{
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        int32_t code = (uint8_t)text[at];
        if (code < 0x80) {
            text[kept++] = text[at++];
            continue;
        }
        ptrdiff_t valid = utf8proc_iterate((uint8_t *)text + at, (ptrdiff_t)(length - at), &code);
        size_t size = valid > 0 ? (size_t)valid : 1;
        utf8proc_category_t category = utf8proc_category(code);
        if (category == UTF8PROC_CATEGORY_ZS) {
            text[kept++] = ' ';
        } else if (category != UTF8PROC_CATEGORY_CF) {
            memmove(text + kept, text + at, size);
            kept += size;
        }
        at += size;
    }
    text[kept] = '\0';
    return kept;
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

enum { LONGEST_WORD = 48 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t table[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i && j) {
                best = smaller(table[i - 1][j], table[i][j - 1]) + 1;
                best = smaller(best, table[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = smaller(best, table[i - 2][j - 2] + 1U);
            table[i][j] = (uint8_t)best;
        }
    }
    return table[a_length][b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *known)
{
    enum { LETTERS_PER_SLIP = 3, SHORTEST_ABBREVIATION = 3, ABBREVIATION_COST = 2 };
    const char *typed = suggestion->typed + strspn(suggestion->typed, "-");
    const char *word = known + strspn(known, "-");
    size_t typed_length = strlen(typed), word_length = strlen(word);
    if (typed_length > LONGEST_WORD || word_length > LONGEST_WORD)
        return;

    size_t distance = edit_distance(typed, typed_length, word, word_length);
    if (typed_length >= SHORTEST_ABBREVIATION && strncmp(typed, word, typed_length) == 0)
        distance = smaller(distance, ABBREVIATION_COST);
    else if (distance > typed_length / LETTERS_PER_SLIP)
        return;
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
