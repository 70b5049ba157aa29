#include "tools/logs/post.h"

#include "support/text/text.h"
#include "tools/logs/read/tidy.h"

static void put_mark(FILE *stream, const char *mark, const char *text)
{
    fprintf(stream, "%s ", mark);
    text_print(stream, text);
    fputc('\n', stream);
}

void post_add_log(FILE *stream, struct line_reader *lines, const char *name, const char *console,
                  bool decimal)
{
    fputc('\n', stream);
    put_mark(stream, decimal ? LOG_DECIMAL_FILE_MARK : LOG_FILE_MARK, name);
    if (console)
        put_mark(stream, LOG_CONSOLE_MARK, console);
    struct text_filter filter = {0};
    struct line line;
    ml_error error;
    while (lines_next(lines, &line, &error) == LINE_READ) {
        for (const char *c = tidy_line(&line); *c; c++)
            text_filter_put(&filter, stream, (uint8_t)*c);
        text_filter_put(&filter, stream, '\n');
    }
}
