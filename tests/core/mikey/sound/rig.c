#include "core/mikey/sound/rig.h"

#include "harness/suite.h"
#include <stdlib.h>

static const uint8_t ram[ML_RAM_SIZE];

struct rig *rig_new(ml_model model)
{
    struct rig *rig = calloc(1, sizeof *rig);
    if (!rig)
        abort();
    mikey_power_on(&rig->mikey, model == ML_LYNX_2);
    return rig;
}

void rig_wait(struct rig *rig, uint64_t ticks)
{
    rig->now += ticks;
    while (rig->mikey.next_event <= rig->now)
        mikey_handle_event(&rig->mikey, ram);
}

void rig_write(struct rig *rig, unsigned offset, unsigned value)
{
    mikey_write(&rig->mikey, ram, (uint8_t)offset, (uint8_t)value, rig->now);
    rig_wait(rig, 0);
}

uint8_t rig_read(struct rig *rig, unsigned offset)
{
    uint8_t peeked = mikey_peek(&rig->mikey, (uint8_t)offset, rig->now);
    uint8_t value = mikey_read(&rig->mikey, (uint8_t)offset, rig->now);
    if (peeked != value)
        ck_abort_msg("$FD%02X: a peek gives $%02X and a read $%02X", offset, peeked, value);
    return value;
}

size_t rig_sound(struct rig *rig, int16_t (*pairs)[SIDES], size_t capacity)
{
    return audio_take_samples(&rig->mikey.audio, rig->now, (int16_t *)pairs, capacity);
}

void rig_record(struct rig *rig, int16_t (*pairs)[SIDES], size_t count)
{
    for (size_t done = 0; done < count; done += rig_sound(rig, pairs + done, count - done))
        rig_wait(rig, MILLISECOND);
}

void rig_archive(struct rig *rig, struct archive *archive)
{
    struct mikey *mikey = &rig->mikey;
    if (!archive_loading(archive))
        audio_advance(&mikey->audio, rig->now);
    timers_archive(&mikey->timers, archive, rig->now);
    uart_archive(&mikey->uart, archive, rig->now);
    audio_archive(&mikey->audio, &mikey->timers, archive, rig->now);
    mikey_archive(mikey, archive, rig->now);
}
