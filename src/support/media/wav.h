/* Writes the console's sound, as it comes, to a 16-bit stereo WAV file. */
#ifndef MEDIA_WAV_H
#define MEDIA_WAV_H

#include "support/os/file.h"

struct wav {
    struct file_writer file;
    uint32_t data_size;
};

bool wav_open(struct wav *wav, const char *path, ml_error *error);
/* Fails when the disk is full, or at the format's limit of 4 GiB. */
bool wav_add(struct wav *wav, const int16_t *pairs, size_t count, ml_error *error);
bool wav_commit(struct wav *wav, ml_error *error);
void wav_discard(struct wav *wav);

#endif
