/* The files of DSView and sigrok, which are zips. Both have a text of KEY=VALUE lines, and samples
 * in numbered entries.
 *
 *     .dsl  `header`    L-CHANNEL/0, /1...  for each channel, a bit for each sample, lowest first
 *     .sr   `metadata`  logic-1-1, -2...    for each sample `unitsize` bytes, a bit for each
 * channel
 */
#include "tools/captures/waveform.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <zip.h>

enum { BATCH = 8 * KIB, WIDEST_SAMPLE = 32, LONGEST_HEADER = 64 * KIB, ENTRY_NAME_SIZE = 64 };

/* Numbered entries, read as one. */
struct entry_series {
    char prefix[ENTRY_NAME_SIZE];
    uint64_t next, end;
    zip_file_t *file;
};

struct zip_reader {
    struct waveform waveform;
    zip_t *zip;
    bool is_dsl;
    double rate;
    uint64_t sample_size, total; /* the first is sigrok's, and the second DSView's */
    struct channel_search channels;
    struct entry_series series[PIN_COUNT]; /* sigrok has only one */

    uint8_t bytes[BATCH * WIDEST_SAMPLE];
    uint16_t batch[BATCH];
    size_t count, used;
    uint64_t before; /* the samples of earlier batches */
    unsigned levels;
    bool ended;
};

static bool damaged(const struct zip_reader *reader, const char *part, ml_error *error)
{
    return file_error(error, reader->waveform.path,
                      "it is truncated or damaged (%s); copy or save it again", part);
}

static void start_series(const struct zip_reader *reader, struct entry_series *series,
                         uint64_t first)
{
    series->next = series->end = first;
    for (zip_int64_t i = 0; i < zip_get_num_entries(reader->zip, 0); i++) {
        const char *name = zip_get_name(reader->zip, (zip_uint64_t)i, 0);
        size_t length = strlen(series->prefix);
        series->end += name && strncmp(name, series->prefix, length) == 0 &&
                       consists_of(name + length, "0123456789");
    }
}

/* Reads *size bytes into `bytes`, or fewer at the end. A CRC is checked at its entry's end. */
static bool read_series(struct zip_reader *reader, struct entry_series *series, size_t *size,
                        ml_error *error)
{
    size_t done = 0;
    while (done < *size && (series->file || series->next < series->end)) {
        if (!series->file) {
            char name[2 * ENTRY_NAME_SIZE];
            snprintf(name, sizeof name, "%s%llu", series->prefix,
                     (unsigned long long)series->next++);
            series->file = zip_fopen(reader->zip, name, 0);
        }
        zip_int64_t count =
            series->file ? zip_fread(series->file, reader->bytes + done, *size - done) : -1;
        if (count < 0)
            return damaged(reader, "a block of samples cannot be read", error);
        if (count == 0) {
            zip_fclose(series->file);
            series->file = NULL;
        }
        done += (size_t)count;
    }
    *size = done;
    return true;
}

/* The last block may go on past `total`, and is read to its end for its CRC. */
static bool read_dsl_batch(struct zip_reader *reader, ml_error *error)
{
    uint64_t left = reader->total - reader->before;
    reader->count = left < BATCH ? (size_t)left : BATCH;
    memset(reader->batch, 0, sizeof reader->batch);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        size_t size = BATCH / 8;
        do {
            if (!read_series(reader, &reader->series[pin], &size, error))
                return false;
        } while (!left && size);
        if (size < reader->count / 8)
            return damaged(reader, "it has fewer samples than its header says", error);
        if (size * 8 < reader->count) {
            reader->count = size * 8;
            reader->total = reader->before + reader->count;
        }
        for (size_t i = 0; i < size; i++)
            for (unsigned bit = 0, byte = reader->bytes[i]; byte; bit++, byte >>= 1)
                reader->batch[8 * i + bit] |= (uint16_t)((byte & 1) << pin);
    }
    return true;
}

static bool read_sigrok_batch(struct zip_reader *reader, ml_error *error)
{
    size_t width = (size_t)reader->sample_size, size = BATCH * width;
    if (!read_series(reader, reader->series, &size, error))
        return false;
    if (size % width)
        return damaged(reader, "it ends inside a sample", error);
    reader->count = size / width;
    memset(reader->batch, 0, sizeof reader->batch);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        unsigned bit = reader->channels.places[pin].bit;
        for (size_t i = 0; i < reader->count; i++)
            reader->batch[i] |=
                (uint16_t)((reader->bytes[i * width + bit / 8] >> bit % 8 & 1) << pin);
    }
    return true;
}

static enum reading next_levels(struct waveform *waveform, struct pin_levels *next, ml_error *error)
{
    struct zip_reader *reader = (struct zip_reader *)waveform;
    if (reader->ended)
        return READING_ENDED;
    while (!reader->ended) {
        while (reader->used < reader->count && reader->batch[reader->used] == reader->levels)
            reader->used++;
        if (reader->used < reader->count) {
            reader->levels = reader->batch[reader->used];
            break;
        }
        reader->before += reader->count;
        reader->used = 0;
        if (!(reader->is_dsl ? read_dsl_batch : read_sigrok_batch)(reader, error))
            return READING_FAILED;
        reader->ended = reader->count == 0;
    }
    next->time = (double)(reader->before + reader->used) * ML_TICKS_PER_SECOND / reader->rate;
    next->levels = reader->levels;
    return READING_GOES_ON;
}

/* "100 MHz", "62.5 MHz" or "100000000". */
static double parse_rate(const char *text)
{
    char *unit;
    double rate = strtod(text, &unit);
    unit += strspn(unit, " ");
    return rate * (*unit == 'G'                   ? 1e9
                   : *unit == 'M'                 ? 1e6
                   : *unit == 'k' || *unit == 'K' ? 1e3
                                                  : 1);
}

static void take_setting(struct zip_reader *reader, const char *key, const char *value)
{
    static const char probe[] = "probe";
    uint64_t number;
    if (strcmp(key, "samplerate") == 0) {
        reader->rate = parse_rate(value);
    } else if (strcmp(key, "total samples") == 0) {
        parse_decimal(value, UINT64_MAX, &reader->total, NULL);
    } else if (strcmp(key, "unitsize") == 0) {
        parse_decimal(value, WIDEST_SAMPLE, &reader->sample_size, NULL);
    } else if (strncmp(key, probe, strlen(probe)) == 0 &&
               parse_decimal(key + strlen(probe), UINT16_MAX, &number, NULL)) {
        /* sigrok counts its channels from 1. */
        struct signal_place place = {.bit = (unsigned)number - !reader->is_dsl};
        channel_offer(&reader->channels, "", value, &place);
    }
}

static bool read_header(struct zip_reader *reader, ml_error *error)
{
    reader->is_dsl = zip_name_locate(reader->zip, "header", 0) >= 0;
    zip_file_t *file = zip_fopen(reader->zip, reader->is_dsl ? "header" : "metadata", 0);
    if (!file)
        return file_error(error, reader->waveform.path,
                          "it is a zip file, but no capture: it has no header or metadata");
    zip_int64_t size = zip_fread(file, reader->bytes, LONGEST_HEADER);
    bool whole = size >= 0 && zip_fread(file, reader->bytes + size, 1) == 0;
    zip_fclose(file);
    if (!whole)
        return damaged(reader, "its header cannot be read", error);

    struct line_reader *lines = lines_from_memory("", reader->bytes, (size_t)size, LONGEST_HEADER);
    for (struct line line; lines_next(lines, &line, error) == LINE_READ;) {
        char *equals = strchr(line.text, '=');
        if (equals) {
            *equals = '\0';
            take_setting(reader, text_trim(line.text), text_trim(equals + 1));
        }
    }
    lines_close(lines);
    return true;
}

static bool find_samples(struct zip_reader *reader, ml_error *error)
{
    const char *path = reader->waveform.path;
    if (!channels_found(&reader->channels, error))
        return file_blame(error, path);
    if (!(reader->rate > 0 && reader->rate < 1e15))
        return damaged(reader, "its header gives no sample rate", error);
    if (!(reader->is_dsl ? reader->total : reader->sample_size))
        return damaged(reader, "its header does not say how much it holds", error);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        unsigned bit = reader->channels.places[pin].bit;
        struct entry_series *series = &reader->series[reader->is_dsl ? pin : 0];
        if (reader->is_dsl)
            snprintf(series->prefix, sizeof series->prefix, "L-%u/", bit);
        else
            strcpy(series->prefix, "logic-1-");
        start_series(reader, series, !reader->is_dsl);
        if (series->next == series->end || (!reader->is_dsl && bit / 8 >= reader->sample_size))
            return file_error(error, path,
                              "it holds no samples of %s; turn that channel on, and capture again",
                              pin_names[pin]);
    }
    return waveform_check_rate(reader->rate, path, error);
}

static void close_reader(struct waveform *waveform)
{
    struct zip_reader *reader = (struct zip_reader *)waveform;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        if (reader->series[pin].file)
            zip_fclose(reader->series[pin].file);
    zip_discard(reader->zip);
    free(reader);
}

struct waveform *waveform_of_zip(struct zip_source *source, const char *path,
                                 const struct channel_names *names, ml_error *error)
{
    struct zip_reader *reader = allocate(1, sizeof *reader);
    reader->waveform = (struct waveform){next_levels, close_reader, path};
    reader->channels.names = names;
    reader->levels = ~0U; /* so that the first sample is a change */
    reader->zip = zip_open_from_source(source, ZIP_RDONLY, NULL);
    if (!reader->zip) {
        zip_source_free(source);
        damaged(reader, "it is no whole zip file", error);
    } else if (read_header(reader, error) && find_samples(reader, error)) {
        return &reader->waveform;
    }
    close_reader(&reader->waveform);
    return NULL;
}
