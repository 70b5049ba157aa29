/* Reads text a line at a time, in constant memory, as people save it: with LF, CRLF or CR at the
 * ends of lines, and with or without a byte-order mark. If the mark is UTF-16's, the lines come out
 * as UTF-8, and otherwise as they are. */
#ifndef TEXT_LINES_H
#define TEXT_LINES_H

#include <mathland/lynx.h>

struct line_reader;

struct line {
    char *text;           /* without its ending; may be changed in place until the next read */
    size_t length;        /* text[length] is 0, and binary data may hold earlier zeros */
    unsigned long number; /* from 1 */
    bool ended;           /* false for a last line with no ending, which may have been cut off */
};

enum line_result {
    LINE_READ,
    LINE_END,
    LINE_TOO_LONG, /* `line` holds the start and `error` is set; reading on skips the rest */
    LINE_FAILED,
};

/* `path` may be "-". `longest` is the limit on a line, in bytes. */
struct line_reader *lines_open(const char *path, size_t longest, ml_error *error);
/* Reads from memory that outlives the reader. `name` is for messages. */
struct line_reader *lines_from_memory(const char *name, const void *data, size_t size,
                                      size_t longest);
enum line_result lines_next(struct line_reader *reader, struct line *line, ml_error *error);
/* The same after text_tidy, for what people type or paste. In what programs write, or in a file's
 * name, an odd space is meant. */
enum line_result lines_next_tidy(struct line_reader *reader, struct line *line, ml_error *error);
void lines_close(struct line_reader *reader);

#endif
