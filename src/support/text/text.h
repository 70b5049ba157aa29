/* Text from carts, logs and file names, made safe to show; and help with mistyped words.
 *
 * Safe text is valid UTF-8 on one line. Control characters, line separators, changes of writing
 * direction and bytes that are not UTF-8 are spelled out as \xNN, and a tab becomes a space. It
 * can go to a terminal, or to Jansson's json_string. */
#ifndef TEXT_TEXT_H
#define TEXT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* Copies as much as fits, ending in "..." if that is not all, and returns `out`. */
char *text_safe(char *out, size_t size, const char *text);
char *text_safe_bytes(char *out, size_t size, const void *bytes, size_t count);
void text_print(FILE *stream, const char *text);
/* As text_print, with # and \ escaped so that a TAP description cannot hold a directive. */
void text_print_tap(FILE *stream, const char *text);
/* The safe text as a JSON string, quotes included. */
void text_print_json(FILE *stream, const char *text);

/* Makes a stream of bytes safe as it comes, keeping its tabs and line feeds. Starts zeroed. */
struct text_filter {
    uint8_t pending[4];
    unsigned count;
};

void text_filter_put(struct text_filter *filter, FILE *stream, uint8_t byte);
void text_filter_finish(struct text_filter *filter, FILE *stream);

/* For text that was typed or pasted. In place, makes every kind of space a plain one, and drops
 * what cannot be seen, such as a zero-width space. Bytes that are not UTF-8 stay. Returns the new
 * length. */
size_t text_tidy(char *text, size_t length);
/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

/* Finds what a mistyped word was meant to be: set `typed`, zero the rest, and offer each known
 * word. `best` stays NULL if none is near. */
struct suggestion {
    const char *typed, *best;
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *known);

/* False for an empty text. */
static inline bool consists_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

/* The ending of a noun after this count. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
