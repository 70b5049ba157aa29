#include "tools/snes-bench/beam.h"

#include "tools/snes-bench/registers.h"

enum { ENABLE_JOYPADS = 0x01, ENABLE_H_IRQ = 0x10, ENABLE_V_IRQ = 0x20, ENABLE_NMI = 0x80 };
enum { H, V };

enum {
    DOT_CLOCKS = 4,
    LAST_DOT = 339,
    FIRST_LONG_DOT_AT = 323 * DOT_CLOCKS, /* two dots of a line take 6 clocks */
    SECOND_LONG_DOT_AT = 327 * DOT_CLOCKS + 2,
    SHORT_LINE = 240, /* of an odd field: it has no long dots */
    VBLANK_LINE = 225,
    OVERSCAN_VBLANK_LINE = 240,

    NMI_FLAG_AT = 2,
    NMI_AT = 6,
    V_IRQ_AT = 10,
    H_IRQ_DELAY = 14,
    HDMA_FRAME_AT = 20,
    /* Inferred: the save RAM that test_math left on a console fits only 526 and 528. Anomie gives
     * about 536. A cycle that has begun by then is finished first. */
    REFRESH_AT = 528,
    HBLANK_AT = 1096,
    HDMA_LINE_AT = 1104,
    JOYPAD_READ_AT = 130,
    JOYPAD_READ_CLOCKS = 4224,

    CPU_VERSION = 2,
    PPU2_VERSION = 3,
};

static unsigned vblank_line(const struct snes_beam *beam)
{
    return beam->overscan ? OVERSCAN_VBLANK_LINE : VBLANK_LINE;
}

static unsigned frame_lines(const struct snes_beam *beam)
{
    return beam->interlace && !beam->odd_field ? SNES_FRAME_LINES + 1 : SNES_FRAME_LINES;
}

static void begin_line(struct snes_beam *beam)
{
    bool is_short = beam->v == SHORT_LINE && beam->odd_field && !beam->interlace;
    beam->h = 0;
    beam->line_clocks = SNES_LINE_CLOCKS - (is_short ? DOT_CLOCKS : 0);
}

/* Every event is at an even H, so a step of 2 is always safe. */
static void forget_next_event(struct snes_beam *beam)
{
    beam->next_event = beam->h + 2;
}

void snes_beam_power_on(struct snes_beam *beam)
{
    *beam = (struct snes_beam){.times = {0x1FF, 0x1FF}};
    begin_line(beam);
    forget_next_event(beam);
}

bool snes_beam_in_vblank(const struct snes_beam *beam)
{
    return beam->v >= vblank_line(beam);
}

bool snes_beam_gives_nmi(const struct snes_beam *beam)
{
    return beam->enables & ENABLE_NMI;
}

bool snes_beam_gives_irq(const struct snes_beam *beam)
{
    return beam->enables & (ENABLE_H_IRQ | ENABLE_V_IRQ) &&
           !(beam->enables & ENABLE_H_IRQ && beam->times[H] > LAST_DOT) &&
           !(beam->enables & ENABLE_V_IRQ && beam->times[V] > SNES_FRAME_LINES);
}

/* Where in this line the IRQ comes, or 0. One for the last dots spills into the next line. */
static unsigned irq_at(const struct snes_beam *beam)
{
    unsigned at = beam->enables & ENABLE_H_IRQ ? (unsigned)beam->times[H] * DOT_CLOCKS + H_IRQ_DELAY
                                               : V_IRQ_AT;
    unsigned line = (beam->times[V] + at / SNES_LINE_CLOCKS) % frame_lines(beam);
    bool on_this_line =
        !(beam->enables & ENABLE_V_IRQ) || (line == beam->v && beam->times[V] < frame_lines(beam));
    return snes_beam_gives_irq(beam) && on_this_line ? at % SNES_LINE_CLOCKS : 0;
}

/* Whether the beam is at `at`. If that is still to come, it may be the next event. */
static bool reaches(struct snes_beam *beam, unsigned at)
{
    if (at > beam->h && at < beam->next_event)
        beam->next_event = at;
    return at == beam->h && at != 0;
}

static void act(struct snes_beam *beam)
{
    if (beam->h == beam->line_clocks) {
        if (++beam->v >= frame_lines(beam)) {
            beam->v = 0;
            beam->odd_field = !beam->odd_field;
        }
        begin_line(beam);
    }
    beam->next_event = beam->line_clocks;
    if ((beam->v == 0 || beam->v == vblank_line(beam)) && reaches(beam, NMI_FLAG_AT))
        beam->nmi_flag = beam->v != 0;
    if (beam->v == vblank_line(beam) && reaches(beam, NMI_AT))
        beam->nmi_edge |= snes_beam_gives_nmi(beam);
    if (beam->v == vblank_line(beam) && beam->enables & ENABLE_JOYPADS &&
        reaches(beam, JOYPAD_READ_AT))
        beam->due |= SNES_DUE_JOYPADS;
    if (reaches(beam, irq_at(beam)))
        beam->irq_flag = true;
    if (reaches(beam, REFRESH_AT))
        beam->due |= SNES_DUE_REFRESH;
    if (beam->v == 0 && reaches(beam, HDMA_FRAME_AT))
        beam->due |= SNES_DUE_HDMA_FRAME;
    if (!snes_beam_in_vblank(beam) && reaches(beam, HDMA_LINE_AT))
        beam->due |= SNES_DUE_HDMA_LINE;
}

void snes_beam_pass_events(struct snes_beam *beam, unsigned clocks)
{
    while (clocks > 0) {
        unsigned step = beam->next_event - beam->h < clocks ? beam->next_event - beam->h : clocks;
        beam->h += step;
        beam->clock += step;
        clocks -= step;
        if (beam->h == beam->next_event)
            act(beam);
    }
}

void snes_beam_latch(struct snes_beam *beam)
{
    unsigned h = beam->h;
    if (beam->line_clocks == SNES_LINE_CLOCKS)
        h -= (h > FIRST_LONG_DOT_AT ? 2U : 0) + (h > SECOND_LONG_DOT_AT ? 2U : 0);
    beam->latched[H] = (uint16_t)(h / DOT_CLOCKS);
    beam->latched[V] = (uint16_t)beam->v;
    beam->has_latched = true;
}

static unsigned read_blanking(const struct snes_beam *beam)
{
    unsigned since_joypads =
        (beam->v - vblank_line(beam)) * SNES_LINE_CLOCKS + beam->h - JOYPAD_READ_AT;
    bool vblank = snes_beam_in_vblank(beam), hblank = beam->h <= 2 || beam->h >= HBLANK_AT;
    bool joypads = beam->enables & ENABLE_JOYPADS && vblank && since_joypads < JOYPAD_READ_CLOCKS;
    return (vblank ? 0x80U : 0) | (hblank ? 0x40U : 0) | joypads;
}

/* A read clears a flag, except in the dot in which it rises. */
static unsigned take_flag(bool *flag, bool rising)
{
    bool was_set = *flag;
    *flag &= rising;
    return was_set ? 0x80 : 0;
}

uint8_t snes_beam_read(struct snes_beam *beam, uint16_t address, uint8_t floating)
{
    switch (address) {
    case SNES_OPHCT:
    case SNES_OPVCT: {
        unsigned which = address == SNES_OPHCT ? H : V, count = beam->latched[which];
        beam->reads_high[which] = !beam->reads_high[which];
        return (uint8_t)(beam->reads_high[which] ? count : count >> 8 | (floating & 0xFEU));
    }
    case SNES_STAT78:
        beam->reads_high[H] = beam->reads_high[V] = false;
        return (uint8_t)((beam->odd_field ? 0x80 : 0) | take_flag(&beam->has_latched, false) >> 1 |
                         (floating & 0x20U) | PPU2_VERSION);
    case SNES_RDNMI:
        return (
            uint8_t)(take_flag(&beam->nmi_flag, beam->v == vblank_line(beam) && beam->h < NMI_AT) |
                     (floating & 0x70U) | CPU_VERSION);
    case SNES_TIMEUP:
        return (uint8_t)(take_flag(&beam->irq_flag,
                                   irq_at(beam) && beam->h - irq_at(beam) < DOT_CLOCKS) |
                         (floating & 0x7FU));
    default:
        return (uint8_t)(read_blanking(beam) | (floating & 0x3EU));
    }
}

void snes_beam_write(struct snes_beam *beam, uint16_t address, uint8_t value)
{
    if (address == SNES_SETINI) {
        beam->interlace = value & 0x01;
        beam->overscan = value & 0x04;
    } else if (address == SNES_NMITIMEN) {
        beam->nmi_edge |= value & ~beam->enables & ENABLE_NMI && beam->nmi_flag;
        beam->irq_flag &= (value & (ENABLE_H_IRQ | ENABLE_V_IRQ)) != 0;
        beam->enables = value;
    } else {
        uint16_t *time = &beam->times[(address - SNES_HTIMEL) / 2];
        bool is_high = (address - SNES_HTIMEL) % 2;
        *time = (uint16_t)(is_high ? (value & 1) << 8 | (*time & 0xFF) : (*time & 0x100) | value);
    }
    forget_next_event(beam);
}
