/* The fields of a save state, in little-endian order.
 *
 * Each unit has one *_archive function that names its fields in order, and serves to measure,
 * save and load. Loading fills a scratch console, so a unit may overwrite its fields freely, but
 * must reject with archive_require any value that would make it misbehave. */
#ifndef BASE_ARCHIVE_H
#define BASE_ARCHIVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct archive {
    const uint8_t *source; /* set when loading */
    uint8_t *target;       /* set when saving; with neither, only `position` moves */
    size_t size, position;
    bool damaged;
};

static inline bool archive_loading(const struct archive *archive)
{
    return archive->source != NULL;
}

void archive_bytes(struct archive *archive, void *bytes, size_t count);
void archive_bool(struct archive *archive, bool *field);
void archive_u8(struct archive *archive, uint8_t *field);
void archive_u16(struct archive *archive, uint16_t *field);
void archive_u32(struct archive *archive, uint32_t *field);
void archive_u64(struct archive *archive, uint64_t *field);
void archive_i32(struct archive *archive, int32_t *field);
/* A tick or a span of ticks: at most NEVER. */
void archive_tick(struct archive *archive, uint64_t *field);
/* One of `count` values, such as an enum's or an index. Returns the field's new value. */
unsigned archive_choice(struct archive *archive, unsigned value, unsigned count);
void archive_require(struct archive *archive, bool condition);

#endif
