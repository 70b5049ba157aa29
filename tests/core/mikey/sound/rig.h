/* Mikey without a CPU, so that a test can act at any tick. For the sound and serial suites. */
#ifndef SOUND_RIG_H
#define SOUND_RIG_H

#include "core/mikey/mikey.h"
#include <mathland/lynx.h>

/* Offsets from $FD00. The audio registers are channel 0's. */
enum {
    TIM1BKUP = 0x04,
    TIM1CTLA = 0x05,
    TIM1CNT = 0x06,
    TIM4BKUP = 0x10,
    TIM4CTLA = 0x11,
    TIM4CNT = 0x12,
    TIM4CTLB = 0x13,
    TIM7CTLA = 0x1D,
    AUD_VOL = 0x20,
    AUD_FEED,
    AUD_OUT,
    AUD_SHIFT,
    AUD_BKUP,
    AUD_CTLA,
    AUD_CNT,
    AUD_CTLB,
    AUD_STRIDE = 8,
    AUD_ATTEN = 0x40,
    AUD_MPAN = 0x44,
};

enum { RUNNING = CTLA_RELOAD | CTLA_COUNT, INTEGRATE = 0x20, TAP_7 = 0x80, UART_TURBO = 0x10 };
enum { MICROSECOND = TICKS_PER_MICROSECOND, MILLISECOND = 1000 * MICROSECOND };

struct rig {
    struct mikey mikey;
    uint64_t now;
};

/* For the caller to free. */
struct rig *rig_new(ml_model model);
void rig_wait(struct rig *rig, uint64_t ticks);
void rig_write(struct rig *rig, unsigned offset, unsigned value);
uint8_t rig_read(struct rig *rig, unsigned offset);
size_t rig_sound(struct rig *rig, int16_t (*pairs)[SIDES], size_t capacity);
/* Waits for as long as it takes to fill `pairs`. */
void rig_record(struct rig *rig, int16_t (*pairs)[SIDES], size_t count);
/* Saves or loads the timers, the UART, the audio and the interrupts, but not `now`. */
void rig_archive(struct rig *rig, struct archive *archive);

#endif
