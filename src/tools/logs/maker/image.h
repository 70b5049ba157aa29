/* The file: lynxrom/replay/replay.s, followed by chunks of code that are packed as they come. */
#ifndef LOGS_MAKER_IMAGE_H
#define LOGS_MAKER_IMAGE_H

#include "support/os/file.h"

enum image_format { IMAGE_LNX, IMAGE_BLL };

enum { IMAGE_MOST_COUNTED = UINT16_MAX, CHUNK_ROOM = 0x1C00 };

/* As replay.s lists them after its tag. */
enum runtime_word {
    RUNTIME_FIRST_BLOCK,
    RUNTIME_CASES,
    RUNTIME_READS,
    RUNTIME_UNTIMED,
    RUNTIME_PACKED,
    RUNTIME_PACKED_END,
    RUNTIME_RESULTS,
    RUNTIME_CHUNK,
    RUNTIME_CHUNK_END,
    RUNTIME_START_CASE,
    RUNTIME_SYNC,
    RUNTIME_WAIT_DONE,
    RUNTIME_DELAY,
    RUNTIME_DRAW,
    RUNTIME_SCRIPT,
};

struct image_counts {
    uint64_t cases, reads;
    uint64_t untimed; /* reads with bits that the cart's own timing could change */
};

struct replay_image {
    enum image_format format;
    struct bytes file;
    size_t words;            /* where the runtime's words are in the file */
    size_t packed_from, end; /* the room for chunks */
    uint8_t chunk[CHUNK_ROOM];
    size_t chunk_size;
};

void image_start(struct replay_image *image, enum image_format format);
uint16_t image_word(const struct replay_image *image, enum runtime_word word);
/* Code that must run without a break. These fail when the format has no more room. */
bool image_add(struct replay_image *image, const uint8_t *code, size_t size);
bool image_finish(struct replay_image *image, const struct image_counts *counts);

#endif
