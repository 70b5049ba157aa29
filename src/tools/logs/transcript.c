#include "tools/logs/transcript.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include "tools/logs/read/script.h"
#include "tools/logs/read/tidy.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TITLE_LINES = 1000 };

/* The lines follow one another, blank ones too, each ended by a zero byte. */
struct transcript {
    const char *file;
    ARRAY(char) text;
    bool unended;
};

static void append(struct transcript *transcript, const char *text)
{
    size_t size = strlen(text) + 1;
    memcpy(array_extend(&transcript->text, size), text, size);
}

static bool read_all(struct transcript *transcript, struct line_reader *lines,
                     struct log_remark *fault)
{
    struct line line;
    enum line_result result;
    bool has_text = false;
    while ((result = lines_next(lines, &line, &fault->error)) == LINE_READ) {
        const char *text = text_trim(tidy_line(&line));
        has_text |= *text != '\0';
        transcript->unended = !line.ended;
        append(transcript, text);
        if (transcript->text.count > (size_t)TRANSCRIPT_MOST_MIB * MIB)
            return error_set(&fault->error,
                             "is larger than the limit of %d MiB for a comparison with a cart; "
                             "keep its start, and compare that as a partial log",
                             TRANSCRIPT_MOST_MIB);
    }
    if (result != LINE_END) {
        fault->file = NULL;
        return false;
    }
    return has_text || error_set(&fault->error, "is empty, so there is nothing to compare");
}

struct transcript *transcript_read(struct line_reader *lines, const char *file,
                                   struct log_remark *fault)
{
    struct transcript *transcript = allocate(1, sizeof *transcript);
    transcript->file = file;
    *fault = (struct log_remark){.file = file};
    if (read_all(transcript, lines, fault))
        return transcript;
    transcript_free(transcript);
    return NULL;
}

void transcript_free(struct transcript *transcript)
{
    if (transcript)
        free(transcript->text.items);
    free(transcript);
}

struct bytes transcript_text(const struct transcript *transcript)
{
    struct bytes text = {allocate(transcript->text.count + 1, 1),
                         transcript->text.count - transcript->unended};
    for (size_t i = 0; i < text.size; i++)
        text.data[i] = (uint8_t)(transcript->text.items[i] ? transcript->text.items[i] : '\n');
    return text;
}

/* Lines */

enum likeness { DIFFERENT, START_OF, SAME };

static enum likeness liken_exactly(const char *observed, const char *emulated)
{
    observed += strspn(observed, " \t");
    while (*observed) {
        if (is_blank(*observed) && is_blank(*emulated)) {
            observed += strspn(observed, " \t");
            emulated += strspn(emulated, " \t");
        } else if (tolower((unsigned char)*observed++) != tolower((unsigned char)*emulated++)) {
            return DIFFERENT;
        }
    }
    return *emulated ? START_OF : SAME;
}

/* The cart's own text may look like a timestamp, so the line is tried with and without it. */
static enum likeness liken(char *observed, const char *emulated)
{
    enum likeness whole = liken_exactly(observed, emulated);
    return whole != DIFFERENT ? whole : liken_exactly(after_timestamp(observed), emulated);
}

/* What the owner may add to a log, or reword, without touching its values. */
static bool is_remark(const char *text)
{
    return *text == '#' || script_starts_with(text, "source");
}

/* The reader has judged these, and older probes did not print them. */
static bool is_check(const char *text)
{
    return liken_exactly(LOG_CHECK_MARK, text) != DIFFERENT ||
           liken_exactly(LOG_CHECKED_MARK, text) != DIFFERENT;
}

struct line_cursor {
    char *text, *end; /* equal after the last line */
    unsigned long line;
};

static void advance(struct line_cursor *cursor)
{
    cursor->text += strlen(cursor->text) + 1;
    cursor->line++;
}

static bool is_last(const struct line_cursor *cursor)
{
    return cursor->text + strlen(cursor->text) + 1 == cursor->end;
}

/* The comparison */

struct comparison {
    const struct transcript *transcript;
    const struct log_listener *listener;
    struct line_cursor cursor;
};

static void remark(const struct comparison *comparison, enum remark_kind kind, unsigned long line,
                   const char *text)
{
    struct log_remark remark = {.file = comparison->transcript->file, .line = line};
    error_set(&remark.error, "%s", text);
    comparison->listener->remark(comparison->listener->context, kind, &remark);
}

static void differ(const struct comparison *comparison, unsigned long line, const char *observed,
                   const char *emulated, uint64_t lines)
{
    struct line_difference difference = {
        {comparison->transcript->file, line}, observed, emulated, lines};
    comparison->listener->difference(comparison->listener->context, &difference);
}

/* Moves to the cart's first line, if that is near the top, behind a title or line noise. Noise
 * that is printable counts only before a line that is too long to end another by chance. */
static void find_start(struct comparison *comparison, const char *first)
{
    enum { DISTINCTIVE_LENGTH = 8 };
    struct line_cursor cursor = comparison->cursor;
    size_t length = strlen(first);
    bool skipped = false;
    for (; cursor.text < cursor.end && cursor.line <= MOST_TITLE_LINES; advance(&cursor)) {
        char *start = cursor.text;
        if (liken(start, first) != SAME)
            start = after_noise(start);
        if (liken(start, first) != SAME && length >= DISTINCTIVE_LENGTH && strlen(start) > length)
            start += strlen(start) - length;
        if (liken(start, first) != SAME) {
            skipped |= *cursor.text && *cursor.text != '#';
            continue;
        }
        if (skipped || start != cursor.text)
            remark(comparison, REMARK_NOTE, cursor.line,
                   "the cart's output starts here; skipped a title or noise");
        comparison->cursor = (struct line_cursor){start, cursor.end, cursor.line};
        return;
    }
}

/* Passes over blank lines, and remarks that the cart did not print. False at the log's end. */
static bool find_line(struct line_cursor *cursor, const char *emulated)
{
    for (; cursor->text < cursor->end; advance(cursor)) {
        const char *text = after_timestamp(cursor->text);
        if (emulated && *cursor->text && liken(cursor->text, emulated) == SAME)
            return true;
        bool is_stamp_alone = !*text && strchr(cursor->text, ':');
        bool answers_comment = *text == '#' && emulated && *emulated == '#' && !is_check(text);
        if (*cursor->text && !is_stamp_alone && (!is_remark(text) || answers_comment))
            return true;
    }
    return false;
}

static const char *next_emulated(struct cart_output *cart)
{
    const char *text = cart_output_next(cart);
    while (text && (script_starts_with(text, "source") || is_check(text)))
        text = cart_output_next(cart);
    return text;
}

static uint64_t report_silence(struct comparison *comparison)
{
    struct line_cursor first = comparison->cursor;
    uint64_t left = 0;
    for (; find_line(&comparison->cursor, NULL); advance(&comparison->cursor))
        left++;
    differ(comparison, first.line, first.text, NULL, left);
    return left;
}

uint64_t transcript_compare(const struct transcript *transcript, struct cart_output *cart,
                            bool partial, const struct log_listener *listener)
{
    struct comparison comparison = {
        transcript,
        listener,
        {transcript->text.items, transcript->text.items + transcript->text.count, 1}};
    struct line_cursor *cursor = &comparison.cursor;
    const char *emulated = next_emulated(cart);
    if (emulated)
        find_start(&comparison, emulated);

    uint64_t compared = 0;
    bool has_ended = false;
    for (; find_line(cursor, emulated); advance(cursor), emulated = next_emulated(cart)) {
        if (!emulated && has_ended) {
            remark(&comparison, REMARK_NOTE, cursor->line,
                   "skipped the text from here on, which follows the end of the log");
            return compared;
        }
        if (!emulated)
            return compared + report_silence(&comparison);
        enum likeness likeness = liken(cursor->text, emulated);
        if (likeness == START_OF && transcript->unended && is_last(cursor)) {
            remark(&comparison, REMARK_FAULT, cursor->line, CUT_OFF_MESSAGE);
            return compared;
        }
        compared++;
        if (likeness != SAME)
            differ(&comparison, cursor->line, cursor->text, emulated, 1);
        has_ended = likeness == SAME && strcmp(emulated, LOG_END_MARK) == 0;
    }
    if (emulated && !partial)
        differ(&comparison, cursor->line, NULL, emulated, 1);
    return compared;
}
