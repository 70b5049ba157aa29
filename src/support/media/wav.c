#include "support/media/wav.h"

#include <errno.h>

enum {
    CHANNELS = 2,
    SAMPLE_SIZE = 2,
    PAIR_SIZE = CHANNELS * SAMPLE_SIZE,
    FORMAT_PCM = 1,
    FORMAT_SIZE = 16,
    HEADER_AFTER_SIZE = 36, /* the bytes between the RIFF chunk's size and the samples */
};

/* A pipe cannot be rewound to put the size in, so its header claims the most that can be. */
static const uint32_t LARGEST_DATA = (UINT32_MAX - HEADER_AFTER_SIZE) / PAIR_SIZE * PAIR_SIZE;

static void put_little_endian(FILE *stream, uint32_t value, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        putc((uint8_t)(value >> 8 * i), stream);
}

static void put_header(FILE *stream, uint32_t data_size)
{
    fputs("RIFF", stream);
    put_little_endian(stream, HEADER_AFTER_SIZE + data_size, 4);
    fputs("WAVEfmt ", stream);
    put_little_endian(stream, FORMAT_SIZE, 4);
    put_little_endian(stream, FORMAT_PCM, 2);
    put_little_endian(stream, CHANNELS, 2);
    put_little_endian(stream, ML_SAMPLE_RATE, 4);
    put_little_endian(stream, ML_SAMPLE_RATE * PAIR_SIZE, 4);
    put_little_endian(stream, PAIR_SIZE, 2);
    put_little_endian(stream, SAMPLE_SIZE * 8, 2);
    fputs("data", stream);
    put_little_endian(stream, data_size, 4);
}

bool wav_open(struct wav *wav, const char *path, ml_error *error)
{
    wav->data_size = 0;
    if (!file_writer_open(&wav->file, path, error))
        return false;
    put_header(wav->file.stream, LARGEST_DATA);
    return true;
}

bool wav_add(struct wav *wav, const int16_t *pairs, size_t count, ml_error *error)
{
    if (count > (LARGEST_DATA - wav->data_size) / PAIR_SIZE)
        return file_error(error, wav->file.path,
                          "a WAV file holds at most 4 GiB, about 6 hours; record a shorter run");
    for (size_t i = 0; i < count * CHANNELS; i++)
        put_little_endian(wav->file.stream, (uint16_t)pairs[i], SAMPLE_SIZE);
    wav->data_size += (uint32_t)(count * PAIR_SIZE);
    return !ferror(wav->file.stream) || file_writer_fail(&wav->file, errno, error);
}

bool wav_commit(struct wav *wav, ml_error *error)
{
    if (wav->file.temporary) {
        if (fseek(wav->file.stream, 0, SEEK_SET) != 0)
            return file_writer_fail(&wav->file, errno, error);
        put_header(wav->file.stream, wav->data_size);
    }
    return file_writer_commit(&wav->file, error);
}

void wav_discard(struct wav *wav)
{
    file_writer_discard(&wav->file);
}
