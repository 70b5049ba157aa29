/* A Value Change Dump (IEEE 1364): words, which declare variables and then give times and values.
 * A level that is unknown or floating counts as high, where a strobe rests. */
#include "tools/captures/waveform.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <stdlib.h>

enum { MOST_WORDS = 5, WORD_SIZE = 96, WIDEST_VECTOR = 64, STEPS_THAT_SHOW_RATE = 256 };

/* A year, in ticks. Far beyond that, a double could not count them. */
static const double longest_capture = 365 * 86400.0 * ML_TICKS_PER_SECOND;

struct vcd_reader {
    struct waveform waveform;
    struct line_reader *lines;
    struct line line; /* `text` is what is left of it */
    bool failed, ended;
    struct channel_search channels;
    double units_per_second;
    uint64_t time, steps, common_step;
    unsigned levels;
    bool has_levels;
};

/* The words of a declaration, between its keyword and $end. The last takes in any more. */
struct vcd_section {
    char words[MOST_WORDS][WORD_SIZE];
};

/* Valid until the next call. NULL at the end, or after a failure. */
static char *next_word(struct vcd_reader *reader, ml_error *error)
{
    static const char spaces[] = " \t\f\v";
    struct line *line = &reader->line;
    while (!line->text || !*(line->text += strspn(line->text, spaces))) {
        enum line_result result = lines_next(reader->lines, line, error);
        if (result != LINE_READ) {
            reader->failed = result != LINE_END;
            return line->text = NULL;
        }
        if (strlen(line->text) < line->length) {
            file_error(error, reader->waveform.path,
                       "line %lu is not text; a capture is a .dsl, .sr or .vcd file", line->number);
            reader->failed = true;
            return NULL;
        }
    }
    char *word = line->text;
    line->text += strcspn(word, spaces);
    if (*line->text)
        *line->text++ = '\0';
    return word;
}

static bool damaged(struct vcd_reader *reader, const char *how, ml_error *error)
{
    if (!reader->failed)
        file_error(error, reader->waveform.path,
                   "line %lu: %s, so the VCD is truncated or damaged; save it again",
                   reader->line.number, how);
    reader->failed = true;
    return false;
}

static bool read_declaration(struct vcd_reader *reader, struct vcd_section *declaration,
                             ml_error *error)
{
    *declaration = (struct vcd_section){0};
    const char *word;
    for (size_t i = 0; (word = next_word(reader, error)); i += i < MOST_WORDS - 1) {
        if (strcmp(word, "$end") == 0)
            return true;
        size_t length = strlen(declaration->words[i]);
        snprintf(declaration->words[i] + length, WORD_SIZE - length, "%s%s", length ? " " : "",
                 word);
    }
    return damaged(reader, "$end is missing", error);
}

/* "10 ns" or "10ns". */
static double units_per_second(const struct vcd_section *timescale)
{
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs"};
    char *rest;
    double count = strtod(timescale->words[0], &rest), rate = 1;
    for (size_t i = 0; i < COUNT_OF(units) && count > 0; i++) {
        if (strcmp(*rest ? rest : timescale->words[1], units[i]) == 0)
            return rate / count;
        rate *= 1000;
    }
    return 0;
}

/* "wire 1 ! RAS", or "wire 8 # A [7:0]", which offers A7 to A0. */
static void offer_variable(struct vcd_reader *reader, const char *scope,
                           const struct vcd_section *variable)
{
    struct signal_place place = {0};
    char name[2 * WORD_SIZE + 24];
    uint64_t width;
    if (!parse_decimal(variable->words[1], WIDEST_VECTOR, &width, NULL) ||
        strlen(variable->words[2]) >= sizeof place.code)
        return;
    memcpy(place.code, variable->words[2], sizeof place.code - 1);
    snprintf(name, sizeof name, "%s %s", variable->words[3], variable->words[4]);
    if (width == 1) {
        channel_offer(&reader->channels, scope, text_trim(name), &place);
        return;
    }
    char *range = name + strcspn(name, " ["), *bracket = strchr(range, '['), *colon;
    long first = bracket ? strtol(bracket + 1, &colon, 10) : 0;
    long last = bracket && *colon == ':' ? strtol(colon + 1, NULL, 10) : 0;
    for (; place.bit < width; place.bit++) {
        unsigned number =
            bracket && first < last ? (unsigned)last - place.bit : (unsigned)last + place.bit;
        snprintf(range, sizeof name - (size_t)(range - name), "%u", number);
        channel_offer(&reader->channels, scope, name, &place);
    }
}

/* sigrok-cli may put a line of its own before the first keyword. */
static bool read_header(struct vcd_reader *reader, ml_error *error)
{
    const char *path = reader->waveform.path;
    struct vcd_section declaration, scope = {0};
    char keyword[WORD_SIZE] = "";
    while (strcmp(keyword, "$enddefinitions") != 0) {
        const char *word = next_word(reader, error);
        if (!word)
            return !reader->failed &&
                   file_error(error, path, "it has no $enddefinitions, so it is no whole VCD file");
        if (word[0] != '$')
            continue;
        snprintf(keyword, sizeof keyword, "%s", word);
        if (!read_declaration(reader, &declaration, error))
            return false;
        if (strcmp(keyword, "$timescale") == 0)
            reader->units_per_second = units_per_second(&declaration);
        else if (strcmp(keyword, "$scope") == 0 || strcmp(keyword, "$upscope") == 0)
            scope = declaration;
        else if (strcmp(keyword, "$var") == 0)
            offer_variable(reader, scope.words[1], &declaration);
    }
    if (!channels_found(&reader->channels, error))
        return file_blame(error, path);
    if (!(reader->units_per_second > 0))
        return file_error(error, path, "it has no $timescale such as 10 ns; save it again");
    return waveform_check_rate(reader->units_per_second, path, error);
}

/* A vector's digits that are left out are 0, or unknown if its first one is. */
static unsigned level_of(const char *digits, size_t count, unsigned bit)
{
    return bit < count ? digits[count - 1 - bit] != '0' : digits[0] != '0' && digits[0] != '1';
}

static void set_variable(struct vcd_reader *reader, const char *code, const char *digits,
                         size_t count)
{
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const struct signal_place *place = &reader->channels.places[pin];
        if (place->code[0] == code[0] && strcmp(place->code, code) == 0) {
            reader->levels &= ~(1U << pin);
            reader->levels |= level_of(digits, count, place->bit) << pin;
            reader->has_levels = true;
        }
    }
}

/* Anything in the body but a time. */
static bool take_word(struct vcd_reader *reader, const char *word, ml_error *error)
{
    struct vcd_section comment;
    if (strchr("01xXzZ", word[0]) && word[1]) {
        set_variable(reader, word + 1, word, 1);
    } else if (strchr("bBrRsS", word[0]) && word[1]) {
        char digits[WIDEST_VECTOR + 1];
        snprintf(digits, sizeof digits, "%s", word + 1);
        const char *code = next_word(reader, error);
        if (!code)
            return damaged(reader, "a value has no variable", error);
        set_variable(reader, code, digits, strlen(digits));
    } else if (strcmp(word, "$comment") == 0) {
        return read_declaration(reader, &comment, error);
    } else if (word[0] != '$') {
        return damaged(reader, "a word is neither a time nor a value", error);
    }
    return true;
}

static double in_ticks(const struct vcd_reader *reader, uint64_t time)
{
    return (double)time * ML_TICKS_PER_SECOND / reader->units_per_second;
}

/* An analyser's times are multiples of its sample period, whatever the timescale. A simulator's may
 * be whole ticks or halves, and lose nothing by it. */
static bool check_step(struct vcd_reader *reader, uint64_t step, ml_error *error)
{
    while (step) {
        uint64_t rest = reader->common_step % step;
        reader->common_step = step;
        step = rest;
    }
    if (++reader->steps != STEPS_THAT_SHOW_RATE)
        return true;
    double ticks = in_ticks(reader, reader->common_step);
    reader->failed = ticks != 1 && ticks != 0.5 &&
                     !waveform_check_rate(reader->units_per_second / (double)reader->common_step,
                                          reader->waveform.path, error);
    return !reader->failed;
}

static bool take_time(struct vcd_reader *reader, const char *digits, ml_error *error)
{
    uint64_t time;
    if (!parse_decimal(digits, UINT64_MAX, &time, NULL) || in_ticks(reader, time) > longest_capture)
        return damaged(reader, "a time is no number, or is too large", error);
    if (time < reader->time)
        return damaged(reader, "time goes backwards", error);
    uint64_t step = time - reader->time;
    reader->time = time;
    return !step || !reader->has_levels || check_step(reader, step, error);
}

/* A time's levels are known when the next time comes. */
static enum reading next_levels(struct waveform *waveform, struct pin_levels *next, ml_error *error)
{
    struct vcd_reader *reader = (struct vcd_reader *)waveform;
    while (!reader->ended) {
        uint64_t time = reader->time;
        const char *word = next_word(reader, error);
        if (word && word[0] == '#')
            take_time(reader, word + 1, error);
        else if (word)
            take_word(reader, word, error);
        if (reader->failed)
            return READING_FAILED;
        reader->ended = !word;
        if (reader->has_levels && (reader->ended || reader->time > time)) {
            *next = (struct pin_levels){in_ticks(reader, time), reader->levels};
            return READING_GOES_ON;
        }
    }
    return READING_ENDED;
}

static void close_reader(struct waveform *waveform)
{
    struct vcd_reader *reader = (struct vcd_reader *)waveform;
    lines_close(reader->lines);
    free(reader);
}

struct waveform *waveform_of_vcd(struct line_reader *lines, const char *path,
                                 const struct channel_names *names, ml_error *error)
{
    struct vcd_reader *reader = allocate(1, sizeof *reader);
    reader->waveform = (struct waveform){next_levels, close_reader, path};
    reader->lines = lines;
    reader->channels.names = names;
    reader->levels = STROBES;
    if (read_header(reader, error))
        return &reader->waveform;
    close_reader(&reader->waveform);
    return NULL;
}
