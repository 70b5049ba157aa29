#include "core/base/archive.h"

#include "core/base/ticks.h"
#include <string.h>

void archive_bytes(struct archive *archive, void *bytes, size_t count)
{
    if ((archive->source || archive->target) && count > archive->size - archive->position) {
        archive->damaged = true;
        return;
    }
    if (archive->source)
        memcpy(bytes, archive->source + archive->position, count);
    else if (archive->target)
        memcpy(archive->target + archive->position, bytes, count);
    archive->position += count;
}

static uint64_t archive_number(struct archive *archive, uint64_t value, size_t width)
{
    uint8_t bytes[sizeof value];
    for (size_t i = 0; i < width; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
    archive_bytes(archive, bytes, width);
    value = 0;
    for (size_t i = 0; i < width; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

void archive_bool(struct archive *archive, bool *field)
{
    *field = archive_choice(archive, *field, 2);
}

void archive_u8(struct archive *archive, uint8_t *field)
{
    archive_bytes(archive, field, 1);
}

void archive_u16(struct archive *archive, uint16_t *field)
{
    *field = (uint16_t)archive_number(archive, *field, sizeof *field);
}

void archive_u32(struct archive *archive, uint32_t *field)
{
    *field = (uint32_t)archive_number(archive, *field, sizeof *field);
}

void archive_u64(struct archive *archive, uint64_t *field)
{
    *field = archive_number(archive, *field, sizeof *field);
}

void archive_i32(struct archive *archive, int32_t *field)
{
    *field = (int32_t)archive_number(archive, (uint32_t)*field, sizeof *field);
}

void archive_tick(struct archive *archive, uint64_t *field)
{
    archive_u64(archive, field);
    archive_require(archive, *field <= NEVER);
}

unsigned archive_choice(struct archive *archive, unsigned value, unsigned count)
{
    value = (unsigned)archive_number(archive, value, 1);
    archive_require(archive, value < count);
    return value < count ? value : 0;
}

void archive_require(struct archive *archive, bool condition)
{
    if (!condition)
        archive->damaged = true;
}
